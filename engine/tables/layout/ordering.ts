/** The jobs that put rows in the order of their table's layout. */

import { assert } from '../../../core/errors.ts';
import { concatBatches, rowRange, sliceBatch } from '../../../core/vectors/reshape.ts';
import type { Batch, Vector } from '../../../core/vectors/vector.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import type { Job } from '../../workers/job.ts';
import { readColumn } from '../jobs.ts';
import type { TableMorsel } from '../morsel.ts';
import { columnOf } from '../morsel-reader.ts';
import { sumOf } from '../rows/arrays.ts';
import type { Capacity } from '../rows/page.ts';
import type { Steps } from '../steps.ts';
import { ROWS_PER_STEP } from '../steps.ts';
import { fieldValues, layoutKeyOf, rowsInOrder } from './layout-key.ts';

/** Takes a batch of the key's columns. */
export const orderRowsJob: Job<{ readonly table: TableDefinition; readonly keys: Batch }, Int32Array> = {
  name: 'order rows',
  *run({ table, keys }) {
    yield yield* ordered(table, keys);
  },
};

interface DealOrder {
  readonly table: TableDefinition;
  readonly morsels: readonly TableMorsel[];
  /** Of an average row of each morsel. */
  readonly rowBytes: readonly number[];
  readonly size: Capacity;
}

/** The rows of one new segment. */
interface Hand {
  /** What it takes of each morsel, as positions in the morsel's source. */
  readonly positions: readonly Int32Array[];
  /** Its rows, as indexes into all of `positions` laid end to end. */
  readonly order: Int32Array;
}

/** Orders the rows of some morsels, and deals them out into segments. */
export const dealRowsJob: Job<DealOrder, Hand[]> = {
  name: 'deal rows',
  *run({ table, morsels, rowBytes, size }, { store }) {
    const vectors: Vector[] = [];
    for (const id of layoutKeyOf(table)?.columns ?? []) {
      vectors.push(readColumn(store, table, id, columnOf(table, id).type, morsels));
      yield;
    }
    const rows = yield* ordered(table, { length: sumOf(morsels, (morsel) => morsel.rows), vectors });
    const origins = originsOf(morsels);
    const hands: Hand[] = [];
    for (let start = 0, end = 0; start < rows.length; start = end) {
      for (let bytes = 0; end < rows.length && end - start < size.rows && bytes < size.bytes; end++) {
        bytes += rowBytes[origins.morsel[rows[end]]];
      }
      hands.push(hand(rows.subarray(start, end), origins, morsels.length));
      yield;
    }
    yield hands;
  },
};

function* ordered(table: TableDefinition, keys: Batch): Steps<Int32Array> {
  const key = layoutKeyOf(table);
  assert(key !== null, 'rows were ordered for a table with no layout');
  const pieces: Batch[] = [];
  for (let start = 0; start < keys.length; start += ROWS_PER_STEP) {
    pieces.push(fieldValues(key, sliceBatch(keys, start, Math.min(start + ROWS_PER_STEP, keys.length))));
    yield;
  }
  return yield* rowsInOrder(
    key,
    concatBatches(
      pieces,
      key.fields.map(({ expr }) => expr.type),
    ),
  );
}

interface Origins {
  readonly morsel: Int32Array;
  readonly position: Int32Array;
}

function originsOf(morsels: readonly TableMorsel[]): Origins {
  const length = sumOf(morsels, ({ rows }) => rows);
  const origins = { morsel: new Int32Array(length), position: new Int32Array(length) };
  let start = 0;
  for (const [index, { rows, chosen }] of morsels.entries()) {
    origins.morsel.fill(index, start, start + rows);
    origins.position.set(chosen ?? rowRange(0, rows), start);
    start += rows;
  }
  return origins;
}

function hand(rows: Int32Array, origins: Origins, morsels: number): Hand {
  const next = new Int32Array(morsels + 1);
  for (const row of rows) next[origins.morsel[row] + 1]++;
  for (let morsel = 1; morsel <= morsels; morsel++) next[morsel] += next[morsel - 1];
  const starts = next.slice();
  const order = rows.map((row) => next[origins.morsel[row]]++);
  const all = new Int32Array(rows.length);
  for (let index = 0; index < rows.length; index++) all[order[index]] = origins.position[rows[index]];
  return {
    order,
    positions: Array.from({ length: morsels }, (_, morsel) => all.slice(starts[morsel], starts[morsel + 1])),
  };
}
