import type { Expr } from '../../plan/expr.ts';
import { ownVolatility, someExpr } from '../../plan/walk-expr.ts';
import type { Operand } from '../typing/operand.ts';

/**
 * Builds an expression that uses `operand` several times. Most operands are simply repeated, which keeps them in the
 * optimizer's sight. One that could give another value each time, or that repeats operands itself, is computed once.
 */
export function evaluatedOnce(operand: Operand, build: (value: Operand) => Expr): Expr {
  const { expr, position } = operand;
  if (!someExpr(expr, forbidsRepeating)) return build(operand);
  const body = build({ expr: { kind: 'operand', type: expr.type }, position });
  return { kind: 'let', type: body.type, value: expr, body };
}

function forbidsRepeating(part: Expr): boolean {
  return part.kind === 'case' || part.kind === 'and' || part.kind === 'or' || ownVolatility(part) === 'volatile';
}
