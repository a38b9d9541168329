/** In the Lakehouse dialect every decimal has a precision and a scale, and those of a result follow from its operands'. */
import { digitCount } from '../../../core/numeric/exact.ts';
import { fixedScale, isInteger, type SqlType } from '../../../core/types/sql-type.ts';
import type { Decimal, Exact } from '../../../core/values.ts';
import type { Expr } from '../../plan/expr.ts';

export const MAX_PRECISION = 38;
const MIN_CAPPED_SCALE = 6;

export interface DecimalType {
  readonly kind: 'numeric';
  readonly precision: number;
  readonly scale: number;
}

const shared = new Map<number, DecimalType>();

/** Shared, so that what is remembered about one literal's type serves the next. */
export function decimalType(precision: number, scale: number): DecimalType {
  const type = shared.get(precision * 1000 + scale) ?? { kind: 'numeric', precision, scale };
  shared.set(precision * 1000 + scale, type);
  return type;
}

/** Past 38 digits, places give way to the whole part, down to six. */
export function capped({ precision, scale }: DecimalType): DecimalType {
  if (precision <= MAX_PRECISION) return decimalType(precision, scale);
  return decimalType(MAX_PRECISION, Math.max(Math.min(scale, MIN_CAPPED_SCALE), MAX_PRECISION - (precision - scale)));
}

/** Null for a value that is too long to be a Lakehouse decimal. */
export function typeOfDigits({ digits, scale }: Decimal): DecimalType | null {
  const precision = Math.max(digitCount(digits), scale, 1);
  return precision <= MAX_PRECISION ? decimalType(precision, scale) : null;
}

function integerDigits(type: SqlType): number {
  if (type.kind === 'int2') return type.tiny ? 3 : 5;
  return type.kind === 'int4' ? 10 : 20;
}

/** What an integer or a decimal counts as. Null for any other type, and for a `numeric` that only PostgreSQL has. */
export function asDecimal(expr: Expr): DecimalType | null {
  const { type } = expr;
  if (isInteger(type)) {
    const isLiteral = expr.kind === 'constant' && expr.value !== null;
    return isLiteral ? typeOfDigits({ digits: expr.value as Exact, scale: 0 }) : decimalType(integerDigits(type), 0);
  }
  const scale = fixedScale(type);
  if (type.kind !== 'numeric' || scale === undefined) return null;
  const { precision = MAX_PRECISION } = type;
  return precision <= MAX_PRECISION && scale <= precision ? decimalType(precision, scale) : null;
}

/** The type that holds the values of both. */
export function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  const scale = Math.max(a.scale, b.scale);
  return decimalType(Math.max(a.precision - a.scale, b.precision - b.scale) + scale, scale);
}

/** Before it is capped. */
export function decimalResult(symbol: string, a: DecimalType, b: DecimalType): DecimalType {
  if (symbol === '*') return decimalType(a.precision + b.precision + 1, a.scale + b.scale);
  if (symbol === '/') {
    const scale = Math.max(MIN_CAPPED_SCALE, a.scale + b.precision + 1);
    return decimalType(a.precision - a.scale + b.scale + scale, scale);
  }
  const { precision, scale } = widerDecimal(a, b);
  if (symbol === '%') return decimalType(Math.min(a.precision - a.scale, b.precision - b.scale) + scale, scale);
  return decimalType(precision + 1, scale);
}
