import { ByteWriter } from '../byte-writer.ts';
import { codecOf } from '../types/codecs.ts';
import { fixedScale, type SqlType } from '../types/sql-type.ts';
import type { Decimal, Exact, Present, Value } from '../values.ts';
import { fitsLanes, fromScaled, joinLanes, restLane, toScaled } from './lanes.ts';
import { type Allocator, type Batch, type BytesVector, heap, type Layout, layoutOf, type Vector } from './vector.ts';

/** Collects the values of one column. `finish` picks the narrowest form and leaves the builder empty, for reuse. */
export class VectorBuilder {
  length = 0;
  readonly #type: SqlType;
  readonly #layout: Layout;
  readonly #scale: number | undefined;
  /** Each row's number, or the end of its bytes. */
  #numbers: Float64Array;
  #nulls: Uint8Array | null = null;
  #rest: Float64Array | null = null;
  /** Numerics that two lanes cannot hold, by row. */
  #huge: Map<number, bigint> | null = null;
  readonly #bytes: ByteWriter | null;

  constructor(type: SqlType, capacity = 8) {
    this.#type = type;
    this.#layout = layoutOf(type);
    this.#scale = fixedScale(type);
    this.#numbers = new Float64Array(Math.max(capacity, 1));
    this.#bytes = this.#layout === 'text' || this.#layout === 'encoded' ? new ByteWriter(64) : null;
  }

  get byteLength(): number {
    return this.length * 8 + (this.#bytes?.length ?? 0);
  }

  append(value: Value): void {
    if (value === null) this.appendNull();
    else if (this.#bytes !== null) this.#appendEncoded(value, this.#bytes);
    else if (this.#scale !== undefined) this.appendExact(toScaled(value as Decimal, this.#scale));
    else this.appendExact(typeof value === 'boolean' ? Number(value) : (value as Exact));
  }

  appendNull(): void {
    this.appendNumber(this.#bytes?.length ?? 0);
    this.#nulls ??= new Uint8Array(this.#numbers.length);
    this.#nulls[this.length - 1] = 1;
  }

  /** For the layouts of numbers: the value as the vector holds it. */
  appendNumber(value: number): void {
    if (this.length === this.#numbers.length) this.#grow();
    this.#numbers[this.length++] = value;
  }

  appendExact(value: Exact): void {
    if (typeof value === 'number') {
      this.appendNumber(value);
    } else if (fitsLanes(value)) {
      this.appendLanes(Number(value), restLane(value));
    } else {
      this.#huge ??= new Map();
      this.#huge.set(this.length, value);
      this.appendNumber(0);
    }
  }

  appendLanes(data: number, rest: number): void {
    this.appendNumber(data);
    if (Math.abs(data) <= Number.MAX_SAFE_INTEGER || !Number.isFinite(data)) return;
    this.#rest ??= new Float64Array(this.#numbers.length);
    this.#rest[this.length - 1] = rest;
  }

  /** For the layouts of bytes: the value in its stored form. */
  appendBytes(bytes: Uint8Array, start: number, end: number): void {
    const out = this.#bytes as ByteWriter;
    out.bytes(bytes, start, end);
    this.appendNumber(out.length);
  }

  finish(allocator: Allocator = heap): Vector {
    const vector = this.#build(allocator);
    this.length = 0;
    this.#nulls = this.#rest = this.#huge = null;
    if (this.#bytes !== null) this.#bytes.length = 0;
    return vector;
  }

  #appendEncoded(value: Present, out: ByteWriter): void {
    if (typeof value === 'string') out.text(value);
    else codecOf(this.#type).encode(value, out);
    this.appendNumber(out.length);
  }

  #grow(): void {
    const capacity = this.length * 2;
    this.#numbers = filled(new Float64Array(capacity), this.#numbers, this.length);
    this.#nulls &&= filled(new Uint8Array(capacity), this.#nulls, this.length);
    this.#rest &&= filled(new Float64Array(capacity), this.#rest, this.length);
  }

  #build(allocator: Allocator): Vector {
    const length = this.length;
    const nulls = this.#nulls && filled(allocator.uint8(length), this.#nulls, length);
    if (this.#bytes !== null) return this.#bytesVector(this.#bytes, nulls, allocator);
    if (this.#huge !== null) return this.#bytesVector(this.#encodeNumerics(this.#huge), nulls, allocator);
    if (this.#layout === 'int32') {
      return { form: 'int32', length, nulls, data: filled(allocator.int32(length), this.#numbers, length) };
    }
    const data = filled(allocator.float64(length), this.#numbers, length);
    if (this.#rest === null) return { form: 'float64', length, nulls, data };
    return { form: 'wide', length, nulls, data, rest: filled(allocator.float64(length), this.#rest, length) };
  }

  #encodeNumerics(huge: ReadonlyMap<number, bigint>): ByteWriter {
    const out = new ByteWriter();
    const codec = codecOf(this.#type);
    for (let row = 0; row < this.length; row++) {
      const digits = huge.get(row) ?? joinLanes(this.#numbers[row], this.#rest?.[row] ?? 0);
      codec.encode(fromScaled(digits, this.#scale ?? 0), out);
      this.#numbers[row] = out.length;
    }
    return out;
  }

  #bytesVector(source: ByteWriter, nulls: Uint8Array | null, allocator: Allocator): BytesVector {
    const offsets = allocator.int32(this.length + 1);
    for (let row = 0; row < this.length; row++) offsets[row + 1] = this.#numbers[row];
    const bytes = filled(allocator.uint8(source.length), source.buffer, source.length);
    return { form: 'bytes', length: this.length, nulls, offsets, bytes };
  }
}

type NumberArray = Uint8Array | Int32Array | Float64Array;

function filled<Target extends NumberArray>(target: Target, source: NumberArray, count: number): Target {
  // A view of a tiny array would force its storage off the heap, which costs more than the copy.
  if (count <= 16) for (let index = 0; index < count; index++) target[index] = source[index];
  else target.set(source.subarray(0, count));
  return target;
}

export function vectorOf(type: SqlType, values: readonly Value[]): Vector {
  const builder = new VectorBuilder(type, values.length);
  for (const value of values) builder.append(value);
  return builder.finish();
}

export function batchOf(types: readonly SqlType[], rows: readonly (readonly Value[])[]): Batch {
  const vectors = types.map((type, field) => {
    const builder = new VectorBuilder(type, rows.length);
    for (const row of rows) builder.append(row[field]);
    return builder.finish();
  });
  return { length: rows.length, vectors };
}
