import { copyBytes } from '../core/byte-writer.ts';
import { BLOCK_BYTES, type BlobId } from './environment.ts';
import type { StoreReader } from './store-reader.ts';

const NO_BLOCK = new DataView(new ArrayBuffer(0));
const KEPT_BLOCKS = 64;
/** A view that reads one value, or walks straight through a small blob, keeps nothing alive. */
const MOVES_BEFORE_KEEPING = 32;

/** Random access to a blob, through the block cache. Numbers are little-endian, and aligned to their size. */
export class BlobView {
  readonly #store: StoreReader;
  readonly #blob: BlobId;
  #block: DataView = NO_BLOCK;
  #start = -BLOCK_BYTES;
  #moves = 0;
  /** A search goes back and forth among a few blocks, and this is quicker to ask than the cache. */
  readonly #nearby: DataView[] = [];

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
    for (let done = 0; done < length; ) {
      const { buffer } = this.#seek(offset + done);
      const start = offset + done - this.#start;
      const end = Math.min(start + length - done, BLOCK_BYTES);
      done = copyBytes(new Uint8Array(buffer), start, end, target, targetStart + done) - targetStart;
    }
  }

  #seek(offset: number): DataView {
    if (offset < this.#start || offset >= this.#start + BLOCK_BYTES) this.#enter(Math.floor(offset / BLOCK_BYTES));
    return this.#block;
  }

  #enter(block: number): void {
    this.#block = this.#nearby[block] ?? this.#store.cachedBlock(this.#blob, block);
    this.#start = block * BLOCK_BYTES;
    if (block < KEPT_BLOCKS && ++this.#moves > MOVES_BEFORE_KEEPING) this.#nearby[block] = this.#block;
  }
}
