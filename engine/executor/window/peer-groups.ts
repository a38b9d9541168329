import { codecOf } from '../../../core/types/codecs.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Window } from '../../plan/plan.ts';
import type { ReaderFor } from './frame-edges.ts';

/** About a millisecond of work. */
export const STEPS_PER_YIELD = 4096;

export function isTimeToYield(step: number): boolean {
  return (step + 1) % STEPS_PER_YIELD === 0;
}

/** Each list has one entry more than there are groups or partitions, which marks the end of the last. */
export interface PeerGroups {
  readonly rows: number;
  /** The first row of each group of peers. */
  readonly groupStarts: Int32Array;
  /** The first group of each partition. */
  readonly partitionStarts: Int32Array;
}

const NEW_GROUP = 1;
const NEW_PARTITION = 2;

export function* findPeerGroups(node: Window, rows: number, readerFor: ReaderFor): Generator<undefined, PeerGroups> {
  const changes = new Uint8Array(rows + 1);
  for (const key of node.orderBy) yield* markChanges(key.expr, readerFor, changes, NEW_GROUP);
  for (const key of node.partitionBy) yield* markChanges(key, readerFor, changes, NEW_PARTITION);
  changes[0] = NEW_PARTITION;
  changes[rows] = NEW_PARTITION;

  const groupStarts = new Int32Array(rows + 1);
  const partitionStarts = new Int32Array(rows + 1);
  for (let row = 0, groups = 0, partitions = 0; row <= rows; row++) {
    if (changes[row] === NEW_PARTITION) partitionStarts[partitions++] = groups;
    if (changes[row] !== 0) groupStarts[groups++] = row;
    if (isTimeToYield(row)) yield;
  }
  return { rows, groupStarts, partitionStarts };
}

function* markChanges(key: Expr, readerFor: ReaderFor, changes: Uint8Array, mark: number): Generator<undefined> {
  const rows = changes.length - 1;
  if (rows === 0) return;
  const read = readerFor(key);
  const codec = codecOf(key.type);
  let previous = read(0);
  for (let row = 1; row < rows; row++) {
    const value = read(row);
    if (value !== previous && (value === null || previous === null || codec.compare(value, previous) !== 0)) {
      changes[row] = mark;
    }
    previous = value;
    if (isTimeToYield(row)) yield;
  }
}
