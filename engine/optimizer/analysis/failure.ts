import { type SqlType, sameType, type TypeKind } from '../../../core/types/sql-type.ts';
import { withoutModifiers } from '../../../core/types/type-info.ts';
import { overloadById, overloadName } from '../../functions/registry.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import { columnsIn, someExpr } from '../../plan/walk-expr.ts';
import { onlyRelabels } from './terms.ts';

/** Whether some row could make `expr` raise an error. When in doubt, it could. */
export function canFail(expr: Expr): boolean {
  return someExpr(expr, (part) => {
    if (part.kind === 'cast') return !isSafeCast(part.input.type, part.type);
    return part.kind === 'call' && !isSafeCall(part);
  });
}

/** The failures that queries count on an earlier term to prevent. `canFail` suspects nearly every function. */
export function dividesOrConverts(expr: Expr): boolean {
  return someExpr(expr, (part) => {
    if (part.kind === 'cast') return !isSafeCast(part.input.type, part.type) && columnsIn(part).size > 0;
    if (part.kind !== 'call' || !['/', '%'].includes(overloadName(part.overload))) return false;
    return columnsIn(part.args[1]).size > 0;
  });
}

/** Each kind holds every value of those before it. */
const WIDENING: readonly TypeKind[] = ['int2', 'int4', 'int8', 'numeric'];

function isSafeCast(from: SqlType, to: SqlType): boolean {
  if (to.kind === 'text' || onlyRelabels(from, to)) return true;
  if (to.kind === 'numeric' ? to.precision !== undefined : !sameType(to, withoutModifiers(to))) return false;
  const rank = WIDENING.indexOf(from.kind);
  if (to.kind === 'float8') return from.kind === 'float4' || (rank >= 0 && from.kind !== 'numeric');
  return rank >= 0 && rank <= WIDENING.indexOf(to.kind);
}

function isSafeCall(call: ExprOf<'call'>): boolean {
  const overload = overloadById(call.overload);
  if (overload.kind !== 'scalar') return false;
  if (overload.tolerant) return true;
  const second: Expr | undefined = call.args[1];
  switch (overload.inline) {
    case '+':
    case '-':
    case '*':
    case 'negate':
      // A numeric overflows only past 131,072 digits.
      return call.type.kind === 'numeric';
    case '/':
    case '%':
      return second?.kind === 'constant' && typeof second.value === 'number' && second.value >= 1;
    case 'like':
      return second?.kind === 'constant' && typeof second.value === 'string' && !second.value.endsWith('\\');
    default:
      return false;
  }
}
