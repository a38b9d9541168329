import type { SqlType } from '../../../core/types/sql-type.ts';
import { batchOf } from '../../../core/vectors/builder.ts';
import type { Batch, Int32Vector } from '../../../core/vectors/vector.ts';
import type { JoinKey } from '../../plan/plan.ts';
import type { Job } from '../../workers/job.ts';
import type { MemoryOwner } from '../../workers/memory-pool.ts';
import { concatInSteps } from './concat-in-steps.ts';
import { type IntegerKeys, integerKeys, type KeySet, sparsestKeySet } from './key-set.ts';

/** The right side of a join: its rows by column, chained by key. It has no pointers, so every thread can probe it. */
export interface JoinTable {
  /** The rows, then one of NULLs if the join pads with it. The last vector holds the hashes. */
  readonly batch: Batch;
  readonly rows: number;
  /**
   * How a key finds its chain. `direct` is by its distance from `least`, so that a chain has only that key; `unique`
   * is the same with no chain longer than one row. `hashed` is by the high bits of the hash.
   */
  readonly lookup: 'unique' | 'direct' | 'hashed';
  readonly least: number;
  /** Both hold a row plus one, so that the zeros of new memory end a chain. */
  readonly heads: Int32Array;
  readonly next: Int32Array;
  readonly keySet: KeySet | null;
  readonly hasNullKey: boolean;
  /** The rows in an average chain. */
  readonly fanOut: number;
  /** For a join that emits right rows by whether they met a match: 1 for each that did. */
  readonly matched?: Uint8Array;
}

export interface JoinTableShape {
  readonly types: readonly SqlType[];
  readonly keys: readonly { readonly field: number; readonly nulls: JoinKey['nulls'] }[];
  readonly padsWithNulls: boolean;
}

interface BuildInput extends JoinTableShape {
  readonly batches: readonly Batch[];
  readonly memory: MemoryOwner;
}

const ROWS_PER_STEP = 1 << 16;
/** Indexing by key pays while the heads are at most this many for each row. */
const SPARSEST_DIRECT = 32;
const LARGEST_DIRECT = 1 << 25;

export const buildJoinTable: Job<BuildInput, JoinTable> = {
  name: 'buildJoinTable',
  *run(input, thread) {
    const allocator = thread.memory.allocator(input.memory);
    const padding = input.padsWithNulls ? [batchOf(input.types, [input.types.map(() => null)])] : [];
    const batch = yield* concatInSteps([...input.batches, ...padding], input.types, allocator);
    const rows = batch.length - padding.length;
    const skipped = rowsWithNullKey(batch, rows, input.keys);
    const keys = input.keys.map(({ field, nulls }) =>
      nulls === 'match' ? null : integerKeys(batch.vectors[field], input.types[field], rows, skipped),
    );
    const keySet = sparsestKeySet(keys, rows, skipped, allocator);
    yield undefined;
    const buckets = directBuckets(keys, rows) ?? hashedBuckets(batch, rows);
    const heads = allocator.int32(buckets.count);
    const next = allocator.int32(rows);
    let chains = 0;
    // Backwards, so that each chain keeps the order of the input.
    for (let end = rows; end > 0; end -= ROWS_PER_STEP) {
      chains += link(buckets, skipped, heads, next, Math.max(end - ROWS_PER_STEP, 0), end);
      yield undefined;
    }
    const lookup = buckets.shift > 0 ? 'hashed' : chains === rows ? 'unique' : 'direct';
    const fanOut = rows / Math.max(chains, 1);
    yield { batch, rows, lookup, least: buckets.least, heads, next, keySet, hasNullKey: skipped !== null, fanOut };
  },
};

/** A row's bucket is `(values[row] - least) >>> shift`. With no `values`, all rows share one. */
interface Buckets {
  readonly values: Int32Array | Float64Array | null;
  readonly least: number;
  readonly shift: number;
  readonly count: number;
}

function rowsWithNullKey(batch: Batch, rows: number, keys: JoinTableShape['keys']): Uint8Array | null {
  let skipped: Uint8Array | null = null;
  for (const key of keys) {
    const { nulls } = batch.vectors[key.field];
    if (nulls === null || key.nulls === 'match') continue;
    for (let row = 0; row < rows; row++) {
      if (nulls[row] === 0) continue;
      skipped ??= new Uint8Array(rows);
      skipped[row] = 1;
    }
  }
  return skipped;
}

function directBuckets(keys: readonly (IntegerKeys | null)[], rows: number): Buckets | null {
  if (keys.length === 0) return { values: null, least: 0, shift: 0, count: 1 };
  const [key] = keys;
  if (keys.length > 1 || key === null || key.size > Math.min(rows * SPARSEST_DIRECT, LARGEST_DIRECT)) return null;
  return { values: key.values, least: key.least, shift: 0, count: key.size };
}

/** A small table gets many more buckets than rows: they stay in cache, and a miss then rarely meets a chain. */
function hashedBuckets(batch: Batch, rows: number): Buckets {
  const wanted = Math.max(rows * 2, Math.min(rows * 16, 1 << 16), 2);
  const shift = Math.clz32(wanted - 1);
  return { values: (batch.vectors.at(-1) as Int32Vector).data, least: 0, shift, count: 2 ** (32 - shift) };
}

/** Returns how many chains it began. */
function link(
  buckets: Buckets,
  skipped: Uint8Array | null,
  heads: Int32Array,
  next: Int32Array,
  start: number,
  end: number,
): number {
  const { values, least, shift } = buckets;
  let chains = 0;
  for (let row = end - 1; row >= start; row--) {
    if (skipped !== null && skipped[row] !== 0) continue;
    const bucket = values === null ? 0 : (values[row] - least) >>> shift;
    if (heads[bucket] === 0) chains++;
    next[row] = heads[bucket];
    heads[bucket] = row + 1;
  }
  return chains;
}
