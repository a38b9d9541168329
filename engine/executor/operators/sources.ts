import type { Value } from '../../../core/values.ts';
import { sliceBatch } from '../../../core/vectors/reshape.ts';
import type { Scan } from '../../plan/plan.ts';
import { DEFAULT_SEARCH } from '../../search/settings.ts';
import type { TableMorsel } from '../../tables/morsel.ts';
import type { BatchStream } from '../environment.ts';
import { evaluateConstant } from '../evaluate.ts';
import type { Feed } from '../operator.ts';
import type { JoinTable } from '../runtime/join-table.ts';
import type { Morsel } from '../runtime/morsels.ts';
import { BATCH_ROWS } from '../runtime/pipeline-job.ts';
import type { JoinTables } from './join-tables.ts';
import { EVERYTHING, type Scope } from './scope.ts';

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
  { table, bounds, access, ranking, order }: Scan,
  { environment, context, ranked }: Scope,
): Promise<readonly TableMorsel[]> {
  const values = bounds.map((bound) => ({ ...bound, value: evaluateConstant(bound.value, context) }));
  if (values.some(({ value }) => value === null)) return [];
  const leading =
    order && ranked && environment.tables.leading({ table, bounds: values, order, wanted: ranked.wanted });
  if (leading) {
    ranked.heldBack = !leading.complete;
    return leading.morsels;
  }
  const args: Value[] | undefined = access?.args.map((arg) => evaluateConstant(arg, context));
  const probe = access && { ...access, args: args ?? [] };
  if (ranking === undefined || ranked === undefined) return environment.tables.morsels(table, values, probe);
  const { morsels, complete } = await environment.tables.ranked({
    table,
    bounds: values,
    access: probe,
    ranking: {
      index: ranking.index,
      query: evaluateConstant(ranking.query, context),
      within: ranking.within && evaluateConstant(ranking.within, context),
    },
    wanted: ranked.wanted,
    settings: environment.settings.search ?? DEFAULT_SEARCH,
  });
  ranked.heldBack = !complete;
  return morsels;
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
