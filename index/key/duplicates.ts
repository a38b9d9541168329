import { copyBytes } from '../../core/byte-writer.ts';
import { hashBytes } from '../../storage/hash.ts';
import { exactly, type Key } from './keys.ts';
import type { RunCursor } from './run.ts';

export interface CheckedRun {
  readonly cursor: RunCursor;
  /** 1 for each position to pass over. */
  readonly dead: Uint8Array | null;
  /** Holds keys that are being added. Duplicates among the other runs are of no interest. */
  readonly isNew: boolean;
}

const KEYS_PER_STEP = 2048;
/** A filter answers about this many times in the time that it takes to merge one key. */
const TESTS_PER_MERGED_KEY = 4;

/**
 * The keys of new runs that occur more than once, by merging the runs. When the new keys are few, the old runs are
 * asked about each and not read through. It yields `undefined` at each chance to pause.
 */
export function* findDuplicates(runs: readonly CheckedRun[]): Generator<Key | undefined, void, void> {
  const old = runs.filter((run) => !run.isNew);
  const fresh = runs.filter((run) => run.isNew);
  const asked = countKeys(fresh) * old.length < TESTS_PER_MERGED_KEY * countKeys(old) ? old : [];
  const heap = (asked === old ? fresh : runs).filter(advance).sort(compare);
  const last = { key: Buffer.alloc(0), keyLength: -1, isNew: false };
  for (let step = 1; heap.length > 0; step++) {
    const top = heap[0];
    const { key, keyLength } = top.cursor;
    const repeated = compareKeys(last, top.cursor) === 0;
    if ((repeated && (last.isNew || top.isNew)) || holds(asked, key, keyLength)) {
      yield key.toString('latin1', 0, keyLength);
    }
    if (last.key.length < keyLength) last.key = Buffer.alloc(2 * keyLength);
    last.keyLength = copyBytes(key, 0, keyLength, last.key, 0);
    last.isNew = top.isNew || (repeated && last.isNew);
    if (!advance(top)) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    }
    siftDown(heap);
    if (step % KEYS_PER_STEP === 0) yield;
  }
}

function countKeys(runs: readonly CheckedRun[]): number {
  return runs.reduce((total, run) => total + run.cursor.aboutSize, 0);
}

function advance({ cursor, dead }: CheckedRun): boolean {
  while (cursor.next()) if (!cursor.hasNull && dead?.[cursor.position] !== 1) return true;
  return false;
}

function holds(runs: readonly CheckedRun[], key: Buffer, keyLength: number): boolean {
  if (runs.length === 0) return false;
  const hash = hashBytes(key, 0, keyLength);
  return runs.some(
    ({ cursor, dead }) =>
      cursor.mayHold(hash) &&
      cursor.find(exactly(key.toString('latin1', 0, keyLength)), Infinity)?.some((position) => dead?.[position] !== 1),
  );
}

type KeyBytes = Pick<RunCursor, 'key' | 'keyLength'>;

function compareKeys(a: KeyBytes, b: KeyBytes): number {
  for (let index = 0; index < a.keyLength && index < b.keyLength; index++) {
    const difference = a.key[index] - b.key[index];
    if (difference !== 0) return difference;
  }
  return a.keyLength - b.keyLength;
}

function compare(a: CheckedRun, b: CheckedRun): number {
  return compareKeys(a.cursor, b.cursor);
}

function siftDown(heap: CheckedRun[]): void {
  for (let parent = 0, child = 1; child < heap.length; parent = child, child = 2 * parent + 1) {
    if (child + 1 < heap.length && compare(heap[child + 1], heap[child]) < 0) child++;
    const sinking = heap[parent];
    if (compare(sinking, heap[child]) <= 0) return;
    heap[parent] = heap[child];
    heap[child] = sinking;
  }
}
