import { fixedScale, type SqlType } from '../types/sql-type.ts';

/** How the values of a type lie in a vector, and so which forms the vector may take. */
export type Layout =
  /** `int32`. Booleans are 0 and 1. */
  | 'int32'
  /** `float64`. */
  | 'float'
  /**
   * Integers, microseconds and scaled numerics: `float64` while all are safe integers, else `wide`, and `bytes` for
   * numerics past two lanes. A numeric NaN is `Infinity`, which sorts last and equals itself, as NaN must.
   */
  | 'exact'
  /** `bytes` or `dictionary`, holding the UTF-8 of values that are strings. */
  | 'text'
  /** `bytes` or `dictionary`, holding what the type's codec encodes. */
  | 'encoded';

export function layoutOf(type: SqlType): Layout {
  switch (type.kind) {
    case 'bool':
    case 'int2':
    case 'int4':
    case 'date':
    case 'enum':
      return 'int32';
    case 'float4':
    case 'float8':
      return 'float';
    case 'int8':
    case 'oid':
    case 'time':
    case 'timestamp':
    case 'timestamptz':
      return 'exact';
    case 'numeric':
      return fixedScale(type) === undefined ? 'encoded' : 'exact';
    case 'text':
    case 'varchar':
    case 'bpchar':
    case 'name':
    case 'char':
    case 'uuid':
    case 'json':
    case 'jsonb':
    case 'void':
    case 'unknown':
      return 'text';
    case 'bytea':
    case 'interval':
    case 'vector':
    case 'array':
    case 'map':
    case 'struct':
    case 'record':
    case 'regclass':
    case 'regtype':
    case 'regproc':
    case 'regprocedure':
    case 'regnamespace':
    case 'regrole':
      return 'encoded';
  }
}

/** The arrays of a vector may be longer than `length`. A NULL's slot holds a value that is harmless to read. */
interface VectorBase {
  readonly length: number;
  /** 1 for each NULL, or null when there is none. */
  readonly nulls: Uint8Array | null;
}

export interface Int32Vector extends VectorBase {
  readonly form: 'int32';
  readonly data: Int32Array;
}

export interface Float64Vector extends VectorBase {
  readonly form: 'float64';
  readonly data: Float64Array;
}

/** A value is `data + rest`: the nearest double and what that misses. The pairs compare and hash with no BigInt. */
export interface WideVector extends VectorBase {
  readonly form: 'wide';
  readonly data: Float64Array;
  readonly rest: Float64Array;
}

/** Value `i` is `bytes[offsets[i] .. offsets[i + 1]]`. The first offset need not be 0. */
export interface BytesVector extends VectorBase {
  readonly form: 'bytes';
  readonly offsets: Int32Array;
  readonly bytes: Uint8Array;
}

/** The dictionary has no NULLs. It may hold entries that no row uses, and a value more than once. */
export interface DictionaryVector extends VectorBase {
  readonly form: 'dictionary';
  readonly codes: Int32Array;
  readonly dictionary: BytesVector;
}

/** One column of values, without pointers, so that threads can share it. It does not carry its type. */
export type Vector = Int32Vector | Float64Vector | WideVector | BytesVector | DictionaryVector;

export interface Batch {
  readonly length: number;
  readonly vectors: readonly Vector[];
}

/** Where the arrays of new vectors come from. They arrive zeroed. */
export interface Allocator {
  uint8(length: number): Uint8Array;
  int32(length: number): Int32Array;
  float64(length: number): Float64Array;
}

export const heap: Allocator = {
  uint8: (length) => new Uint8Array(length),
  int32: (length) => new Int32Array(length),
  float64: (length) => new Float64Array(length),
};
