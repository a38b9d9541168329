import { ByteWriter } from '../../../core/byte-writer.ts';
import type { Exact } from '../../../core/values.ts';
import { VectorBuilder } from '../../../core/vectors/builder.ts';
import { fitsLanes, restLane } from '../../../core/vectors/lanes.ts';
import { type Allocator, layoutOf, type Vector } from '../../../core/vectors/vector.ts';
import type { PoolAllocator } from '../../workers/memory-pool.ts';
import type { AggregateSink } from '../pipeline.ts';
import { type StateStore, stateStoreOf } from './aggregate-states.ts';
import type { EvaluationContext } from './frame.ts';
import { spansEqual } from './spans.ts';

/** Where the parts of a group lie among its cells. Cell 0 counts the group's rows. */
export interface GroupLayout {
  readonly width: number;
  /** A key of 32 bits has one cell. Any other has two: its lanes, or where its bytes lie in the table. */
  readonly keys: readonly number[];
  /** A state has two cells: how many of the rows it skipped, and its value. */
  readonly states: readonly number[];
}

export function groupLayout(sink: AggregateSink): GroupLayout {
  let width = 1;
  const take = (cells: number) => {
    width += cells;
    return width - cells;
  };
  const keys = sink.groups.map(({ type }) => take(layoutOf(type) === 'int32' ? 1 : 2));
  const states = sink.states.map(() => take(2));
  return { width, keys, states };
}

export const BLOCK_BITS = 3;

/** The high bits of a hash choose a place, and the lowest ones a slot next to it. */
export function firstSlot(hash: number, mask: number): number {
  return ((hash >>> Math.clz32(mask)) + (hash & ((1 << BLOCK_BITS) - 1))) & mask;
}

/** Which share of the hashes a task keeps. */
export interface Partition {
  readonly index: number;
  readonly count: number;
}

/** Below this many groups a table grows in large steps: they cost little memory and spare it rehashing. */
const LARGE_TABLE = 1 << 15;

/** The groups of one task: a row of cells for each, found through open-addressed slots. The loop does the finding. */
export class GroupTable {
  count = 0;
  capacity = 0;
  cells: Float64Array;
  /** Pairs of a hash and a group plus one. At most half are taken. */
  slots: Int32Array;
  readonly isGrouped: boolean;
  readonly partition: Partition;
  readonly states: readonly StateStore[];
  readonly #layout: GroupLayout;
  readonly #allocator: PoolAllocator;
  readonly #keyBytes = new ByteWriter(64);
  readonly #hugeKeys = new Map<bigint, number>();

  constructor(sink: AggregateSink, partition: Partition, allocator: PoolAllocator, context: EvaluationContext) {
    this.partition = partition;
    this.#layout = groupLayout(sink);
    this.#allocator = allocator;
    this.isGrouped = sink.groups.length > 0;
    this.states = sink.states.map((state) => stateStoreOf(state, context));
    this.cells = new Float64Array(this.#layout.width);
    this.slots = new Int32Array(4);
    if (!this.isGrouped) this.count = 1;
  }

  /** The loop stops when it has filled the table, so this comes before each call. */
  makeRoom(): void {
    if (this.count < this.capacity || !this.isGrouped) return;
    this.capacity = Math.max(this.capacity * (this.capacity < LARGE_TABLE ? 8 : 2), 8);
    const cells = this.#allocator.float64(this.capacity * this.#layout.width);
    cells.set(this.cells);
    this.#allocator.release(this.cells);
    this.cells = cells;
    this.#rehash(this.capacity * 2);
  }

  #rehash(size: number): void {
    const old = this.slots;
    const slots = this.#allocator.int32(size * 2);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = firstSlot(old[from], size - 1);
      while (slots[slot * 2 + 1] !== 0) slot = (slot + 1) & (size - 1);
      slots[slot * 2] = old[from];
      slots[slot * 2 + 1] = old[from + 1];
    }
    this.#allocator.release(old);
    this.slots = slots;
  }

  /** A NULL is given as a span that starts at -1. */
  storeSpan(cell: number, bytes: Uint8Array, start: number, end: number): void {
    const keyBytes = this.#keyBytes;
    this.cells[cell] = start < 0 ? -1 : keyBytes.length;
    if (start >= 0) keyBytes.bytes(bytes, start, end);
    this.cells[cell + 1] = keyBytes.length;
  }

  holdsSpan(cell: number, bytes: Uint8Array, start: number, end: number): boolean {
    const from = this.cells[cell] | 0;
    if (from < 0 || start < 0) return from === start;
    return spansEqual(this.#keyBytes.buffer, from, this.cells[cell + 1] | 0, bytes, start, end);
  }

  /** The lanes of a key. A numeric that lanes cannot hold gets a number of its own, beside a lane that none has. */
  dataLane(value: Exact): number {
    return typeof value === 'number' || fitsLanes(value) ? Number(value) : Number.NEGATIVE_INFINITY;
  }

  restLane(value: Exact): number {
    if (typeof value === 'number' || fitsLanes(value)) return restLane(value);
    const id = this.#hugeKeys.get(value) ?? this.#hugeKeys.size;
    this.#hugeKeys.set(value, id);
    return id;
  }

  /** The result of one state for the groups from `start` up to `end`. */
  results(state: number, start: number, end: number, allocator: Allocator): Vector {
    const { cells } = this;
    const { width, states } = this.#layout;
    const store = this.states[state];
    const builder = new VectorBuilder(store.type, end - start);
    for (let group = start; group < end; group++) {
      const cell = group * width + states[state];
      store.finish(builder, group, cells[group * width] - cells[cell], cells[cell + 1]);
    }
    return builder.finish(allocator);
  }
}
