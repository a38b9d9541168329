import { type Exact, toExact } from '../values.ts';

/** `nearest` takes a half away from zero. */
export type Rounding = 'nearest' | 'truncate' | 'floor' | 'ceiling';

const LARGEST_SAFE = Number.MAX_SAFE_INTEGER;

export function addExact(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') {
    const sum = a + b;
    if (Math.abs(sum) <= LARGEST_SAFE) return sum;
  }
  return toExact(BigInt(a) + BigInt(b));
}

export function subtractExact(a: Exact, b: Exact): Exact {
  return addExact(a, -b);
}

export function negateExact(value: Exact): Exact {
  return value === 0 ? 0 : -value;
}

export function multiplyExact(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') {
    const product = a * b;
    // Adding zero turns -0 into 0.
    if (Math.abs(product) <= LARGEST_SAFE) return product + 0;
  }
  return toExact(BigInt(a) * BigInt(b));
}

/** Has the sign of `a`. */
export function remainderExact(a: Exact, b: Exact): Exact {
  return typeof a === 'number' && typeof b === 'number' ? (a % b) + 0 : toExact(BigInt(a) % BigInt(b));
}

export function divideExact(a: Exact, b: Exact, rounding: Rounding): Exact {
  const away = a < 0 === b < 0 ? 1 : -1;
  if (typeof a === 'number' && typeof b === 'number') {
    const rest = a % b;
    const quotient = (a - rest) / b + 0;
    return rest !== 0 && roundsAway(rounding, away, 2 * Math.abs(rest) >= Math.abs(b)) ? quotient + away : quotient;
  }
  const dividend = BigInt(a);
  const divisor = BigInt(b);
  const quotient = dividend / divisor;
  const rest = dividend - quotient * divisor;
  const moves = rest !== 0n && roundsAway(rounding, away, 2n * magnitude(rest) >= magnitude(divisor));
  return toExact(moves ? quotient + BigInt(away) : quotient);
}

function roundsAway(rounding: Rounding, sign: number, halfOrMore: boolean): boolean {
  if (rounding === 'nearest') return halfOrMore;
  return rounding === (sign > 0 ? 'ceiling' : 'floor');
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function compareExact(a: Exact, b: Exact): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

const POWERS_OF_TEN = Array.from({ length: 80 }, (_, exponent) => toExact(10n ** BigInt(exponent)));

export function powerOfTen(exponent: number): Exact {
  return exponent < POWERS_OF_TEN.length ? POWERS_OF_TEN[exponent] : 10n ** BigInt(exponent);
}

/** The number of decimal digits. Zero has one. */
export function digitCount(value: Exact): number {
  if (typeof value === 'bigint') return magnitude(value).toString().length;
  const size = Math.abs(value);
  let count = 1;
  for (let limit = 10; limit <= size; limit *= 10) count++;
  return count;
}

/** Reads decimal digits with an optional sign. */
export function parseExact(digits: string): Exact {
  return digits.length <= 15 ? Number(digits) + 0 : toExact(BigInt(digits));
}
