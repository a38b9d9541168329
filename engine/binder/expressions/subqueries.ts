import { arrayOf, BOOL, isNested } from '../../../core/types/sql-type.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { aggregate, aggregateCall, not, project } from '../../plan/build.ts';
import type { Column, Comparison, Expr } from '../../plan/expr.ts';
import type { Plan, Relation, SortKey } from '../../plan/plan.ts';
import { allows } from '../clauses.ts';
import { operatorIn } from '../dialect/operators.ts';
import { nameOf, refused, typeMismatch } from '../errors.ts';
import { relationOf } from '../queries/outputs.ts';
import type { Scope } from '../scope.ts';
import { comparisonNamed } from '../typing/comparison.ts';
import { bindSpreading, compareRows, type RowOperands } from './rows.ts';

interface SubqueryNode extends Ast.Located {
  readonly query: Ast.Query;
}

export function bindSubquery({ query, position }: SubqueryNode, scope: Scope): Relation {
  if (!allows(scope.clause, 'subquery'))
    throw refused(`cannot use subquery in ${scope.clause.replace(/s$/, '')}`, position);
  return relationOf(scope.query(query), scope.columns);
}

function oneColumn(node: SubqueryNode, scope: Scope): { plan: Plan; column: Column } {
  const { plan, columns } = bindSubquery(node, scope);
  if (columns.length !== 1) throw syntaxError('subquery must return only one column', node.position);
  return { plan, column: columns[0] };
}

export function scalarSubquery(plan: Plan, result: Column): Expr {
  return { kind: 'subquery', type: result.type, mode: 'scalar', plan, result };
}

export function bindScalarSubquery(node: SubqueryNode, scope: Scope): Expr {
  const { plan, column } = oneColumn(node, scope);
  return scalarSubquery(plan, column);
}

export function bindExists(node: SubqueryNode, scope: Scope): Expr {
  return { kind: 'subquery', type: BOOL, mode: 'exists', plan: bindSubquery(node, scope).plan };
}

export function bindArraySubquery(node: SubqueryNode, scope: Scope): Expr {
  const { plan, column } = oneColumn(node, scope);
  const stacks = column.type.kind === 'array' && !isNested(column.type);
  const result = scope.columns.create(column.name, stacks ? column.type : arrayOf(column.type));
  const collect = aggregateCall(result, overloadId('array_collect', stacks ? 'anyarray' : 'anyelement'), [column]);
  const input = plan.kind === 'sort' ? plan.input : plan;
  return scalarSubquery(aggregate(input, [], [{ ...collect, orderBy: orderOf(plan) }]), result);
}

/** An aggregate does not keep the order of its input unless it is told to. */
function orderOf(plan: Plan): readonly SortKey[] {
  if (plan.kind === 'limit') return orderOf(plan.input);
  return plan.kind === 'sort' ? plan.keys : [];
}

/** `test` holds for all rows when it fails for none. */
export function quantify(quantifier: 'any' | 'all', plan: Plan, test: Expr): Expr {
  if (quantifier === 'any') return { kind: 'subquery', type: BOOL, mode: 'any', plan, test };
  const failed = test.kind === 'compare' && test.operator === '<>' ? { ...test, operator: '=' as const } : not(test);
  return not(quantify('any', plan, failed));
}

export function bindQuantifiedSubquery(node: Ast.ExpressionOf<'quantified-subquery'>, scope: Scope): Expr {
  const { left, operator, position } = node;
  const { plan, columns } = bindSubquery(node, scope);
  const comparison = comparisonNamed(operator);
  if (left.kind === 'row' && comparison) {
    const fields = () => bindSpreading(left.fields, scope);
    return quantify(node.quantifier, plan, compareWithColumns(comparison, fields, columns, position, scope));
  }
  checkWidth(1, columns, position);
  const test = operatorIn(scope.dialect, operator, [scope.bind(left), { expr: columns[0], position }], position);
  if (test.type.kind !== 'bool') {
    throw typeMismatch(`row comparison operator must yield type boolean, not type ${nameOf(test.type)}`, position);
  }
  return quantify(node.quantifier, plan, test);
}

/** `(a, b) = (SELECT ...)`, which is unknown when there is no row. */
export function compareWithRowSubquery(
  operator: Comparison,
  fields: RowOperands,
  node: SubqueryNode,
  position: number,
  scope: Scope,
): Expr {
  const { plan, columns } = bindSubquery(node, scope);
  const result = scope.columns.bind('?column?', compareWithColumns(operator, fields, columns, position, scope));
  return scalarSubquery(project(plan, [result]), result.column);
}

function compareWithColumns(
  operator: Comparison,
  fields: RowOperands,
  columns: readonly Column[],
  position: number,
  scope: Scope,
): Expr {
  checkWidth(fields().length, columns, position);
  return compareRows(operator, fields, () => columns.map((expr) => ({ expr, position })), position, scope);
}

function checkWidth(wanted: number, columns: readonly Column[], position: number): void {
  if (columns.length === wanted) return;
  throw syntaxError(`subquery has too ${columns.length > wanted ? 'many' : 'few'} columns`, position);
}
