import { asBuffer } from '../../core/byte-writer.ts';
import type { BytesVector, Vector } from '../../core/vectors/vector.ts';
import type { BlobView } from '../blob-view.ts';
import { type BlobId, corrupted } from '../environment.ts';
import type { StoreReader } from '../store-reader.ts';
import { CHUNK_HEADER_BYTES, DICTIONARY_HEADER_BYTES, Form, nullBitmapBytes } from './chunk-format.ts';
import { PackedRun, packedBytes, Unpacker } from './numbers.ts';

/** Decodes whole chunks into memory that it reuses, so a vector is valid until the next call. */
export class ChunkDecoder {
  #stored = Buffer.alloc(0);
  #nulls = new Uint8Array(0);
  readonly #first = new Unpacker();
  readonly #second = new Unpacker();

  /** The size of the largest chunk that it has read. */
  get capacity(): number {
    return this.#stored.length;
  }

  read(store: StoreReader, blob: BlobId, offset: number, length: number): Vector {
    if (this.#stored.length < length) this.#stored = Buffer.allocUnsafeSlow(length + (length >> 3));
    const chunk = this.#stored.subarray(0, length);
    store.read(blob, offset, chunk);
    return this.decode(chunk);
  }

  /** `bytes` must start at a multiple of 8. The vector may view it. */
  decode(bytes: Uint8Array): Vector {
    const chunk = asBuffer(bytes);
    const length = chunk.readInt32LE(4);
    const nulls = chunk[1] === 0 ? null : this.#expandNulls(chunk, length);
    const body = CHUNK_HEADER_BYTES + (nulls === null ? 0 : nullBitmapBytes(length));
    switch (chunk[0]) {
      case Form.int32:
        return { form: 'int32', length, nulls, data: this.#first.int32(chunk, body, length) };
      case Form.float64:
        return { form: 'float64', length, nulls, data: this.#first.float64(chunk, body, length) };
      case Form.wide: {
        const rest = this.#second.float64(chunk, body + packedBytes(chunk[body], length), length);
        return { form: 'wide', length, nulls, data: this.#first.float64(chunk, body, length), rest };
      }
      case Form.bytes:
        return this.#strings(chunk, body, length, nulls);
      case Form.dictionary: {
        const codesAt = body + DICTIONARY_HEADER_BYTES;
        const entriesAt = codesAt + packedBytes(chunk[codesAt], length);
        const dictionary = this.#strings(chunk, entriesAt, chunk.readInt32LE(body), null);
        return { form: 'dictionary', length, nulls, codes: this.#first.int32(chunk, codesAt, length), dictionary };
      }
      default:
        throw unknownForm(chunk[0]);
    }
  }

  #strings(chunk: Buffer, offset: number, length: number, nulls: Uint8Array | null): BytesVector {
    const offsets = this.#second.int32(chunk, offset, length + 1);
    const start = chunk.byteOffset + offset + packedBytes(chunk[offset], length + 1);
    return { form: 'bytes', length, nulls, offsets, bytes: new Uint8Array(chunk.buffer, start, offsets[length]) };
  }

  #expandNulls(chunk: Buffer, rows: number): Uint8Array {
    if (this.#nulls.length < rows + 8) this.#nulls = new Uint8Array(rows + 8);
    const quads = new Int32Array(this.#nulls.buffer, 0, Math.ceil(rows / 8) * 2);
    for (let quad = 0; quad < quads.length; quad += 2) {
      const bits = chunk[CHUNK_HEADER_BYTES + (quad >> 1)];
      // The product puts each of four bits at the bottom of a byte of its own.
      quads[quad] = Math.imul(bits & 15, 0x204081) & 0x01010101;
      quads[quad + 1] = Math.imul(bits >> 4, 0x204081) & 0x01010101;
    }
    return this.#nulls;
  }
}

/** Reads a few rows of the chunk at `offset`, touching only the blocks that hold them. */
export function pickRows(view: BlobView, offset: number, rows: Int32Array): Vector {
  const { length } = rows;
  const form = view.uint8(offset);
  const hasNulls = view.uint8(offset + 1) === 1;
  const count = view.int32(offset + 4);
  const bitmap = offset + CHUNK_HEADER_BYTES;
  const nulls = hasNulls ? Uint8Array.from(rows, (row) => (view.uint8(bitmap + (row >> 3)) >> (row & 7)) & 1) : null;
  const body = bitmap + (hasNulls ? nullBitmapBytes(count) : 0);
  switch (form) {
    case Form.int32:
      return {
        form: 'int32',
        length,
        nulls,
        data: new PackedRun(view, body, count).pick(rows, new Int32Array(length)),
      };
    case Form.float64: {
      const data = new PackedRun(view, body, count).pick(rows, new Float64Array(length));
      return { form: 'float64', length, nulls, data };
    }
    case Form.wide: {
      const nearest = new PackedRun(view, body, count);
      const data = nearest.pick(rows, new Float64Array(length));
      const rest = new PackedRun(view, nearest.end, count).pick(rows, new Float64Array(length));
      return { form: 'wide', length, nulls, data, rest };
    }
    case Form.bytes:
      return pickStrings(view, new PackedRun(view, body, count + 1), rows, nulls);
    case Form.dictionary: {
      const codes = new PackedRun(view, body + DICTIONARY_HEADER_BYTES, count);
      const entries = new PackedRun(view, codes.end, view.int32(body) + 1);
      return pickStrings(view, entries, codes.pick(rows, new Int32Array(length)), nulls);
    }
    default:
      throw unknownForm(form);
  }
}

function pickStrings(view: BlobView, stored: PackedRun, indexes: Int32Array, nulls: Uint8Array | null): BytesVector {
  const { length } = indexes;
  const starts = stored.pick(indexes, new Int32Array(length));
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    offsets[row + 1] = offsets[row] + (nulls?.[row] === 1 ? 0 : stored.at(indexes[row] + 1) - starts[row]);
  }
  const bytes = new Uint8Array(offsets[length]);
  for (let row = 0; row < length; row++) {
    view.copy(stored.end + starts[row], offsets[row + 1] - offsets[row], bytes, offsets[row]);
  }
  return { form: 'bytes', length, nulls, offsets, bytes };
}

function unknownForm(form: number): Error {
  return corrupted(`a chunk has the unknown form ${form}`);
}
