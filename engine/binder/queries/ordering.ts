/** ORDER BY, DISTINCT and LIMIT. */
import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { INT8 } from '../../../core/types/sql-type.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { aggregate, type ColumnFactory, call, compare, constant, FALSE, filter, ifElse } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Plan, Relation, SortKey } from '../../plan/plan.ts';
import { invalidReference } from '../errors.ts';
import { bindRowIndependent, DEFAULT_FRAME } from '../expressions/frames.ts';
import { sortKey } from '../expressions/sort-keys.ts';
import type { Scope } from '../scope.ts';
import { toArgument } from '../typing/coercion.ts';
import { requireEquality } from '../typing/comparison.ts';
import { startOf } from '../typing/operand.ts';
import type { SelectList } from './select-list.ts';

interface Counts {
  readonly count: Expr | null;
  readonly offset: Expr | null;
}

/** Numbers are entries of the select list. */
export interface Ordering extends Counts {
  readonly keys: readonly (Omit<SortKey, 'expr'> & { readonly entry: number })[];
  readonly distinct: 'none' | 'all' | readonly number[];
  /** For WITH TIES, the counts bound once more: a plan may not hold one subquery twice. */
  readonly ties: Counts | null;
}

/** Whether a query is its body and nothing more. */
export function isBare(query: Ast.Query): boolean {
  return !query.with && query.orderBy.length === 0 && !query.limit && !query.offset && query.locking.length === 0;
}

export function bindOrdering(query: Ast.Query, list: SelectList, scope: Scope): Ordering {
  const keys = query.orderBy.map((key) => {
    const entry = list.resolve(key.expression, scope.in('ORDER BY'));
    return { ...sortKey(list.settled(entry), key, scope), entry };
  });
  const bindCount = (node: Ast.Expression | null, clause: 'LIMIT' | 'OFFSET') =>
    node && toArgument(bindRowIndependent(node, clause, scope.in(clause)), INT8, clause);
  const bindCounts = () => ({ offset: bindCount(query.offset, 'OFFSET'), count: bindCount(query.limit, 'LIMIT') });
  if (query.withTies && query.limit?.kind === 'null') {
    throw new SqlError(
      SqlState.InvalidRowCountInLimitClause,
      'row count cannot be null in FETCH FIRST ... WITH TIES clause',
    );
  }
  return {
    keys,
    distinct: bindDistinct(
      query.body,
      keys.map(({ entry }) => entry),
      list,
      scope,
    ),
    ...bindCounts(),
    ties: query.withTies ? bindCounts() : null,
  };
}

function bindDistinct(
  body: Ast.Query['body'],
  sorted: readonly number[],
  list: SelectList,
  scope: Scope,
): Ordering['distinct'] {
  if (body.kind !== 'select' || !body.distinct) return 'none';
  if (body.distinctOn.length > 0) return bindDistinctOn(body.distinctOn, sorted, list, scope.in('DISTINCT ON'));
  const extra = list.entries.at(list.width);
  if (extra)
    throw invalidReference('for SELECT DISTINCT, ORDER BY expressions must appear in select list', extra.position);
  for (const [index, { position }] of list.entries.entries()) requireEquality(list.settled(index).type, position);
  return 'all';
}

function bindDistinctOn(
  nodes: readonly Ast.Expression[],
  sorted: readonly number[],
  list: SelectList,
  scope: Scope,
): number[] {
  const entries = nodes.map((node) => list.resolve(node, scope));
  const firstOther = sorted.findIndex((entry) => !entries.includes(entry));
  for (const [index, entry] of entries.entries()) {
    const position = startOf(nodes[index]);
    requireEquality(list.settled(entry).type, position);
    if (firstOther < 0 || sorted.slice(0, firstOther).includes(entry)) continue;
    throw invalidReference('SELECT DISTINCT ON expressions must match initial ORDER BY expressions', position);
  }
  return entries;
}

export function distinctRows({ plan, columns }: Relation, factory: ColumnFactory): Relation {
  const groups = columns.map((column) => factory.bind(column.name, column));
  // With no groups, an aggregate would make a row out of none.
  if (groups.length === 0)
    return { plan: { kind: 'limit', input: plan, count: constant(1, INT8), offset: null }, columns };
  return { plan: aggregate(plan, groups), columns: groups.map(({ column }) => column) };
}

/** Adds a column that counts the rows of each partition from 1. */
export function numberRows(
  numbering: 'row_number' | 'rank',
  input: Plan,
  partitionBy: readonly Expr[],
  orderBy: readonly SortKey[],
  factory: ColumnFactory,
): { plan: Plan; number: Column } {
  const column = factory.create(numbering, INT8);
  const calls = [{ column, overload: overloadId(numbering), args: [], filter: null, frame: DEFAULT_FRAME }];
  return { plan: { kind: 'window', input, partitionBy, orderBy, calls }, number: column };
}

export function distinctOn(input: Plan, on: readonly Column[], keys: readonly SortKey[], factory: ColumnFactory): Plan {
  const tieBreakers = keys.filter(({ expr }) => !on.some((column) => column === expr));
  const { plan, number } = numberRows('row_number', input, on, tieBreakers, factory);
  return filter(plan, compare('=', number, constant(1, INT8)));
}

export function sortRows(input: Plan, keys: readonly SortKey[]): Plan {
  return keys.length === 0 ? input : { kind: 'sort', input, keys, top: null };
}

/** How many rows are read before LIMIT stops, or NULL for all. */
export function rowsWanted({ count, offset }: Counts): Expr | null {
  if (count === null || offset === null) return count;
  const skipped: Expr = { kind: 'coalesce', type: INT8, terms: [offset, constant(0, INT8)] };
  return call(overloadId('+', 'int8', 'int8'), [count, skipped], INT8);
}

export function limitRows(input: Plan, ordering: Ordering, keys: readonly SortKey[], factory: ColumnFactory): Plan {
  const { count, offset, ties } = ordering;
  if (count === null && offset === null) return input;
  const wanted = ties && rowsWanted(ties);
  if (count === null || wanted === null) return { kind: 'limit', input, count, offset };
  const { plan, number } = numberRows('rank', input.kind === 'sort' ? input.input : input, [], keys, factory);
  const kept = filter(plan, compare('distinct', compare('<=', number, wanted), FALSE));
  // The rank does the limiting. The node is given a count only when it is negative, to raise the error.
  const negative = ifElse(compare('<', count, constant(0, INT8)), constant(-1, INT8), constant(null, INT8));
  return { kind: 'limit', input: sortRows(kept, keys), count: negative, offset };
}
