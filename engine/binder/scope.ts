import type { Catalog } from '../catalog/catalog.ts';
import type { Dialect } from '../dialect.ts';
import type * as Ast from '../parser/ast.ts';
import type { ColumnFactory } from '../plan/build.ts';
import type { Argument, Expr } from '../plan/expr.ts';
import type { CteId, Plan } from '../plan/plan.ts';
import type { Clause } from './clauses.ts';
import { Level } from './level.ts';
import type { Parameters } from './parameters.ts';
import type { Origin, Range } from './range.ts';
import { toBoolean } from './typing/coercion.ts';
import { type Operand, startOf } from './typing/operand.ts';

/** A column of a query. A bare literal or parameter stays `unknown`, and out of the plan, until its reader types it. */
export interface Output extends Operand {
  readonly name: string;
  readonly origin: Origin | null;
}

export interface BoundQuery {
  readonly plan: Plan;
  readonly outputs: readonly Output[];
}

/** What one statement shares. Expressions and queries contain each other, and reach each other through here. */
export interface Binder {
  readonly columns: ColumnFactory;
  readonly parameters: Parameters;
  newCteId(): CteId;
  expression(node: Ast.Expression, scope: Scope): Expr;
  statement(node: Ast.Query | Ast.Write, outer: Scope): BoundQuery;
}

/** Gives a new scan of the WITH query with that name, if there is one. */
export type CommonTableLookup = (name: Ast.QualifiedName) => BoundQuery | undefined;

interface ScopeFields {
  readonly binder: Binder;
  readonly catalog: Catalog;
  /** Where the enclosing query stood when this one began. */
  readonly outer: Scope | null;
  readonly level: Level;
  readonly ranges: readonly Range[];
  readonly clause: Clause;
  readonly commonTable: CommonTableLookup;
  /** Those of the enclosing lambdas, outermost first. They hide columns. */
  readonly lambdaArguments: readonly Argument[];
}

/** What names mean at one place in a statement. */
export class Scope implements ScopeFields {
  readonly binder: Binder;
  readonly catalog: Catalog;
  readonly outer: Scope | null;
  readonly level: Level;
  readonly ranges: readonly Range[];
  readonly clause: Clause;
  readonly commonTable: CommonTableLookup;
  readonly lambdaArguments: readonly Argument[];

  private constructor(fields: ScopeFields) {
    this.binder = fields.binder;
    this.catalog = fields.catalog;
    this.outer = fields.outer;
    this.level = fields.level;
    this.ranges = fields.ranges;
    this.clause = fields.clause;
    this.commonTable = fields.commonTable;
    this.lambdaArguments = fields.lambdaArguments;
  }

  /** The surroundings of a statement or a view, where only the catalog's names are known. */
  static root(binder: Binder, catalog: Catalog): Scope {
    const commonTable = () => undefined;
    return new Scope({
      binder,
      catalog,
      outer: null,
      level: new Level(),
      ranges: [],
      clause: 'SELECT',
      commonTable,
      lambdaArguments: [],
    });
  }

  get columns(): ColumnFactory {
    return this.binder.columns;
  }

  get dialect(): Dialect {
    return this.catalog.dialect;
  }

  /** The start of a query within this one. */
  nested(level = new Level()): Scope {
    return new Scope({ ...this, outer: this, level, ranges: [], clause: 'FROM clause of their own query level' });
  }

  in(clause: Clause): Scope {
    return new Scope({ ...this, clause });
  }

  seeing(ranges: readonly Range[]): Scope {
    return new Scope({ ...this, ranges });
  }

  insideLambda(args: readonly Argument[]): Scope {
    const clause = this.clause === 'DEFAULT expressions' ? this.clause : 'lambdas';
    return new Scope({ ...this, clause, lambdaArguments: [...this.lambdaArguments, ...args] });
  }

  withCommonTables(commonTable: CommonTableLookup): Scope {
    return new Scope({ ...this, commonTable });
  }

  bind(node: Ast.Expression): Operand {
    const expr = this.binder.expression(node, this);
    const position = startOf(node);
    if (expr.kind !== 'parameter' || expr.type.kind !== 'unknown') return { expr, position };
    return { expr, position, infer: (type) => this.binder.parameters.infer(expr.index, type, position) };
  }

  bindAll(nodes: readonly Ast.Expression[]): Operand[] {
    return nodes.map((node) => this.bind(node));
  }

  /** `construct` is what the error says needs a boolean. */
  condition(node: Ast.Expression, construct: string = this.clause): Expr {
    return toBoolean(this.bind(node), construct);
  }

  query(node: Ast.Query | Ast.Write): BoundQuery {
    return this.binder.statement(node, this);
  }
}
