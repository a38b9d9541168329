import { ByteWriter } from '../../../core/byte-writer.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { BYTEA, type SqlType } from '../../../core/types/sql-type.ts';
import { VectorBuilder } from '../../../core/vectors/builder.ts';
import { readerOf } from '../../../core/vectors/read.ts';
import type { Batch, BytesVector, Vector } from '../../../core/vectors/vector.ts';
import { endWithoutPadding } from './spans.ts';
import { comparesAsBytes } from './value-keys.ts';

export interface SortField {
  readonly field: number;
  readonly type: SqlType;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** Word `depth` of a row's key. */
export interface WordReader {
  read(row: number, depth: number): number;
  /** Whether keys that share this word at this depth may still differ. */
  continues(word: number, depth: number): boolean;
}

/** The readers for one key, most significant first, each with the mask that its words are xored with. */
export function* wordReaders(
  batch: Batch,
  key: SortField,
): Generator<undefined, { reader: WordReader; flip: number }[]> {
  const vector = batch.vectors[key.field];
  const { nulls } = vector;
  const flip = key.descending ? -1 : 0;
  const values = yield* valueReaders(vector, key.type);
  if (nulls === null) return values.map((reader) => ({ reader, flip }));
  const skippingNulls = ({ read, continues }: WordReader): WordReader => ({
    read: (row, depth) => (nulls[row] === 0 ? read(row, depth) : 0),
    continues,
  });
  return [
    { reader: { read: (row) => nulls[row], continues: () => false }, flip: key.nullsFirst ? -1 : 0 },
    ...values.map((reader) => ({ reader: skippingNulls(reader), flip })),
  ];
}

const SIGN = 1 << 31;

function* valueReaders(vector: Vector, type: SqlType): Generator<undefined, WordReader[]> {
  if (type.kind === 'enum' || ((vector.form === 'bytes' || vector.form === 'dictionary') && !comparesAsBytes(type))) {
    return [byteWords(yield* keyBytes(vector, type), null, false)];
  }
  switch (vector.form) {
    case 'int32':
      return [{ read: (row) => vector.data[row] ^ SIGN, continues: () => false }];
    case 'float64':
      return [doubleWords(vector.data)];
    case 'wide':
      return [doubleWords(vector.data), doubleWords(vector.rest)];
    case 'bytes':
      return [byteWords(vector, null, type.kind === 'bpchar')];
    case 'dictionary':
      return [byteWords(vector.dictionary, vector.codes, type.kind === 'bpchar')];
  }
}

function* keyBytes(vector: Vector, type: SqlType): Generator<undefined, BytesVector> {
  const read = readerOf(vector, type);
  const codec = codecOf(type);
  const builder = new VectorBuilder(BYTEA, vector.length);
  const key = new ByteWriter();
  for (let row = 0; row < vector.length; row++) {
    const value = read(row);
    key.length = 0;
    if (value !== null) codec.writeKey(value, key);
    builder.appendBytes(key.buffer, 0, key.length);
    if (row % 4096 === 4095) yield;
  }
  return builder.finish() as BytesVector;
}

const double = new DataView(new ArrayBuffer(8));

/** A double's bits order as it does, once negatives are inverted. -0 counts as 0, and NaN as the greatest. */
function doubleWords(data: Float64Array): WordReader {
  return {
    read(row, depth) {
      const value = data[row] + 0;
      if (Number.isNaN(value)) return -1;
      double.setFloat64(0, value);
      return double.getInt32(depth * 4) ^ (value < 0 ? -1 : depth === 0 ? SIGN : 0);
    },
    continues: (_word, depth) => depth === 0,
  };
}

/** Three bytes, then how many were left (4 for more than three), so that a prefix comes first. */
function byteWords({ offsets, bytes }: BytesVector, codes: Int32Array | null, padded: boolean): WordReader {
  return {
    read(row, depth) {
      const entry = codes === null ? row : codes[row];
      const start = offsets[entry] + depth * 3;
      const left = (padded ? endWithoutPadding(bytes, start, offsets[entry + 1]) : offsets[entry + 1]) - start;
      let word = Math.min(left, 4);
      for (let index = 0; index < 3 && index < left; index++) word |= bytes[start + index] << (24 - index * 8);
      return word;
    },
    continues: (word) => (word & 0xff) === 4,
  };
}
