import type { Placement } from '../../workers/job.ts';
import type { Feed } from '../operator.ts';
import type { JoinTable } from '../runtime/join-table.ts';
import { type Morsel, totalRows } from '../runtime/morsels.ts';
import { BATCH_ROWS, type Demand, drainPipeline, type Piece, type PipelineTask } from '../runtime/pipeline-job.ts';
import { contextFor, drain, placementFor, type Scope } from './scope.ts';

/** By about how many rows the loop will handle, counting those that its joins multiply. */
export function placementOf(
  feed: Feed,
  morsels: readonly Morsel[],
  tables: readonly JoinTable[],
  scope: Scope,
): Placement {
  const work = tables.reduce((rows, table) => rows * Math.max(table.fanOut, 1), totalRows(morsels));
  return feed.placement ?? placementFor(work, scope);
}

export interface Work {
  readonly feed: Pick<Feed, 'pipeline'> & Partial<Pick<Feed, 'source'>>;
  readonly morsels: readonly Morsel[];
  readonly tables: readonly JoinTable[];
  readonly demand: Demand;
  readonly placement: Placement;
}

const WHOLE = { index: 0, count: 1 };

export function taskFor(
  { feed: { pipeline, source }, morsels, tables, demand, placement }: Work,
  scope: Scope,
): PipelineTask {
  return {
    pipeline,
    table: source?.kind === 'table' ? { definition: source.scan.table, stored: source.stored } : null,
    morsels,
    cursor: null,
    tables,
    context: contextFor(placement, scope),
    demand,
    partition: WHOLE,
    tinySteps: scope.environment.forceWorkers && totalRows(morsels) < BATCH_ROWS,
    counters: scope.statement.counters,
  };
}

/** Runs tasks side by side, and gives what each made. If one fails, the others have stopped by the time that this throws. */
export async function drainTasks(
  tasks: readonly PipelineTask[],
  placement: Placement,
  scope: Scope,
): Promise<Piece[][]> {
  const { jobs, signal } = scope.environment;
  const running: AsyncIterableIterator<Piece[]>[] = [];
  try {
    for (const task of tasks) running.push(jobs.stream(drainPipeline, task, placement, signal));
    return (await Promise.all(running.map(drain))).flat();
  } catch (error) {
    await Promise.all(running.map((task) => task.return?.()));
    throw error;
  }
}
