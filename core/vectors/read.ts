import { asBuffer } from '../byte-writer.ts';
import { codecOf } from '../types/codecs.ts';
import { fixedScale, type SqlType } from '../types/sql-type.ts';
import type { Present, Value } from '../values.ts';
import { fromScaled, joinLanes } from './lanes.ts';
import type { Batch, Vector } from './vector.ts';

export type ValueReader = (row: number) => Value;

/** Reads single values. Loops that must be fast read the vector's arrays instead. */
export function readerOf(vector: Vector, type: SqlType): ValueReader {
  const read = presentReader(vector, type);
  const nulls = vector.nulls;
  return nulls === null ? read : (row) => (nulls[row] === 0 ? read(row) : null);
}

function presentReader(vector: Vector, type: SqlType): (row: number) => Present {
  const scale = fixedScale(type);
  switch (vector.form) {
    case 'int32':
    case 'float64': {
      const data = vector.data;
      if (type.kind === 'bool') return (row) => data[row] !== 0;
      return scale === undefined ? (row) => data[row] : (row) => fromScaled(data[row], scale);
    }
    case 'wide': {
      const { data, rest } = vector;
      if (scale === undefined) return (row) => joinLanes(data[row], rest[row]);
      return (row) => fromScaled(joinLanes(data[row], rest[row]), scale);
    }
    case 'bytes': {
      const codec = codecOf(type);
      const bytes = asBuffer(vector.bytes);
      const offsets = vector.offsets;
      return (row) => codec.decode(bytes, offsets[row], offsets[row + 1]);
    }
    case 'dictionary': {
      const entry = presentReader(vector.dictionary, type);
      const codes = vector.codes;
      return (row) => entry(codes[row]);
    }
  }
}

export function rowsOf(batch: Batch, types: readonly SqlType[]): Value[][] {
  const readers = types.map((type, field) => readerOf(batch.vectors[field], type));
  return Array.from({ length: batch.length }, (_, row) => readers.map((read) => read(row)));
}

/** About how much memory the batch's rows take. */
export function batchBytes(batch: Batch): number {
  return batch.vectors.reduce((total, vector) => total + vectorBytes(vector), 0);
}

function vectorBytes(vector: Vector): number {
  switch (vector.form) {
    case 'int32':
      return vector.length * 4;
    case 'float64':
      return vector.length * 8;
    case 'wide':
      return vector.length * 16;
    case 'bytes':
      return vector.length * 4 + vector.offsets[vector.length] - vector.offsets[0];
    case 'dictionary':
      return vector.length * 4 + vectorBytes(vector.dictionary);
  }
}
