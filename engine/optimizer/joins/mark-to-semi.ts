import { and, conjuncts, FALSE, join, TRUE } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/plan.ts';
import { isNeverNull } from '../analysis/nulls.ts';
import { equalityBetween, outputIds } from '../analysis/terms.ts';
import { extend } from '../rule.ts';

/**
 * A mark join under a filter that wants the mark true is a semi join, and one that wants it false is an anti join.
 * Gives that join and the other terms, or null. NOT IN stays a mark join if a NULL could make its test unknown.
 */
export function markToSemi(plan: Join, terms: readonly Expr[]): { plan: Plan; terms: readonly Expr[] } | null {
  if (!plan.mark) return null;
  const { column, test } = plan.mark;
  const isMark = (expr: Expr) => expr.kind === 'column' && expr.id === column.id;
  const deciding = terms.find((term) => isMark(term.kind === 'not' ? term.input : term));
  if (!deciding) return null;
  const wanted = isMark(deciding);
  if (!wanted && !conjuncts(test).every((term) => isNeverUnknown(term, plan))) return null;
  const condition = and([...conjuncts(plan.condition), ...conjuncts(test)]);
  const joined = join(wanted ? 'semi' : 'anti', plan.left, plan.right, condition, plan.lateral);
  return {
    plan: extend(joined, [{ column, expr: wanted ? TRUE : FALSE }]),
    terms: terms.filter((term) => term !== deciding),
  };
}

/** Whether a term of a mark join's test is an equality that no NULL reaches. */
export function isNeverUnknown(term: Expr, { left, right }: Join): boolean {
  const equality = equalityBetween(term, outputIds(left), outputIds(right));
  return equality !== null && isNeverNull(equality.left, left) && isNeverNull(equality.right, right);
}
