/** What arrays and records share: a run of values, any of which may be NULL. */
import { ByteWriter } from '../../byte-writer.ts';
import type { Present, Value } from '../../values.ts';
import type { Codec } from '../codec.ts';
import { atLeast, invalidBinary } from '../input.ts';
import { writeTextKey } from '../keys.ts';

/** The codec of an element or a field, with the OID that the wire names it by. */
export interface ItemType {
  readonly codec: Codec;
  readonly oid: number;
}

/** A length, which is -1 for NULL, and then the value in the given form. */
export function writeItem(value: Value, codec: Codec, form: 'send' | 'encode', out: ByteWriter): void {
  out.int32(-1);
  if (value === null) return;
  const start = out.length;
  codec[form](value, out);
  out.buffer.writeInt32BE(out.length - start, start - 4);
}

export class ItemReader {
  readonly #bytes: Buffer;
  #offset: number;

  constructor(bytes: Buffer, offset = 0) {
    this.#bytes = bytes;
    this.#offset = offset;
  }

  int32(): number {
    this.#offset += 4;
    return atLeast(this.#offset, this.#bytes).readInt32BE(this.#offset - 4);
  }

  decode(codec: Codec): Value {
    const size = this.int32();
    if (size === -1) return null;
    this.#offset += size;
    return codec.decode(this.#bytes, this.#offset - size, this.#offset);
  }

  receive(codec: Codec): Value {
    const size = this.int32();
    if (size === -1) return null;
    if (size < 0 || this.#offset + size > this.#bytes.length) throw invalidBinary('insufficient data left in message');
    this.#offset += size;
    return codec.receive(this.#bytes.subarray(this.#offset - size, this.#offset));
  }

  expectEnd(): void {
    if (this.#offset !== this.#bytes.length) throw invalidBinary();
  }
}

/** Inside a container, NULL equals NULL and is greater than any value. */
export function compareItems(a: Value, b: Value, codec: Codec): number {
  return a === null || b === null ? Number(a === null) - Number(b === null) : codec.compare(a, b);
}

/** Starts with 1 or 2, which leaves 0 to end a run. */
export function writeItemKey(value: Present | null, codec: Codec, out: ByteWriter): void {
  out.byte(value === null ? 2 : 1);
  if (value !== null) codec.writeKey(value, out);
}

const scratch = new ByteWriter();

/** Something that a `Map` or a `Set` finds equal exactly for the values of one type that are. */
export function identityOf(value: Value, codec: Codec): unknown {
  if (value === null || (typeof value === 'string' ? codec.writeKey === writeTextKey : typeof value !== 'object')) {
    return value;
  }
  scratch.length = 0;
  codec.writeKey(value, scratch);
  return scratch.buffer.toString('latin1', 0, scratch.length);
}
