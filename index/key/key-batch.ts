import { hashKey, type Key } from './keys.ts';
import type { RunBounds } from './run.ts';

/** The different keys of some rows, sorted, so that they can be looked up together. */
export class KeyBatch {
  readonly keys: readonly Key[];
  /** For each row, the index of its key, or -1 if it has none. */
  readonly keyOfRow: Int32Array;
  #hashes: Int32Array | null = null;

  constructor(rows: readonly (Key | null)[]) {
    const order: number[] = [];
    for (let row = 0; row < rows.length; row++) if (rows[row] !== null) order.push(row);
    const present = rows as readonly Key[];
    order.sort((a, b) => (present[a] < present[b] ? -1 : 1));
    const keys: Key[] = [];
    this.keyOfRow = new Int32Array(rows.length).fill(-1);
    for (const row of order) {
      if (keys.length === 0 || keys[keys.length - 1] !== present[row]) keys.push(present[row]);
      this.keyOfRow[row] = keys.length - 1;
    }
    this.keys = keys;
  }

  get hashes(): Int32Array {
    if (this.#hashes === null) {
      this.#hashes = new Int32Array(this.keys.length);
      for (let key = 0; key < this.keys.length; key++) this.#hashes[key] = hashKey(this.keys[key]);
    }
    return this.#hashes;
  }

  /** The stretch of `keys` that a run may hold. */
  within({ min, max }: RunBounds): { start: number; end: number } {
    return {
      start: this.#countWhile((key) => key < min),
      end: this.#countWhile((key) => key <= max || key.startsWith(max)),
    };
  }

  #countWhile(test: (key: Key) => boolean): number {
    let low = 0;
    for (let high = this.keys.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (test(this.keys[middle])) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
