import { gatherBatch } from '../../../core/vectors/reshape.ts';
import { type Allocator, type Batch, heap } from '../../../core/vectors/vector.ts';
import { type Job, type JobSteps, type ThreadResources, Wait } from '../../workers/job.ts';
import type { MemoryOwner } from '../../workers/memory-pool.ts';
import { evaluateConstant } from '../evaluate.ts';
import type { Pipeline } from '../pipeline.ts';
import type { EvaluationContext } from './frame.ts';
import { GroupTable, type Partition } from './group-table.ts';
import type { JoinTable } from './join-table.ts';
import { type MorselShare, MorselSource } from './morsels.ts';
import { Pace } from './pace.ts';
import { Runner } from './runner.ts';
import { sortedRows } from './sort.ts';
import type { SortField } from './sort-words.ts';

/** The most rows in one batch between operators, and in one task of a stream. */
export const BATCH_ROWS = 1 << 15;
const BATCH_BYTES = 8 << 20;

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
export interface PipelineTask extends MorselShare {
  readonly pipeline: Pipeline;
  readonly tables: readonly JoinTable[];
  readonly context: EvaluationContext;
  readonly demand: Demand;
  readonly partition: Partition;
  /** Treats a few rows as if they were many, so that tests meet every place where a loop stops and resumes. */
  readonly tinySteps: boolean;
  /** The statement's shared counters, for EXPLAIN ANALYZE. */
  readonly counters: BigInt64Array | null;
}

/** A batch that a task made, and the morsel that it was working on. */
export interface Piece {
  readonly batch: Batch;
  readonly morsel: number;
}

export const streamPipeline: Job<PipelineTask, Batch> = {
  name: 'streamPipeline',
  run: (task, thread) => runTask(task, new MorselSource(task, thread.store), thread),
};

/** For a reader that will keep all of the output, and so needs no message for each batch. */
export const drainPipeline: Job<PipelineTask, Piece[]> = {
  name: 'drainPipeline',
  *run(task, thread) {
    const source = new MorselSource(task, thread.store);
    const pieces: Piece[] = [];
    for (const step of runTask(task, source, thread)) {
      if (step === undefined || step instanceof Wait) yield step;
      else pieces.push({ batch: step, morsel: source.current });
    }
    yield pieces;
  },
};

function* runTask(task: PipelineTask, source: MorselSource, thread: ThreadResources): JobSteps<Batch> {
  const { sink } = task.pipeline;
  const counts = task.counters && new Float64Array(task.counters.length);
  const allocator = task.demand.memory === null ? heap : thread.memory.allocator(task.demand.memory);
  try {
    if (sink.kind === 'collect') {
      yield* collectRows(task, source, runnerOf(task, null, counts), allocator);
    } else {
      const groups = new GroupTable(sink, task.partition, thread.memory.allocator(thread.scratch), task.context);
      yield* aggregateRows(task, source, runnerOf(task, groups, counts), groups, allocator);
    }
  } finally {
    source.close();
    counts?.forEach((count, index) => {
      Atomics.add(task.counters as BigInt64Array, index, BigInt(count));
    });
  }
}

const RECENT_PIPELINES = 256;
const recentPipelines = new Map<number, Pipeline>();

/** Each task brings a worker a new copy of its pipeline, but compiled loops are kept with the first. */
function firstCopy(copy: Pipeline): Pipeline {
  const pipeline = recentPipelines.get(copy.id) ?? copy;
  recentPipelines.set(copy.id, pipeline);
  if (recentPipelines.size > RECENT_PIPELINES) recentPipelines.delete(recentPipelines.keys().next().value as number);
  return pipeline;
}

function runnerOf(task: PipelineTask, groups: GroupTable | null, counts: Float64Array | null): Runner {
  const { context, tables, tinySteps } = task;
  // Only a task that stays in the socket thread has a connection.
  const pipeline = context.connection ? task.pipeline : firstCopy(task.pipeline);
  return new Runner(pipeline, { context, tables, groups, counts, hoister: evaluateConstant, alwaysSieves: tinySteps });
}

function* collectRows(task: PipelineTask, source: MorselSource, runner: Runner, allocator: Allocator): JobSteps<Batch> {
  const { order, rows } = task.demand;
  const { collector } = runner;
  let wanted = order === undefined ? rows : Number.POSITIVE_INFINITY;
  const pace = new Pace(task.tinySteps, wanted);
  for (let input = source.next(); input !== null; input = source.next()) {
    runner.begin(input.batch, input.dead);
    while (!runner.finished) {
      const waits = pace.advance(runner);
      if (waits !== undefined) yield* waits;
      const isFull = collector.length >= Math.min(wanted, BATCH_ROWS) || collector.byteLength >= BATCH_BYTES;
      if (collector.length === 0 || !(isFull || runner.finished)) {
        yield;
      } else if (order === undefined || collector.length <= rows) {
        wanted -= collector.length;
        yield runner.take(allocator);
        if (wanted <= 0) return;
      } else {
        const all = runner.take(heap);
        yield gatherBatch(all, yield* sortedRows(all, order, rows, heap), allocator);
      }
    }
  }
}

function* aggregateRows(
  task: PipelineTask,
  source: MorselSource,
  runner: Runner,
  groups: GroupTable,
  allocator: Allocator,
): JobSteps<Batch> {
  const pace = new Pace(task.tinySteps, Number.POSITIVE_INFINITY);
  const keys: Batch[] = groups.isGrouped ? [] : [{ length: 1, vectors: [] }];
  for (let input = source.next(); input !== null; input = source.next()) {
    runner.begin(input.batch, input.dead);
    while (!runner.finished) {
      const waits = pace.advance(runner);
      if (waits !== undefined) yield* waits;
      const waiting = runner.collector.length;
      if (waiting >= BATCH_ROWS || (waiting > 0 && runner.finished)) keys.push(runner.take(allocator));
      yield;
    }
  }
  let first = 0;
  for (const { length, vectors } of keys) {
    const results = groups.states.map((_, state) => groups.results(state, first, first + length, allocator));
    first += length;
    yield { length, vectors: [...vectors, ...results] };
    yield;
  }
}
