import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { INT4 } from '../../../core/types/sql-type.ts';
import type { AggregateOverload } from '../../functions/declaration.ts';
import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';
import type { SortKey } from '../../plan/plan.ts';
import { exprKey } from '../../plan/walk-expr.ts';
import { freeColumnsOfExpr } from '../../plan/walk-plan.ts';
import { allows } from '../clauses.ts';
import { invalidReference, refused, wrongObject } from '../errors.ts';
import { writtenName } from '../names.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { requireEquality } from '../typing/comparison.ts';
import { startOf } from '../typing/operand.ts';
import { findComputed, orderKey } from './computed.ts';
import type { ResolvedCall } from './resolve-call.ts';
import { bindSortKeys, sortKey } from './sort-keys.ts';

const MAX_GROUPING_ARGUMENTS = 31;

export function groupingError(message: string, position?: number): SqlError {
  return new SqlError(SqlState.GroupingError, message, { position });
}

export function checkAggregateSyntax(node: Ast.FunctionCall, overload: AggregateOverload): void {
  const { position } = node;
  const name = writtenName(node.name);
  if (overload.orderedSet) {
    if (!node.withinGroup) throw wrongObject(`WITHIN GROUP is required for ordered-set aggregate ${name}`, position);
    if (node.over) throw refused(`OVER is not supported for ordered-set aggregate ${name}`, position);
  } else if (node.withinGroup) {
    throw wrongObject(`${name} is not an ordered-set aggregate, so it cannot have WITHIN GROUP`, position);
  } else if (node.args.length === 0 && !node.star) {
    throw wrongObject(`${name}(*) must be used to call a parameterless aggregate function`, position);
  }
}

export function bindAggregate(node: Ast.FunctionCall, { id, args, type }: ResolvedCall, scope: Scope): Expr {
  const filter = node.filter && scope.in('FILTER').condition(node.filter);
  const direct = node.withinGroup ? args.slice(0, -node.orderBy.length) : [];
  const orderBy = node.withinGroup
    ? node.orderBy.map((key, index) => sortKey(args[direct.length + index], key, scope))
    : bindSortKeys(node.orderBy, scope);
  if (node.distinct) checkDistinct(node, args, orderBy);

  const inputs = [...args, ...orderBy.map((key) => key.expr), ...(filter ? [filter] : [])];
  const { level } = owningScope(inputs, 'aggregate functions', node.position, scope);
  const key = [id, args.map(exprKey), node.distinct, filter && exprKey(filter), orderKey(orderBy)].join('|');
  const column = level.aggregates.get(key)?.column ?? scope.columns.create(node.name.name, type);
  level.aggregates.set(key, { column, overload: id, args, distinct: node.distinct, filter, orderBy });
  level.computed.set(column.id, 'aggregate');
  level.directArgs.push(...direct);
  return level.mention(column, node.position);
}

function checkDistinct(node: Ast.FunctionCall, args: readonly Expr[], orderBy: readonly SortKey[]): void {
  for (const [index, arg] of args.entries()) requireEquality(arg.type, startOf(node.args[index] ?? node));
  // An argument may have been cast to suit the aggregate.
  const written = args.flatMap((arg) => (arg.kind === 'cast' ? [arg, arg.input] : [arg])).map(exprKey);
  const stray = orderBy.findIndex((key) => !written.includes(exprKey(key.expr)));
  if (stray < 0) return;
  const message = 'in an aggregate with DISTINCT, ORDER BY expressions must appear in argument list';
  throw invalidReference(message, startOf(node.orderBy[stray].expression));
}

/** An aggregate belongs to the nearest query whose columns it reads, which need not be the one that it stands in. */
function owningScope(inputs: readonly Expr[], what: string, position: number, scope: Scope): Scope {
  const read = inputs.flatMap(freeColumnsOfExpr);
  let owner: Scope | null = scope;
  while (owner && !read.some(({ id }) => owner?.level.owns(id))) owner = owner.outer;
  owner ??= scope;
  if (!allows(owner.clause, 'aggregate')) throw groupingError(`${what} are not allowed in ${owner.clause}`, position);

  const { level } = owner;
  const [aggregate, window, set] = (['aggregate', 'window', 'set'] as const).map((sort) =>
    findComputed(inputs, sort, level),
  );
  if (aggregate) throw groupingError('aggregate function calls cannot be nested', level.mentions.get(aggregate));
  if (window)
    throw groupingError('aggregate function calls cannot contain window function calls', level.mentions.get(window));
  if (set) {
    const hint = 'You might be able to move the set-returning function into a LATERAL FROM item.';
    throw refused(
      'aggregate function calls cannot contain set-returning function calls',
      level.mentions.get(set),
      hint,
    );
  }
  return owner;
}

export function bindGrouping(node: Ast.Located & { readonly args: readonly Ast.Expression[] }, scope: Scope): Expr {
  const { position } = node;
  if (node.args.length > MAX_GROUPING_ARGUMENTS) {
    throw new SqlError(
      SqlState.TooManyArguments,
      `GROUPING must have fewer than ${MAX_GROUPING_ARGUMENTS + 1} arguments`,
      { position },
    );
  }
  const args = scope.bindAll(node.args).map(settle);
  const { level } = owningScope(args, 'grouping operations', position, scope);
  const key = args.map(exprKey).join();
  const column = level.groupings.get(key)?.column ?? scope.columns.create('grouping', INT4);
  level.groupings.set(key, { column, args, position: startOf(node.args[0]) });
  level.computed.set(column.id, 'aggregate');
  return level.mention(column, position);
}
