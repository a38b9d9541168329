import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { TEXT } from '../../../core/types/sql-type.ts';
import { withoutModifiers } from '../../../core/types/type-info.ts';
import type * as Ast from '../../parser/ast.ts';
import type { ColumnFactory } from '../../plan/build.ts';
import type { Column } from '../../plan/expr.ts';
import type { CteId, Plan } from '../../plan/plan.ts';
import { childPlans, somePlan } from '../../plan/walk-plan.ts';
import { nameOf, refused, typeMismatch } from '../errors.ts';
import { renamed } from '../range.ts';
import type { BoundQuery, Output, Scope } from '../scope.ts';
import { toExactly } from '../typing/coercion.ts';
import { sameKind } from '../typing/kinds.ts';
import { relationOf } from './outputs.ts';
import { combineQueries, matchColumns } from './set-operations.ts';

/** A new reading of a WITH query, whose outputs are held in `source`. */
export function scanOf(
  cte: CteId,
  outputs: readonly Output[],
  source: readonly Column[],
  factory: ColumnFactory,
): BoundQuery {
  const columns = outputs.map(({ name }, field) => ({ column: factory.create(name, source[field].type), field }));
  return {
    plan: { kind: 'cteScan', cte, columns },
    outputs: outputs.map(({ name, origin, position }, field) => ({
      name,
      origin,
      position,
      expr: columns[field].column,
    })),
  };
}

function invalidRecursion(message: string, position: number): SqlError {
  return new SqlError(SqlState.InvalidRecursion, message, { position });
}

/** The scope of part of a query under WITH RECURSIVE, where its own name means `read()`. */
function seeingItself({ name }: Ast.CommonTable, scope: Scope, read: (position: number) => BoundQuery): Scope {
  const lookUp = (wanted: Ast.QualifiedName) =>
    wanted.name === name.name ? read(wanted.position) : scope.commonTable(wanted);
  return scope.nested().withCommonTables(lookUp);
}

type EnterWith = (clause: Ast.With | null, outer: Scope, bindBody: (scope: Scope) => BoundQuery) => BoundQuery;

/** A query under WITH RECURSIVE, which may or may not read itself. */
export function bindRecursive(node: Ast.CommonTable, scope: Scope, enterWith: EnterWith): BoundQuery {
  const { statement } = node;
  const { name, position } = node.name;
  const body = statement.kind === 'query' ? statement.body : null;
  const isUnion = body?.kind === 'set-operation' && body.operator === 'union';
  const clause = statement.kind === 'query' && isUnion ? trailingClause(statement) : null;
  if (isUnion && clause === null) {
    const outside = seeingItself(node, scope, (at) => {
      throw invalidRecursion(`recursive reference to query "${name}" must not appear within a subquery`, at);
    });
    // A WITH query of the same name hides this one.
    if (statement.with?.tables.some((table) => table.name.name === name)) return outside.query(statement);
    return enterWith(statement.with, outside, (inner) => bindUnion(node, body, inner));
  }
  const forbid = () => {
    if (clause) throw refused(`${clause} in a recursive query is not implemented`, position);
    const problem = body
      ? 'does not have the form non-recursive-term UNION [ALL] recursive-term'
      : 'must not contain data-modifying statements';
    throw invalidRecursion(`recursive query "${name}" ${problem}`, position);
  };
  return seeingItself(node, scope, forbid).query(statement);
}

function trailingClause(query: Ast.Query): string | null {
  if (query.orderBy.length > 0) return 'ORDER BY';
  if (query.offset) return 'OFFSET';
  if (query.limit) return 'LIMIT';
  return query.locking.length > 0 ? 'FOR UPDATE/SHARE' : null;
}

function bindUnion(node: Ast.CommonTable, union: Ast.SetOperation, scope: Scope): BoundQuery {
  const { columns: factory } = scope;
  const { name } = node.name;
  const misplaced = (problem: string, position: number) =>
    invalidRecursion(`recursive reference to query "${name}" must not appear ${problem}`, position);
  const first = seeingItself(node, scope, (position) => {
    throw misplaced('within its non-recursive term', position);
  }).query(union.left);

  // Later rounds may hold longer text or more digits than the first.
  const cte = scope.binder.newCteId();
  const types = first.outputs.map(({ expr }) => (expr.type.kind === 'unknown' ? TEXT : withoutModifiers(expr.type)));
  const columns = first.outputs.map((output, index) => factory.create(output.name, types[index]));
  const outputs = first.outputs.map(({ name, position }, index) => ({
    name,
    position,
    origin: null,
    expr: columns[index],
  }));
  const references: number[] = [];
  const rest = seeingItself(node, scope, (position) => {
    if (references.push(position) > 1) throw misplaced('more than once', position);
    return scanOf(cte, renamed(outputs, node.columns, `WITH query "${name}"`, node.name.position), columns, factory);
  }).query(union.right);
  if (references.length === 0) return combineQueries(union, first, rest, scope);

  checkStep(rest.plan, cte, (problem) => misplaced(problem, references[0]), references[0]);
  const seed = relationOf(
    first,
    factory,
    first.outputs.map((output, index) => toExactly(output, types[index])),
  );
  const steps = matchColumns(union, { plan: seed.plan, outputs }, rest, scope.dialect).map(({ type, exprs }, index) => {
    const { position } = outputs[index];
    if (sameKind(type, types[index])) return toExactly({ expr: exprs[1], position }, types[index]);
    const message = `recursive query "${name}" column ${index + 1} has type ${nameOf(types[index])} in non-recursive term but type ${nameOf(type)} overall`;
    throw typeMismatch(message, position, 'Cast the output of the non-recursive term to the correct type.');
  });
  const step = relationOf(rest, factory, steps);
  return { plan: { kind: 'recursive', cte, columns, seed, step, distinct: !union.all }, outputs };
}

/** The step sees one round at a time, so it may not ask what is missing from the whole, or sum it up. */
function checkStep(step: Plan, cte: CteId, misplaced: (problem: string) => SqlError, position: number): void {
  const isReference = (plan: Plan) => plan.kind === 'cteScan' && plan.cte === cte;
  let plan = step;
  while (!isReference(plan)) {
    const child = childPlans(plan).find((input) => somePlan(input, isReference));
    if (!child) throw misplaced('within a subquery');
    if (plan.kind === 'aggregate' && plan.calls.length > 0) {
      throw invalidRecursion("aggregate functions are not allowed in a recursive query's recursive term", position);
    }
    if (plan.kind === 'join') {
      const side = child === plan.left ? 'left' : 'right';
      if (plan.type === 'anti' && side === 'right') throw misplaced('within EXCEPT');
      if (plan.type === 'full' || plan.type === (side === 'left' ? 'right' : 'left'))
        throw misplaced('within an outer join');
    }
    plan = child;
  }
}
