import { overloadsNamed } from '../../functions/registry.ts';
import { aggregate, aggregateCall, type ColumnFactory, compare, isNull } from '../../plan/build.ts';
import type { Join } from '../../plan/plan.ts';
import { mapExprs } from '../../plan/walk-plan.ts';
import { equalityBetween, MIRRORED, outputIds } from '../analysis/terms.ts';
import { bottomUp, type Rule } from '../rule.ts';

/**
 * `x < ANY (SELECT y ...)` holds if it holds for the greatest `y`, and the like for ALL and EXISTS. So the subquery
 * shrinks to that value, and to one NULL if it has any, which is all that can make the answer unknown.
 */
export const compareWithExtremes: Rule = {
  needs: 'dependent',
  apply: (plan, { columns }) => bottomUp(plan, (node) => (node.kind === 'join' ? shrunk(node, columns) : node)),
};

function shrunk(node: Join, columns: ColumnFactory): Join {
  const { type, condition, mark } = node;
  if (node.lateral || (type !== 'semi' && type !== 'anti' && type !== 'mark') || (condition && mark?.test)) return node;
  const term = condition ?? mark?.test;
  if (term?.kind !== 'compare' || !['<', '<=', '>', '>='].includes(term.operator)) return node;
  const sides = equalityBetween({ ...term, operator: '=' }, outputIds(node.left), outputIds(node.right));
  if (!sides) return node;
  const { left, right } = sides;
  const operator = left === term.left ? term.operator : MIRRORED[term.operator];
  const name = operator.startsWith('<') ? 'max' : 'min';
  const extreme = overloadsNamed(name).find(
    ({ overload: { params } }) => typeof params[0] !== 'string' && params[0].kind === right.type.kind,
  );
  if (!extreme || right.type.kind === 'array') return node;
  const column = columns.create(name, right.type);
  const extremes = aggregate(
    node.right,
    [columns.bind('is_null', isNull(right))],
    [aggregateCall(column, extreme.id, [right])],
  );
  return { ...mapExprs(node, () => compare(operator, left, column)), right: extremes };
}
