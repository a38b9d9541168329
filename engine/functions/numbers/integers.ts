import { divisionByZero } from '../../../core/numeric/decimal.ts';
import { divideExact, multiplyExact, negateExact, remainderExact } from '../../../core/numeric/exact.ts';
import { checkInt2, checkInt4, checkInt8 } from '../../../core/types/scalars/integer.ts';
import { INT2, INT4, INT8 } from '../../../core/types/sql-type.ts';
import type { Exact } from '../../../core/values.ts';

/** From the narrowest to the widest. `check` raises the type's range error. */
export const INTEGERS = [
  { type: INT2, bits: 16, check: checkInt2 },
  { type: INT4, bits: 32, check: checkInt4 },
  { type: INT8, bits: 64, check: checkInt8 },
] as const;

export function quotient(a: Exact, b: Exact): Exact {
  if (b === 0) throw divisionByZero();
  return divideExact(a, b, 'truncate');
}

export function remainder(a: Exact, b: Exact): Exact {
  if (b === 0) throw divisionByZero();
  return remainderExact(a, b);
}

export function absolute(a: Exact): Exact {
  return a < 0 ? negateExact(a) : a;
}

export function gcd(a: Exact, b: Exact): Exact {
  let [larger, smaller] = [a, b];
  while (smaller !== 0) [larger, smaller] = [smaller, remainderExact(larger, smaller)];
  return absolute(larger);
}

export function lcm(a: Exact, b: Exact): Exact {
  return a === 0 || b === 0 ? 0 : absolute(multiplyExact(quotient(a, gcd(a, b)), b));
}
