/**
 * A key index finds rows by value. Each segment has an immutable sorted run of its keys, and each page of the row store
 * a hash table. Both give positions, and leave it to the table to say which of those rows are visible.
 */
import { ByteWriter } from '../../core/byte-writer.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { mapParts, partsOf, type SqlType } from '../../core/types/sql-type.ts';
import type { Present, Value } from '../../core/values.ts';
import { readerOf } from '../../core/vectors/read.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import { hashBytes } from '../../storage/hash.ts';

/** Bytes, one to a character, that sort as the values do. Each value follows a byte that says whether it is NULL. */
export type Key = string;

const PRESENT = 1;
const NULL = 2;
/** Put after a key, it sorts past every key that begins with it. */
const PAST = '\x03';
const MOST_JOINED_BYTES = 1 << 20;

/** The keys from `low` up to `high`, which is not included. */
export interface KeyRange {
  readonly low: Key;
  readonly high: Key;
  /** Set when `low` is a whole key and the only one in the range. */
  readonly hash: number | null;
}

/** Key `i` is `bytes[offsets[i] .. offsets[i + 1]]`. */
export interface KeyList {
  readonly length: number;
  readonly bytes: Buffer;
  readonly offsets: Int32Array;
  readonly flags: Uint8Array;
}

/** A key flagged for its NULL never breaks uniqueness. An omitted row is outside a partial index. */
export const KeyFlag = { Omitted: 0, Plain: 1, HasNull: 2 } as const;

/** An enum's order changes as labels are added, so its keys hold ids, and serve only equality. */
export function hasStableOrder(type: SqlType): boolean {
  return storedAs(type) === type;
}

function storedAs(type: SqlType): SqlType {
  if (type.kind === 'enum') return { kind: 'int4' };
  return partsOf(type).every(hasStableOrder) ? type : mapParts(type, storedAs);
}

function writerOf(type: SqlType): (value: Present | null, out: ByteWriter) => void {
  const codec = codecOf(storedAs(type));
  return (value, out) => {
    out.byte(value === null ? NULL : PRESENT);
    if (value !== null) codec.writeKey(value, out);
  };
}

/** Makes the keys of `length` rows. Those that it is not given are outside the index. */
export class KeyEncoder {
  readonly #types: readonly SqlType[];
  readonly #nullFlag: number;
  readonly #out: ByteWriter;
  readonly #offsets: Int32Array;
  readonly #flags: Uint8Array;

  constructor(types: readonly SqlType[], length: number, nullsClash: boolean) {
    this.#types = types;
    this.#nullFlag = nullsClash ? KeyFlag.Plain : KeyFlag.HasNull;
    this.#out = new ByteWriter(length * 16);
    this.#offsets = new Int32Array(length + 1);
    this.#flags = new Uint8Array(length);
  }

  /** `rowOf` says which row each of the batch's is. Rows must come in order. */
  add(batch: Batch, rowOf: (index: number) => number): void {
    const readers = this.#types.map((type, field) => readerOf(batch.vectors[field], type));
    const writers = this.#types.map(writerOf);
    for (let index = 0; index < batch.length; index++) {
      const row = rowOf(index);
      this.#flags[row] = KeyFlag.Plain;
      for (let field = 0; field < readers.length; field++) {
        const value = readers[field](index);
        if (value === null) this.#flags[row] = this.#nullFlag;
        writers[field](value, this.#out);
      }
      this.#offsets[row + 1] = this.#out.length;
    }
  }

  finish(): KeyList {
    const offsets = this.#offsets;
    const flags = this.#flags;
    for (let row = 0; row < flags.length; row++) if (flags[row] === KeyFlag.Omitted) offsets[row + 1] = offsets[row];
    return { length: flags.length, bytes: this.#out.view(), offsets, flags };
  }
}

export function keyAt({ bytes, offsets }: KeyList, row: number): Key {
  return bytes.toString('latin1', offsets[row], offsets[row + 1]);
}

/** For each row its key, or null if that can clash with no other. */
export function uniqueKeys({ length, bytes, offsets, flags }: KeyList): (Key | null)[] {
  const keys: (Key | null)[] = [];
  // One call into the runtime for many keys is much cheaper than one for each.
  const all = offsets[length] <= MOST_JOINED_BYTES ? bytes.toString('latin1', 0, offsets[length]) : null;
  for (let row = 0; row < length; row++) {
    const start = offsets[row];
    const end = offsets[row + 1];
    keys.push(flags[row] === KeyFlag.Plain ? (all?.slice(start, end) ?? bytes.toString('latin1', start, end)) : null);
  }
  return keys;
}

function encodeKey(types: readonly SqlType[], values: readonly Value[]): Key {
  const out = new ByteWriter(64);
  for (const [field, value] of values.entries()) writerOf(types[field])(value, out);
  return out.buffer.toString('latin1', 0, out.length);
}

export function exactly(key: Key): KeyRange {
  return { low: key, high: key + PAST, hash: hashKey(key) };
}

const shortKey = new Uint8Array(64);

export function hashKey(key: Key): number {
  if (key.length > shortKey.length) return hashBytes(Buffer.from(key, 'latin1'), 0, key.length);
  for (let index = 0; index < key.length; index++) shortKey[index] = key.charCodeAt(index);
  return hashBytes(shortKey, 0, key.length);
}

/** The keys that begin with `values`. */
export function startingWith(types: readonly SqlType[], values: readonly Value[]): KeyRange {
  const prefix = encodeKey(types, values);
  return values.length === types.length ? exactly(prefix) : { low: prefix, high: prefix + PAST, hash: null };
}

/** The keys that begin with `values`, and go on with a value that passes every limit. */
export function between(
  types: readonly SqlType[],
  values: readonly Value[],
  limits: readonly { readonly operator: '<' | '<=' | '>' | '>='; readonly value: Value }[],
): KeyRange {
  let low = encodeKey(types, values);
  let high = low + String.fromCharCode(NULL);
  for (const { operator, value } of limits) {
    const edge = encodeKey(types, [...values, value]) + (operator === '>' || operator === '<=' ? PAST : '');
    if (operator[0] === '>' && edge > low) low = edge;
    if (operator[0] === '<' && edge < high) high = edge;
  }
  return { low, high, hash: null };
}
