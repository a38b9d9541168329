import { ByteWriter } from '../../core/byte-writer.ts';
import { hashBytes } from '../../storage/hash.ts';
import { type Key, KeyFlag, type KeyList, uniqueKeys } from './keys.ts';

/** What is kept for each position: its key's hash and end, and the position before it in its bucket. */
const HASH = 0;
const END = 1;
const EARLIER = 2;
const FIELDS = 3;
const NONE = -1;
const FEWEST_POSITIONS = 4;

/** The keys of rows that have no run yet, in a chained hash table. It grows as they do. */
export class RecentKeys {
  length = 0;
  readonly #bytes = new ByteWriter(64);
  #entries = new Int32Array(FIELDS * FEWEST_POSITIONS);
  #flags = new Uint8Array(FEWEST_POSITIONS);
  /** The newest position of each bucket. There are two buckets to a position, so most misses end here. */
  #buckets = new Int32Array(2 * FEWEST_POSITIONS).fill(NONE);

  append({ length, bytes, offsets, flags }: KeyList): void {
    if (this.length + length > this.#flags.length) this.#grow(this.length + length);
    const shift = this.#bytes.length;
    this.#bytes.bytes(bytes, 0, offsets[length]);
    for (let row = 0; row < length; row++) {
      const position = this.length++;
      this.#entries[FIELDS * position + HASH] = hashBytes(bytes, offsets[row], offsets[row + 1]);
      this.#entries[FIELDS * position + END] = shift + offsets[row + 1];
      this.#flags[position] = flags[row];
      this.#link(position);
    }
  }

  /** Null for a row whose key cannot clash with another. */
  keysBetween(start: number, end: number): (Key | null)[] {
    const first = this.#startOf(start);
    const offsets = new Int32Array(end - start + 1).map((_, row) => this.#startOf(start + row) - first);
    const bytes = this.#bytes.buffer.subarray(first);
    return uniqueKeys({ length: end - start, bytes, offsets, flags: this.#flags.subarray(start, end) });
  }

  keyAt(position: number): Key | null {
    if (this.#flags[position] !== KeyFlag.Plain) return null;
    return this.#bytes.buffer.toString('latin1', this.#startOf(position), this.#startOf(position + 1));
  }

  /** Adds to `positions` those that have `key` and pass `wanted`, newest first, up to `most` of them. */
  find(key: Key, hash: number, wanted: (position: number) => boolean, most: number, positions: number[]): void {
    const entries = this.#entries;
    let found = 0;
    let at = this.#buckets[hash & (this.#buckets.length - 1)];
    for (; at !== NONE && found < most; at = entries[FIELDS * at + EARLIER]) {
      if (entries[FIELDS * at + HASH] !== hash || !wanted(at) || !this.#holds(at, key)) continue;
      positions.push(at);
      found++;
    }
  }

  #startOf(position: number): number {
    return position === 0 ? 0 : this.#entries[FIELDS * (position - 1) + END];
  }

  #holds(position: number, key: Key): boolean {
    const { buffer } = this.#bytes;
    const start = this.#startOf(position);
    if (this.#startOf(position + 1) - start !== key.length) return false;
    for (let index = 0; index < key.length; index++) if (buffer[start + index] !== key.charCodeAt(index)) return false;
    return true;
  }

  #link(position: number): void {
    // Nobody looks for a whole key that is flagged.
    if (this.#flags[position] !== KeyFlag.Plain) return;
    const bucket = this.#entries[FIELDS * position + HASH] & (this.#buckets.length - 1);
    this.#entries[FIELDS * position + EARLIER] = this.#buckets[bucket];
    this.#buckets[bucket] = position;
  }

  #grow(positions: number): void {
    const capacity = 2 ** Math.ceil(Math.log2(positions));
    const entries = new Int32Array(FIELDS * capacity);
    const flags = new Uint8Array(capacity);
    entries.set(this.#entries);
    flags.set(this.#flags);
    this.#entries = entries;
    this.#flags = flags;
    this.#buckets = new Int32Array(2 * capacity).fill(NONE);
    for (let position = 0; position < this.length; position++) this.#link(position);
  }
}
