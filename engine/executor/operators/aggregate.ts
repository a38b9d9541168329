import { totalLength } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import { sharedInt32 } from '../../workers/memory-pool.ts';
import type { BatchStream } from '../environment.ts';
import type { Aggregation, Feed } from '../operator.ts';
import type { JoinTable } from '../runtime/join-table.ts';
import { BATCH_ROWS, type Demand, type Morsel, rowsIn } from '../runtime/pipeline-job.ts';
import { collectFeeds, JoinTables, morselsOf, startTask, workOf } from './feeds.ts';
import { onHeap } from './on-heap.ts';
import { drain, EVERYTHING, placementFor, type Scope } from './scope.ts';

/** Rows that come from another operator are aggregated this many at a time, and then let go. */
const WAVE_ROWS = 1 << 20;

export async function* aggregate({ partial, final }: Aggregation, scope: Scope): AsyncGenerator<Batch, void> {
  const { jobs, forceWorkers } = scope.environment;
  const kept: Demand = { ...EVERYTHING, memory: scope.memory };
  const pieces = jobs.memory.newOwner();
  let results: Batch[];
  try {
    const intermediate = { ...EVERYTHING, memory: pieces };
    const combines = partial[0].pipeline.sink.kind === 'aggregate';
    const parts = combines
      ? await aggregateFeeds(partial, scope, intermediate)
      : [await drain(collectFeeds(partial, scope, intermediate))];
    const batches = parts.flat();
    const rows = totalLength(batches);
    const placement = placementFor(rows, scope);
    if (combines && parts.length === 1 && placement === 'here') {
      results = batches.map((batch) => onHeap(batch));
    } else {
      const splits = final.sink.kind === 'aggregate' && final.sink.partitioned && (rows > BATCH_ROWS || forceWorkers);
      const count = splits ? jobs.threads : 1;
      const morsels = batches.map((batch) => ({ batch, dead: null }));
      const task = (index: number) =>
        startTask(final, null, { morsels, tables: [], demand: kept, partition: { index, count } }, placement, scope);
      results = (await drainAll(count, task)).flat();
    }
  } finally {
    jobs.memory.releaseAll(pieces);
  }
  yield* results;
}

/** What each task found. There is always one, so that a count of no rows is 0 and not NULL. */
async function aggregateFeeds(feeds: readonly Feed[], scope: Scope, demand: Demand): Promise<Batch[][]> {
  const joinTables = new JoinTables(scope);
  const parts: Batch[][] = [];
  try {
    for (const feed of feeds) {
      const tables = await joinTables.forFeed(feed);
      if (tables === null) continue;
      let wave: Morsel[] = [];
      let rows = 0;
      for await (const morsels of morselsOf(feed, scope, joinTables, EVERYTHING.rows)) {
        wave = wave.length === 0 ? morsels : wave.concat(morsels);
        for (const morsel of morsels) rows += rowsIn(morsel);
        if (rows < WAVE_ROWS) continue;
        parts.push(...(await aggregateWave(feed, wave, tables, demand, scope)));
        wave = [];
        rows = 0;
      }
      if (wave.length > 0) parts.push(...(await aggregateWave(feed, wave, tables, demand, scope)));
    }
    return parts.length > 0
      ? parts
      : [await drain(startTask(feeds[0].pipeline, null, { morsels: [], tables: [], demand }, 'here', scope))];
  } finally {
    joinTables.release();
  }
}

function aggregateWave(
  feed: Feed,
  morsels: readonly Morsel[],
  tables: readonly JoinTable[],
  demand: Demand,
  scope: Scope,
): Promise<Batch[][]> {
  const placement = feed.needsConnection ? 'here' : placementFor(workOf(morsels, tables), scope);
  const count = placement === 'here' ? 1 : Math.min(scope.environment.jobs.threads, morsels.length);
  const cursor = count > 1 ? sharedInt32(1) : null;
  return drainAll(count, () =>
    startTask(feed.pipeline, feed.source, { morsels, tables, demand, cursor }, placement, scope),
  );
}

/** Runs tasks side by side. If one fails, the others have stopped by the time that this throws. */
async function drainAll(count: number, start: (index: number) => BatchStream): Promise<Batch[][]> {
  const tasks: BatchStream[] = [];
  try {
    while (tasks.length < count) tasks.push(start(tasks.length));
    return await Promise.all(tasks.map(drain));
  } catch (error) {
    await Promise.all(tasks.map((task) => task.return?.()));
    throw error;
  }
}
