/** Casts that depart from PostgreSQL's: by the rules of the Lakehouse dialect, or by giving NULL where they would fail. */
import { floatToMicros } from '../datetime/interval.ts';
import { parseLakehouseTimestamp } from '../datetime/lakehouse-timestamp.ts';
import { checkTimestamp, dayOf, isFiniteTimestamp, SECOND } from '../datetime/timestamp.ts';
import { sessionZone, toInstant } from '../datetime/zone.ts';
import { isFiniteDecimal, rescale } from '../numeric/decimal.ts';
import { divideExact } from '../numeric/exact.ts';
import { tolerating } from '../tolerance.ts';
import { type Decimal, type Exact, type Present, type SqlArray, type SqlMap, toExact, type Value } from '../values.ts';
import { castContext, castFunction, castVolatility } from './casts.ts';
import type { TextSettings } from './codec.ts';
import { codecOf } from './codecs.ts';
import { invalidInput, readUtf8, trimSpace } from './input.ts';
import { lakehouseText } from './lakehouse-text.ts';
import { mapFrom } from './nested/map.ts';
import { outOfRange } from './scalars/integer.ts';
import * as types from './sql-type.ts';
import { typeCategory, typeName } from './type-info.ts';

const { BOOL, BYTEA, DATE, FLOAT4, FLOAT8, INT4, INT8, NUMERIC, TEXT, TIMESTAMP, TIMESTAMPTZ, UNKNOWN } = types;

type SqlType = types.SqlType;
type Convert = (value: Value) => Value;

export interface CastRules {
  readonly lakehouse: boolean;
  readonly tolerant: boolean;
  /** Text with a fraction may become an integer. */
  readonly cutsText: boolean;
}

/** A rule brings a value to the type `via`, from which PostgreSQL's cast finishes the job. */
interface Rule {
  readonly via: SqlType;
  readonly stable?: boolean;
  prepare(settings: TextSettings): (value: Present) => Value;
}

function rule<V extends Present>(
  via: SqlType,
  convert: (value: V, settings: TextSettings) => Value,
  stable = false,
): Rule {
  return { via, stable, prepare: (settings) => (value) => convert(value as V, settings) };
}

const INTEGER_KINDS = new Set(['int2', 'int4', 'int8']);
const NUMBER_KINDS = new Set([...INTEGER_KINDS, 'float4', 'float8', 'numeric']);
const TRUTHS = new Map([
  ...'true t yes y 1'.split(' ').map((word) => [word, true] as const),
  ...'false f no n 0'.split(' ').map((word) => [word, false] as const),
]);

export function isNumber({ kind }: SqlType): boolean {
  return NUMBER_KINDS.has(kind);
}

function textToInteger(to: SqlType, form: RegExp): Rule {
  return rule(UNKNOWN, (text: string) => {
    const digits = form.exec(trimSpace(text))?.[1];
    if (digits === undefined) throw invalidInput(typeName(to), text);
    return digits;
  });
}

function textToBoolean(text: string): boolean {
  const truth = TRUTHS.get(trimSpace(text).toLowerCase());
  if (truth === undefined) throw invalidInput('boolean', text);
  return truth;
}

function textToInstant(text: string, settings: TextSettings): Exact {
  const { local, zone } = parseLakehouseTimestamp(text);
  return toInstant(local, zone ?? sessionZone(settings));
}

function fromText(to: SqlType): Rule | undefined {
  if (INTEGER_KINDS.has(to.kind)) return textToInteger(to, /^(-?\d+)$/);
  if (to.kind === 'bool') return rule(BOOL, textToBoolean);
  if (to.kind === 'bytea') return rule(BYTEA, (text: string) => Buffer.from(text));
  if (to.kind === 'date') return rule(DATE, (text: string) => dayOf(parseLakehouseTimestamp(text, 'date').local));
  if (to.kind === 'timestamp') return rule(TIMESTAMP, (text: string) => parseLakehouseTimestamp(text).local);
  if (to.kind === 'timestamptz') return rule(TIMESTAMPTZ, textToInstant, true);
  // Read as a literal is, a bare number counts the interval's last field.
  return to.kind === 'interval' ? rule(UNKNOWN, (text: string) => text) : undefined;
}

function toText(from: SqlType): Rule | undefined {
  if (from.kind === 'bytea') return rule(TEXT, (bytes: Uint8Array) => readUtf8(Buffer.from(bytes)));
  if (!['timestamptz', 'interval', 'array', 'vector'].includes(from.kind)) return undefined;
  const stable = from.kind === 'timestamptz' || castVolatility(from, TEXT) === 'stable';
  return { via: TEXT, stable, prepare: (settings) => lakehouseText(from, settings) };
}

function finite(value: Decimal, to: SqlType): Decimal {
  if (isFiniteDecimal(value)) return value;
  throw outOfRange(typeName(to));
}

function fromNumber(from: SqlType, to: SqlType): Rule | undefined {
  const isFloat = from.kind === 'float4' || from.kind === 'float8';
  if (to.kind === 'bool')
    return rule(BOOL, (value: Exact | Decimal) => (typeof value === 'object' ? value.digits : value) !== 0);
  if (to.kind === 'timestamptz') {
    return {
      via: TIMESTAMPTZ,
      prepare(settings) {
        if (isFloat) return (value) => checkTimestamp(floatToMicros(Number(value) * SECOND));
        const toDecimal = castFunction(from, NUMERIC, true, settings);
        return (value) => checkTimestamp(rescale(finite(toDecimal(value) as Decimal, to), 6, 'truncate').digits);
      },
    };
  }
  if (from.kind === 'float8' && to.kind === 'float4') return rule(FLOAT4, Math.fround);
  if (!INTEGER_KINDS.has(to.kind)) return undefined;
  if (isFloat) return rule(FLOAT8, (value: number) => Math.trunc(value) + 0);
  return from.kind === 'numeric'
    ? rule(NUMERIC, (value: Decimal) => rescale(finite(value, to), 0, 'truncate'))
    : undefined;
}

function toNumber(from: SqlType, to: SqlType): Rule | undefined {
  if (from.kind === 'bool') return rule(INT4, Number);
  if (from.kind === 'timestamptz') {
    return rule(NUMERIC, (instant: Exact) => {
      if (!isFiniteTimestamp(instant)) throw outOfRange(typeName(to));
      return INTEGER_KINDS.has(to.kind)
        ? { digits: divideExact(instant, SECOND, 'floor'), scale: 0 }
        : { digits: instant, scale: 6 };
    });
  }
  if (from.kind !== 'bytea' || (to.kind !== 'int4' && to.kind !== 'int8')) return undefined;
  return rule(INT8, (bytes: Uint8Array) => {
    if (bytes.length === 0 || bytes.length > (to.kind === 'int4' ? 4 : 8)) throw outOfRange(typeName(to));
    return toExact(BigInt.asIntN(8 * bytes.length, BigInt(`0x${Buffer.from(bytes).toString('hex')}`)));
  });
}

function findRule(from: SqlType, to: SqlType, { lakehouse, cutsText }: CastRules): Rule | undefined {
  const isText = typeCategory(from) === 'S';
  if (cutsText && isText && INTEGER_KINDS.has(to.kind)) return textToInteger(to, /^(-?\d+)(?:\.\d*)?$/);
  if (!lakehouse) return undefined;
  if (isText) return fromText(to);
  if (typeCategory(to) === 'S') return toText(from);
  if (isNumber(from)) return fromNumber(from, to);
  return isNumber(to) ? toNumber(from, to) : undefined;
}

/** The pairs of types that a cast of one container to another is made of. Null for any other cast. */
function partPairs(from: SqlType, to: SqlType): (readonly [SqlType, SqlType])[] | null {
  const [sources, targets] = [types.partsOf(from), types.partsOf(to)];
  if (from.kind !== to.kind || sources.length === 0 || sources.length !== targets.length) return null;
  return sources.map((source, index) => [types.isUntyped(source) ? TEXT : source, targets[index]]);
}

/** Whether the rules change what this cast gives, or make a cast where PostgreSQL has none. */
export function hasRule(from: SqlType, to: SqlType, rules: CastRules): boolean {
  const pairs = partPairs(from, to);
  if (!pairs) return findRule(from, to, rules) !== undefined;
  const ruled = pairs.map(([source, target]) => hasRule(source, target, rules));
  return ruled.includes(true) && pairs.every(([source, target], index) => ruled[index] || castContext(source, target));
}

export function isStableCast(from: SqlType, to: SqlType, rules: CastRules): boolean {
  const pairs = partPairs(from, to);
  if (pairs) return pairs.some(([source, target]) => isStableCast(source, target, rules));
  const found = findRule(from, to, rules);
  return found ? found.stable === true : castVolatility(from, to) === 'stable';
}

export function ruledCast(from: SqlType, to: SqlType, rules: CastRules, settings: TextSettings): Convert {
  const parts = partPairs(from, to)?.map(([source, target]) => ruledCast(source, target, rules, settings));
  const convert = parts ? byParts(to, parts) : scalarCast(from, to, rules, settings);
  const present = rules.tolerant ? tolerating(convert) : convert;
  return (value) => (value === null ? null : present(value));
}

function scalarCast(from: SqlType, to: SqlType, rules: CastRules, settings: TextSettings): (value: Present) => Value {
  const found = findRule(from, to, rules);
  const finish = castFunction(found?.via ?? from, to, true, settings);
  const start = found?.prepare(settings);
  return start ? (value) => finish(start(value)) : finish;
}

function byParts(to: SqlType, parts: readonly Convert[]): (value: Present) => Value {
  const each = (values: readonly Value[]) => values.map((value, index) => parts[index](value));
  if (to.kind === 'map') return (map) => mapFrom((map as SqlMap).map(each), codecOf(to.key));
  if (to.kind !== 'array') return (fields) => each(fields as readonly Value[]);
  return (array) => ({ ...(array as SqlArray), elements: (array as SqlArray).elements.map(parts[0]) });
}
