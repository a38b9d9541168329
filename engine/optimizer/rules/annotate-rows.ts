import type { Plan } from '../../plan/plan.ts';
import { mapChildren } from '../../plan/walk-plan.ts';
import type { Rule } from '../rule.ts';

/** Writes the estimates into the plan. Every node is then an object of its own, which a profile can be keyed by. */
export const annotateRows: Rule = {
  required: true,
  apply: (plan, { estimator }) => {
    const annotate = (node: Plan): Plan => {
      const estimatedRows = estimator.rows(node);
      return { ...mapChildren(node, annotate), estimatedRows };
    };
    return annotate(plan);
  },
};
