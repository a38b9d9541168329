import type { Plan } from '../../plan/plan.ts';
import { mapChildren } from '../../plan/walk-plan.ts';
import { JoinGraph } from '../joins/graph.ts';
import { regionOf, startsRegion } from '../joins/region.ts';
import { cheapestTree } from '../joins/search.ts';
import type { Rule } from '../rule.ts';

/** Chooses the order of each group of adjacent joins by its estimated cost. See `Region` for why any order is right. */
export const orderJoins: Rule = {
  needs: 'join',
  apply: (plan, { estimator }) => {
    const order = (node: Plan): Plan => {
      if (!startsRegion(node)) return mapChildren(node, order);
      const graph = new JoinGraph(regionOf(node, order), estimator);
      return graph.build(cheapestTree(graph));
    };
    estimator.survey(plan);
    return order(plan);
  },
};
