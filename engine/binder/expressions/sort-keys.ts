import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';
import type { SortKey } from '../../plan/plan.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { requireOrder } from '../typing/comparison.ts';
import { startOf } from '../typing/operand.ts';
import { isVectorDistance } from './vectors.ts';

/** NULL sorts as the largest value in PostgreSQL and as the smallest in the Lakehouse dialect, but is never a near neighbour. */
export function sortKey(expr: Expr, { expression, descending, nulls }: Ast.SortKey, { dialect }: Scope): SortKey {
  requireOrder(expr.type, startOf(expression));
  if (nulls === null && isVectorDistance(expr)) return { expr, descending, nullsFirst: false };
  const nullIsSmallest = dialect.name === 'lakehouse';
  if (nulls === null && isVectorDistance(expr)) return { expr, descending, nullsFirst: false };
  return { expr, descending, nullsFirst: nulls === null ? descending !== nullIsSmallest : nulls === 'first' };
}

export function bindSortKeys(keys: readonly Ast.SortKey[], scope: Scope): SortKey[] {
  return keys.map((key) => sortKey(settle(scope.bind(key.expression)), key, scope));
}
