import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Allocator } from '../../core/vectors/vector.ts';

const PAGE_BYTES = 16 * 1024;
/** Smaller arrays come from the heap: they die young, and a point query never touches the pool. */
const SMALLEST_POOLED = PAGE_BYTES / 2;
/** A view's offset must fit 32 bits to cross threads, so the pool is several buffers. */
const ARENA_PAGES = 2 ** 31 / PAGE_BYTES;
const OWNER_BUCKETS = 4096;
const ZEROS = Buffer.alloc(4096);

const Counter = { NextOwner: 0, HighWater: 1, Releases: 2, PagesInUse: 3, FirstBucket: 4 } as const;

/** The pool's shared state, which every thread is given once. */
export interface SharedMemory {
  /** Address space only: the system backs a page when it is first written. */
  readonly arenas: readonly SharedArrayBuffer[];
  /** The owner of each page, or 0. */
  readonly owners: Int32Array;
  /** `Counter`, then the pages held by the owners of each bucket, so that releasing nothing costs nothing. */
  readonly counters: Int32Array;
}

/** Names a set of allocations that are released together. */
export type MemoryOwner = number;

export interface PoolAllocator extends Allocator {
  /** Bytes that several threads write, and that so lie in the pool however few they are. */
  shared(length: number): Uint8Array;
  /** Gives back one array early. Nothing may read it afterwards. */
  release(array: ArrayBufferView): void;
}

/**
 * Working memory that all threads share and that counts against one limit. Pages are claimed without a lock and are
 * released explicitly, because the collector is far too slow to notice a dropped shared buffer.
 */
export class MemoryPool {
  readonly shared: SharedMemory;
  /** Where this thread's last search ended. It restarts after any release, so that touched pages are used first. */
  #rover = 0;
  #releasesSeen = 0;

  constructor(shared: SharedMemory) {
    this.shared = shared;
  }

  static withLimit(bytes: number): MemoryPool {
    const pages = Math.floor(bytes / PAGE_BYTES);
    const arenas: SharedArrayBuffer[] = [];
    for (let first = 0; first < pages; first += ARENA_PAGES) {
      arenas.push(new SharedArrayBuffer(Math.min(ARENA_PAGES, pages - first) * PAGE_BYTES));
    }
    return new MemoryPool({
      arenas,
      owners: sharedInt32(pages),
      counters: sharedInt32(Counter.FirstBucket + OWNER_BUCKETS),
    });
  }

  get bytesInUse(): number {
    return Atomics.load(this.shared.counters, Counter.PagesInUse) * PAGE_BYTES;
  }

  newOwner(): MemoryOwner {
    return (Atomics.add(this.shared.counters, Counter.NextOwner, 1) + 1) | 0 || this.newOwner();
  }

  allocator(owner: MemoryOwner): PoolAllocator {
    return {
      uint8: (length) =>
        length < SMALLEST_POOLED ? new Uint8Array(length) : new Uint8Array(...this.#take(owner, length), length),
      int32: (length) =>
        length * 4 < SMALLEST_POOLED
          ? new Int32Array(length)
          : new Int32Array(...this.#take(owner, length * 4), length),
      float64: (length) =>
        length * 8 < SMALLEST_POOLED
          ? new Float64Array(length)
          : new Float64Array(...this.#take(owner, length * 8), length),
      shared: (length) => new Uint8Array(...this.#take(owner, Math.max(length, 1)), length),
      release: (array) => this.#releaseArray(owner, array),
    };
  }

  /** Every job that was given the owner must have ended. */
  releaseAll(owner: MemoryOwner): void {
    const { counters } = this.shared;
    if (Atomics.load(counters, bucketOf(owner)) > 0) this.#free(owner, 0, Atomics.load(counters, Counter.HighWater));
  }

  #releaseArray(owner: MemoryOwner, array: ArrayBufferView): void {
    if (array.byteLength < SMALLEST_POOLED) return;
    const first =
      this.shared.arenas.indexOf(array.buffer as SharedArrayBuffer) * ARENA_PAGES + array.byteOffset / PAGE_BYTES;
    if (first >= 0) this.#free(owner, first, first + Math.ceil(array.byteLength / PAGE_BYTES));
  }

  #free(owner: MemoryOwner, start: number, end: number): void {
    const { owners, counters } = this.shared;
    let freed = 0;
    for (let page = start; page < end; page++) {
      if (owners[page] !== owner) continue;
      Atomics.store(owners, page, 0);
      freed++;
    }
    this.#count(owner, -freed);
    Atomics.add(counters, Counter.Releases, 1);
  }

  #count(owner: MemoryOwner, pages: number): void {
    Atomics.add(this.shared.counters, bucketOf(owner), pages);
    Atomics.add(this.shared.counters, Counter.PagesInUse, pages);
  }

  #take(owner: MemoryOwner, bytes: number): [SharedArrayBuffer, number] {
    const { arenas, owners, counters } = this.shared;
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const releases = Atomics.load(counters, Counter.Releases);
    if (releases !== this.#releasesSeen) this.#rover = 0;
    this.#releasesSeen = releases;

    let first = this.#claim(owner, pages, this.#rover);
    if (first < 0) first = this.#claim(owner, pages, 0);
    if (first < 0) throw outOfMemory(bytes, owners.length * PAGE_BYTES);
    this.#rover = first + pages;
    this.#count(owner, pages);
    raise(counters, Counter.HighWater, first + pages);

    const arena = arenas[Math.floor(first / ARENA_PAGES)];
    const offset = (first % ARENA_PAGES) * PAGE_BYTES;
    // Shared memory is filled with a number a byte at a time, but with a pattern by memcpy.
    Buffer.from(arena, offset, bytes).fill(ZEROS);
    return [arena, offset];
  }

  /** The first page of the first free run from `start` on, now ours, or -1. */
  #claim(owner: MemoryOwner, pages: number, start: number): number {
    const { owners } = this.shared;
    let first = start;
    for (let page = start; page < owners.length; page++) {
      if (page % ARENA_PAGES === 0) first = page;
      if (owners[page] !== 0) {
        first = page + 1;
      } else if (page + 1 - first === pages) {
        if (this.#tryRun(owner, first, pages)) return first;
        page = first++;
      }
    }
    return -1;
  }

  #tryRun(owner: MemoryOwner, first: number, pages: number): boolean {
    const { owners } = this.shared;
    for (let page = first; page < first + pages; page++) {
      if (Atomics.compareExchange(owners, page, 0, owner) === 0) continue;
      while (--page >= first) Atomics.store(owners, page, 0);
      return false;
    }
    return true;
  }
}

export function sharedInt32(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * 4));
}

function bucketOf(owner: MemoryOwner): number {
  return Counter.FirstBucket + (owner & (OWNER_BUCKETS - 1));
}

function raise(counters: Int32Array, index: number, value: number): void {
  let seen = Atomics.load(counters, index);
  while (seen < value) {
    const found = Atomics.compareExchange(counters, index, seen, value);
    seen = found === seen ? value : found;
  }
}

function outOfMemory(requested: number, limit: number): SqlError {
  return new SqlError(SqlState.OutOfMemory, 'out of memory', {
    detail: `A request for ${requested} bytes does not fit in the limit of ${Math.round(limit / 2 ** 20)} MB.`,
    hint: 'Start the server with a higher --memory-limit.',
  });
}
