/**
 * The keys of one segment, sorted. Numbers are little-endian.
 *
 *     filter words: i32 | groups: i32 | end: i32 | Bloom filter | each group's offset: i32 | entries
 *     entry: bytes shared with the key before: varint | other bytes: varint | those bytes | position: u16
 *
 * The first entry of a group shares nothing, so a search can start there. A position's top bit marks a key with a NULL.
 */
import { ByteWriter } from '../../core/byte-writer.ts';
import { hashBytes, mix } from '../../storage/hash.ts';
import { writeVarint } from '../../storage/record-codec.ts';
import type { KeyRuler } from './key-ruler.ts';
import { type Key, KeyFlag, type KeyList, type KeyRange, keyAt } from './keys.ts';

const HEADER_BYTES = 12;
const GROUP_ENTRIES = 16;
const KEYS_PER_FILTER_WORD = 2;
const HAS_NULL = 0x8000;
const BOUND_BYTES = 64;
const MOST_GUESSES = 5;

/** The beginnings of the first and last keys. */
export interface RunBounds {
  readonly min: Key;
  readonly max: Key;
}

export function mayOverlap({ min, max }: RunBounds, { low, high }: KeyRange): boolean {
  return high > min && (low <= max || (max.length === BOUND_BYTES && low.startsWith(max)));
}

export function buildRun(keys: KeyList): { content: Uint8Array; bounds: RunBounds | null } {
  const { bytes, offsets, flags } = keys;
  const order = sortedRows(keys);
  const filter = new Int32Array(Math.ceil((order.length + 1) / KEYS_PER_FILTER_WORD));
  const groups = new Int32Array(Math.ceil(order.length / GROUP_ENTRIES));
  const out = new ByteWriter(HEADER_BYTES + filter.byteLength + groups.byteLength + 8 * order.length);
  out.length = HEADER_BYTES + filter.byteLength + groups.byteLength;
  order.forEach((row, entry) => {
    const hash = hashBytes(bytes, offsets[row], offsets[row + 1]);
    filter[filterWord(hash, filter.length)] |= filterBits(hash);
    if (entry % GROUP_ENTRIES === 0) groups[entry / GROUP_ENTRIES] = out.length;
    const shared = entry % GROUP_ENTRIES === 0 ? 0 : sharedBytes(keys, order[entry - 1], row);
    writeVarint(shared, out);
    writeVarint(offsets[row + 1] - offsets[row] - shared, out);
    out.bytes(bytes, offsets[row] + shared, offsets[row + 1]);
    out.byte(row);
    out.byte((flags[row] === KeyFlag.HasNull ? row | HAS_NULL : row) >> 8);
  });
  const content = new Uint8Array(out.view());
  const words = new Int32Array(content.buffer, 0, HEADER_BYTES / 4 + filter.length + groups.length);
  words.set([filter.length, groups.length, content.length]);
  words.set(filter, HEADER_BYTES / 4);
  words.set(groups, HEADER_BYTES / 4 + filter.length);
  const bound = (entry: number) => keyAt(keys, order[entry]).slice(0, BOUND_BYTES);
  return { content, bounds: order.length === 0 ? null : { min: bound(0), max: bound(order.length - 1) } };
}

function sortedRows(keys: KeyList): number[] {
  const { bytes, offsets } = keys;
  const rows: number[] = [];
  for (let row = 0; row < keys.length; row++) if (keys.flags[row] !== KeyFlag.Omitted) rows.push(row);
  // Keys are never prefixes of one another, so two that differ do so at a byte that both have.
  return rows.sort((a, b) => {
    const shared = sharedBytes(keys, a, b);
    return offsets[a] + shared === offsets[a + 1] ? 0 : bytes[offsets[a] + shared] - bytes[offsets[b] + shared];
  });
}

function sharedBytes({ bytes, offsets }: KeyList, rowA: number, rowB: number): number {
  const a = offsets[rowA];
  const b = offsets[rowB];
  const most = Math.min(offsets[rowA + 1] - a, offsets[rowB + 1] - b);
  let shared = 0;
  while (shared < most && bytes[a + shared] === bytes[b + shared]) shared++;
  return shared;
}

/** All the bits of a key lie in one word, so that a test is one read. */
function filterWord(hash: number, words: number): number {
  return (hash >>> 1) % words;
}

function filterBits(hash: number): number {
  const bits = mix(hash + 1);
  return (1 << bits) | (1 << (bits >> 5)) | (1 << (bits >> 10)) | (1 << (bits >> 15)) | (1 << (bits >> 20));
}

/** Where a run lies: a blob, or memory. */
export interface RunBytes {
  uint8(offset: number): number;
  int32(offset: number): number;
}

export function inMemory(content: Uint8Array): RunBytes {
  const words = new Int32Array(content.buffer, content.byteOffset, content.length >> 2);
  return { uint8: (offset) => content[offset], int32: (offset) => words[offset >> 2] };
}

export function mayHold(run: RunBytes, hash: number): boolean {
  const bits = filterBits(hash);
  return (run.int32(HEADER_BYTES + 4 * filterWord(hash, run.int32(0))) & bits) === bits;
}

/** Walks a run in order. It starts before the first entry. */
export class RunCursor {
  key = Buffer.allocUnsafe(32);
  keyLength = 0;
  position = 0;
  hasNull = false;
  readonly #run: RunBytes;
  readonly #filterWords: number;
  readonly #groups: number;
  readonly #end: number;
  #offset: number;

  constructor(run: RunBytes) {
    this.#run = run;
    this.#filterWords = run.int32(0);
    this.#groups = run.int32(4);
    this.#end = run.int32(8);
    this.#offset = HEADER_BYTES + 4 * (this.#filterWords + this.#groups);
  }

  get aboutSize(): number {
    return this.#groups * GROUP_ENTRIES;
  }

  mayHold(hash: number): boolean {
    const bits = filterBits(hash);
    return (this.#run.int32(HEADER_BYTES + 4 * filterWord(hash, this.#filterWords)) & bits) === bits;
  }

  /** The positions of the keys in `range`, or null if there are more than `most`. */
  find(range: KeyRange, most: number): number[] | null {
    const positions: number[] = [];
    if (this.#groups === 0) return positions;
    const first = this.#groupBefore(range.low);
    if (range.hash === null && (this.#groupBefore(range.high) - first - 1) * GROUP_ENTRIES > most) return null;
    this.#enter(first);
    while (this.next() && this.#compare(range.high) < 0) {
      if (this.#compare(range.low) >= 0 && positions.push(this.position) > most) return null;
    }
    return positions;
  }

  /** Adds the positions that have `key` and pass `wanted`. */
  findKey(key: Key, ruler: KeyRuler, wanted: (position: number) => boolean, positions: number[]): void {
    if (this.#groups === 0) return;
    this.#enter(this.#guessGroupBefore(key, ruler));
    while (this.next()) {
      const order = this.#compare(key);
      if (order > 0) return;
      if (order === 0 && wanted(this.position)) positions.push(this.position);
    }
  }

  next(): boolean {
    if (this.#offset === this.#end) return false;
    const run = this.#run;
    const shared = this.#varint();
    this.keyLength = shared + this.#varint();
    if (this.keyLength > this.key.length) this.key = Buffer.concat([this.key], 2 * this.keyLength);
    for (let index = shared; index < this.keyLength; index++) this.key[index] = run.uint8(this.#offset++);
    const word = run.uint8(this.#offset++) | (run.uint8(this.#offset++) << 8);
    this.position = word & ~HAS_NULL;
    this.hasNull = word >= HAS_NULL;
    return true;
  }

  /** Ids and hashes are spread evenly, so a key's value says about where it lies. Other keys cost a few looks more. */
  #guessGroupBefore(key: Key, ruler: KeyRuler): number {
    const sought = ruler.placeOfKey(key);
    let low = 0;
    let high = this.#groups - 1;
    let lowPlace = ruler.first;
    let highPlace = ruler.last;
    for (let guesses = 0; guesses < MOST_GUESSES && low < high && lowPlace < highPlace; guesses++) {
      const guess = low + Math.floor(((sought - lowPlace) / (highPlace - lowPlace)) * (high + 1 - low));
      const group = Math.max(low + 1, Math.min(guess, high));
      this.#enter(group);
      this.next();
      if (this.#compare(key) < 0) {
        low = group;
        lowPlace = ruler.placeOfBytes(this.key, this.keyLength);
      } else {
        high = group - 1;
        highPlace = ruler.placeOfBytes(this.key, this.keyLength);
      }
    }
    return this.#groupBefore(key, low, high);
  }

  /** The last group that starts before `key`, or else the first. */
  #groupBefore(key: Key, from = 0, to = this.#groups - 1): number {
    let low = from;
    for (let high = to; low < high; ) {
      const middle = (low + high + 1) >> 1;
      this.#enter(middle);
      this.next();
      if (this.#compare(key) < 0) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  #enter(group: number): void {
    this.#offset = this.#run.int32(HEADER_BYTES + 4 * (this.#filterWords + group));
  }

  #compare(key: Key): number {
    for (let index = 0; index < this.keyLength && index < key.length; index++) {
      const difference = this.key[index] - key.charCodeAt(index);
      if (difference !== 0) return difference;
    }
    return this.keyLength - key.length;
  }

  #varint(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.#run.uint8(this.#offset++);
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }
}
