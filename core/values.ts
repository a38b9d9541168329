import type { ReferenceKind, SqlType } from './types/sql-type.ts';

/** An integer of any size: a `number` while it is a safe integer, and only otherwise a `bigint`. So `===` is equality. */
export type Exact = number | bigint;

/** `digits / 10 ** scale`, with `scale >= 0`. NaN and the infinities are those numbers in `digits`, with scale 0. */
export interface Decimal {
  readonly digits: Exact;
  readonly scale: number;
}

export interface Interval {
  readonly months: number;
  readonly days: number;
  readonly micros: Exact;
}

/** PostgreSQL's array: elements in row-major order. An empty one has no dimensions. */
export interface SqlArray<Element = Value> {
  readonly dimensions: readonly { readonly lower: number; readonly length: number }[];
  readonly elements: readonly (Element | null)[];
}

export type MapEntry = readonly [key: Present, value: Value];

/** In the order in which the keys first came. No two keys are equal. */
export type SqlMap = readonly MapEntry[];

/** A value of `regclass` or its kin. Either half is null until it is looked up, and the name stays so if there is none. */
export type ObjectReference = readonly [oid: number | null, name: string | null];

/** The JavaScript form of each kind of type. All are immutable and survive structured cloning. */
export interface ValueByKind extends Record<ReferenceKind, ObjectReference> {
  bool: boolean;
  int2: number;
  int4: number;
  int8: Exact;
  oid: number;
  float4: number;
  float8: number;
  numeric: Decimal;
  text: string;
  varchar: string;
  bpchar: string;
  name: string;
  char: string;
  unknown: string;
  void: string;
  bytea: Uint8Array;
  /** Lower case, with hyphens. */
  uuid: string;
  /** The text as it was written. */
  json: string;
  /** The text as PostgreSQL prints it. */
  jsonb: string;
  /** Days since 1970-01-01. The infinities are the ends of the 32-bit range. */
  date: number;
  /** Microseconds since midnight. */
  time: number;
  /** Microseconds since 1970-01-01 00:00, or `±Infinity`. */
  timestamp: Exact;
  timestamptz: Exact;
  interval: Interval;
  vector: Float32Array;
  enum: number;
  array: SqlArray;
  map: SqlMap;
  struct: readonly Value[];
  record: readonly Value[];
}

export type Value =
  | null
  | boolean
  | number
  | bigint
  | string
  | Uint8Array
  | Float32Array
  | Decimal
  | Interval
  | SqlArray<Value>
  | readonly Value[];

export type Present = Exclude<Value, null>;

export type ValueOf<Type extends SqlType> = ValueByKind[Type['kind']];

const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function toExact(integer: bigint): Exact {
  return integer <= LARGEST_SAFE && integer >= -LARGEST_SAFE ? Number(integer) : integer;
}
