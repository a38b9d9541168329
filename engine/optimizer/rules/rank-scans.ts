import { conjuncts, filter, join, ONE_ROW, TRUE } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Join, Plan, Sort } from '../../plan/plan.ts';
import { exprKey, substitute } from '../../plan/walk-expr.ts';
import { mapChildren, outputColumns } from '../../plan/walk-plan.ts';
import { boundsIn } from '../analysis/bounds.ts';
import { type RankedSource, rankedSource } from '../analysis/rankings.ts';
import { hasEffects, isAtMostOneRow } from '../analysis/rows.ts';
import { outputIds, readsAny } from '../analysis/terms.ts';
import { bottomUp, extend, type Planner, type Rule } from '../rule.ts';
import { copyPlan } from '../subqueries/copy.ts';

/**
 * Has a scan give only its nearest or most relevant rows to a sort that keeps the top few. The sort asks again for more
 * while the filters and joins between them leave it too few, so nothing there may have effects.
 */
export const rankScans: Rule = {
  needs: 'limit',
  apply: (plan, planner) =>
    planner.useIndexes
      ? bottomUp(plan, (node) => (node.kind === 'sort' && node.top && rank(node, planner)) || node)
      : plan,
};

function rank(sort: Sort, planner: Planner): Plan | null {
  const source = rankedSource(sort);
  if (source === null || hasEffects(sort)) return null;
  const { path, scan, index, query } = source;
  const supplier = path.find((node) => node.kind === 'join' && readsAny(query, outputIds(otherSide(node, source))));
  if (supplier?.kind === 'join') return withQueryFirst(sort, source, supplier, planner);
  const share = planner.estimator.rows(sort.input) / Math.max(planner.estimator.rows(scan), 1);
  const within = boundOn(source);
  const ranked: Plan = { ...scan, ranking: { index, query, within } };
  // A match, or a bound on the distance, passes the best rows however few it passes in all.
  const rankedShare = index.kind === 'vector' && within === null ? Math.min(share, 1) : 1;
  return { ...sort, input: replaced(path, scan, ranked), rankedShare };
}

function otherSide(node: Join, { path, scan }: RankedSource): Plan {
  return node.left === scan || path.includes(node.left) ? node.right : node.left;
}

/** The top of `path`, with `to` where the path ends in `from`. */
function replaced(path: readonly Plan[], from: Plan, to: Plan): Plan {
  const [top, ...rest] = path;
  if (top === undefined) return to;
  return mapChildren(top, (child) => (child === (rest[0] ?? from) ? replaced(rest, from, to) : child));
}

/** The upper bound that the scan's filter puts on the distance. */
function boundOn({ path, scan, key, index }: RankedSource): Expr | null {
  const above = path.at(-1);
  if (above?.kind !== 'filter' || index.kind !== 'vector') return null;
  const bound = boundsIn(conjuncts(above.predicate), outputIds(scan)).find(
    ({ subject, operator }) => operator.startsWith('<') && exprKey(subject) === exprKey(key),
  );
  return bound?.value ?? null;
}

/** The query comes from a subquery of one row, which is moved out to run before the search. */
function withQueryFirst(sort: Sort, source: RankedSource, supplier: Join, planner: Planner): Plan | null {
  const row = otherSide(supplier, source);
  const { type } = supplier;
  const isOuter = (type === 'single' || type === 'left' || type === 'right') && supplier.condition === null;
  if (supplier.lateral || supplier.keys.length > 0 || !(isOuter || type === 'inner')) return null;
  if (type !== 'single' && !isAtMostOneRow(row)) return null;
  const { plan: first, renamed } = copyPlan(row, planner.columns);
  const restored = outputColumns(row).map((column) => ({ column, expr: substitute(column, renamed) }));
  const searched = row === supplier.left ? supplier.right : supplier.left;
  const condition = substitute(supplier.condition ?? TRUE, renamed);
  const above = source.path.slice(0, source.path.indexOf(supplier));
  const input = replaced(above, supplier, extend(filter(searched, condition), restored));
  const search = rank({ ...sort, input }, planner);
  return search && join('inner', isOuter ? join('single', ONE_ROW, first) : first, search, null, true);
}
