import { asBuffer, ByteWriter } from '../core/byte-writer.ts';
import { aligned, alignWriter } from './columns/numbers.ts';

/** Writes the fields of a record. Counts and ids are varints. */
export class RecordWriter {
  readonly #out = new ByteWriter();

  count(value: number): void {
    writeVarint(value, this.#out);
  }

  float(value: number): void {
    this.#out.float64(value);
  }

  bytes(value: Uint8Array): void {
    this.count(value.length);
    this.#out.bytes(value);
  }

  /** A string with one byte to a character. */
  binary(value: string): void {
    this.bytes(Buffer.from(value, 'latin1'));
  }

  list<T>(items: readonly T[], write: (item: T) => void): void {
    this.count(items.length);
    for (const item of items) write(item);
  }

  /** A field that typed arrays can view in place. */
  alignedBytes(write: (out: ByteWriter) => void): void {
    const out = this.#out;
    const lengthAt = out.length;
    out.int32(0);
    alignWriter(out);
    const start = out.length;
    write(out);
    out.buffer.writeInt32BE(out.length - start, lengthAt);
  }

  finish(): Uint8Array {
    return new Uint8Array(this.#out.view());
  }
}

export function writeVarint(value: number, out: ByteWriter): void {
  let rest = value;
  for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) out.byte((rest % 0x80) | 0x80);
  out.byte(rest);
}

/** Reads what `RecordWriter` wrote. */
export class RecordReader {
  readonly #bytes: Buffer;
  #offset = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = asBuffer(bytes);
  }

  count(): number {
    let value = 0;
    for (let unit = 1; ; unit *= 0x80) {
      const byte = this.#bytes.readUInt8(this.#offset++);
      value += (byte & 0x7f) * unit;
      if (byte < 0x80) return value;
    }
  }

  float(): number {
    return this.#take(8).readDoubleBE();
  }

  bytes(): Buffer {
    return this.#take(this.count());
  }

  binary(): string {
    return this.bytes().toString('latin1');
  }

  list<T>(read: () => T): T[] {
    return Array.from({ length: this.count() }, read);
  }

  alignedBytes(): Uint8Array {
    const length = this.#take(4).readInt32BE();
    this.#offset = aligned(this.#offset);
    return this.#take(length);
  }

  #take(length: number): Buffer {
    this.#offset += length;
    return this.#bytes.subarray(this.#offset - length, this.#offset);
  }
}
