import { totalLength } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { Aggregation } from '../operator.ts';
import type { Pipeline } from '../pipeline.ts';
import { BATCH_ROWS, type Demand } from '../runtime/pipeline-job.ts';
import { collectFeeds, waves } from './feeds.ts';
import { onHeap } from './on-heap.ts';
import { drain, EVERYTHING, placementFor, type Scope } from './scope.ts';
import { drainTasks, taskFor } from './tasks.ts';

export async function* aggregate(operator: Aggregation, scope: Scope): AsyncGenerator<Batch, void> {
  const { memory: pool } = scope.environment.jobs;
  const memory = pool.newOwner();
  let results: Batch[];
  try {
    results = await groupsOf(operator, scope, { ...EVERYTHING, memory });
  } finally {
    pool.releaseAll(memory);
  }
  yield* results;
}

async function groupsOf({ partial, final }: Aggregation, scope: Scope, intermediate: Demand): Promise<Batch[]> {
  const first = partial[0].pipeline;
  if (first.sink.kind === 'collect')
    return aggregateBatches(final, await drain(collectFeeds(partial, scope, intermediate)), scope);
  const parts = (await drain(waves(partial, scope, intermediate))).flat();
  // Combining no counts would give NULL, where counting no rows gives 0.
  if (parts.length === 0) return aggregateBatches(first, [], scope);
  const batches = parts.flat().map(({ batch }) => batch);
  return parts.length === 1 && totalLength(batches) <= BATCH_ROWS
    ? batches.map(onHeap)
    : aggregateBatches(final, batches, scope);
}

async function aggregateBatches(pipeline: Pipeline, batches: readonly Batch[], scope: Scope): Promise<Batch[]> {
  const { jobs, forceWorkers } = scope.environment;
  const rows = totalLength(batches);
  const placement = rows === 0 ? 'here' : placementFor(rows, scope);
  const morsels = batches.map((batch) => ({ batch, dead: null }));
  const task = taskFor(
    { feed: { pipeline }, morsels, tables: [], demand: { ...EVERYTHING, memory: scope.memory }, placement },
    scope,
  );
  const splits = pipeline.sink.kind === 'aggregate' && pipeline.sink.partitioned && (rows > BATCH_ROWS || forceWorkers);
  const count = splits ? jobs.threads : 1;
  const tasks = Array.from({ length: count }, (_, index) => ({ ...task, partition: { index, count } }));
  return (await drainTasks(tasks, placement, scope)).flat().map(({ batch }) => batch);
}
