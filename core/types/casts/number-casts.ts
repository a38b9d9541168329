import { SqlError } from '../../errors.ts';
import { decimalOf, isFiniteDecimal, toFloat, toInteger } from '../../numeric/decimal.ts';
import { formatDecimal, parseDecimal } from '../../numeric/decimal-text.ts';
import {
  DOUBLE,
  type FloatWidth,
  formatFloat,
  parseFloatText,
  roundHalfEven,
  SINGLE,
} from '../../numeric/float-text.ts';
import { SqlState } from '../../sql-state.ts';
import { type Decimal, type Exact, toExact } from '../../values.ts';
import { checkInt2, checkInt4, checkInt8, outOfRange } from '../scalars/integer.ts';
import { type Cast, casts, unchanged } from './cast.ts';

function floatToInt8(value: number): Exact {
  const rounded = roundHalfEven(value);
  return checkInt8(Number.isSafeInteger(rounded) || !Number.isFinite(rounded) ? rounded : toExact(BigInt(rounded)));
}

function decimalToInteger(value: Decimal, typeName: string): Exact {
  if (isFiniteDecimal(value)) return toInteger(value);
  const special = Number.isNaN(value.digits) ? 'NaN' : 'infinity';
  throw new SqlError(SqlState.FeatureNotSupported, `cannot convert ${special} to ${typeName}`);
}

function decimalToFloat8(value: Decimal): number {
  const float = toFloat(value);
  return float !== 0 && Number.isFinite(float) ? float : parseFloatText(formatDecimal(value), DOUBLE);
}

/** Keeps only the digits that the float is sure of. */
function floatToDecimal(value: number, width: FloatWidth): Decimal {
  return parseDecimal(formatFloat(value, width, 0));
}

function narrowFloat(value: number): number {
  const single = Math.fround(value);
  if (Number.isFinite(value) && !Number.isFinite(single)) throw floatOutOfRange('overflow');
  if (single === 0 && value !== 0) throw floatOutOfRange('underflow');
  return single;
}

function floatOutOfRange(direction: string): SqlError {
  return new SqlError(SqlState.NumericValueOutOfRange, `value out of range: ${direction}`);
}

function integerToFloat4(value: Exact): number {
  return typeof value === 'number' ? Math.fround(value) : SINGLE.read(String(value));
}

export function int8ToOid(value: Exact): number {
  if (value < 0 || value > 0xffff_ffff) throw outOfRange('OID');
  return Number(value);
}

const INTEGERS = ['int2', 'int4', 'int8'] as const;
const FLOATS = ['float4', 'float8'] as const;

export const NUMBER_CASTS: readonly Cast[] = [
  casts(['int4', 'int8'], 'int2', 'assignment', checkInt2),
  casts(FLOATS, 'int2', 'assignment', (value) => checkInt2(roundHalfEven(value))),
  casts(['numeric'], 'int2', 'assignment', (value) => checkInt2(decimalToInteger(value, 'smallint'))),

  casts(['int2'], 'int4', 'implicit', unchanged),
  casts(['int8'], 'int4', 'assignment', checkInt4),
  casts(FLOATS, 'int4', 'assignment', (value) => checkInt4(roundHalfEven(value))),
  casts(['numeric'], 'int4', 'assignment', (value) => checkInt4(decimalToInteger(value, 'integer'))),
  casts(['oid'], 'int4', 'assignment', (value) => value | 0),
  casts(['bool'], 'int4', 'explicit', (value) => Number(value)),

  casts(['int2', 'int4'], 'int8', 'implicit', unchanged),
  casts(FLOATS, 'int8', 'assignment', floatToInt8),
  casts(['numeric'], 'int8', 'assignment', (value) => checkInt8(decimalToInteger(value, 'bigint'))),
  casts(['oid'], 'int8', 'assignment', unchanged),

  casts(INTEGERS, 'float4', 'implicit', integerToFloat4),
  casts(['float8'], 'float4', 'assignment', narrowFloat),
  casts(['numeric'], 'float4', 'implicit', (value) => parseFloatText(formatDecimal(value), SINGLE)),

  casts([...INTEGERS, 'float4'], 'float8', 'implicit', (value) => Number(value)),
  casts(['numeric'], 'float8', 'implicit', decimalToFloat8),

  casts(INTEGERS, 'numeric', 'implicit', decimalOf),
  casts(['float4'], 'numeric', 'assignment', (value) => floatToDecimal(value, SINGLE)),
  casts(['float8'], 'numeric', 'assignment', (value) => floatToDecimal(value, DOUBLE)),

  casts(['int2', 'int4'], 'oid', 'implicit', (value) => value >>> 0),
  casts(['int8'], 'oid', 'implicit', int8ToOid),
  casts(['int4'], 'bool', 'explicit', (value) => value !== 0),
].flat();
