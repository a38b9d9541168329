import { overloadId } from '../../functions/registry.ts';
import { aggregate, and, compare, conjuncts, join } from '../../plan/build.ts';
import type { ExprOf } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/plan.ts';
import { columnsIn, isVolatile } from '../../plan/walk-expr.ts';
import { streamsLeft } from '../analysis/rows.ts';
import { equalityBetween, outputIds, readsOnly } from '../analysis/terms.ts';
import { isWorthHashing } from '../cost/costs.ts';
import { bottomUp, type Planner, type Rule } from '../rule.ts';
import { domainOf, keySources } from '../subqueries/key-sources.ts';

/**
 * Gives keys to a join on `a.x = ANY (b.list)`, by way of the distinct pairs of a list and one of its members. Two rows
 * meet through one such pair at most, so they still match once.
 */
export const hashArrayMembers: Rule = {
  needs: 'join',
  apply: (plan, planner) =>
    bottomUp(plan, (node) => {
      if (node.kind !== 'join' || node.lateral || !streamsLeft(node)) return node;
      const terms = conjuncts(node.condition);
      const membership = terms
        .filter((it) => it.kind === 'quantified')
        .find((it) => it.operator === '=' && it.quantifier === 'any');
      if (!membership || terms.some(isVolatile)) return node;
      const [left, right] = [outputIds(node.left), outputIds(node.right)];
      if (terms.some((term) => equalityBetween(term, left, right))) return node;
      const relatesSides = equalityBetween(compare('=', membership.input, membership.array), left, right);
      const pays = isWorthHashing(planner.estimator.rows(node.left), planner.estimator.rows(node.right), 1);
      return relatesSides && pays ? throughMembers(node, membership, planner) : node;
    }),
};

function throughMembers(node: Join, membership: ExprOf<'quantified'>, planner: Planner): Plan {
  const { columns, estimator } = planner;
  const { input, array } = membership;
  const isOnLeft = readsOnly(array, outputIds(node.left));
  const source = keySources(isOnLeft ? node.left : node.right, columnsIn(array), planner).at(0);
  // Unnesting records gives their fields.
  if (!source || array.type.kind !== 'array' || array.type.element.kind === 'record') return node;
  const lists = domainOf(source, [array], planner);
  const element = columns.create('member', array.type.element);
  const calls = [{ overload: overloadId('unnest', 'anyarray'), args: lists.columns, columns: [element] }];
  const [list, member] = [columns.bind('list', lists.columns[0]), columns.bind('member', element)];
  const pairs = aggregate({ kind: 'generate', input: lists.plan, calls, ordinality: null }, [list, member]);
  const [sameList, isMember] = [compare('=', array, list.column), compare('=', input, member.column)];
  const others = conjuncts(node.condition).filter((term) => term !== membership);
  return {
    ...node,
    right: join('inner', node.right, pairs, isOnLeft ? isMember : sameList),
    condition: and([isOnLeft ? sameList : isMember, ...others]),
    estimatedRows: estimator.rows(node),
  };
}
