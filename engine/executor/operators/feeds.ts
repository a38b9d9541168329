import type { Value } from '../../../core/values.ts';
import { sliceBatch, totalLength } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { Scan } from '../../plan/plan.ts';
import type { TableMorsel } from '../../tables/morsel.ts';
import type { Placement } from '../../workers/job.ts';
import type { MemoryOwner } from '../../workers/memory-pool.ts';
import type { BatchStream } from '../environment.ts';
import { evaluateConstant } from '../evaluate.ts';
import type { Build, Feed } from '../operator.ts';
import type { Pipeline } from '../pipeline.ts';
import { buildJoinTable, type JoinTable } from '../runtime/join-table.ts';
import {
  BATCH_ROWS,
  type Demand,
  type Morsel,
  type PipelineTask,
  rowsIn,
  runPipeline,
} from '../runtime/pipeline-job.ts';
import { contextFor, EVERYTHING, materialize, placementFor, type Scope } from './scope.ts';

/** The join tables of one run of an operator, each built when a feed first needs it. */
export class JoinTables {
  readonly #scope: Scope;
  readonly #built = new Map<Build, JoinTable>();
  #memory: MemoryOwner | null = null;

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** Null when an empty table means that the feed has nothing to do. */
  async forFeed(feed: Feed): Promise<JoinTable[] | null> {
    const tables: JoinTable[] = [];
    for (const build of feed.builds) {
      const table = await this.get(build);
      // An earlier probe may still have matches to record.
      if (table.rows === 0 && build.isRequired && tables.every(({ matched }) => matched === undefined)) return null;
      tables.push(table);
    }
    return tables;
  }

  async get(build: Build): Promise<JoinTable> {
    const known = this.#built.get(build);
    if (known !== undefined) return known;
    const { statement, environment } = this.#scope;
    this.#memory ??= environment.jobs.memory.newOwner();
    let table =
      statement.reusableBuilds.get(build) ??
      (await this.#build(build, build.isReusable ? statement.memory : this.#memory));
    if (build.isReusable) statement.reusableBuilds.set(build, table);
    if (build.tracksMatches)
      table = { ...table, matched: environment.jobs.memory.allocator(this.#memory).shared(table.rows) };
    this.#built.set(build, table);
    return table;
  }

  async #build({ input, shape }: Build, memory: MemoryOwner): Promise<JoinTable> {
    const scope = this.#scope;
    const { jobs, signal } = scope.environment;
    const pieces = jobs.memory.newOwner();
    try {
      const batches = await materialize(input, scope, pieces);
      return await jobs.run(
        buildJoinTable,
        { ...shape, batches, memory },
        placementFor(totalLength(batches), scope),
        signal,
      );
    } finally {
      jobs.memory.releaseAll(pieces);
    }
  }

  release(): void {
    if (this.#memory !== null) this.#scope.environment.jobs.memory.releaseAll(this.#memory);
  }
}

/** The morsels of a feed's source, as many at a time as are ready. */
export function morselsOf(
  feed: Feed,
  scope: Scope,
  joinTables: JoinTables,
  rows: number,
): AsyncIterable<Morsel[]> | Promise<Morsel[]>[] {
  const { source, pipeline } = feed;
  switch (source.kind) {
    case 'table':
      return [scanMorsels(source.scan, scope).then((morsels) => morsels.map((stored) => ({ stored })))];
    case 'remainder':
      return [joinTables.get(source.build).then((table) => remainderOf(table, source.matched))];
    case 'operator': {
      const keepsEveryRow = pipeline.steps.every((step) => step.kind === 'project' || step.kind === 'count');
      return batchMorsels(scope.open(source.operator, scope, keepsEveryRow ? { memory: null, rows } : EVERYTHING));
    }
  }
}

async function scanMorsels(
  { table, bounds, access }: Scan,
  { environment, context }: Scope,
): Promise<readonly TableMorsel[]> {
  const values = bounds.map((bound) => ({ ...bound, value: evaluateConstant(bound.value, context) }));
  if (values.some(({ value }) => value === null)) return [];
  const args: Value[] | undefined = access?.args.map((arg) => evaluateConstant(arg, context));
  return environment.tables.morsels(table, values, access && { ...access, args: args ?? [] });
}

async function* batchMorsels(batches: BatchStream): AsyncGenerator<Morsel[], void> {
  for await (const batch of batches) yield [{ batch, dead: null }];
}

function remainderOf({ batch, rows, matched }: JoinTable, wanted: boolean): Morsel[] {
  const morsels: Morsel[] = [];
  for (let start = 0; start < rows; start += BATCH_ROWS) {
    const end = Math.min(start + BATCH_ROWS, rows);
    const flags = (matched as Uint8Array).subarray(start, end);
    morsels.push({ batch: sliceBatch(batch, start, end), dead: wanted ? flags.map((flag) => flag ^ 1) : flags });
  }
  return morsels;
}

export function totalRows(morsels: readonly Morsel[]): number {
  return morsels.reduce((total, morsel) => total + rowsIn(morsel), 0);
}

/** About how many rows the loop will handle, counting those that its joins multiply. */
export function workOf(morsels: readonly Morsel[], tables: readonly JoinTable[]): number {
  return tables.reduce((rows, table) => rows * Math.max(table.fanOut, 1), totalRows(morsels));
}

const STEP_ROWS = 1 << 13;
/** So that tests meet every place where a loop stops and resumes. */
const FORCED_STEP_ROWS = 2;

export type TaskShare = Pick<PipelineTask, 'morsels' | 'tables' | 'demand'> &
  Partial<Pick<PipelineTask, 'cursor' | 'partition'>>;

export function startTask(
  pipeline: Pipeline,
  source: Feed['source'] | null,
  share: TaskShare,
  placement: Placement,
  scope: Scope,
): BatchStream {
  const { jobs, signal, forceWorkers } = scope.environment;
  const task: PipelineTask = {
    pipeline,
    table: source?.kind === 'table' ? { definition: source.scan.table, stored: source.stored } : null,
    morsels: share.morsels,
    cursor: share.cursor ?? null,
    tables: share.tables,
    context: contextFor(placement, scope),
    demand: share.demand,
    partition: share.partition ?? { index: 0, count: 1 },
    stepRows: forceWorkers && totalRows(share.morsels) < BATCH_ROWS ? FORCED_STEP_ROWS : STEP_ROWS,
    counters: scope.statement.counters,
  };
  return jobs.stream(runPipeline, task, placement, signal);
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

/** The rows of each feed, in order. Workers run a few tasks ahead of the reader, and no further. */
export async function* collectFeeds(feeds: readonly Feed[], scope: Scope, demand: Demand): AsyncGenerator<Batch, void> {
  const { jobs, forceWorkers } = scope.environment;
  const joinTables = new JoinTables(scope);
  const running: BatchStream[] = [];
  const stopsEarly = demand.order === undefined && Number.isFinite(demand.rows);
  let ahead = stopsEarly ? 0 : jobs.threads * 2;
  try {
    for (const feed of feeds) {
      const tables = await joinTables.forFeed(feed);
      if (tables === null) continue;
      for await (const morsels of morselsOf(feed, scope, joinTables, stopsEarly ? demand.rows : EVERYTHING.rows)) {
        const placement = feed.needsConnection ? 'here' : placementFor(workOf(morsels, tables), scope);
        for (const share of shares(morsels, forceWorkers ? 1 : BATCH_ROWS / 2)) {
          running.push(startTask(feed.pipeline, feed.source, { morsels: share, tables, demand }, placement, scope));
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
