import { gatherBatch } from '../../../core/vectors/reshape.ts';
import { type Allocator, type Batch, heap } from '../../../core/vectors/vector.ts';
import type { StoredColumnId, TableDefinition } from '../../catalog/definitions.ts';
import type { TableMorsel } from '../../tables/morsel.ts';
import { MorselReader } from '../../tables/morsel-reader.ts';
import type { Job, JobSteps, ThreadResources } from '../../workers/job.ts';
import type { MemoryOwner } from '../../workers/memory-pool.ts';
import { evaluateConstant } from '../evaluate.ts';
import type { AggregateSink, Pipeline } from '../pipeline.ts';
import type { EvaluationContext } from './frame.ts';
import { GroupTable, type Partition } from './group-table.ts';
import type { JoinTable } from './join-table.ts';
import { Runner } from './runner.ts';
import { sortedRows } from './sort.ts';
import type { SortField } from './sort-words.ts';

/** The most rows in one batch between operators, and in one task of a stream. */
export const BATCH_ROWS = 1 << 15;
const BATCH_BYTES = 8 << 20;

export interface Rows {
  readonly batch: Batch;
  readonly dead: Uint8Array | null;
}

/** A piece of a pipeline's input, small enough to share out. */
export type Morsel = Rows | { readonly stored: TableMorsel };

export function rowsIn(morsel: Morsel): number {
  return 'stored' in morsel ? morsel.stored.rows : morsel.batch.length;
}

/** What the reader of a stream of rows has use for. */
export interface Demand {
  /** Where the batches go if it will keep them all. Null is the heap. */
  readonly memory: MemoryOwner | null;
  /** It stops after this many rows, */
  readonly rows: number;
  /** taken in this order, if there is one. */
  readonly order?: readonly SortField[];
}

/** All that one thread needs for its share of a pipeline. */
export interface PipelineTask {
  readonly pipeline: Pipeline;
  readonly table: { readonly definition: TableDefinition; readonly stored: readonly StoredColumnId[] } | null;
  readonly morsels: readonly Morsel[];
  /** When tasks share the morsels, the next one that nobody has taken. */
  readonly cursor: Int32Array | null;
  readonly tables: readonly JoinTable[];
  readonly context: EvaluationContext;
  readonly demand: Demand;
  readonly partition: Partition;
  /** The most rows that one call of the loop takes. */
  readonly stepRows: number;
  /** The statement's shared counters, for EXPLAIN ANALYZE. */
  readonly counters: BigInt64Array | null;
}

export const runPipeline: Job<PipelineTask, Batch> = {
  name: 'runPipeline',
  *run(task, thread) {
    const { sink } = task.pipeline;
    const counts = task.counters && new Float64Array(task.counters.length);
    const allocator = task.demand.memory === null ? heap : thread.memory.allocator(task.demand.memory);
    try {
      if (sink.kind === 'collect') yield* collectRows(task, thread, counts, allocator);
      else yield* aggregateRows(task, sink, thread, counts, allocator);
    } finally {
      counts?.forEach((count, index) => {
        Atomics.add(task.counters as BigInt64Array, index, BigInt(count));
      });
    }
  },
};

function* inputsOf({ table, morsels, cursor }: PipelineTask, thread: ThreadResources): Generator<Rows, void> {
  const reader = table && new MorselReader(thread.store, table.definition, table.stored);
  const nextAfter = (index: number) => (cursor === null ? index + 1 : Atomics.add(cursor, 0, 1));
  try {
    for (let index = nextAfter(-1); index < morsels.length; index = nextAfter(index)) {
      const morsel = morsels[index];
      yield 'stored' in morsel ? (reader as MorselReader).read(morsel.stored) : morsel;
    }
  } finally {
    reader?.close();
  }
}

const RECENT_PIPELINES = 256;
const recentPipelines = new Map<number, Pipeline>();

function runnerOf(task: PipelineTask, groups: GroupTable | null, counts: Float64Array | null): Runner {
  // Each task brings a worker a new copy of its pipeline, but compiled loops are kept with the first.
  const pipeline = recentPipelines.get(task.pipeline.id) ?? task.pipeline;
  recentPipelines.set(pipeline.id, pipeline);
  if (recentPipelines.size > RECENT_PIPELINES) recentPipelines.delete(recentPipelines.keys().next().value as number);
  return new Runner(pipeline, { context: task.context, tables: task.tables, groups, counts }, evaluateConstant);
}

/** Sizes the calls of a loop to about a millisecond each, whatever a row costs. */
class Pace {
  rows: number;
  readonly #most: number;

  constructor(first: number, most: number) {
    this.rows = Math.max(1, Math.min(first, most));
    this.#most = most;
  }

  *step(runner: Runner): JobSteps<never> {
    const start = performance.now();
    const waits = runner.advance(this.rows);
    if (waits !== undefined) yield* waits;
    const elapsed = performance.now() - start;
    if (elapsed < 0.5) this.rows = Math.min(this.rows * 4, this.#most);
    else if (elapsed > 2) this.rows = Math.ceil(this.rows / 2);
    if (!runner.finished) yield;
  }
}

const FIRST_STEP_ROWS = 64;

function* collectRows(
  task: PipelineTask,
  thread: ThreadResources,
  counts: Float64Array | null,
  allocator: Allocator,
): JobSteps<Batch> {
  const { order, rows } = task.demand;
  const runner = runnerOf(task, null, counts);
  const { collector } = runner;
  let wanted = order === undefined ? rows : Number.POSITIVE_INFINITY;
  const pace = new Pace(Math.min(wanted, FIRST_STEP_ROWS), task.stepRows);
  for (const { batch, dead } of inputsOf(task, thread)) {
    runner.begin(batch, dead);
    while (!runner.finished && wanted > 0) {
      yield* pace.step(runner);
      const isFull = collector.length >= Math.min(wanted, BATCH_ROWS) || collector.byteLength >= BATCH_BYTES;
      if (collector.length === 0 || !(isFull || runner.finished)) continue;
      wanted -= collector.length;
      if (order === undefined || collector.length <= rows) {
        yield runner.take(allocator);
      } else {
        const all = runner.take(heap);
        yield gatherBatch(all, yield* sortedRows(all, order, rows, heap), allocator);
      }
    }
    if (wanted <= 0) return;
    yield;
  }
}

function* aggregateRows(
  task: PipelineTask,
  sink: AggregateSink,
  thread: ThreadResources,
  counts: Float64Array | null,
  allocator: Allocator,
): JobSteps<Batch> {
  const scratch = thread.memory.newOwner();
  try {
    const groups = new GroupTable(sink, task.partition, thread.memory.allocator(scratch), task.context);
    const runner = runnerOf(task, groups, counts);
    const pace = new Pace(FIRST_STEP_ROWS, task.stepRows);
    const keys: Batch[] = sink.groups.length === 0 ? [{ length: 1, vectors: [] }] : [];
    for (const { batch, dead } of inputsOf(task, thread)) {
      runner.begin(batch, dead);
      while (!runner.finished) {
        yield* pace.step(runner);
        const waiting = runner.collector.length;
        if (waiting >= BATCH_ROWS || (waiting > 0 && runner.finished)) keys.push(runner.take(allocator));
      }
      yield;
    }
    let first = 0;
    for (const { length, vectors } of keys) {
      const results = sink.states.map((_, state) => groups.results(state, first, first + length, allocator));
      first += length;
      yield { length, vectors: [...vectors, ...results] };
    }
  } finally {
    thread.memory.releaseAll(scratch);
  }
}
