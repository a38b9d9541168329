/** Float arithmetic as PostgreSQL checks it: finite operands may not give an infinity, nor nonzero ones a zero. */
import type { SqlError } from '../../../core/errors.ts';
import { divisionByZero } from '../../../core/numeric/decimal.ts';
import { outOfRange } from '../errors.ts';

export function isInfinite(x: number): boolean {
  return Math.abs(x) === Number.POSITIVE_INFINITY;
}

export function overflow(): SqlError {
  return outOfRange('value out of range: overflow');
}

export function checkOverflow(result: number, a: number, b = 0): number {
  if (isInfinite(result) && !isInfinite(a) && !isInfinite(b)) throw overflow();
  return result;
}

export function checkUnderflow(result: number, mayBeZero: boolean): number {
  if (result === 0 && !mayBeZero) throw outOfRange('value out of range: underflow');
  return result;
}

/** `narrow` rounds a double to the type's precision. */
function floatArithmetic(narrow: (x: number) => number) {
  return {
    add: (a: number, b: number) => checkOverflow(narrow(a + b), a, b),
    subtract: (a: number, b: number) => checkOverflow(narrow(a - b), a, b),
    multiply: (a: number, b: number) => checkUnderflow(checkOverflow(narrow(a * b), a, b), a === 0 || b === 0),
    divide(a: number, b: number): number {
      if (b === 0 && !Number.isNaN(a)) throw divisionByZero();
      return checkUnderflow(checkOverflow(narrow(a / b), a), a === 0 || isInfinite(b));
    },
  };
}

export const float4 = floatArithmetic(Math.fround);
export const float8 = floatArithmetic((x) => x);
