import { aggregate, and, compare, conjuncts, filter } from '../../plan/build.ts';
import type { Join, Plan } from '../../plan/plan.ts';
import { isVolatile } from '../../plan/walk-expr.ts';
import { streamsLeft } from '../analysis/rows.ts';
import { equalityBetween, outputIds, readsAny } from '../analysis/terms.ts';
import { FETCH_COST, LATERAL_RUN_COST, SCAN_COST } from '../cost/costs.ts';
import { bestKeyAccess } from '../cost/key-access.ts';
import { bottomUp, type Planner, type Rule } from '../rule.ts';

/**
 * Joins a few rows to a large table by seeking each in an index. The join becomes lateral, and its condition filters
 * the table, which gives each left row the same matches.
 */
export const lookUpJoins: Rule = {
  needs: 'join',
  apply: (plan, planner) =>
    bottomUp(plan, (node) => {
      if (node.kind !== 'join' || !streamsLeft(node)) return node;
      const found = lookUp(node, planner);
      const swapped = found || node.lateral ? null : fromRightSide(node, planner);
      return found ?? (swapped && lookUp(swapped, planner)) ?? node;
    }),
};

/** The same join, driven by its right side. A semi join is an inner one once that side's keys are distinct. */
function fromRightSide(node: Join, { columns }: Planner): Join | null {
  if (node.type === 'inner') return { ...node, left: node.right, right: node.left };
  if (node.type !== 'semi') return null;
  const terms = conjuncts(node.condition);
  const [left, right] = [outputIds(node.left), outputIds(node.right)];
  const keys = terms.flatMap((term) => equalityBetween(term, left, right) ?? []);
  if (keys.length < terms.length) return null;
  const groups = keys.map((key) => columns.bind('key', key.right));
  const condition = and(keys.map((key, index) => compare(key.operator, key.left, groups[index].column)));
  return { ...node, type: 'inner', left: aggregate(node.right, groups), right: node.left, condition };
}

function lookUp(join: Join, planner: Planner): Plan | null {
  const { estimator } = planner;
  const { left, right, condition } = join;
  const scan = right.kind === 'filter' ? right.input : right;
  if (scan.kind !== 'scan' || condition === null) return null;
  const scanCost = estimator.rows(scan) * SCAN_COST;
  const runs = estimator.rows(left);
  if (runs * LATERAL_RUN_COST >= scanCost) return null;
  const terms = [...conjuncts(right.kind === 'filter' ? right.predicate : null), ...conjuncts(condition)];
  const best = terms.some(isVolatile) ? null : bestKeyAccess(scan, terms, planner);
  const leftIds = outputIds(left);
  if (!best?.terms.some((term) => readsAny(term, leftIds))) return null;
  if (runs * (LATERAL_RUN_COST + best.rows * FETCH_COST) >= scanCost) return null;
  const estimatedRows = estimator.rows(join);
  return { ...join, right: filter(scan, and(terms)), condition: null, lateral: true, estimatedRows };
}
