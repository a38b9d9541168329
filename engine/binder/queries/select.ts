import { filter, project, TRUE } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { FrameBound, Plan, Window } from '../../plan/plan.ts';
import { columnsIn, exprKey } from '../../plan/walk-expr.ts';
import { orderKey } from '../expressions/computed.ts';
import { generateSets } from '../expressions/set-calls.ts';
import type { SetCall, WindowUse } from '../level.ts';
import type { BoundQuery, Scope } from '../scope.ts';
import { isUnknown } from '../typing/operand.ts';
import type { GroupBy } from './group-by.ts';
import { Grouping } from './grouping.ts';
import { checkLockable, findLocks, lockRows } from './locking.ts';
import { distinctOn, distinctRows, limitRows, type Ordering, sortRows } from './ordering.ts';
import type { SelectList } from './select-list.ts';

/** The clauses of a SELECT, bound over the columns of `input`, which is its FROM and WHERE. */
export interface BoundSelect {
  readonly input: Plan;
  readonly list: SelectList;
  readonly groupBy: GroupBy | null;
  readonly having: Expr | null;
  readonly qualify?: Expr;
  readonly ordering: Ordering;
}

/** Stacks the clauses in the order in which SQL evaluates them. */
export function planSelect(select: BoundSelect, scope: Scope): BoundQuery {
  const { list, ordering } = select;
  const { level } = scope;
  checkLockable(level.locking, obstacleToLocking(select, scope));
  const locks = findLocks(level);
  const rowIds = locks.map(({ rowId }) => list.add(rowId, rowId.name, 0));

  const { plan: rows, exprs } = computeRows(select, scope);
  const projected = exprs.map((expr, index) => scope.columns.bind(list.entries[index].name, expr));
  const typed = projected.filter((_, index) => !isUnknown(list.entries[index]));
  let plan: Plan = project(rows, typed);
  let columns: readonly Column[] = projected.map(({ column }) => column);

  if (ordering.distinct === 'all')
    ({ plan, columns } = distinctRows({ plan, columns: columns.slice(0, list.width) }, scope.columns));
  const keys = ordering.keys.map(({ entry, ...key }) => ({ ...key, expr: columns[entry] }));
  if (typeof ordering.distinct === 'object')
    plan = distinctOn(
      plan,
      ordering.distinct.map((entry) => columns[entry]),
      keys,
      scope.columns,
    );
  plan = sortRows(plan, keys);
  plan = lockRows(
    plan,
    locks.map((lock, index) => ({ ...lock, rowId: columns[rowIds[index]] })),
    ordering,
  );
  plan = limitRows(plan, ordering, keys, scope.columns);
  const outputs = list.entries
    .slice(0, list.width)
    .map((entry, index) => (isUnknown(entry) ? entry : { ...entry, expr: columns[index] }));
  return { plan, outputs };
}

function obstacleToLocking({ groupBy, having, ordering }: BoundSelect, { level }: Scope): string | null {
  if (ordering.distinct !== 'none') return 'DISTINCT clause';
  if (groupBy) return 'GROUP BY clause';
  if (having) return 'HAVING clause';
  if (level.aggregates.size > 0) return 'aggregate functions';
  if (level.windows.size > 0) return 'window functions';
  return level.sets.size > 0 ? 'set-returning functions in the target list' : null;
}

/** Groups, windows and sets. `exprs` are the entries of the select list, over the columns of `plan`. */
function computeRows(
  { input, list, groupBy, having, qualify = TRUE }: BoundSelect,
  scope: Scope,
): { plan: Plan; exprs: Expr[] } {
  const { level } = scope;
  const entries = list.entries.map(({ expr }) => expr);
  const [sets, windows] = [[...level.sets.values()], [...level.windows.values()]];
  if (!groupBy && !having && level.aggregates.size === 0 && level.groupings.size === 0) {
    return { plan: generateSets(filter(computeWindows(input, windows), qualify), sets), exprs: entries };
  }
  const groupedSets = setsReadBy(groupBy?.keys ?? [], sets);
  const grouping = new Grouping(generateSets(input, groupedSets), groupBy, scope);
  const exprs = entries.map(grouping.rewrite);
  const predicate = having && grouping.rewrite(having);
  const qualification = grouping.rewrite(qualify);
  const laterWindows = windows.map((window) => rewriteWindow(window, grouping.rewrite));
  const laterSets = sets
    .filter((set) => !groupedSets.includes(set))
    .map((set) => ({ ...set, args: set.args.map(grouping.rewrite) }));
  const groups = predicate ? filter(grouping.plan(), predicate) : grouping.plan();
  return { plan: generateSets(filter(computeWindows(groups, laterWindows), qualification), laterSets), exprs };
}

/** A call comes after those in its arguments, so one pass from the end finds them all. */
function setsReadBy(exprs: readonly Expr[], sets: readonly SetCall[]): SetCall[] {
  const read = new Set<number>();
  for (const expr of exprs) columnsIn(expr, read);
  const needed = sets.toReversed().filter(({ columns, args }) => {
    if (!columns.some(({ id }) => read.has(id))) return false;
    for (const arg of args) columnsIn(arg, read);
    return true;
  });
  return needed.reverse();
}

function rewriteWindow({ partitionBy, orderBy, call }: WindowUse, rewrite: (expr: Expr) => Expr): WindowUse {
  const rewriteBound = (bound: FrameBound) => ('offset' in bound ? { ...bound, offset: rewrite(bound.offset) } : bound);
  const frame = { ...call.frame, start: rewriteBound(call.frame.start), end: rewriteBound(call.frame.end) };
  return {
    partitionBy: partitionBy.map(rewrite),
    orderBy: orderBy.map((key) => ({ ...key, expr: rewrite(key.expr) })),
    call: { ...call, args: call.args.map(rewrite), filter: call.filter && rewrite(call.filter), frame },
  };
}

/** Calls over the same partitions and order share a node, and so a sort. */
function computeWindows(input: Plan, uses: readonly WindowUse[]): Plan {
  const windows = new Map<string, Omit<Window, 'input'>>();
  for (const { partitionBy, orderBy, call } of uses) {
    const key = `${partitionBy.map(exprKey)}|${orderKey(orderBy)}`;
    windows.set(key, { kind: 'window', partitionBy, orderBy, calls: [...(windows.get(key)?.calls ?? []), call] });
  }
  return [...windows.values()].reduce<Plan>((below, window) => ({ ...window, input: below }), input);
}
