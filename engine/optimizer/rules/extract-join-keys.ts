import { and, conjuncts } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Join, JoinKey } from '../../plan/plan.ts';
import { equalityBetween, outputIds, partition } from '../analysis/terms.ts';
import { isNeverUnknown } from '../joins/mark-to-semi.ts';
import { bottomUp, type Rule } from '../rule.ts';

/** Makes hash keys of the equalities between a join's sides. A lateral join gets none: it would hash for each row. */
export const extractJoinKeys: Rule = {
  needs: 'join',
  required: true,
  apply: (plan) => bottomUp(plan, (node) => (node.kind === 'join' && !node.lateral ? withKeys(node) : node)),
};

function withKeys(join: Join): Join {
  const [left, right] = [outputIds(join.left), outputIds(join.right)];
  // A row that fails a two-valued term of the test adds nothing to the mark, just as one that does not match.
  const [twoValued, test] = partition(conjuncts(join.mark?.test ?? null), (term) => isNeverUnknown(term, join));
  const keys: JoinKey[] = [...join.keys];
  const rest: Expr[] = [];
  for (const term of [...conjuncts(join.condition), ...twoValued]) {
    const equality = equalityBetween(term, left, right);
    if (!equality) rest.push(term);
    else keys.push({ left: equality.left, right: equality.right, nulls: equality.operator === '=' ? 'skip' : 'match' });
  }
  const membership = keys.length + rest.length === 0 && test.length === 1 && equalityBetween(test[0], left, right);
  if (membership && membership.operator === '=') {
    keys.push({ left: membership.left, right: membership.right, nulls: 'unknown' });
    test.pop();
  }
  const mark = join.mark && { column: join.mark.column, test: test.length > 0 ? and(test) : null };
  return { ...join, keys, condition: rest.length > 0 ? and(rest) : null, mark };
}
