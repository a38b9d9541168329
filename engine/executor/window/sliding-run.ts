import type { Accumulator } from '../../functions/declaration.ts';
import { STEPS_PER_YIELD } from './peer-groups.ts';

/** The rows that an aggregate takes in, numbered from 0. */
export interface Feed {
  create(): Accumulator;
  add(state: Accumulator, item: number): void;
}

const BLOCK = 16;

/**
 * The aggregate of a run of items whose ends only move forward. Nothing is ever subtracted, so it also serves `min`,
 * and a large float that has left the frame leaves no rounding error behind.
 *
 * The run is split at a pivot. One state holds all that follows the pivot, and grows with the run. Before the pivot
 * there is a state for every 16th item, holding all from there to the pivot. When the start passes the pivot, the pivot
 * moves to the end and those states are made anew, so each item is added a constant number of times.
 */
export class SlidingRun {
  readonly #feed: Feed;
  #start = 0;
  #pivot = 0;
  #end = 0;
  #tail: Accumulator;
  /** Entry i holds the last `(i + 1) * BLOCK` items before the pivot. */
  #suffixes: Accumulator[] = [];

  constructor(feed: Feed) {
    this.#feed = feed;
    this.#tail = feed.create();
  }

  /** Does a bounded amount of work. False means that it must be called again. */
  moveTo(start: number, end: number): boolean {
    this.#start = start;
    if (start > this.#pivot) this.#restart(start, end);
    for (let steps = 0; this.#end < end || this.#suffixes.length < this.#blocksBeforePivot(); ) {
      if (steps >= STEPS_PER_YIELD) return false;
      steps += this.#end < end ? this.#growTail() : this.#addSuffix();
    }
    return true;
  }

  /** A run with nothing to build on, such as a new partition, may never slide: it needs only the tail. */
  #restart(start: number, end: number): void {
    const slides = start < this.#end && this.#tail.merge !== undefined;
    this.#pivot = slides ? end : start;
    this.#end = this.#pivot;
    this.#tail = this.#feed.create();
    this.#suffixes = [];
  }

  #blocksBeforePivot(): number {
    return Math.floor((this.#pivot - this.#start) / BLOCK);
  }

  #growTail(): number {
    this.#feed.add(this.#tail, this.#end++);
    return 1;
  }

  #addSuffix(): number {
    const state = this.#feed.create();
    const end = this.#pivot - this.#suffixes.length * BLOCK;
    this.#addItems(state, end - BLOCK, end);
    const later = this.#suffixes.at(-1);
    if (later) state.merge?.(later);
    this.#suffixes.push(state);
    return BLOCK;
  }

  #addItems(state: Accumulator, start: number, end: number): void {
    for (let item = start; item < end; item++) this.#feed.add(state, item);
  }

  /** The state of the whole run, for reading only. */
  state(): Accumulator {
    if (this.#start === this.#pivot) return this.#tail;
    const state = this.#feed.create();
    this.addTo(state);
    return state;
  }

  addTo(state: Accumulator): void {
    // A short run is added in order, so that a sum of floats rounds as it does in PostgreSQL.
    if (state.merge === undefined || this.#end - this.#start <= BLOCK) {
      this.#addItems(state, this.#start, this.#end);
      return;
    }
    const blocks = this.#blocksBeforePivot();
    this.#addItems(state, this.#start, this.#pivot - blocks * BLOCK);
    if (blocks > 0) state.merge(this.#suffixes[blocks - 1]);
    state.merge(this.#tail);
  }
}
