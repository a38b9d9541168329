/**
 * Roots, logarithms and powers of `numeric`. Each is worked out in fixed point with spare digits, and then rounded to
 * the scale that PostgreSQL chooses from an estimate of the result's size.
 */
import { SqlError } from '../errors.ts';
import { SqlState } from '../sql-state.ts';
import { type Decimal, toExact } from '../values.ts';
import * as decimal from './decimal.ts';
import { digitCount, powerOfTen } from './exact.ts';

const { compare, decimalOf, isFiniteDecimal, MAX_INEXACT_SCALE, MIN_SIGNIFICANT_DIGITS, ONE, sign, toFloat } = decimal;

const SPARE_DIGITS = 20;
/** A series to this many places takes a fraction of a second. */
const MAX_SERIES_PLACES = 5000;
/** PostgreSQL raises e to no larger power. */
const MAX_EXPONENT = 6000;

export function checkSquareRoot(x: number): void {
  if (x < 0) throw powerError('cannot take square root of a negative number');
}

export function checkLogarithm(x: number): void {
  if (x > 0 || Number.isNaN(x)) return;
  const message = `cannot take logarithm of ${x === 0 ? 'zero' : 'a negative number'}`;
  throw new SqlError(SqlState.InvalidArgumentForLogarithm, message);
}

export function checkPower(base: number, exponent: number, isFraction: boolean): void {
  if (base === 0 && exponent < 0) throw powerError('zero raised to a negative power is undefined');
  if (base < 0 && isFraction)
    throw powerError('a negative number raised to a non-integer power yields a complex result');
}

function powerError(message: string): SqlError {
  return new SqlError(SqlState.InvalidArgumentForPowerFunction, message);
}

/** `weight` is about the number of digits before the result's decimal point. */
function resultScale(weight: number, ...operands: Decimal[]): number {
  const least = Math.max(0, ...operands.map(({ scale }) => scale));
  return Math.min(Math.max(MIN_SIGNIFICANT_DIGITS - weight, least), MAX_INEXACT_SCALE);
}

function unit(places: number): bigint {
  return BigInt(powerOfTen(places));
}

/** `x * 10 ** places`, cut to an integer. */
function toFixed({ digits, scale }: Decimal, places: number): bigint {
  return places >= scale ? BigInt(digits) * unit(places - scale) : BigInt(digits) / unit(scale - places);
}

function fromFixed(fixed: bigint, places: number, scale: number): Decimal {
  return decimal.rescale({ digits: toExact(fixed), scale: places }, scale);
}

export function sqrt(x: Decimal): Decimal {
  checkSquareRoot(sign(x));
  return isFiniteDecimal(x) ? sqrtAt(x, resultScale(decimal.leadingGroup(x).weight * 2 + 1, x)) : x;
}

/** The root of a finite value that is not negative. */
export function sqrtAt(x: Decimal, scale: number): Decimal {
  return fromFixed(integerRoot(toFixed(x, 2 * scale + 2)), scale + 1, scale);
}

/** The root of the leading half gives half the digits, and a step of Newton's method doubles them. */
function integerRoot(square: bigint): bigint {
  if (square < 2n ** 52n) return BigInt(Math.floor(Math.sqrt(Number(square))));
  const quarter = BigInt(square.toString(16).length - 1);
  let root = (integerRoot(square >> (2n * quarter)) + 1n) << quarter;
  while (root * root > square) root = (root + square / root) >> 1n;
  return root;
}

function seriesUnit(places: number): bigint {
  if (places <= MAX_SERIES_PLACES) return unit(places);
  throw new SqlError(
    SqlState.ProgramLimitExceeded,
    `the result needs more than ${MAX_SERIES_PLACES} digits to compute`,
  );
}

/** ln x = 2 atanh((x - 1) / (x + 1)), whose series is short near 1. */
function lnBySeries(x: bigint, one: bigint): bigint {
  const z = ((x - one) * one) / (x + one);
  const square = (z * z) / one;
  let sum = 0n;
  for (let term = z, n = 1n; term !== 0n; term = (term * square) / one, n += 2n) sum += term / n;
  return 2n * sum;
}

let knownLnTen: Decimal = decimal.ZERO;

function lnTen(places: number): bigint {
  if (knownLnTen.scale < places) {
    const one = seriesUnit(places);
    knownLnTen = { digits: 3n * lnBySeries(2n * one, one) + lnBySeries((5n * one) / 4n, one), scale: places };
  }
  return toFixed(knownLnTen, places);
}

function lnFixed(x: Decimal, places: number): bigint {
  const one = seriesUnit(places);
  const tens = Math.round(roughLog10(x));
  return lnBySeries(toFixed(x, places - tens), one) + BigInt(tens) * lnTen(places);
}

/** Of the magnitude of a value that is not zero, even outside the range of a float. */
function roughLog10(x: Decimal): number {
  const length = digitCount(x.digits);
  return Math.log10(Math.abs(toFloat({ digits: x.digits, scale: length - 1 }))) + length - 1 - x.scale;
}

/** About where the first digit of ln x lies. Near 1, ln x is close to x - 1. */
function lnWeight(x: Decimal): number {
  const distance = decimal.subtract(x, ONE);
  if (distance.digits === 0) return 0;
  if (compare(decimal.abs(distance), { digits: 1, scale: 1 }) <= 0)
    return digitCount(distance.digits) - 1 - distance.scale;
  return Math.trunc(Math.log10(Math.abs(roughLog10(x) * Math.LN10)));
}

export function ln(x: Decimal): Decimal {
  checkLogarithm(sign(x));
  if (!isFiniteDecimal(x)) return x;
  const scale = resultScale(lnWeight(x), x);
  return fromFixed(lnFixed(x, scale + SPARE_DIGITS), scale + SPARE_DIGITS, scale);
}

export function log(base: Decimal, x: Decimal): Decimal {
  if (Number.isNaN(base.digits) || Number.isNaN(x.digits)) return decimal.NAN;
  checkLogarithm(sign(base));
  checkLogarithm(sign(x));
  if (!isFiniteDecimal(base)) return isFiniteDecimal(x) ? decimal.ZERO : decimal.NAN;
  if (!isFiniteDecimal(x)) return x;
  const scale = resultScale(lnWeight(x) - lnWeight(base), base, x);
  const places = scale + SPARE_DIGITS + 2 * Math.max(-lnWeight(base), 0);
  return decimal.divide(decimalOf(toExact(lnFixed(x, places))), decimalOf(toExact(lnFixed(base, places))), scale);
}

/** `exponentTo` gives the exponent in fixed point, and `estimate` is close to it. */
function raiseE(estimate: number, exponentTo: (places: number) => bigint, scale: number): Decimal {
  if (estimate >= MAX_EXPONENT) throw decimal.numericOverflow();
  if (estimate <= -MAX_EXPONENT) return { digits: 0, scale };
  const tens = Math.round(estimate * Math.LOG10E);
  const places = scale + SPARE_DIGITS + Math.max(tens, 0);
  const one = seriesUnit(places);
  const rest = exponentTo(places) - BigInt(tens) * lnTen(places);
  let sum = 0n;
  for (let term = one, n = 1n; term !== 0n; term = (term * rest) / one / n, n++) sum += term;
  return fromFixed(sum, places - tens, scale);
}

export function exp(x: Decimal): Decimal {
  if (!isFiniteDecimal(x)) return sign(x) < 0 ? decimal.ZERO : x;
  const estimate = toFloat(x);
  return raiseE(estimate, (places) => toFixed(x, places), resultScale(Math.trunc(estimate * Math.LOG10E), x));
}

export function power(base: Decimal, exponent: Decimal): Decimal {
  if (exponent.digits === 0 && !isFiniteDecimal(base)) return ONE;
  if (compare(base, ONE) === 0 && !isFiniteDecimal(exponent)) return ONE;
  if (Number.isNaN(base.digits) || Number.isNaN(exponent.digits)) return decimal.NAN;
  const whole = decimal.rescale(exponent, 0, 'truncate');
  const isFraction = compare(whole, exponent) !== 0;
  checkPower(sign(base), sign(exponent), isFraction);

  const size = powerOfMagnitude(decimal.abs(base), exponent, isFraction ? Number.NaN : Number(whole.digits));
  const isOdd = isFiniteDecimal(whole) && BigInt(whole.digits) % 2n !== 0n;
  return sign(base) < 0 && isOdd ? decimal.negate(size) : size;
}

/** `whole` is the exponent if it is an integer. */
function powerOfMagnitude(base: Decimal, exponent: Decimal, whole: number): Decimal {
  if (!isFiniteDecimal(base) || !isFiniteDecimal(exponent)) {
    const growth = compare(base, ONE) * sign(exponent);
    return growth === 0 ? ONE : decimalOf(growth > 0 ? Number.POSITIVE_INFINITY : 0);
  }
  if ((whole | 0) === whole) return integerPower(base, whole, resultScale(0, base));
  if (base.digits === 0) return { digits: 0, scale: MIN_SIGNIFICANT_DIGITS };

  const product = (places: number): Decimal =>
    decimal.multiply({ digits: toExact(lnFixed(base, places)), scale: places }, exponent);
  const estimate = toFloat(product(SPARE_DIGITS - Math.min(lnWeight(base), 0)));
  const exponentDigits = Math.max(digitCount(exponent.digits) - exponent.scale, 0);
  const scale = resultScale(Math.trunc(estimate * Math.LOG10E), base, exponent);
  return raiseE(estimate, (places) => toFixed(product(places + exponentDigits), places), scale);
}

function integerPower(base: Decimal, exponent: number, scale: number): Decimal {
  if (exponent === 0) return decimal.rescale(ONE, scale);
  const weight = base.digits === 0 ? Number.NEGATIVE_INFINITY : exponent * roughLog10(base);
  if (weight >= decimal.MAX_WHOLE_DIGITS) throw decimal.numericOverflow();
  if (weight + 1 < -scale) return { digits: 0, scale };

  const places = scale + SPARE_DIGITS + Math.max(Math.ceil(weight), 0);
  const one = unit(places);
  const factor = exponent > 0 ? toFixed(base, places) : unit(places + base.scale) / BigInt(base.digits);
  let result = one;
  for (const bit of Math.abs(exponent).toString(2)) {
    result = (result * result) / one;
    if (bit === '1') result = (result * factor) / one;
  }
  return fromFixed(result, places, scale);
}
