import { batchBytes } from '../../../core/vectors/read.ts';
import { concat, copyBatch, gatherBatch, pickFields } from '../../../core/vectors/reshape.ts';
import type { Batch, Vector } from '../../../core/vectors/vector.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import type { JobRunner } from '../../workers/job.ts';
import { sliceIsOver, yieldThread } from '../../workers/time-slice.ts';
import { columnOf, withoutDictionaries } from '../morsel-reader.ts';
import { MOST_PART_ROWS } from '../rows/part.ts';
import { layoutKeyOf } from './layout-key.ts';
import { orderRowsJob } from './ordering.ts';

/** A run of a load: as much as is ordered at once. Merges join the runs later. */
const RUN = { rows: 8 * MOST_PART_ROWS, bytes: 16 << 20 };

/** Fewer rows go to the row store, and are ordered when that is merged. */
const FEWEST_ORDERED = 4096;

/** Holds back the rows that a statement inserts into a table with a layout, and hands them on in its order. */
export class LoadBuffer {
  readonly table: TableDefinition;
  #batches: Batch[] = [];
  #rows = 0;
  #bytes = 0;

  constructor(table: TableDefinition) {
    this.table = table;
  }

  get isFull(): boolean {
    return this.#rows >= RUN.rows || this.#bytes >= RUN.bytes;
  }

  add(batch: Batch): void {
    const copy = copyBatch(withoutDictionaries(batch));
    this.#batches.push(copy);
    this.#rows += copy.length;
    this.#bytes += batchBytes(copy);
  }

  async *drain(jobs: JobRunner, signal: AbortSignal): AsyncGenerator<Batch, void> {
    const { table } = this;
    const [batches, length] = [this.#batches, this.#rows];
    [this.#batches, this.#rows, this.#bytes] = [[], 0, 0];
    if (length < FEWEST_ORDERED) return yield* batches;
    const vectors: Vector[] = [];
    for (const [field, { type }] of table.columns.entries()) {
      vectors.push(
        concat(
          batches.map((batch) => batch.vectors[field]),
          type,
        ),
      );
      if (sliceIsOver()) await yieldThread();
    }
    const fields = (layoutKeyOf(table)?.columns ?? []).map((id) => table.columns.indexOf(columnOf(table, id)));
    const order = await jobs.run(
      orderRowsJob,
      { table, keys: pickFields({ length, vectors }, fields) },
      'worker',
      signal,
    );
    for (let start = 0; start < length; start += FEWEST_ORDERED) {
      yield gatherBatch({ length, vectors }, order.subarray(start, start + FEWEST_ORDERED));
      if (sliceIsOver()) await yieldThread();
    }
  }
}
