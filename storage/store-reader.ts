import { type RecordKey, recordKeyBytes } from './changes.ts';
import {
  BLOCK_BYTES,
  type BlobId,
  blockKey,
  corrupted,
  type Environment,
  openEnvironment,
  verified,
} from './environment.ts';

const CACHED_BLOCKS = 2048;
const MOST_BLOCKS_IN_BLOB = 2 ** 18;

/** One thread's access to the store. It holds no transaction open, as blobs never change. */
export class StoreReader {
  /** What another thread needs in order to `open` the same store. */
  readonly location: string;
  readonly #environment: Environment;
  /** Two generations stand in for a list by recency: a hit costs one lookup, and the older is dropped whole. */
  #recent = new Map<number, DataView>();
  #older = new Map<number, DataView>();

  static open(location: string): StoreReader {
    return new StoreReader(location, openEnvironment(location, 'read'));
  }

  constructor(location: string, environment: Environment) {
    this.location = location;
    this.#environment = environment;
  }

  /** The records from `start` up to `end`, in order. Each value has memory of its own. */
  *records({ start, end }: { start: RecordKey; end: RecordKey }): Generator<[RecordKey, Uint8Array]> {
    this.#environment.root.resetReadTxn();
    const range = { start: recordKeyBytes(start), end: recordKeyBytes(end) };
    for (const { key, value } of this.#environment.records.getRange(range)) {
      yield [key.toString('latin1'), new Uint8Array(verified(key, value))];
    }
  }

  /** Fills `target` from `offset` in a blob, past the cache. For scans. */
  read(blob: BlobId, offset: number, target: Uint8Array): void {
    for (let done = 0; done < target.length; ) {
      const skipped = (offset + done) % BLOCK_BYTES;
      const block = this.#fetch(blob, (offset + done - skipped) / BLOCK_BYTES);
      const piece = block.subarray(skipped, skipped + target.length - done);
      if (piece.length === 0) throw corrupted(`blob ${blob} ends early`);
      target.set(piece, done);
      done += piece.length;
    }
  }

  /** For reading a value here and there. */
  cachedBlock(blob: BlobId, block: number): DataView {
    const key = blob * MOST_BLOCKS_IN_BLOB + block;
    let view = this.#recent.get(key);
    if (view !== undefined) return view;
    view = this.#older.get(key) ?? new DataView(this.#fetch(blob, block).slice().buffer);
    if (this.#recent.size === CACHED_BLOCKS) {
      this.#older = this.#recent;
      this.#recent = new Map();
    }
    this.#recent.set(key, view);
    return view;
  }

  /** 0 once the blob has been freed. */
  bytesOf(blob: BlobId): number {
    this.#environment.root.resetReadTxn();
    const blocks = this.#environment.blocks.getKeysCount({ start: blockKey(blob, 0), end: blockKey(blob + 1, 0) });
    return blocks === 0 ? 0 : (blocks - 1) * BLOCK_BYTES + this.#fetch(blob, blocks - 1).length;
  }

  sizeOf(blob: BlobId): number {
    this.#environment.root.resetReadTxn();
    const last = this.#environment.blocks.getCount({ start: blockKey(blob, 0), end: blockKey(blob + 1, 0) }) - 1;
    return last * BLOCK_BYTES + this.#fetch(blob, last).length;
  }

  /** Steady updates would otherwise fill the cache with the blocks of segments that are gone. */
  forget(blobs: readonly BlobId[]): void {
    const gone = new Set(blobs);
    for (const cache of [this.#recent, this.#older]) {
      for (const key of cache.keys()) if (gone.has(Math.floor(key / MOST_BLOCKS_IN_BLOB))) cache.delete(key);
    }
  }

  countBlocks(): number {
    this.#environment.root.resetReadTxn();
    return this.#environment.blocks.getCount();
  }

  close(): Promise<void> {
    return this.#environment.root.close();
  }

  /** Valid until the next read. */
  #fetch(blob: BlobId, block: number): Uint8Array {
    const { root, blocks } = this.#environment;
    const key = blockKey(blob, block);
    let stored = blocks.getBinaryFast(key);
    if (stored === undefined) {
      // The thread's view of LMDB may be older than the block.
      root.resetReadTxn();
      stored = blocks.getBinaryFast(key);
    }
    if (stored === undefined) throw corrupted(`block ${block} of blob ${blob} is missing`);
    return verified(key, stored);
  }
}
