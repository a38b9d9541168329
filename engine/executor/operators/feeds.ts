import type { Batch } from '../../../core/vectors/vector.ts';
import { sharedInt32 } from '../../workers/memory-pool.ts';
import type { BatchStream } from '../environment.ts';
import type { Feed } from '../operator.ts';
import type { JoinTable } from '../runtime/join-table.ts';
import { type Morsel, rowsIn, totalRows } from '../runtime/morsels.ts';
import { BATCH_ROWS, type Demand, type Piece, streamPipeline } from '../runtime/pipeline-job.ts';
import { JoinTables } from './join-tables.ts';
import { EVERYTHING, type Scope } from './scope.ts';
import { morselsOf } from './sources.ts';
import { drainTasks, placementOf, taskFor } from './tasks.ts';

/** Rows that come from another operator are shared out this many at a time, and then let go. */
const WAVE_ROWS = 1 << 18;
/** A recursion gives tiny batches, and posting very many in one message would hold the socket thread. */
const WAVE_BATCHES = 256;
/** With no more than this many top rows from each morsel, those of a whole table can be held. */
const FEW_TOP_ROWS = 1024;

/** The rows of each feed, in order. */
export function collectFeeds(feeds: readonly Feed[], scope: Scope, demand: Demand): BatchStream {
  const keepsAll = demand.order === undefined ? demand.memory !== null : demand.rows <= FEW_TOP_ROWS;
  return keepsAll ? inWaves(feeds, scope, demand) : streamed(feeds, scope, demand);
}

async function* inWaves(feeds: readonly Feed[], scope: Scope, demand: Demand): AsyncGenerator<Batch, void> {
  for await (const parts of waves(feeds, scope, demand)) {
    for (const { batch } of parts.flat().sort((a, b) => a.morsel - b.morsel)) yield batch;
  }
}

/** Runs the feeds on as many morsels at a time as can be had, with a task for each thread. Gives what each task made. */
export async function* waves(feeds: readonly Feed[], scope: Scope, demand: Demand): AsyncGenerator<Piece[][], void> {
  const joinTables = new JoinTables(scope);
  try {
    for (const feed of feeds) {
      const tables = await joinTables.forFeed(feed);
      if (tables === null) continue;
      let wave: Morsel[] = [];
      let rows = 0;
      for await (const morsels of morselsOf(feed, scope, joinTables, EVERYTHING.rows)) {
        for (const morsel of morsels) wave.push(morsel);
        rows += totalRows(morsels);
        if (rows < WAVE_ROWS && wave.length < WAVE_BATCHES) continue;
        yield runWave(feed, wave, tables, demand, scope);
        wave = [];
        rows = 0;
      }
      if (wave.length > 0) yield runWave(feed, wave, tables, demand, scope);
    }
  } finally {
    joinTables.release();
  }
}

function runWave(
  feed: Feed,
  morsels: readonly Morsel[],
  tables: readonly JoinTable[],
  demand: Demand,
  scope: Scope,
): Promise<Piece[][]> {
  const placement = placementOf(feed, morsels, tables, scope);
  const count = placement === 'here' ? 1 : Math.min(scope.environment.jobs.threads, morsels.length);
  const task = taskFor({ feed, morsels, tables, demand, placement }, scope);
  return drainTasks(count === 1 ? [task] : Array(count).fill({ ...task, cursor: sharedInt32(1) }), placement, scope);
}

/** Workers run a few tasks ahead of the reader, and no further. */
async function* streamed(feeds: readonly Feed[], scope: Scope, demand: Demand): AsyncGenerator<Batch, void> {
  const { jobs, signal, forceWorkers } = scope.environment;
  const joinTables = new JoinTables(scope);
  const running: BatchStream[] = [];
  const stopsEarly = demand.order === undefined && Number.isFinite(demand.rows);
  let ahead = stopsEarly ? 0 : jobs.threads * 2;
  try {
    for (const feed of feeds) {
      const tables = await joinTables.forFeed(feed);
      if (tables === null) continue;
      for await (const ready of morselsOf(feed, scope, joinTables, stopsEarly ? demand.rows : EVERYTHING.rows)) {
        const placement = placementOf(feed, ready, tables, scope);
        for (const morsels of shares(ready, forceWorkers ? 1 : BATCH_ROWS / 2)) {
          const task = taskFor({ feed, morsels, tables, demand, placement }, scope);
          running.push(jobs.stream(streamPipeline, task, placement, signal));
          while (running.length > (placement === 'here' ? 0 : ahead)) {
            yield* running.shift() as BatchStream;
            ahead = Math.min(ahead + 1, jobs.threads * 2);
          }
        }
      }
      // The next feed may read which rows this one matched.
      while (running.length > 0) yield* running.shift() as BatchStream;
    }
  } finally {
    if (running.length > 0) await Promise.all(running.map((task) => task.return?.()));
    joinTables.release();
  }
}

/** Runs of morsels that are worth a task each. */
function* shares(morsels: readonly Morsel[], most: number): Generator<Morsel[], void> {
  let share: Morsel[] = [];
  let rows = 0;
  for (const morsel of morsels) {
    share.push(morsel);
    rows += rowsIn(morsel);
    if (rows < most) continue;
    yield share;
    share = [];
    rows = 0;
  }
  if (share.length > 0) yield share;
}
