import { conjuncts } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Join, JoinType, Plan } from '../../plan/plan.ts';
import { withFields } from '../../plan/walk-expr.ts';
import { mapChildren } from '../../plan/walk-plan.ts';
import { rejectsNulls } from '../analysis/nulls.ts';
import { isExactlyOneRow, matchesAtMostOnce } from '../analysis/rows.ts';
import { outputIds, termsBelow } from '../analysis/terms.ts';
import type { Rule } from '../rule.ts';

/**
 * An outer join need not pad a side with NULLs when a predicate above discards every such row. A single join that
 * cannot find two matches is a left join. A right join becomes a left one, so that later rules know one form.
 */
export const reduceOuterJoins: Rule = {
  needs: 'join',
  apply: (plan) => reduce(plan, []),
};

/** A row of `plan` that fails one of `above` has no effect on the result. */
function reduce(plan: Plan, above: readonly Expr[]): Plan {
  switch (plan.kind) {
    case 'filter':
      return withFields(plan, { input: reduce(plan.input, [...above, ...conjuncts(plan.predicate)]) });
    case 'project':
      return withFields(plan, { input: reduce(plan.input, termsBelow(above, plan.outputs).moved) });
    case 'sort':
      return withFields(plan, { input: reduce(plan.input, above) });
    case 'join':
      return reduceInputs(withFields(plan, reduced(plan, above)), above);
    default:
      return mapChildren(plan, (child) => reduce(child, []));
  }
}

function reduced(join: Join, above: readonly Expr[]): Partial<Join> {
  const type = reducedType(join, above);
  return type === 'right' ? { type: 'left', left: join.right, right: join.left } : { type };
}

function reducedType(join: Join, above: readonly Expr[]): JoinType {
  const needs = (side: Plan) => {
    const columns = outputIds(side);
    return above.some((term) => rejectsNulls(term, columns));
  };
  switch (join.type) {
    case 'single':
      return matchesAtMostOnce(join) ? reducedType({ ...join, type: 'left' }, above) : 'single';
    case 'left':
      return (join.condition === null && isExactlyOneRow(join.right)) || needs(join.right) ? 'inner' : 'left';
    case 'right':
      return needs(join.left) ? 'inner' : 'right';
    case 'full':
      if (needs(join.left)) return needs(join.right) ? 'inner' : 'left';
      return needs(join.right) ? 'right' : 'full';
    default:
      return join.type;
  }
}

function reduceInputs(join: Join, above: readonly Expr[]): Join {
  const own = conjuncts(join.condition);
  const [left, right] = predicatesOnSides(join.type, above, own);
  return withFields(join, { left: reduce(join.left, left), right: reduce(join.right, right) });
}

function predicatesOnSides(type: JoinType, above: readonly Expr[], own: readonly Expr[]): (readonly Expr[])[] {
  if (type === 'full') return [[], []];
  if (type !== 'inner' && type !== 'semi') return [above, own];
  const all = [...above, ...own];
  return [all, all];
}
