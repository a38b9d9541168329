import { and } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { canFail } from '../analysis/failure.ts';
import { evaluationCost } from '../cost/costs.ts';
import { bottomUp, type Rule } from '../rule.ts';

/**
 * Runs first the terms of a filter that turn away the most rows for their cost. One that can fail, as every volatile
 * call can, stays behind all that were written before it, since any of them may be its guard.
 */
export const orderFilterTerms: Rule = {
  needs: 'filter',
  apply: (plan, { estimator }) =>
    bottomUp(plan, (node) => {
      if (node.kind !== 'filter' || node.predicate.kind !== 'and') return node;
      const rankOf = (term: Expr) =>
        evaluationCost(term, estimator) / (1.001 - estimator.selectivity(term, node.input));
      let highest = 0;
      const ranked = node.predicate.terms.map((term) => {
        const rank = canFail(term) ? Math.max(highest, rankOf(term)) : rankOf(term);
        highest = Math.max(highest, rank);
        return { term, rank };
      });
      return { ...node, predicate: and(ranked.sort((a, b) => a.rank - b.rank).map(({ term }) => term)) };
    }),
};
