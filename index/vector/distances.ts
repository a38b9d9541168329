import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';

export type Metric = 'l2' | 'cosine' | 'negativeDot' | 'hamming' | 'jaccard';

/** Null where it is undefined. */
export type Distance = (a: Float32Array, b: Float32Array) => number | null;

export function requireSameLength(a: Float32Array, b: Float32Array): void {
  if (a.length === b.length) return;
  throw new SqlError(SqlState.DataException, `different vector dimensions ${a.length} and ${b.length}`);
}

export function dot(a: Float32Array, b: Float32Array): number {
  requireSameLength(a, b);
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export function norm(a: Float32Array): number {
  return Math.sqrt(dot(a, a));
}

export function l1(a: Float32Array, b: Float32Array): number {
  requireSameLength(a, b);
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += Math.abs(a[at] - b[at]);
  return sum;
}

function l2(a: Float32Array, b: Float32Array): number {
  requireSameLength(a, b);
  let sum = 0;
  for (let at = 0; at < a.length; at++) {
    const gap = a[at] - b[at];
    sum += gap * gap;
  }
  return Math.sqrt(sum);
}

function cosine(a: Float32Array, b: Float32Array): number | null {
  requireSameLength(a, b);
  let product = 0;
  let squaresOfA = 0;
  let squaresOfB = 0;
  for (let at = 0; at < a.length; at++) {
    product += a[at] * b[at];
    squaresOfA += a[at] * a[at];
    squaresOfB += b[at] * b[at];
  }
  if (squaresOfA === 0 || squaresOfB === 0) return null;
  // Rounding can take the similarity a little past 1.
  return 1 - Math.max(-1, Math.min(1, product / Math.sqrt(squaresOfA * squaresOfB)));
}

function hamming(a: Float32Array, b: Float32Array): number {
  requireSameLength(a, b);
  let count = 0;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) count++;
  return count;
}

function jaccard(a: Float32Array, b: Float32Array): number {
  requireSameLength(a, b);
  let both = 0;
  let either = 0;
  for (let at = 0; at < a.length; at++) {
    if (a[at] !== 0 && b[at] !== 0) both++;
    if (a[at] !== 0 || b[at] !== 0) either++;
  }
  return either === 0 ? 0 : 1 - both / either;
}

export const DISTANCES: Readonly<Record<Metric, Distance>> = {
  l2,
  cosine,
  negativeDot: (a, b) => 0 - dot(a, b),
  hamming,
  jaccard,
};
