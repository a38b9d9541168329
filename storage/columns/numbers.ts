/**
 * A run of numbers, from which every kind of chunk is made. Each takes the same whole number of bytes, so that one can
 * be read alone and the runtime can widen them all in one vectorized copy.
 *
 *     packing: u8 | 3 unused | step: i32 | base: f64 | the codes, padded to 8 bytes
 */
import type { ByteWriter } from '../../core/byte-writer.ts';
import type { BlobView } from '../blob-view.ts';

type Numbers = Int32Array | Float64Array;

/** A value is `base + code`, or in a sequence, which has no codes, `base + step * index`. */
const Packing = { Sequence: 0, Uint8: 1, Uint16: 2, Int32: 3, Float32: 4, Float64: 5 } as const;
const CODE_ARRAYS = [Uint8Array, Uint8Array, Uint16Array, Int32Array, Float32Array, Float64Array] as const;
const CODE_BYTES = [0, 1, 2, 4, 4, 8];
const HEADER_BYTES = 16;

const INTEGER_PACKINGS = [
  { packing: Packing.Uint8, lowest: 0, highest: 0xff },
  { packing: Packing.Uint16, lowest: 0, highest: 0xffff },
  { packing: Packing.Int32, lowest: -(2 ** 31), highest: 2 ** 31 - 1 },
];

interface Frame {
  readonly packing: number;
  readonly base: number;
  readonly step: number;
}

export function aligned(offset: number): number {
  return Math.ceil(offset / 8) * 8;
}

export function alignWriter(out: ByteWriter): void {
  while (out.length % 8 !== 0) out.byte(0);
}

export function packedBytes(packing: number, count: number): number {
  return HEADER_BYTES + aligned(CODE_BYTES[packing] * count);
}

/** `out` must be at a multiple of 8, and is left at one. */
export function packNumbers(values: Numbers, out: ByteWriter): void {
  const { packing, base, step } = chooseFrame(values);
  const size = CODE_BYTES[packing] * values.length;
  out.reserve(HEADER_BYTES + size);
  out.buffer.writeInt32LE(packing, out.length);
  out.buffer.writeInt32LE(step, out.length + 4);
  out.length = out.buffer.writeDoubleLE(base, out.length + 8);
  if (packing === Packing.Sequence) return;
  codesAt(out.buffer, out.length, packing, values.length).set(base === 0 ? values : rebased(values, base));
  out.length += size;
  alignWriter(out);
}

function rebased(values: Numbers, base: number): Int32Array {
  const codes = new Int32Array(values.length);
  for (let index = 0; index < codes.length; index++) codes[index] = values[index] - base;
  return codes;
}

function chooseFrame(values: Numbers): Frame {
  if (values instanceof Float64Array && !allSafeIntegers(values)) {
    const single = values.every((value) => Object.is(Math.fround(value), value));
    return { packing: single ? Packing.Float32 : Packing.Float64, base: 0, step: 0 };
  }
  const step = values.length > 1 ? values[1] - values[0] : 0;
  if ((step | 0) === step && isSequence(values, step)) return { packing: Packing.Sequence, base: values[0] ?? 0, step };
  let min = values[0];
  let max = min;
  for (let index = 1; index < values.length; index++) {
    const value = values[index];
    if (value < min) min = value;
    else if (value > max) max = value;
  }
  for (const { packing, lowest, highest } of INTEGER_PACKINGS) {
    // No base means no second pass when unpacking.
    if (min >= lowest && max <= highest) return { packing, base: 0, step: 0 };
    if (max - min <= highest) return { packing, base: min, step: 0 };
  }
  return { packing: Packing.Float64, base: 0, step: 0 };
}

function allSafeIntegers(values: Float64Array): boolean {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!Number.isSafeInteger(value) || (value === 0 && 1 / value < 0)) return false;
  }
  return true;
}

function isSequence(values: Numbers, step: number): boolean {
  for (let index = 2; index < values.length; index++) if (values[index] - values[index - 1] !== step) return false;
  return true;
}

function codesAt(bytes: Uint8Array, offset: number, packing: number, count: number) {
  return new CODE_ARRAYS[packing](bytes.buffer as ArrayBuffer, bytes.byteOffset + offset, count);
}

/** Unpacks runs into arrays that it keeps for the next, or views them in place when they need no work. */
export class Unpacker {
  #integers = new Int32Array(0);
  #doubles = new Float64Array(0);

  int32(chunk: Buffer, offset: number, count: number): Int32Array {
    const packing = chunk[offset];
    const base = chunk.readDoubleLE(offset + 8) | 0;
    const codes = packing === Packing.Sequence ? null : codesAt(chunk, offset + HEADER_BYTES, packing, count);
    if (codes instanceof Int32Array && base === 0) return codes;
    if (this.#integers.length < count) this.#integers = new Int32Array(count);
    const values = this.#integers;
    if (codes === null) countIntegers(values, count, base, chunk.readInt32LE(offset + 4));
    else values.set(codes);
    if (codes !== null && base !== 0) raiseIntegers(values, count, base);
    return values;
  }

  float64(chunk: Buffer, offset: number, count: number): Float64Array {
    const packing = chunk[offset];
    const base = chunk.readDoubleLE(offset + 8);
    const codes = packing === Packing.Sequence ? null : codesAt(chunk, offset + HEADER_BYTES, packing, count);
    if (codes instanceof Float64Array) return codes;
    if (this.#doubles.length < count) this.#doubles = new Float64Array(count);
    const values = this.#doubles;
    if (codes === null) countDoubles(values, count, base, chunk.readInt32LE(offset + 4));
    else values.set(codes);
    if (codes !== null && base !== 0) raiseDoubles(values, count, base);
    return values;
  }
}

// Each loop exists once for each kind of array, as the runtime compiles a function for the kinds that it has seen.

function countIntegers(values: Int32Array, count: number, base: number, step: number): void {
  for (let index = 0; index < count; index++) values[index] = base + Math.imul(step, index);
}

function countDoubles(values: Float64Array, count: number, base: number, step: number): void {
  for (let index = 0; index < count; index++) values[index] = base + step * index;
}

function raiseIntegers(values: Int32Array, count: number, base: number): void {
  for (let index = 0; index < count; index++) values[index] += base;
}

function raiseDoubles(values: Float64Array, count: number, base: number): void {
  for (let index = 0; index < count; index++) values[index] += base;
}

/** Reads single numbers of a stored run. */
export class PackedRun {
  /** The offset just past the run. */
  readonly end: number;
  readonly #view: BlobView;
  readonly #codes: number;
  readonly #packing: number;
  readonly #step: number;
  readonly #base: number;

  constructor(view: BlobView, offset: number, count: number) {
    this.#view = view;
    this.#codes = offset + HEADER_BYTES;
    this.#packing = view.uint8(offset);
    this.#step = view.int32(offset + 4);
    this.#base = view.float64(offset + 8);
    this.end = offset + packedBytes(this.#packing, count);
  }

  at(index: number): number {
    switch (this.#packing) {
      case Packing.Sequence:
        return this.#base + this.#step * index;
      case Packing.Uint8:
        return this.#base + this.#view.uint8(this.#codes + index);
      case Packing.Uint16:
        return this.#base + this.#view.uint16(this.#codes + 2 * index);
      case Packing.Int32:
        return this.#base + this.#view.int32(this.#codes + 4 * index);
      case Packing.Float32:
        return this.#view.float32(this.#codes + 4 * index);
      default:
        return this.#view.float64(this.#codes + 8 * index);
    }
  }

  pick<T extends Numbers>(indexes: Int32Array, target: T): T {
    for (let next = 0; next < indexes.length; next++) target[next] = this.at(indexes[next]);
    return target;
  }
}
