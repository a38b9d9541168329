import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type * as Ast from '../../parser/ast.ts';
import { project } from '../../plan/build.ts';
import type { CteId, Plan, Relation } from '../../plan/plan.ts';
import { ownVolatility } from '../../plan/walk-expr.ts';
import { refused } from '../errors.ts';
import { renamed } from '../range.ts';
import type { BoundQuery, Scope } from '../scope.ts';
import { relationOf } from './outputs.ts';
import { bindRecursive, scanOf } from './recursive.ts';
import { rewritePlan } from './rewrite.ts';

interface Definition {
  readonly node: Ast.CommonTable;
  readonly id: CteId;
  readonly query: BoundQuery;
  readonly relation: Relation;
  scans: number;
}

/** Binds a WITH clause, and the statement that it stands before. */
export function withCommonTables(
  clause: Ast.With | null,
  outer: Scope,
  bindBody: (scope: Scope) => BoundQuery,
): BoundQuery {
  if (clause === null) return bindBody(outer);
  const tables = new CommonTables(clause, outer);
  const { plan, outputs } = bindBody(tables.scope);
  return { plan: tables.definitions.reduceRight(attach, plan), outputs };
}

class CommonTables {
  /** Each comes after those that it reads. */
  readonly definitions: Definition[] = [];
  readonly scope: Scope;
  readonly #clause: Ast.With;
  readonly #started = new Set<Ast.CommonTable>();

  constructor(clause: Ast.With, outer: Scope) {
    this.#clause = clause;
    this.scope = outer.withCommonTables((name) => this.#read(name) ?? outer.commonTable(name));
    checkClause(clause, outer);
    for (const node of clause.tables) if (!this.#started.has(node)) this.#define(node);
  }

  #read({ name, position }: Ast.QualifiedName): BoundQuery | undefined {
    const definition = this.definitions.find(({ node }) => node.name.name === name) ?? this.#defineEarly(name);
    if (!definition) return undefined;
    const { node, id, query, relation } = definition;
    if (node.statement.kind !== 'query' && query.outputs.length === 0) {
      throw refused(`WITH query "${name}" does not have a RETURNING clause`, position);
    }
    definition.scans++;
    return scanOf(id, query.outputs, relation.columns, this.scope.columns);
  }

  /** Under RECURSIVE, a query may read those that are written after it. */
  #defineEarly(name: string): Definition | undefined {
    const node = this.#clause.recursive ? this.#clause.tables.find((table) => table.name.name === name) : undefined;
    if (node && this.#started.has(node))
      throw refused('mutual recursion between WITH items is not implemented', node.name.position);
    return node && this.#define(node);
  }

  #define(node: Ast.CommonTable): Definition {
    const { scope } = this;
    this.#started.add(node);
    const bound = this.#clause.recursive
      ? bindRecursive(node, scope, withCommonTables)
      : scope.nested().query(node.statement);
    const query = {
      ...bound,
      outputs: renamed(bound.outputs, node.columns, `WITH query "${node.name.name}"`, node.name.position),
    };
    const definition = {
      node,
      id: scope.binder.newCteId(),
      query,
      relation: relationOf(query, scope.columns),
      scans: 0,
    };
    this.definitions.push(definition);
    return definition;
  }
}

function checkClause({ tables }: Ast.With, outer: Scope): void {
  const seen = new Set<string>();
  for (const {
    name: { name, position },
    statement,
  } of tables) {
    if (seen.has(name))
      throw new SqlError(SqlState.DuplicateAlias, `WITH query name "${name}" specified more than once`, { position });
    seen.add(name);
    if (statement.kind === 'merge') throw refused('MERGE not supported in WITH query', position);
    if (statement.kind !== 'query' && outer.outer !== null) {
      throw refused('WITH clause containing a data-modifying statement must be at the top level', position);
    }
  }
}

/** A query that is read once takes the place of its scan, where the optimizer can see into it. */
function attach(body: Plan, { node, id, relation, scans }: Definition): Plan {
  const writes = node.statement.kind !== 'query';
  if (scans === 0 && !writes) return body;
  if (scans !== 1 || node.materialized || hasEffects(relation.plan))
    return { kind: 'with', cte: id, definition: relation, body };
  const inline = (plan: Plan) =>
    plan.kind === 'cteScan' && plan.cte === id
      ? project(
          relation.plan,
          plan.columns.map(({ column, field }) => ({ column, expr: relation.columns[field] })),
        )
      : plan;
  return rewritePlan(body, { plan: inline });
}

function hasEffects(root: Plan): boolean {
  let found = false;
  rewritePlan(root, {
    plan(plan) {
      found ||= plan.kind === 'modify';
      return plan;
    },
    expr(expr) {
      found ||= expr.kind === 'call' && ownVolatility(expr) === 'volatile';
      return expr;
    },
  });
  return found;
}
