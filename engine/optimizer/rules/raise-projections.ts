import { and, conjuncts, filter } from '../../plan/build.ts';
import type { Filter, Join, Plan, Project } from '../../plan/plan.ts';
import { isVolatile } from '../../plan/walk-expr.ts';
import { exprsOf, mapExprs } from '../../plan/walk-plan.ts';
import { isPassThrough, termsBelow } from '../analysis/terms.ts';
import { isMovable, startsRegion } from '../joins/region.ts';
import { bottomUp, extend, type Rule } from '../rule.ts';
import { merged } from './merge-projections.ts';

/**
 * Moves a projection that lies between two joins above them both, so that they can be ordered together. It never
 * leaves the padded side of an outer join, where it would make values of the NULLs.
 */
export const raiseProjections: Rule = {
  needs: 'join',
  apply: (plan) =>
    bottomUp(plan, (node) => {
      if (node.kind === 'project') return merged(node);
      if (node.kind === 'filter') return aboveFilter(node);
      return isMovable(node) ? aboveJoin(node) : node;
    }),
};

function hidesJoins(plan: Plan): plan is Project {
  if (plan.kind !== 'project' || plan.outputs.some(({ expr }) => isVolatile(expr))) return false;
  return startsRegion(plan.input) || hidesJoins(plan.input);
}

function computedBy({ outputs }: Project) {
  return outputs.filter((output) => !isPassThrough(output));
}

function aboveFilter(node: Filter): Plan {
  const { input } = node;
  if (!hidesJoins(input)) return node;
  const { moved, kept } = termsBelow(conjuncts(node.predicate), input.outputs);
  if (kept.length > 0) return node;
  const below = filter(input.input, and(moved));
  return { ...input, input: below.kind === 'filter' ? aboveFilter(below) : below };
}

function aboveJoin(node: Join): Plan {
  for (const side of node.type === 'inner' ? (['left', 'right'] as const) : (['left'] as const)) {
    const input = node[side];
    if (!hidesJoins(input) || termsBelow(exprsOf(node), input.outputs).kept.length > 0) continue;
    const restated = mapExprs(node, (expr) => termsBelow([expr], input.outputs).moved[0]);
    return extend(aboveJoin({ ...restated, [side]: input.input }), computedBy(input));
  }
  return node;
}
