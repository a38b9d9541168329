import { checkByteCount, copyBytes } from '../byte-writer.ts';
import type { SqlType } from '../types/sql-type.ts';
import { VectorBuilder } from './builder.ts';
import { readerOf } from './read.ts';
import {
  type Allocator,
  type Batch,
  type BytesVector,
  type DictionaryVector,
  heap,
  layoutOf,
  type Vector,
} from './vector.ts';

/** The given rows, in memory of their own. A row of -1 gives NULL. */
export function gather(vector: Vector, rows: Int32Array, allocator: Allocator = heap): Vector {
  const length = rows.length;
  const nulls = gatherNulls(vector.nulls, rows, allocator);
  switch (vector.form) {
    case 'int32':
      return { form: 'int32', length, nulls, data: gatherInt32(vector.data, rows, allocator.int32(length)) };
    case 'float64':
      return { form: 'float64', length, nulls, data: gatherFloat64(vector.data, rows, allocator.float64(length)) };
    case 'wide': {
      const data = gatherFloat64(vector.data, rows, allocator.float64(length));
      return { form: 'wide', length, nulls, data, rest: gatherFloat64(vector.rest, rows, allocator.float64(length)) };
    }
    case 'bytes':
      return gatherBytes(vector, rows, nulls, allocator);
    case 'dictionary': {
      // The dictionary is copied too, so it is kept only while it is the smaller form.
      const { dictionary } = vector;
      if (dictionary.length > 0 && dictionary.length * 2 <= length) {
        const codes = gatherInt32(vector.codes, rows, allocator.int32(length));
        return { form: 'dictionary', length, nulls, codes, dictionary: concatBytes([dictionary], null, allocator) };
      }
      return gatherBytes(dictionary, gatherInt32(vector.codes, rows, new Int32Array(length)), nulls, allocator);
    }
  }
}

function gatherNulls(nulls: Uint8Array | null, rows: Int32Array, allocator: Allocator): Uint8Array | null {
  let result: Uint8Array | null = null;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (row >= 0 && (nulls === null || nulls[row] === 0)) continue;
    result ??= allocator.uint8(rows.length);
    result[index] = 1;
  }
  return result;
}

// One loop for each kind of array, so that each stays monomorphic.
function gatherInt32(source: Int32Array, rows: Int32Array, target: Int32Array): Int32Array {
  for (let index = 0; index < rows.length; index++) if (rows[index] >= 0) target[index] = source[rows[index]];
  return target;
}

function gatherFloat64(source: Float64Array, rows: Int32Array, target: Float64Array): Float64Array {
  for (let index = 0; index < rows.length; index++) if (rows[index] >= 0) target[index] = source[rows[index]];
  return target;
}

function gatherBytes(
  source: BytesVector,
  rows: Int32Array,
  nulls: Uint8Array | null,
  allocator: Allocator,
): BytesVector {
  const from = source.offsets;
  const length = rows.length;
  const offsets = allocator.int32(length + 1);
  let size = 0;
  for (let index = 0; index < length; index++) {
    if (nulls === null || nulls[index] === 0) size += from[rows[index] + 1] - from[rows[index]];
    offsets[index + 1] = size;
  }
  checkByteCount(size);
  const bytes = allocator.uint8(size);
  for (let index = 0; index < length; index++) {
    const count = offsets[index + 1] - offsets[index];
    if (count > 0) copyBytes(source.bytes, from[rows[index]], from[rows[index]] + count, bytes, offsets[index]);
  }
  return { form: 'bytes', length, nulls, offsets, bytes };
}

/** A view, which shares the vector's memory. Posting it to another thread copies all that is not shared memory. */
export function slice(vector: Vector, start: number, end: number): Vector {
  const base = { length: end - start, nulls: vector.nulls?.subarray(start, end) ?? null };
  switch (vector.form) {
    case 'int32':
      return { form: 'int32', ...base, data: vector.data.subarray(start, end) };
    case 'float64':
      return { form: 'float64', ...base, data: vector.data.subarray(start, end) };
    case 'wide':
      return { form: 'wide', ...base, data: vector.data.subarray(start, end), rest: vector.rest.subarray(start, end) };
    case 'bytes':
      return { form: 'bytes', ...base, offsets: vector.offsets.subarray(start, end + 1), bytes: vector.bytes };
    case 'dictionary':
      return { form: 'dictionary', ...base, codes: vector.codes.subarray(start, end), dictionary: vector.dictionary };
  }
}

/** The vectors end to end, in memory of their own, in a form that holds them all. */
export function concat(vectors: readonly Vector[], type: SqlType, allocator: Allocator = heap): Vector {
  const layout = layoutOf(type);
  if (
    vectors.length === 0 ||
    (layout === 'exact' && vectors.some((vector) => 'offsets' in vector || 'codes' in vector))
  ) {
    return rebuild(vectors, type, allocator);
  }
  const length = totalLength(vectors);
  const nulls = vectors.some((vector) => vector.nulls !== null)
    ? concatArrays(vectors, allocator.uint8(length), (vector) => vector.nulls)
    : null;
  const dataOf = (vector: Vector) => ('data' in vector ? vector.data : null);
  if (layout === 'int32')
    return { form: 'int32', length, nulls, data: concatArrays(vectors, allocator.int32(length), dataOf) };
  if (layout === 'float' || layout === 'exact') {
    const data = concatArrays(vectors, allocator.float64(length), dataOf);
    if (!vectors.some((vector) => vector.form === 'wide')) return { form: 'float64', length, nulls, data };
    const rest = concatArrays(vectors, allocator.float64(length), (vector) => ('rest' in vector ? vector.rest : null));
    return { form: 'wide', length, nulls, data, rest };
  }
  const coded = totalLength(vectors.filter((vector) => vector.form === 'dictionary'));
  if (coded * 2 > length) return concatDictionaries(vectors.map(asDictionary), nulls, allocator);
  return concatBytes(vectors.map(asBytes), nulls, allocator);
}

function rebuild(vectors: readonly Vector[], type: SqlType, allocator: Allocator): Vector {
  const builder = new VectorBuilder(type, totalLength(vectors));
  for (const vector of vectors) {
    const read = readerOf(vector, type);
    for (let row = 0; row < vector.length; row++) builder.append(read(row));
  }
  return builder.finish(allocator);
}

export function totalLength(parts: readonly { readonly length: number }[]): number {
  return parts.reduce((total, part) => total + part.length, 0);
}

function concatArrays<Target extends Uint8Array | Int32Array | Float64Array>(
  vectors: readonly Vector[],
  target: Target,
  arrayOf: (vector: Vector) => Uint8Array | Int32Array | Float64Array | null,
): Target {
  let offset = 0;
  for (const vector of vectors) {
    const array = arrayOf(vector);
    if (array !== null) target.set(array.length === vector.length ? array : array.subarray(0, vector.length), offset);
    offset += vector.length;
  }
  return target;
}

/** A vector of one of the byte layouts, without its dictionary. */
export function asBytes(vector: Vector): BytesVector {
  if (vector.form !== 'dictionary') return vector as BytesVector;
  return gatherBytes(vector.dictionary, vector.codes.subarray(0, vector.length), vector.nulls, heap);
}

function asDictionary(vector: Vector): DictionaryVector {
  if (vector.form === 'dictionary') return vector;
  const { length, nulls } = vector;
  return { form: 'dictionary', length, nulls, codes: rowRange(0, length), dictionary: vector as BytesVector };
}

function concatBytes(vectors: readonly BytesVector[], nulls: Uint8Array | null, allocator: Allocator): BytesVector {
  const length = totalLength(vectors);
  const size = vectors.reduce((total, vector) => total + vector.offsets[vector.length] - vector.offsets[0], 0);
  checkByteCount(size);
  const offsets = allocator.int32(length + 1);
  const bytes = allocator.uint8(size);
  let row = 0;
  for (const vector of vectors) {
    const from = vector.offsets;
    const shift = offsets[row] - from[0];
    copyBytes(vector.bytes, from[0], from[vector.length], bytes, offsets[row]);
    for (let index = 1; index <= vector.length; index++) offsets[++row] = from[index] + shift;
  }
  return { form: 'bytes', length, nulls, offsets, bytes };
}

/** The result's dictionary may hold a value more than once. */
function concatDictionaries(
  vectors: readonly DictionaryVector[],
  nulls: Uint8Array | null,
  allocator: Allocator,
): Vector {
  const length = totalLength(vectors);
  const codes = allocator.int32(length);
  let row = 0;
  let shift = 0;
  for (const vector of vectors) {
    if (vector.dictionary.length > 0) {
      for (let index = 0; index < vector.length; index++) codes[row + index] = vector.codes[index] + shift;
    }
    row += vector.length;
    shift += vector.dictionary.length;
  }
  const dictionaries = vectors.map((vector) => vector.dictionary);
  return { form: 'dictionary', length, nulls, codes, dictionary: concatBytes(dictionaries, null, allocator) };
}

export function rowRange(start: number, end: number): Int32Array {
  const rows = new Int32Array(end - start);
  for (let index = 0; index < rows.length; index++) rows[index] = start + index;
  return rows;
}

export function gatherBatch(batch: Batch, rows: Int32Array, allocator: Allocator = heap): Batch {
  return { length: rows.length, vectors: batch.vectors.map((vector) => gather(vector, rows, allocator)) };
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  if (start === 0 && end === batch.length) return batch;
  return { length: end - start, vectors: batch.vectors.map((vector) => slice(vector, start, end)) };
}

export function pickFields({ length, vectors }: Batch, fields: readonly number[]): Batch {
  return { length, vectors: fields.map((field) => vectors[field]) };
}

export function copyBatch(batch: Batch, allocator: Allocator = heap): Batch {
  return gatherBatch(batch, rowRange(0, batch.length), allocator);
}

export function concatBatches(
  batches: readonly Batch[],
  types: readonly SqlType[],
  allocator: Allocator = heap,
): Batch {
  const column = (field: number) => batches.map((batch) => batch.vectors[field]);
  return { length: totalLength(batches), vectors: types.map((type, field) => concat(column(field), type, allocator)) };
}
