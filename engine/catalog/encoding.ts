/**
 * The stored form of a definition. Definitions are plain data, but JSON would lose their bigints, NaNs, negative
 * zeros and bytes. Each value is a tag byte and then its content; counts and lengths are 32 bits, big-endian.
 */
import { asBuffer, ByteWriter } from '../../core/byte-writer.ts';
import { assert, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';

const Tag = {
  Null: 0,
  False: 1,
  True: 2,
  /** A double. */
  Number: 3,
  /** Its decimal digits, as a string. */
  BigInt: 4,
  /** A length, then UTF-8. */
  String: 5,
  /** A length, then the bytes. */
  Bytes: 6,
  /** A count, then as many floats. */
  Floats: 7,
  /** A count, then as many values. */
  List: 8,
  /** A count, then a string and a value for each field that is not `undefined`. */
  Fields: 9,
} as const;

export function encodeData(data: unknown): Uint8Array {
  const out = new ByteWriter();
  write(data, out);
  return Uint8Array.from(out.view());
}

export function decodeData(bytes: Uint8Array): unknown {
  const reader = new Reader(asBuffer(bytes));
  const data = reader.value();
  if (reader.offset !== bytes.length) throw damaged();
  return data;
}

function write(value: unknown, out: ByteWriter): void {
  if (value === null) {
    out.byte(Tag.Null);
  } else if (typeof value === 'boolean') {
    out.byte(value ? Tag.True : Tag.False);
  } else if (typeof value === 'number') {
    out.byte(Tag.Number);
    out.float64(value);
  } else if (typeof value === 'bigint' || typeof value === 'string') {
    out.byte(typeof value === 'bigint' ? Tag.BigInt : Tag.String);
    writeString(String(value), out);
  } else {
    assert(typeof value === 'object', `a definition holds a value of type ${typeof value}`);
    writeContainer(value, out);
  }
}

function writeContainer(value: object, out: ByteWriter): void {
  const begin = (tag: number, count: number) => {
    out.byte(tag);
    out.int32(count);
  };
  if (value instanceof Uint8Array) {
    begin(Tag.Bytes, value.length);
    out.bytes(value);
  } else if (value instanceof Float32Array) {
    begin(Tag.Floats, value.length);
    for (const element of value) out.float32(element);
  } else if (Array.isArray(value)) {
    begin(Tag.List, value.length);
    for (const element of value) write(element, out);
  } else {
    assert(Object.getPrototypeOf(value) === Object.prototype, 'a definition holds an object that is not plain data');
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    begin(Tag.Fields, fields.length);
    for (const [name, field] of fields) {
      writeString(name, out);
      write(field, out);
    }
  }
}

function writeString(text: string, out: ByteWriter): void {
  out.int32(Buffer.byteLength(text));
  out.text(text);
}

class Reader {
  offset = 0;
  readonly #bytes: Buffer;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  value(): unknown {
    switch (this.#take(1)[0]) {
      case Tag.Null:
        return null;
      case Tag.False:
        return false;
      case Tag.True:
        return true;
      case Tag.Number:
        return this.#take(8).readDoubleBE();
      case Tag.BigInt:
        return BigInt(this.#string());
      case Tag.String:
        return this.#string();
      case Tag.Bytes:
        return Uint8Array.from(this.#take(this.#count()));
      case Tag.Floats:
        return Float32Array.from(this.#repeat(() => this.#take(4).readFloatBE()));
      case Tag.List:
        return this.#repeat(() => this.value());
      case Tag.Fields:
        return Object.fromEntries(this.#repeat(() => [this.#string(), this.value()]));
      default:
        throw damaged();
    }
  }

  #take(length: number): Buffer {
    if (this.offset + length > this.#bytes.length) throw damaged();
    this.offset += length;
    return this.#bytes.subarray(this.offset - length, this.offset);
  }

  #count(): number {
    return this.#take(4).readUInt32BE();
  }

  #string(): string {
    return this.#take(this.#count()).toString();
  }

  #repeat<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.#count(); left > 0; left--) items.push(read());
    return items;
  }
}

function damaged(): SqlError {
  return new SqlError(SqlState.DataCorrupted, 'a stored catalog record is damaged');
}
