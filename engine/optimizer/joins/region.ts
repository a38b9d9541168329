import { conjuncts } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/plan.ts';
import { isVolatile } from '../../plan/walk-expr.ts';
import { exprsOf } from '../../plan/walk-plan.ts';
import { isOrdered } from '../analysis/rows.ts';

/** An input of the joins being ordered. */
export interface Leaf {
  readonly plan: Plan;
  /** The left, semi, anti or mark join whose right side it is. It is joined by that alone. */
  readonly attachedBy: Join | null;
  /** The first leaf of that join's left side. */
  readonly anchor: number;
}

/**
 * Adjacent joins that may run in any order. Inner joins commute. The others here treat each left row by itself, so they
 * commute with inner joins and with each other, once the columns that they read are there.
 */
export interface Region {
  readonly leaves: Leaf[];
  /** The conditions of the inner joins, and the filters between the joins. */
  readonly terms: Expr[];
}

/** A single join stays in place: moved down, it could fail for a row that another join would have removed. */
export function isMovable(plan: Plan): plan is Join {
  if (plan.kind !== 'join' || plan.lateral || exprsOf(plan).some(isVolatile)) return false;
  if (plan.type === 'inner') return true;
  const decidesLeftRows = plan.type === 'left' || plan.type === 'semi' || plan.type === 'anti' || plan.type === 'mark';
  return decidesLeftRows && !isOrdered(plan.left);
}

export function startsRegion(plan: Plan): boolean {
  return plan.kind === 'filter' ? isMovable(plan.input) && !isVolatile(plan.predicate) : isMovable(plan);
}

/** `prepare` is applied to each leaf. */
export function regionOf(top: Plan, prepare: (leaf: Plan) => Plan): Region {
  const leaves: Leaf[] = [];
  const terms: Expr[] = [];
  const visit = (plan: Plan): void => {
    const anchor = leaves.length;
    if (plan.kind === 'filter' && startsRegion(plan)) {
      visit(plan.input);
      terms.push(...conjuncts(plan.predicate));
    } else if (!isMovable(plan)) {
      leaves.push({ plan: prepare(plan), attachedBy: null, anchor });
    } else if (plan.type === 'inner') {
      visit(plan.left);
      visit(plan.right);
      terms.push(...conjuncts(plan.condition));
    } else {
      visit(plan.left);
      leaves.push({ plan: prepare(plan.right), attachedBy: plan, anchor });
    }
  };
  visit(top);
  return { leaves, terms };
}
