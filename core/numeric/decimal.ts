/** Arithmetic on `numeric`, with PostgreSQL's result scales. Digits stay plain numbers for as long as they can. */
import { SqlError } from '../errors.ts';
import { SqlState } from '../sql-state.ts';
import type { Decimal, Exact } from '../values.ts';
import {
  addExact,
  compareExact,
  digitCount,
  divideExact,
  magnitude,
  multiplyExact,
  negateExact,
  powerOfTen,
  type Rounding,
  remainderExact,
} from './exact.ts';

export const MAX_WHOLE_DIGITS = 131072;
export const MAX_SCALE = 16383;
/** An inexact result has at least this many significant digits, so that it is no worse than a float. */
export const MIN_SIGNIFICANT_DIGITS = 16;
export const MAX_INEXACT_SCALE = 1000;

export const ZERO = decimalOf(0);
export const ONE = decimalOf(1);
export const NAN = decimalOf(Number.NaN);

/** An integer, NaN or an infinity as a decimal. */
export function decimalOf(digits: Exact): Decimal {
  return { digits, scale: 0 };
}

export function isFiniteDecimal(value: Decimal): boolean {
  return typeof value.digits === 'bigint' || Number.isFinite(value.digits);
}

/** -1, 0, 1 or NaN. */
export function sign({ digits }: Decimal): number {
  return typeof digits === 'number' ? Math.sign(digits) : compareExact(digits, 0);
}

/** A float that behaves as `value` does in arithmetic with NaN or an infinity. */
function standIn(value: Decimal): number {
  return isFiniteDecimal(value) ? sign(value) : Number(value.digits);
}

export function numericOverflow(): SqlError {
  return new SqlError(SqlState.NumericValueOutOfRange, 'value overflows numeric format');
}

export function divisionByZero(): SqlError {
  return new SqlError(SqlState.DivisionByZero, 'division by zero');
}

const SURELY_FITS = 10n ** 10000n;

function checked(digits: Exact, scale: number): Decimal {
  const large = typeof digits === 'bigint' && magnitude(digits) > SURELY_FITS;
  if (large && digitCount(digits) - scale > MAX_WHOLE_DIGITS) throw numericOverflow();
  return { digits, scale };
}

/** The digits of a finite value at a scale no smaller than its own. */
function digitsAt(value: Decimal, scale: number): Exact {
  return scale === value.scale ? value.digits : multiplyExact(value.digits, powerOfTen(scale - value.scale));
}

export function negate(value: Decimal): Decimal {
  return { digits: negateExact(value.digits), scale: value.scale };
}

export function abs(value: Decimal): Decimal {
  return value.digits < 0 ? negate(value) : value;
}

export function add(a: Decimal, b: Decimal): Decimal {
  if (!isFiniteDecimal(a) || !isFiniteDecimal(b)) return decimalOf(standIn(a) + standIn(b));
  const scale = Math.max(a.scale, b.scale);
  return checked(addExact(digitsAt(a, scale), digitsAt(b, scale)), scale);
}

export function subtract(a: Decimal, b: Decimal): Decimal {
  return add(a, negate(b));
}

export function multiply(a: Decimal, b: Decimal): Decimal {
  if (!isFiniteDecimal(a) || !isFiniteDecimal(b)) return decimalOf(standIn(a) * standIn(b));
  const product = checked(multiplyExact(a.digits, b.digits), a.scale + b.scale);
  return product.scale > MAX_SCALE ? rescale(product, MAX_SCALE) : product;
}

/** Without a `scale`, the result has the one that PostgreSQL's `/` gives it. */
export function divide(a: Decimal, b: Decimal, scale?: number, rounding: Rounding = 'nearest'): Decimal {
  if (b.digits === 0 && !Number.isNaN(a.digits)) throw divisionByZero();
  if (!isFiniteDecimal(a) || !isFiniteDecimal(b)) return decimalOf(standIn(a) / standIn(b) + 0);
  const resultScale = scale ?? quotientScale(a, b);
  const shift = resultScale + b.scale - a.scale;
  const digits =
    shift >= 0
      ? divideExact(multiplyExact(a.digits, powerOfTen(shift)), b.digits, rounding)
      : divideExact(a.digits, multiplyExact(b.digits, powerOfTen(-shift)), rounding);
  return checked(digits, resultScale);
}

/** PostgreSQL estimates a quotient's size from the operands' first digits in base 10,000, so we must too. */
function quotientScale(a: Decimal, b: Decimal): number {
  const dividend = leadingGroup(a);
  const divisor = leadingGroup(b);
  const weight = dividend.weight - divisor.weight - (dividend.group <= divisor.group ? 1 : 0);
  return Math.min(Math.max(MIN_SIGNIFICANT_DIGITS - 4 * weight, a.scale, b.scale), MAX_INEXACT_SCALE);
}

/** The first digit in base 10,000, and its power. */
export function leadingGroup(value: Decimal): { group: number; weight: number } {
  if (value.digits === 0) return { group: 0, weight: 0 };
  const weight = Math.floor((digitCount(value.digits) - 1 - value.scale) / 4);
  const shift = 4 * weight + value.scale;
  const group =
    shift >= 0
      ? divideExact(value.digits, powerOfTen(shift), 'truncate')
      : multiplyExact(value.digits, powerOfTen(-shift));
  return { group: Math.abs(Number(group)), weight };
}

export function modulo(a: Decimal, b: Decimal): Decimal {
  if (Number.isNaN(a.digits) || Number.isNaN(b.digits)) return NAN;
  if (b.digits === 0) throw divisionByZero();
  if (!isFiniteDecimal(a)) return NAN;
  if (!isFiniteDecimal(b)) return a;
  const scale = Math.max(a.scale, b.scale);
  return { digits: remainderExact(digitsAt(a, scale), digitsAt(b, scale)), scale };
}

/** NaN equals itself, and is greater than everything else. */
export function compare(a: Decimal, b: Decimal): number {
  if (!isFiniteDecimal(a) || !isFiniteDecimal(b)) {
    const nans = Number(Number.isNaN(a.digits)) - Number(Number.isNaN(b.digits));
    return nans || compareExact(a.digits, b.digits);
  }
  const scale = Math.max(a.scale, b.scale);
  return compareExact(digitsAt(a, scale), digitsAt(b, scale));
}

/** Rounds or pads to `scale` places. A negative scale rounds to tens, hundreds and so on, and gives scale 0. */
export function rescale(value: Decimal, scale: number, rounding: Rounding = 'nearest'): Decimal {
  if (scale === value.scale || !isFiniteDecimal(value)) return value;
  const places = Math.max(Math.min(scale, MAX_SCALE), -MAX_WHOLE_DIGITS - 1);
  if (places > value.scale) return { digits: digitsAt(value, places), scale: places };
  const digits = divideExact(value.digits, powerOfTen(value.scale - places), rounding);
  return places >= 0 ? checked(digits, places) : checked(multiplyExact(digits, powerOfTen(-places)), 0);
}

/** The same number with no zeros at the end of its fraction. */
export function trimScale(value: Decimal): Decimal {
  if (value.digits === 0) return ZERO;
  const text = String(value.digits);
  let zeros = 0;
  while (zeros < value.scale && text[text.length - 1 - zeros] === '0') zeros++;
  return rescale(value, value.scale - zeros);
}

/** The value as `numeric(precision, scale)` holds it. */
export function fitTo(value: Decimal, precision: number, scale: number): Decimal {
  if (Number.isNaN(value.digits)) return value;
  if (!isFiniteDecimal(value)) throw fieldOverflow(precision, scale, 'cannot hold an infinite value');
  const rounded = rescale(value, scale);
  const limit = powerOfTen(precision - Math.min(scale, 0));
  if (rounded.digits < limit && rounded.digits > -limit) return rounded;
  const bound = precision === scale ? '1' : `10^${precision - scale}`;
  throw fieldOverflow(precision, scale, `must round to an absolute value less than ${bound}`);
}

function fieldOverflow(precision: number, scale: number, rule: string): SqlError {
  return new SqlError(SqlState.NumericValueOutOfRange, 'numeric field overflow', {
    detail: `A field with precision ${precision}, scale ${scale} ${rule}.`,
  });
}

/** The nearest integer to a finite value. */
export function toInteger(value: Decimal): Exact {
  return rescale(value, 0).digits;
}

/** The nearest float, which is infinite or zero when the value is out of its range. */
export function toFloat({ digits, scale }: Decimal): number {
  // One division of two exact floats rounds correctly.
  if (typeof digits === 'number' && scale <= 15) return digits / Number(powerOfTen(scale));
  return Number(`${digits}e-${scale}`);
}
