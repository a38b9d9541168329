import { type Key, type KeyList, uniqueKeys } from './keys.ts';

/** The keys of rows that have no run yet. It grows as they do. */
export class RecentKeys {
  readonly #newest = new Map<Key, number>();
  /** For each position, the one before it that has the same key, or -1. */
  readonly #earlier: number[] = [];
  readonly #unique: (Key | null)[] = [];

  get length(): number {
    return this.#earlier.length;
  }

  append(keys: KeyList): void {
    // Nobody looks for a whole key that is flagged.
    for (const key of uniqueKeys(keys)) {
      this.#earlier.push(key === null ? -1 : (this.#newest.get(key) ?? -1));
      this.#unique.push(key);
      if (key !== null) this.#newest.set(key, this.length - 1);
    }
  }

  /** Null if the row's key cannot clash with another. */
  keyAt(position: number): Key | null {
    return this.#unique[position];
  }

  keysBetween(start: number, end: number): (Key | null)[] {
    return this.#unique.slice(start, end);
  }

  /** Adds to `positions` those that have `key` and pass `wanted`, newest first, up to `most` of them. */
  find(key: Key, wanted: (position: number) => boolean, most: number, positions: number[]): void {
    let found = 0;
    for (let at = this.#newest.get(key) ?? -1; at >= 0 && found < most; at = this.#earlier[at]) {
      if (!wanted(at)) continue;
      positions.push(at);
      found++;
    }
  }
}
