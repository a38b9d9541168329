import type { Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { mapExpr, withFields } from '../../plan/walk-expr.ts';
import { mapChildren, mapExprs } from '../../plan/walk-plan.ts';

export interface Rewriter {
  readonly plan?: (plan: Plan) => Plan;
  readonly expr?: (expr: Expr) => Expr;
}

/** Rewrites every node and expression from the bottom up, those of subqueries included. */
export function rewritePlan(root: Plan, rewriter: Rewriter): Plan {
  const visitExpr = (expr: Expr): Expr => {
    const entered = expr.kind === 'subquery' ? withFields(expr, { plan: visitPlan(expr.plan) }) : expr;
    const rebuilt = mapExpr(entered, visitExpr);
    return rewriter.expr?.(rebuilt) ?? rebuilt;
  };
  const visitPlan = (plan: Plan): Plan => {
    const rebuilt = mapExprs(mapChildren(plan, visitPlan), visitExpr);
    return rewriter.plan?.(rebuilt) ?? rebuilt;
  };
  return visitPlan(root);
}
