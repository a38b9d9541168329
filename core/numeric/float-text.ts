import { SqlError } from '../errors.ts';
import { SqlState } from '../sql-state.ts';
import { invalidInput } from '../types/input.ts';
import { compare, toInteger } from './decimal.ts';
import { parseDecimal } from './decimal-text.ts';

export interface FloatWidth {
  readonly sqlName: string;
  /** How many decimal digits always survive a trip through the type. */
  readonly digits: number;
  /** From here up, not every integer is a value. */
  readonly sparseFrom: number;
  readonly smallestNormal: number;
  round(value: number): number;
  /** The value nearest to a decimal number. */
  read(text: string): number;
}

export const SINGLE: FloatWidth = {
  sqlName: 'real',
  digits: 6,
  sparseFrom: 2 ** 24,
  smallestNormal: 2 ** -126,
  round: Math.fround,
  read: readSingle,
};

export const DOUBLE: FloatWidth = {
  sqlName: 'double precision',
  digits: 15,
  sparseFrom: 2 ** 53,
  smallestNormal: 2 ** -1022,
  round: Number,
  read: Number,
};

/** For a double that lies halfway between two singles, the one that it does not round to. */
function otherSingle(double: number): number | undefined {
  const other = 2 * double - Math.fround(double);
  return other !== double && Number.isFinite(other) && Math.fround(other) === other ? other : undefined;
}

/** Rounding twice goes wrong when the double lands halfway between two singles. The text then decides. */
function readSingle(text: string): number {
  const double = Number(text);
  const single = Math.fround(double);
  const other = otherSingle(double);
  if (other === undefined) return single;
  const side = compare(parseDecimal(text), parseDecimal(double.toExponential(100)));
  return side === Math.sign(other - single) ? other : single;
}

const FINITE = /^[ \t-\r]*[+-]?(\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[ \t-\r]*$/;
const SPECIAL = /^[ \t-\r]*([+-]?)(?:(nan)|inf(?:inity)?)[ \t-\r]*$/i;

export function parseFloatText(text: string, width: FloatWidth): number {
  const finite = FINITE.exec(text);
  if (finite === null) {
    const special = SPECIAL.exec(text);
    if (special === null) throw invalidInput(width.sqlName, text);
    if (special[2] !== undefined) return Number.NaN;
    return special[1] === '-' ? -Infinity : Infinity;
  }
  const value = width.read(text);
  if (Number.isFinite(value) && (value !== 0 || !/[1-9]/.test(finite[1]))) return value;
  throw new SqlError(SqlState.NumericValueOutOfRange, `"${text}" is out of range for type ${width.sqlName}`);
}

/** With `extraDigits` above zero, the shortest text that reads back as the same value. */
export function formatFloat(value: number, width: FloatWidth, extraDigits = 1): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  if (extraDigits <= 0) {
    const digits = Math.max(width.digits + extraDigits, 1);
    return layOut(toSignificant(value, digits), digits);
  }
  const size = Math.abs(value);
  if (width === DOUBLE && size >= 1e-4 && size < 1e15) return String(value);
  const near = width === SINGLE && size >= 1e-4 && size < 1e6 ? shortDouble(value) : undefined;
  return near === undefined ? layOut(shortest(value, width), width.digits) : String(near);
}

/**
 * The double whose own shortest text is that of a single, found without making strings: vectors print many. Up to 12
 * places the product below is exact, and 12 suffice from 0.0001 up.
 */
function shortDouble(single: number): number | undefined {
  for (let unit = 1; unit <= 1e12; unit *= 10) {
    const candidate = roundHalfEven(single * unit) / unit;
    if (Math.fround(candidate) === single) return otherSingle(candidate) === undefined ? candidate : undefined;
  }
  return undefined;
}

/** Exponential notation with `digits` significant digits. A tie goes to the even digit, as in C. */
export function toSignificant(value: number, digits: number): string {
  const [mantissa, exponent] = value.toExponential(digits).split('e');
  const mayTieDown = /[02468]\.?5$/.test(mantissa);
  if (mayTieDown && value.toExponential(100).startsWith(mantissa.padEnd(100, '0'))) {
    return `${mantissa.slice(0, -1)}e${exponent}`;
  }
  return value.toExponential(digits - 1);
}

function shortest(value: number, width: FloatWidth): string {
  const size = Math.abs(value);
  if (width === DOUBLE && !isHalfway(value.toExponential(), value, width)) return value.toExponential();
  for (let digits = size < width.smallestNormal ? 1 : width.digits; ; digits++) {
    const text = toSignificant(value, digits);
    if (width.read(text) === value && !isHalfway(text, value, width)) return text;
  }
}

/** PostgreSQL never prints a number that lies exactly between two values, since readers differ on those. */
function isHalfway(text: string, value: number, width: FloatWidth): boolean {
  if (Math.abs(value) < width.sparseFrom) return false;
  const mirrored = 2n * BigInt(toInteger(parseDecimal(text))) - BigInt(value);
  const neighbour = width.round(Number(mirrored));
  return neighbour !== value && Number.isFinite(neighbour) && BigInt(neighbour) === mirrored;
}

/** C's `%g`: no trailing zeros, and an exponent only for small numbers and from `10 ** plainDigits` up. */
function layOut(exponential: string, plainDigits: number): string {
  const [mantissa, exponentText] = exponential.split('e');
  const exponent = Number(exponentText);
  const sign = mantissa.startsWith('-') ? '-' : '';
  const digits = mantissa.replace(/[-.]/g, '').replace(/0+$/, '');
  if (exponent < -4 || exponent >= plainDigits) {
    const power = String(Math.abs(exponent)).padStart(2, '0');
    return `${sign}${withPoint(digits, 1)}e${exponent < 0 ? '-' : '+'}${power}`;
  }
  return sign + (exponent < 0 ? `0.${'0'.repeat(-exponent - 1)}${digits}` : withPoint(digits, exponent + 1));
}

function withPoint(digits: string, whole: number): string {
  return digits.length <= whole ? digits.padEnd(whole, '0') : `${digits.slice(0, whole)}.${digits.slice(whole)}`;
}

/** The nearest integer, a tie going to the even one. */
export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return (rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded) + 0;
}
