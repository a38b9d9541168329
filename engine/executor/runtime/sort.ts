// A stable radix sort. Each key is read as a series of 32-bit words that order as the key does. A run of rows is sorted
// by one word, and each run of ties then by the next, so no comparator is called and later keys are rarely read.
import type { Allocator, Batch } from '../../../core/vectors/vector.ts';
import { type SortField, wordReaders } from './sort-words.ts';

const INSERTION_SORT_ROWS = 48;
const ROWS_PER_STEP = 1 << 15;

/** The batch's first `top` rows, in order. */
export function* sortedRows(
  batch: Batch,
  keys: readonly SortField[],
  top: number,
  allocator: Allocator,
): Generator<undefined, Int32Array> {
  const levels = [];
  for (const key of keys) levels.push(...(yield* wordReaders(batch, key)));
  const sorter = new WordSorter(batch.length, allocator);
  const { rows, words } = sorter;

  /** Runs of ties, as start, end, level and depth. */
  const pending = batch.length > 1 && levels.length > 0 ? [0, batch.length, 0, 0] : [];
  let work = 0;
  while (pending.length > 0) {
    const depth = pending.pop() as number;
    const level = pending.pop() as number;
    const end = pending.pop() as number;
    const start = pending.pop() as number;
    const { reader, flip } = levels[level];
    for (let at = start; at < end; at++) words[at] = reader.read(rows[at], depth) ^ flip;
    if (end - start <= INSERTION_SORT_ROWS) sorter.insertionSort(start, end);
    else yield* sorter.radixSort(start, end);

    for (let from = start, to = start + 1; from < end && from < top; from = to++) {
      while (to < end && words[to] === words[from]) to++;
      if (to - from === 1) continue;
      if (reader.continues(words[from] ^ flip, depth)) pending.push(from, to, level, depth + 1);
      else if (level + 1 < levels.length) pending.push(from, to, level + 1, 0);
    }
    work += end - start;
    if (work < ROWS_PER_STEP) continue;
    work = 0;
    yield;
  }
  return top < rows.length ? rows.subarray(0, top) : rows;
}

/** Sorts parts of `rows` by `words`, taken as unsigned. */
class WordSorter {
  readonly rows: Int32Array;
  readonly words: Int32Array;
  readonly #spareRows: Int32Array;
  readonly #spareWords: Int32Array;

  constructor(length: number, allocator: Allocator) {
    const spare = length > INSERTION_SORT_ROWS ? length : 0;
    this.rows = allocator.int32(length);
    this.words = allocator.int32(length);
    this.#spareRows = allocator.int32(spare);
    this.#spareWords = allocator.int32(spare);
    for (let row = 0; row < length; row++) this.rows[row] = row;
  }

  insertionSort(start: number, end: number): void {
    const { rows, words } = this;
    for (let next = start + 1; next < end; next++) {
      const row = rows[next];
      const word = words[next];
      let at = next;
      for (; at > start && words[at - 1] >>> 0 > word >>> 0; at--) {
        rows[at] = rows[at - 1];
        words[at] = words[at - 1];
      }
      rows[at] = row;
      words[at] = word;
    }
  }

  /** A byte at a time from the lowest, leaving out the bytes in which all words agree. */
  *radixSort(start: number, end: number): Generator<undefined, void> {
    const varying = varyingBits(this.words, start, end);
    for (let shift = 0; shift < 32; shift += 8) {
      if (((varying >>> shift) & 0xff) === 0) continue;
      this.#distribute(start, end, shift);
      if (end - start > ROWS_PER_STEP) yield;
    }
  }

  #distribute(start: number, end: number, shift: number): void {
    const { rows, words } = this;
    const spareRows = this.#spareRows;
    const spareWords = this.#spareWords;
    places.fill(0);
    for (let at = start; at < end; at++) places[(words[at] >>> shift) & 0xff]++;
    for (let digit = 0, place = start; digit < places.length; digit++) {
      const count = places[digit];
      places[digit] = place;
      place += count;
    }
    for (let at = start; at < end; at++) {
      const place = places[(words[at] >>> shift) & 0xff]++;
      spareRows[place] = rows[at];
      spareWords[place] = words[at];
    }
    rows.set(spareRows.subarray(start, end), start);
    words.set(spareWords.subarray(start, end), start);
  }
}

const places = new Int32Array(256);

/** None when the words are in order already. */
function varyingBits(words: Int32Array, start: number, end: number): number {
  let varying = 0;
  let inOrder = true;
  for (let at = start + 1; at < end; at++) {
    varying |= words[at] ^ words[start];
    if (words[at] >>> 0 < words[at - 1] >>> 0) inOrder = false;
  }
  return inOrder ? 0 : varying;
}
