import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';
import type { SortKey } from '../../plan/plan.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { requireOrder } from '../typing/comparison.ts';
import { startOf } from '../typing/operand.ts';

/** NULL sorts as if it were larger than any value. */
export function sortKey(expr: Expr, { expression, descending, nulls }: Ast.SortKey): SortKey {
  requireOrder(expr.type, startOf(expression));
  return { expr, descending, nullsFirst: nulls === null ? descending : nulls === 'first' };
}

export function bindSortKeys(keys: readonly Ast.SortKey[], scope: Scope): SortKey[] {
  return keys.map((key) => sortKey(settle(scope.bind(key.expression)), key));
}
