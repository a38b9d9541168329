import { and, compare, conjuncts, join } from '../../plan/build.ts';
import type { ColumnId } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/plan.ts';
import { columnsIn, isVolatile, substitute, withFields } from '../../plan/walk-expr.ts';
import { childPlans } from '../../plan/walk-plan.ts';
import { canFail } from '../analysis/failure.ts';
import { streamsLeft } from '../analysis/rows.ts';
import { asColumn, definitionsOf, type Equality, equalityBetween, idsOf, outputIds } from '../analysis/terms.ts';
import { GROUP_COST, PROBE_COST, SCAN_COST } from '../cost/costs.ts';
import type { Estimator } from '../cost/estimator.ts';
import { bottomUp, type Planner, type Rule } from '../rule.ts';
import { copySource, keySources } from '../subqueries/key-sources.ts';

/**
 * When an aggregate is joined by its groups to rows that want few of them, a semi join with those rows' keys thins its
 * input first. Whole groups go, and only ones that would have matched nothing.
 */
export const restrictAggregates: Rule = {
  needs: 'aggregate',
  apply: (plan, planner) => {
    planner.estimator.survey(plan);
    return bottomUp(plan, (node) => {
      if (node.kind !== 'join' || node.lateral || !streamsLeft(node)) return node;
      const right = restrictSide(node, node.right, node.left, planner);
      if (right !== node.right || node.type !== 'inner') return withFields(node, { right });
      return withFields(node, { left: restrictSide(node, node.left, node.right, planner) });
    });
  },
};

function restrictSide(node: Join, side: Plan, other: Plan, planner: Planner): Plan {
  if (side.kind !== 'aggregate' && side.kind !== 'filter' && side.kind !== 'project' && side.kind !== 'window')
    return side;
  const [own, others] = [outputIds(side), outputIds(other)];
  const keys = conjuncts(node.condition)
    .flatMap((term) => equalityBetween(term, own, others) ?? [])
    .filter((key) => picksGroups(side, key));
  const restricted = restrict(side, keys, other, planner);
  if (restricted !== side) planner.estimator.noteSharedKeys(keys, planner.estimator.rows(restricted));
  return restricted;
}

function picksGroups(plan: Plan, key: Equality): boolean {
  if (plan.kind === 'filter') return picksGroups(plan.input, key);
  return keysBelow(plan, [key]).some((below) => plan.kind !== 'project' || picksGroups(plan.input, below));
}

/** The left of each key reads `plan`, and the right reads `other`. */
function restrict(plan: Plan, allKeys: readonly Equality[], other: Plan, planner: Planner): Plan {
  const keys = plan.kind === 'filter' ? allKeys : keysBelow(plan, allKeys);
  if (keys.length === 0) return plan;
  switch (plan.kind) {
    case 'filter':
    case 'project':
      return withFields(plan, { input: restrict(plan.input, keys, other, planner) });
    case 'aggregate':
    case 'window':
      return withFields(plan, { input: thinned(plan.input, keys, other, planner) });
    default:
      return plan;
  }
}

/** The keys that are the same for all the input rows behind one row of `plan`, restated on that input. */
function keysBelow(plan: Plan, keys: readonly Equality[]): Equality[] {
  const defined = (key: Equality, ids: { has(id: ColumnId): boolean }) => ids.has(asColumn(key.left)?.id ?? -1);
  if (plan.kind === 'window') {
    const partitions = idsOf(plan.partitionBy.flatMap((expr) => asColumn(expr) ?? []));
    return keys.filter((key) => defined(key, partitions));
  }
  if (plan.kind !== 'project' && plan.kind !== 'aggregate') return [];
  const definitions = definitionsOf(plan.kind === 'project' ? plan.outputs : plan.groups);
  return keys
    .filter((key) => defined(key, definitions))
    .map((key) => ({ ...key, left: substitute(key.left, definitions) }))
    .filter((key) => !isVolatile(key.left));
}

function thinned(input: Plan, allKeys: readonly Equality[], other: Plan, planner: Planner): Plan {
  const { estimator } = planner;
  // A source has more rows than `other`, on which a key might fail.
  const keys = allKeys.filter((key) => !canFail(key.right));
  if (keys.length === 0) return input;
  const read = new Set<ColumnId>();
  for (const key of keys) columnsIn(key.right, read);
  const rows = estimator.rows(input);
  let best = { source: null as Plan | null, cost: rows * GROUP_COST };
  for (const source of keySources(other, read, planner)) {
    const share = estimator.matchedShare(keys, estimator.rows(source));
    const cost = rowsScanned(source, estimator) * (SCAN_COST + PROBE_COST) + rows * (PROBE_COST + share * GROUP_COST);
    if (cost < best.cost) best = { source, cost };
  }
  if (!best.source) return input;
  const { plan, renamed } = copySource(best.source, planner);
  const terms = keys.map(({ operator, left, right }) => compare(operator, left, substitute(right, renamed)));
  return join('semi', input, plan, and(terms));
}

function rowsScanned(plan: Plan, estimator: Estimator): number {
  const children = childPlans(plan);
  if (plan.kind === 'filter' && plan.input.kind === 'scan' && estimator.rows(plan) <= 1) return 1;
  return children.length === 0
    ? estimator.rows(plan)
    : children.reduce((sum, it) => sum + rowsScanned(it, estimator), 0);
}
