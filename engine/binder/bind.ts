/**
 * The binder turns a syntax tree into a plan: it resolves names, chooses overloads, inserts casts, and rejects what
 * PostgreSQL rejects, in the same words. It does not try to make the plan fast. A subquery stays an expression that
 * names outer columns, and a join keeps its whole condition.
 */

import { unreachable } from '../../core/errors.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type * as Ast from '../parser/ast.ts';
import { ColumnFactory } from '../plan/build.ts';
import type { Expr } from '../plan/expr.ts';
import type { Relation } from '../plan/plan.ts';
import type { Clause } from './clauses.ts';
import { store } from './dialect/casts.ts';
import { bindExpression } from './expressions/bind-expression.ts';
import { Parameters } from './parameters.ts';
import { withCommonTables } from './queries/common-tables.ts';
import { relationOf } from './queries/outputs.ts';
import { bindQuery } from './queries/query.ts';
import { type Origin, type StoredRow, storedRow } from './range.ts';
import { type Binder, type BoundQuery, Scope } from './scope.ts';
import { settle, type Target, toBoolean } from './typing/coercion.ts';
import { bindInsert } from './writes/insert.ts';
import { bindMerge } from './writes/merge.ts';
import { bindDelete, bindUpdate } from './writes/update.ts';

export interface StatementOptions {
  readonly catalog: Catalog;
  /** As declared, with null for those to infer. Null when the statement may have no parameters. */
  readonly parameterTypes: readonly (SqlType | null)[] | null;
}

export interface ResultColumn {
  readonly name: string;
  readonly type: SqlType;
  readonly origin: Origin | null;
}

export interface BoundStatement {
  readonly relation: Relation;
  /** Null for a write with no RETURNING, whose relation has a row of no columns for each row written. */
  readonly columns: readonly ResultColumn[] | null;
  readonly parameterTypes: readonly SqlType[];
  /** Where the optimizer gets more columns. */
  readonly columnFactory: ColumnFactory;
}

export function bindStatement(
  node: Ast.Query | Ast.Write,
  { catalog, parameterTypes }: StatementOptions,
): BoundStatement {
  const binder = createBinder(parameterTypes);
  const query = Scope.root(binder, catalog).query(node);
  const relation = relationOf(query, binder.columns);
  const columns = query.outputs.map(({ name, origin }, index) => ({
    name,
    type: relation.columns[index].type,
    origin,
  }));
  return {
    relation,
    columns: node.kind === 'query' || columns.length > 0 ? columns : null,
    parameterTypes: binder.parameters.finish(),
    columnFactory: binder.columns,
  };
}

export interface ScalarOptions {
  readonly catalog: Catalog;
  readonly clause: Clause;
  /** The row that the expression may read. In the result, the id of a `Column` is the column's stored id. */
  readonly table?: StoredRow;
  /** The column that the value is to be stored in. */
  readonly target?: Target;
}

/** The clauses that are conditions, and what errors call them. */
const CONDITIONS = new Map<Clause, string>([
  ['check constraints', 'CHECK'],
  ['index predicates', 'WHERE'],
  ['PARTITION clauses', 'PARTITION'],
  ['COPY FROM WHERE conditions', 'WHERE'],
]);

/** Binds an expression that stands outside any query, such as a default or a check. */
export function bindScalar(node: Ast.Expression, { catalog, clause, table, target }: ScalarOptions): Expr {
  const root = Scope.root(createBinder(null), catalog).in(clause);
  const relation =
    table?.schema === undefined
      ? undefined
      : { schema: catalog.schemaName(table.schema), name: table.name, aliased: false };
  const ranges = table ? [root.level.add({ ...storedRow(table), relation })] : [];
  const operand = root.seeing(ranges).bind(node);
  if (target) return store(operand, target, catalog.dialect, clause === 'DEFAULT expressions');
  const construct = CONDITIONS.get(clause);
  return construct ? toBoolean(operand, construct) : settle(operand);
}

export function createBinder(parameterTypes: StatementOptions['parameterTypes']): Binder {
  let nextCteId = 0;
  return {
    columns: new ColumnFactory(),
    parameters: new Parameters(parameterTypes),
    newCteId: () => nextCteId++,
    expression: bindExpression,
    statement: (node, outer) => withCommonTables(node.with, outer, (scope) => bindBody(node, scope)),
  };
}

function bindBody(node: Ast.Query | Ast.Write, outer: Scope): BoundQuery {
  switch (node.kind) {
    case 'query':
      return bindQuery(node, outer);
    case 'insert':
      return bindInsert(node, outer);
    case 'update':
      return bindUpdate(node, outer);
    case 'delete':
      return bindDelete(node, outer);
    case 'merge':
      return bindMerge(node, outer);
    default:
      return unreachable(node);
  }
}
