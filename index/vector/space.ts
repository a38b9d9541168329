import { type Metric, norm } from './distances.ts';

/** All that decides what a graph holds. Plain data. */
export interface GraphShape {
  readonly dimensions: number;
  readonly metric: Metric;
  readonly scalar: 'f32' | 'f16' | 'i8' | 'b1';
  /** Each element is a byte of eight coordinates. */
  readonly asBits: boolean;
  readonly neighbours: number;
  readonly buildWidth: number;
}

/** Where a graph's points lie, in USearch's terms. */
export interface Space {
  readonly dimensions: number;
  readonly metric: 'L2sq' | 'Cos' | 'IP' | 'Hamming' | 'Tanimoto';
  readonly scalar: 'F32' | 'F16' | 'BF16' | 'I8' | 'B1';
  /** Writes a vector's point at `start`. False for one that has no distance to any other. */
  place(vector: Float32Array, points: Float32Array, start: number): boolean;
}

/** Whether the graph orders rows as their true distances do. The hits of any other are only a short list. */
export function isFaithful({ scalar, metric, asBits }: GraphShape): boolean {
  return !asBits && (metric === 'jaccard' || (scalar === 'f32' && metric !== 'hamming'));
}

export function spaceOf({ dimensions, metric, scalar, asBits }: GraphShape): Space {
  if (asBits) return bitSpace(8 * dimensions, metric, placeBits);
  if (metric === 'jaccard') return bitSpace(dimensions, metric, placeMagnitudes);
  if (scalar === 'b1') return bitSpace(dimensions, metric, placeAsItIs);
  if (metric === 'cosine') return { dimensions, metric: 'Cos', scalar: UNIT_SCALARS[scalar], place: placeDirection };
  // USearch's i8 keeps only the direction, and its f16 overflows at 65,504. Its bf16 has the range of a float.
  const wide = scalar === 'f32' ? 'F32' : 'BF16';
  return { dimensions, metric: metric === 'negativeDot' ? 'IP' : 'L2sq', scalar: wide, place: placeAsItIs };
}

/** Padded to whole bytes, since USearch leaves the bits of earlier points in a last byte that is not full. */
function bitSpace(bits: number, metric: Metric, place: Space['place']): Space {
  return {
    dimensions: 8 * Math.ceil(bits / 8),
    metric: metric === 'jaccard' ? 'Tanimoto' : 'Hamming',
    scalar: 'B1',
    place,
  };
}

const UNIT_SCALARS = { f32: 'F32', f16: 'F16', i8: 'I8' } as const;

function placeAsItIs(vector: Float32Array, points: Float32Array, start: number): boolean {
  points.set(vector, start);
  return true;
}

/** A unit vector overflows no scalar type. */
function placeDirection(vector: Float32Array, points: Float32Array, start: number): boolean {
  const length = norm(vector);
  if (length === 0) return false;
  for (let at = 0; at < vector.length; at++) points[start + at] = vector[at] / length;
  return true;
}

/** USearch sets the bit of each positive coordinate. */
function placeMagnitudes(vector: Float32Array, points: Float32Array, start: number): boolean {
  for (let at = 0; at < vector.length; at++) points[start + at] = Math.abs(vector[at]);
  return true;
}

function placeBits(vector: Float32Array, points: Float32Array, start: number): boolean {
  for (let bit = 0; bit < 8 * vector.length; bit++) points[start + bit] = (vector[bit >> 3] >> (7 - (bit & 7))) & 1;
  return true;
}
