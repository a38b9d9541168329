// The hash of a value never depends on the form that holds it: an integer hashes alike as 32 bits, a double or lanes.

import type { Exact } from '../../../core/values.ts';
import { fitsLanes, restLane } from '../../../core/vectors/lanes.ts';

/** 2^32 over the golden ratio. It leaves the high bits well mixed, so tables index by those. */
const GOLDEN = 0x9e3779b1 | 0;
const ODD = 0x85ebca6b | 0;

export const NULL_HASH = 0x3c6ef372;

export function combineHash(hash: number, part: number): number {
  const product = Math.imul((hash + part) | 0, GOLDEN);
  return Math.imul(product ^ (product >>> 15), ODD);
}

export function hashLanes(data: number, rest: number): number {
  return ((data | 0) + Math.imul((data / 2 ** 32) | 0, ODD) + (rest | 0)) | 0;
}

export function hashExact(value: Exact): number {
  if (typeof value === 'number') return hashLanes(value, 0);
  return fitsLanes(value) ? hashLanes(Number(value), restLane(value)) : Number(BigInt.asIntN(32, value % 4294967291n));
}

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

export function hashFloat(value: number): number {
  if (Number.isNaN(value)) return 1;
  double[0] = value + 0; // turns -0 into 0
  return halves[0] ^ Math.imul(halves[1], ODD);
}

export function hashSpan(bytes: Uint8Array, start: number, end: number): number {
  let hash = end - start;
  let index = start;
  for (; index + 4 <= end; index += 4) {
    const word = bytes[index] | (bytes[index + 1] << 8) | (bytes[index + 2] << 16) | (bytes[index + 3] << 24);
    hash = Math.imul(hash ^ word, GOLDEN);
    hash ^= hash >>> 15;
  }
  for (; index < end; index++) hash = Math.imul(hash ^ bytes[index], GOLDEN);
  return hash;
}
