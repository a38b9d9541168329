import type { Plan, Relation } from '../plan/plan.ts';
import { childPlans } from '../plan/walk-plan.ts';
import type { OptimizerContext } from './context.ts';
import { Estimator } from './cost/estimator.ts';
import type { Feature, Planner, Rule } from './rule.ts';
import { annotateRows } from './rules/annotate-rows.ts';
import { chooseBuildSides } from './rules/choose-build-sides.ts';
import { chooseScanAccess } from './rules/choose-scan-access.ts';
import { compareWithExtremes } from './rules/compare-with-extremes.ts';
import { countTokensByIndex } from './rules/count-tokens-by-index.ts';
import { decorrelate } from './rules/decorrelate.ts';
import { extractJoinKeys } from './rules/extract-join-keys.ts';
import { hashArrayMembers } from './rules/hash-array-members.ts';
import { hashDisjunctions } from './rules/hash-disjunctions.ts';
import { joinRowLists } from './rules/join-row-lists.ts';
import { limitSorts } from './rules/limit-sorts.ts';
import { lookUpJoins } from './rules/look-up-joins.ts';
import { mergeProjections } from './rules/merge-projections.ts';
import { orderFilterTerms } from './rules/order-filter-terms.ts';
import { orderJoins } from './rules/order-joins.ts';
import { orderScans } from './rules/order-scans.ts';
import { pruneColumns } from './rules/prune-columns.ts';
import { pushFilters } from './rules/push-filters.ts';
import { raiseProjections } from './rules/raise-projections.ts';
import { rankScans } from './rules/rank-scans.ts';
import { readFields } from './rules/read-fields.ts';
import { reduceOuterJoins } from './rules/reduce-outer-joins.ts';
import { removeAliases } from './rules/remove-aliases.ts';
import { restrictAggregates } from './rules/restrict-aggregates.ts';
import { simplifyExpressions } from './rules/simplify-expressions.ts';
import { splitDistinctAggregates } from './rules/split-distinct-aggregates.ts';
import { trimInputs } from './rules/trim-inputs.ts';
import { liftSubqueries } from './subqueries/lift.ts';

/** Each runs once, in this order. Until `extractJoinKeys`, all that a join asks of a match is in its condition. */
const RULES: readonly Rule[] = [
  simplifyExpressions,
  joinRowLists,
  pruneColumns,
  removeAliases,
  mergeProjections,
  reduceOuterJoins,
  pushFilters,

  // Decorrelation leaves outer joins and projections that the first rules can take further.
  decorrelate,
  { ...reduceOuterJoins, needs: 'dependent' },
  { ...pushFilters, needs: 'dependent' },
  raiseProjections,
  { ...pruneColumns, needs: 'join' },
  { ...mergeProjections, needs: 'join' },

  compareWithExtremes,
  restrictAggregates,
  orderJoins,
  hashDisjunctions,
  hashArrayMembers,
  lookUpJoins,
  extractJoinKeys,
  chooseBuildSides,
  splitDistinctAggregates,
  limitSorts,
  orderFilterTerms,
  chooseScanAccess,
  rankScans,
  orderScans,
  countTokensByIndex,
  readFields,
  trimInputs,
  annotateRows,
];

/** Turns a bound query into the plan that runs: one with no subquery, and with the same result columns. */
export function optimize(relation: Relation, context: OptimizerContext): Relation {
  const planner: Planner = { ...context, estimator: new Estimator(context), copiedNodes: 0, results: relation.columns };
  let plan = liftSubqueries(relation.plan, context.columns);
  const features = collectFeatures(plan, new Set());
  for (const rule of RULES) {
    if ((rule.needs && !features.has(rule.needs)) || !(context.useRules || rule.required)) continue;
    const rewritten = rule.apply(plan, planner);
    if (rule.addsFeatures && rewritten !== plan) collectFeatures(rewritten, features);
    plan = rewritten;
  }
  return { plan, columns: relation.columns };
}

function collectFeatures(plan: Plan, features: Set<Feature>): Set<Feature> {
  features.add(plan.kind);
  if (plan.kind === 'join') {
    // A join's condition may become a filter.
    features.add('filter');
    if (plan.lateral || plan.type === 'mark' || plan.type === 'single') features.add('dependent');
  }
  for (const child of childPlans(plan)) collectFeatures(child, features);
  return features;
}
