import type { Column, Expr } from '../../plan/expr.ts';
import type { SortKey } from '../../plan/plan.ts';
import { exprKey } from '../../plan/walk-expr.ts';
import { freeColumnsOfExpr } from '../../plan/walk-plan.ts';
import type { Computed, Level } from '../level.ts';

/** The first column within `exprs` that stands for a call of that sort. */
export function findComputed(exprs: readonly Expr[], sort: Computed, level: Level): Column | undefined {
  if (level.computed.size === 0) return undefined;
  return exprs.flatMap(freeColumnsOfExpr).find(({ id }) => level.computed.get(id) === sort);
}

/** Text that is equal for orderings that are written alike. */
export function orderKey(keys: readonly SortKey[]): string {
  return keys.map(({ expr, descending, nullsFirst }) => `${exprKey(expr)} ${descending} ${nullsFirst}`).join();
}
