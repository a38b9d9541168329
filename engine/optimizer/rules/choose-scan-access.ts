import { ROW_ID } from '../../catalog/definitions.ts';
import { conjuncts } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Scan, ScanBound } from '../../plan/plan.ts';
import { boundsIn, listsIn } from '../analysis/bounds.ts';
import { fieldUse } from '../analysis/fields.ts';
import { lookupAccess } from '../analysis/lookups.ts';
import { outputIds } from '../analysis/terms.ts';
import { FETCH_COST, SCAN_COST } from '../cost/costs.ts';
import { bestKeyAccess } from '../cost/key-access.ts';
import { bottomUp, type Planner, type Rule } from '../rule.ts';

/** Tells each scan what the filter above it wants, so that it can skip segments or use an index. The filter stays. */
export const chooseScanAccess: Rule = {
  needs: 'filter',
  apply: (plan, planner) =>
    bottomUp(plan, (node) => {
      if (node.kind !== 'filter' || node.input.kind !== 'scan') return node;
      return { ...node, input: narrowed(node.input, conjuncts(node.predicate), planner) };
    }),
};

/** So few rows are quick to fetch however small the table is, and the plan stays good while the table grows. */
const FEW_ROWS = 16;

function narrowed(scan: Scan, terms: readonly Expr[], planner: Planner): Scan {
  const comparisons = boundsIn(terms, outputIds(scan)).flatMap(({ subject, operator, value }) => {
    const use = fieldUse(subject);
    const stored = scan.columns.find(({ column }) => column.id === use?.struct.id)?.stored;
    if (use === null || stored === undefined || stored === ROW_ID) return [];
    const field = use.path.length === 0 ? undefined : { path: use.path, name: use.name, type: subject.type };
    return { stored, field, operator, value };
  });
  const bounds = [...comparisons, ...listBounds(scan, terms)];
  const best = bestKeyAccess(scan, terms, planner);
  const pays = best && (best.rows <= FEW_ROWS || best.rows * FETCH_COST < planner.estimator.rows(scan) * SCAN_COST);
  if (pays) return { ...scan, bounds, access: best.access };
  return { ...scan, bounds, access: planner.useIndexes ? lookupAccess(scan, terms) : null };
}

/** A list may name a few partitions or buckets. */
function listBounds(scan: Scan, terms: readonly Expr[]): ScanBound<Expr>[] {
  if (!scan.table.layout) return [];
  return listsIn(terms, outputIds(scan)).flatMap(({ subject, array }) => {
    const stored = scan.columns.find(({ column }) => subject.kind === 'column' && column.id === subject.id)?.stored;
    return stored === undefined ? [] : { stored, operator: '=', value: array, isList: true };
  });
}
