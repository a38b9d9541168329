import { invalidInput } from '../types/input.ts';
import type { Decimal } from '../values.ts';
import { decimalOf, isFiniteDecimal, MAX_SCALE, MAX_WHOLE_DIGITS, NAN, numericOverflow } from './decimal.ts';
import { multiplyExact, parseExact, powerOfTen } from './exact.ts';

const FINITE = /^[ \t-\r]*([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?[ \t-\r]*$/;
const SPECIAL = /^[ \t-\r]*(?:(nan)|([+-]?)inf(?:inity)?)[ \t-\r]*$/i;
const LARGEST_EXPONENT = 2 ** 30 - 2;

export function parseDecimal(text: string): Decimal {
  return parseShort(text) ?? parseAnyForm(text);
}

/** The usual case: an optional minus, then digits with at most one point, few enough for a float to hold. */
function parseShort(text: string): Decimal | undefined {
  if (text.length > 15) return undefined;
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  let digits = 0;
  let point = -1;
  for (let index = start; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x30 && unit <= 0x39) digits = digits * 10 + unit - 0x30;
    else if (unit === 0x2e && point < 0 && index > start) point = index;
    else return undefined;
  }
  if (text.length === start) return undefined;
  return { digits: start === 1 ? 0 - digits : digits, scale: point < 0 ? 0 : text.length - point - 1 };
}

function parseAnyForm(text: string): Decimal {
  const match = FINITE.exec(text);
  if (match === null) return parseSpecial(text);
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const significant = (whole + fraction).replace(/^0+/, '');
  const scale = fraction.length - Number(exponent);
  if (scale > MAX_SCALE || Number(exponent) > LARGEST_EXPONENT) throw numericOverflow();
  if (significant === '') return { digits: 0, scale: Math.max(scale, 0) };
  if (significant.length - scale > MAX_WHOLE_DIGITS) throw numericOverflow();
  const digits = parseExact(sign + significant);
  return scale >= 0 ? { digits, scale } : decimalOf(multiplyExact(digits, powerOfTen(-scale)));
}

function parseSpecial(text: string): Decimal {
  const match = SPECIAL.exec(text);
  if (match === null) throw invalidInput('numeric', text);
  if (match[1] !== undefined) return NAN;
  return decimalOf(match[2] === '-' ? -Infinity : Infinity);
}

export function formatDecimal(value: Decimal): string {
  const { digits, scale } = value;
  if (scale === 0 || !isFiniteDecimal(value)) return String(digits);
  const text = String(digits < 0 ? -digits : digits).padStart(scale + 1, '0');
  return `${digits < 0 ? '-' : ''}${text.slice(0, -scale)}.${text.slice(-scale)}`;
}
