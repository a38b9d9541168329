import { BLOCK_BYTES, type BlobId } from './environment.ts';
import type { StoreReader } from './store-reader.ts';

const NO_BLOCK = new DataView(new ArrayBuffer(0));

/** Random access to a blob, through the block cache. Numbers are little-endian, and aligned to their size. */
export class BlobView {
  readonly #store: StoreReader;
  readonly #blob: BlobId;
  #block: DataView = NO_BLOCK;
  #start = -BLOCK_BYTES;

  constructor(store: StoreReader, blob: BlobId) {
    this.#store = store;
    this.#blob = blob;
  }

  uint8(offset: number): number {
    return this.#seek(offset).getUint8(offset - this.#start);
  }

  uint16(offset: number): number {
    return this.#seek(offset).getUint16(offset - this.#start, true);
  }

  int32(offset: number): number {
    return this.#seek(offset).getInt32(offset - this.#start, true);
  }

  float32(offset: number): number {
    return this.#seek(offset).getFloat32(offset - this.#start, true);
  }

  float64(offset: number): number {
    return this.#seek(offset).getFloat64(offset - this.#start, true);
  }

  copy(offset: number, length: number, target: Uint8Array, targetStart: number): void {
    if (length > BLOCK_BYTES) {
      this.#store.read(this.#blob, offset, target.subarray(targetStart, targetStart + length));
      return;
    }
    for (let index = 0; index < length; index++) target[targetStart + index] = this.uint8(offset + index);
  }

  #seek(offset: number): DataView {
    if (offset < this.#start || offset >= this.#start + BLOCK_BYTES) {
      const block = Math.floor(offset / BLOCK_BYTES);
      this.#block = this.#store.cachedBlock(this.#blob, block);
      this.#start = block * BLOCK_BYTES;
    }
    return this.#block;
  }
}
