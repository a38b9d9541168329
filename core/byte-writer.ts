import { SqlError } from './errors.ts';
import { SqlState } from './sql-state.ts';

/** Offsets into a column's bytes are 32-bit, and PostgreSQL's values and messages stop here too. */
const MOST_BYTES = 2 ** 30;

export function checkByteCount(count: number): void {
  if (count <= MOST_BYTES) return;
  throw new SqlError(
    SqlState.ProgramLimitExceeded,
    'a value, or a column of an intermediate result, is larger than 1 GB',
  );
}

/** A growable buffer. Numbers are big-endian, as on the wire and in keys that sort by their bytes. */
export class ByteWriter {
  buffer: Buffer;
  length = 0;

  constructor(capacity = 256) {
    this.buffer = Buffer.allocUnsafe(capacity);
  }

  /** Makes room for `count` more bytes. It may replace `buffer`. */
  reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    checkByteCount(this.length + count);
    const grown = Buffer.allocUnsafe(Math.max(this.length + count, Math.min(this.buffer.length * 2, MOST_BYTES)));
    this.buffer.copy(grown, 0, 0, this.length);
    this.buffer = grown;
  }

  byte(value: number): void {
    this.reserve(1);
    this.buffer[this.length++] = value;
  }

  int16(value: number): void {
    this.byte(value >> 8);
    this.byte(value);
  }

  /** Takes signed and unsigned values alike. */
  int32(value: number): void {
    this.reserve(4);
    this.length = this.buffer.writeInt32BE(value | 0, this.length);
  }

  int64(value: number | bigint): void {
    if (typeof value === 'bigint') {
      this.reserve(8);
      this.length = this.buffer.writeBigInt64BE(value, this.length);
    } else {
      this.int32(Math.floor(value / 2 ** 32));
      this.int32(value);
    }
  }

  float32(value: number): void {
    this.reserve(4);
    this.length = this.buffer.writeFloatBE(value, this.length);
  }

  float64(value: number): void {
    this.reserve(8);
    this.length = this.buffer.writeDoubleBE(value, this.length);
  }

  bytes(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    this.length = copyBytes(source, start, end, this.buffer, this.length);
  }

  /** Writes UTF-8, with no length and no terminator. */
  text(value: string): void {
    const size = value.length;
    if (size <= SHORT_RUN) {
      this.reserve(size);
      let index = 0;
      for (; index < size; index++) {
        const unit = value.charCodeAt(index);
        if (unit > 0x7f) break;
        this.buffer[this.length + index] = unit;
      }
      if (index === size) {
        this.length += size;
        return;
      }
    }
    this.reserve(Buffer.byteLength(value));
    this.length += this.buffer.write(value, this.length);
  }

  /** What was written, valid until the next write. */
  view(): Buffer {
    return this.buffer.subarray(0, this.length);
  }
}

/** Up to this many bytes, a loop beats a call into the runtime. */
const SHORT_RUN = 48;

/** Returns the offset in `target` after the copy. */
export function copyBytes(source: Uint8Array, start: number, end: number, target: Uint8Array, offset: number): number {
  if (end - start > SHORT_RUN) {
    target.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), offset);
    return offset + end - start;
  }
  let next = offset;
  for (let index = start; index < end; index++) target[next++] = source[index];
  return next;
}

/** The same memory as a Buffer, which is what a Buffer stops being when it crosses threads. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
