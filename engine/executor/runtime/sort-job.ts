import { gather, gatherBatch, rowRange } from '../../../core/vectors/reshape.ts';
import { type Batch, heap, type Vector } from '../../../core/vectors/vector.ts';
import type { CallSettings } from '../../functions/declaration.ts';
import type { Job } from '../../workers/job.ts';
import type { MemoryOwner } from '../../workers/memory-pool.ts';
import type { Sorting } from '../operator.ts';
import { computeWindow } from '../window/compute-window.ts';
import { concatInSteps } from './concat-in-steps.ts';
import { sortedRows } from './sort.ts';

export interface SortTask extends Pick<Sorting, 'types' | 'keys' | 'width' | 'window'> {
  readonly batches: readonly Batch[];
  readonly top: number;
  readonly settings: CallSettings;
  /** Where the sorted batches go. Null is the heap. */
  readonly memory: MemoryOwner | null;
}

const OUTPUT_ROWS = 1 << 14;

export const sortBatches: Job<SortTask, Batch> = {
  name: 'sortBatches',
  *run({ batches, types, keys, width, window, top, settings, memory }, thread) {
    const scratch = thread.memory.allocator(thread.scratch);
    const allocator = memory === null ? heap : thread.memory.allocator(memory);
    const all = batches.length === 1 ? batches[0] : yield* concatInSteps(batches, types, scratch);
    const rows = yield* sortedRows(all, keys, top, scratch);
    let computed: Vector[] = [];
    if (window !== null) {
      const vectors = window.inputs.map((field) => gather(all.vectors[field], rows, scratch));
      computed = yield* computeWindow(window.node, { length: rows.length, vectors }, settings);
    }
    const emitted = { length: all.length, vectors: all.vectors.slice(0, width) };
    for (let start = 0; start < rows.length; start += OUTPUT_ROWS) {
      const end = Math.min(start + OUTPUT_ROWS, rows.length);
      const { length, vectors } = gatherBatch(emitted, rows.subarray(start, end), allocator);
      yield {
        length,
        vectors: [...vectors, ...computed.map((vector) => gather(vector, rowRange(start, end), allocator))],
      };
    }
  },
};
