import type { SqlType } from '../../../core/types/sql-type.ts';
import { type Allocator, layoutOf, type Vector } from '../../../core/vectors/vector.ts';

/** A column of join keys that are plain integers, and their span. */
export interface IntegerKeys {
  readonly values: Int32Array | Float64Array;
  readonly least: number;
  /** The greatest minus the least, plus one. */
  readonly size: number;
}

/** Which integers one key of a join table takes: bit `n` is for `least + n`, and bit `size` is clear. It fits a cache. */
export interface KeySet {
  readonly key: number;
  readonly least: number;
  readonly size: number;
  readonly bits: Int32Array;
}

export function integerKeys(
  vector: Vector,
  type: SqlType,
  rows: number,
  skipped: Uint8Array | null,
): IntegerKeys | null {
  if ((vector.form !== 'int32' && vector.form !== 'float64') || layoutOf(type) === 'float') return null;
  const values = vector.data;
  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  for (let row = 0; row < rows; row++) {
    if (skipped !== null && skipped[row] !== 0) continue;
    least = Math.min(least, values[row]);
    greatest = Math.max(greatest, values[row]);
  }
  const size = greatest - least + 1;
  return size >= 1 && Number.isFinite(size) ? { values, least, size } : null;
}

/** Clearing more bits than this for each row would cost more than the set saves. */
const MOST_BITS_PER_ROW = 1 << 16;
const MOST_BITS = 1 << 26;

/** The set for the key that leaves most of its span empty, if any leaves half. */
export function sparsestKeySet(
  keys: readonly (IntegerKeys | null)[],
  rows: number,
  skipped: Uint8Array | null,
  allocator: Allocator,
): KeySet | null {
  let best: KeySet | null = null;
  let leastDensity = 0.5;
  for (const [key, candidate] of keys.entries()) {
    if (candidate === null || candidate.size > Math.min(rows * MOST_BITS_PER_ROW, MOST_BITS)) continue;
    const { least, size } = candidate;
    const bits = allocator.int32((size >>> 5) + 1);
    // A single value fills its span, and yet rules out all others.
    const density = (setBits(bits, candidate, rows, skipped) - 1) / size;
    if (density > leastDensity) continue;
    best = { key, least, size, bits };
    leastDensity = density;
  }
  return best;
}

/** Returns how many it set. */
function setBits(bits: Int32Array, { values, least }: IntegerKeys, rows: number, skipped: Uint8Array | null): number {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (skipped !== null && skipped[row] !== 0) continue;
    const bit = (values[row] - least) | 0;
    count += (~bits[bit >>> 5] >>> bit) & 1;
    bits[bit >>> 5] |= 1 << bit;
  }
  return count;
}
