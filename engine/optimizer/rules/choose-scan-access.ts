import { conjuncts } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Scan } from '../../plan/plan.ts';
import { boundsOn } from '../analysis/bounds.ts';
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

function narrowed(scan: Scan, terms: readonly Expr[], { estimator, useIndexes }: Planner): Scan {
  const bounds = boundsOn(scan, terms).map(({ stored, operator, value }) => ({ stored, operator, value }));
  const best = useIndexes ? bestKeyAccess(scan, terms, estimator) : null;
  const pays = best && (best.rows <= FEW_ROWS || best.rows * FETCH_COST < estimator.rows(scan) * SCAN_COST);
  return { ...scan, bounds, access: pays ? best.access : scan.access };
}
