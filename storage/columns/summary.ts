import { asBuffer } from '../../core/byte-writer.ts';
import type { BytesVector, Vector } from '../../core/vectors/vector.ts';
import { hashBytes, hashNumber } from '../hash.ts';

/**
 * No value lies outside these. Numbers are the nearest doubles, with NaN counted as `Infinity`. Strings are the first
 * `BOUND_BYTES` bytes of a value, one to a character.
 */
export type Bounds = { readonly min: number; readonly max: number } | { readonly min: string; readonly max: string };

export const BOUND_BYTES = 32;

/** What is known of a chunk without reading it. */
export interface Summary {
  readonly nulls: number;
  /** Null when every value is NULL. */
  readonly bounds: Bounds | null;
  /** The registers of a HyperLogLog sketch of its values. */
  readonly sketch: Uint8Array;
}

const REGISTER_BITS = 8;
const REGISTERS = 1 << REGISTER_BITS;

export function summarize(vector: Vector): Summary {
  const sketch = new Uint8Array(REGISTERS);
  let nulls = 0;
  if (vector.nulls !== null) for (let row = 0; row < vector.length; row++) nulls += vector.nulls[row];
  if (nulls === vector.length) return { nulls, bounds: null, sketch };
  if (vector.form === 'bytes') return { nulls, bounds: surveyStrings(vector, sketch), sketch };
  if (vector.form === 'dictionary') return { nulls, bounds: surveyStrings(vector.dictionary, sketch), sketch };
  const rest = vector.form === 'wide' ? vector.rest : null;
  let min = Infinity;
  let max = -Infinity;
  for (let row = 0; row < vector.length; row++) {
    if (nulls > 0 && vector.nulls?.[row] === 1) continue;
    const value = vector.data[row];
    const ordered = Number.isNaN(value) ? Infinity : value;
    if (ordered < min) min = ordered;
    if (ordered > max) max = ordered;
    observe(sketch, rest === null || rest[row] === 0 ? hashNumber(value) : hashNumber(hashNumber(value) + rest[row]));
  }
  return { nulls, bounds: { min, max }, sketch };
}

function surveyStrings({ length, nulls, offsets, bytes }: BytesVector, sketch: Uint8Array): Bounds {
  const compare = (a: number, b: number) => {
    const sizeA = Math.min(offsets[a + 1] - offsets[a], BOUND_BYTES);
    const sizeB = Math.min(offsets[b + 1] - offsets[b], BOUND_BYTES);
    for (let index = 0; index < sizeA && index < sizeB; index++) {
      const difference = bytes[offsets[a] + index] - bytes[offsets[b] + index];
      if (difference !== 0) return difference;
    }
    return sizeA - sizeB;
  };
  let least = nulls === null ? 0 : nulls.indexOf(0);
  let greatest = least;
  for (let row = least; row < length; row++) {
    if (nulls !== null && nulls[row] === 1) continue;
    if (compare(row, least) < 0) least = row;
    else if (compare(row, greatest) > 0) greatest = row;
    observe(sketch, hashBytes(bytes, offsets[row], offsets[row + 1]));
  }
  const bound = (row: number) =>
    asBuffer(bytes).toString('latin1', offsets[row], Math.min(offsets[row + 1], offsets[row] + BOUND_BYTES));
  return { min: bound(least), max: bound(greatest) };
}

function observe(sketch: Uint8Array, hash: number): void {
  const register = hash & (REGISTERS - 1);
  const rank = Math.clz32(hash | (REGISTERS - 1)) + 1;
  if (rank > sketch[register]) sketch[register] = rank;
}

/** How many different values the chunks hold between them, give or take 7%. */
export function estimateDistinct(summaries: readonly Summary[]): number {
  const union = new Uint8Array(REGISTERS);
  for (const { sketch } of summaries) {
    for (let register = 0; register < REGISTERS; register++) {
      if (sketch[register] > union[register]) union[register] = sketch[register];
    }
  }
  let sum = 0;
  let empty = 0;
  for (const rank of union) {
    sum += 1 / (1 << rank);
    if (rank === 0) empty++;
  }
  const estimate = ((0.7213 / (1 + 1.079 / REGISTERS)) * REGISTERS * REGISTERS) / sum;
  return Math.round(estimate <= 2.5 * REGISTERS && empty > 0 ? REGISTERS * Math.log(REGISTERS / empty) : estimate);
}
