import { INT8 } from '../../../core/types/sql-type.ts';
import { overloadId } from '../../functions/registry.ts';
import { and, call, compare, constant, ifElse } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Limit, Plan } from '../../plan/plan.ts';
import { isVolatile, withFields } from '../../plan/walk-expr.ts';
import { bottomUp, type Rule } from '../rule.ts';

/** Tells a sort how many rows the limit above it reads, when nothing between them drops a row. The limit stays. */
export const limitSorts: Rule = {
  needs: 'limit',
  apply: (plan) =>
    bottomUp(plan, (node) => {
      const top = node.kind === 'limit' && rowsRead(node);
      return top ? withFields(node, { input: withTop(node.input, top) }) : node;
    }),
};

/** Keeping the best of more rows than this gains nothing, and the sum of two such counts cannot overflow. */
const LARGEST_TOP = 2 ** 31;

function rowsRead({ count, offset }: Limit): Expr | null {
  if (count === null || isVolatile(count) || (offset && isVolatile(offset))) return null;
  if (offset === null) return count;
  const [taken, skipped] = [count, offset].map((expr) => (expr.kind === 'constant' ? expr.value : null));
  if (typeof taken === 'number' && typeof skipped === 'number') {
    return Math.min(taken, skipped) >= 0 && taken + skipped < LARGEST_TOP ? constant(taken + skipped, INT8) : null;
  }
  const isSmall = (expr: Expr) => [
    compare('>=', expr, constant(0, INT8)),
    compare('<', expr, constant(LARGEST_TOP, INT8)),
  ];
  const sum = call(overloadId('+', 'int8', 'int8'), [count, offset], INT8);
  return ifElse(and([...isSmall(count), ...isSmall(offset)]), sum, constant(null, INT8));
}

function withTop(plan: Plan, top: Expr): Plan {
  if (plan.kind === 'sort') return { ...plan, top };
  if (plan.kind === 'project') return withFields(plan, { input: withTop(plan.input, top) });
  const keepsRows = plan.kind === 'join' && (plan.type === 'single' || plan.type === 'mark');
  return keepsRows ? withFields(plan, { left: withTop(plan.left, top) }) : plan;
}
