import type { Join, JoinType } from '../../plan/plan.ts';
import { outputColumns } from '../../plan/walk-plan.ts';
import { isOrdered } from '../analysis/rows.ts';
import { hashJoinCost, widthOf } from '../cost/costs.ts';
import { bottomUp, type Rule } from '../rule.ts';

/** What a join becomes when its sides change places. */
const SWAPPED: Readonly<Partial<Record<JoinType, JoinType>>> = {
  inner: 'inner',
  left: 'right',
  full: 'full',
  semi: 'rightSemi',
  anti: 'rightAnti',
};

/** Puts the side that is cheaper to hold in memory on the right. Only the order of the rows changes. */
export const chooseBuildSides: Rule = {
  needs: 'join',
  apply: (plan, { estimator }) =>
    bottomUp(plan, (node) => {
      if (node.kind !== 'join') return node;
      const type = SWAPPED[node.type];
      if (!type || node.lateral || isOrdered(node.left)) return node;
      const [left, right] = [node.left, node.right].map((side) => ({
        rows: estimator.rows(side),
        width: widthOf(outputColumns(side)),
      }));
      if (hashJoinCost(left, right) <= hashJoinCost(right, left)) return node;
      return { ...swap(node, type), estimatedRows: estimator.rows(node) };
    }),
};

function swap(join: Join, type: JoinType): Join {
  const keys = join.keys.map(({ left, right, nulls }) => ({ left: right, right: left, nulls }));
  return { ...join, type, left: join.right, right: join.left, keys };
}
