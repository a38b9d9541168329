import type { Value } from '../../../core/values.ts';
import { vectorOf } from '../../../core/vectors/builder.ts';
import { analyzerOf } from '../../../index/text/analyzer.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import { COUNTS, countsOf } from '../../functions/search/text.ts';
import type { Access } from '../../plan/plan.ts';
import type { TableMorsel } from '../../tables/morsel.ts';
import type { Part } from '../../tables/rows/part.ts';
import type { TableView } from '../../tables/table-view.ts';
import type { JobRunner, Placement } from '../../workers/job.ts';
import { morselsOfBest, rowsAt } from '../best-rows.ts';
import { allCandidates, type RankedRequest, type RankedRows, type SearchHost } from '../ranked-scan.ts';
import { buildShareJob, countTokensJob, lookUpJob, type Share, topScoresJob, type VisiblePart } from './jobs.ts';
import { type Lookup, leavesOf } from './lookup.ts';
import { type InvertedIndex, invertedIndexOf, type PartIndex } from './part-index.ts';

export interface TextHost {
  readonly table: TableDefinition;
  readonly jobs: JobRunner;
  readonly signal: AbortSignal;
}

/** The shares that were built for pages of the row store. One is built again when its page has grown. */
const pageShares = new WeakMap<object, Map<string, { readonly rows: number; readonly share: Uint8Array }>>();

const LOCAL_BYTES = 16 << 10;
const LOCAL_QUERY_LENGTH = 1024;

async function buildShare({ table, jobs, signal }: TextHost, part: Part, index: PartIndex): Promise<Share> {
  const { page, rows } = part;
  const kept = page && pageShares.get(page)?.get(index.name);
  if (kept?.rows === rows) return kept.share;
  const order = { table, index, morsel: part.morselOf(null) };
  const share = await jobs.run(buildShareJob, order, part.bytes < LOCAL_BYTES ? 'here' : 'worker', signal);
  if (page) pageShares.set(page, (pageShares.get(page) ?? new Map()).set(index.name, { rows, share }));
  return share;
}

/** The visible rows of each part, with its shares. One that it lacks is built if `builds` says so. */
async function withShares(
  host: TextHost,
  view: TableView,
  parts: readonly Part[],
  indexes: readonly PartIndex[],
  builds: (part: Part, index: PartIndex) => boolean,
): Promise<{ morsels: TableMorsel[]; parts: VisiblePart[] }> {
  const visible = parts.flatMap((part) => {
    const morsel = view.whole(part);
    return morsel === null ? [] : { part, morsel, shares: new Map<string, Share>() };
  });
  for (const { part, shares } of visible) {
    for (const index of indexes) {
      const blob = part.attachments.get(index.name)?.blob;
      if (blob !== undefined) shares.set(index.name, blob);
      else if (builds(part, index)) shares.set(index.name, await buildShare(host, part, index));
    }
  }
  return {
    morsels: visible.map(({ morsel }) => morsel),
    parts: visible.map(({ morsel: { rows, dead }, shares }) => ({ rows, dead, shares })),
  };
}

/** The socket thread takes what it can do in short steps. */
function placementOf(args: readonly Value[], parts: readonly VisiblePart[]): Placement {
  const isShort = args.every((arg) => typeof arg !== 'string' || arg.length <= LOCAL_QUERY_LENGTH);
  return isShort && parts.length <= 8 ? 'here' : 'worker';
}

/** The rows of `candidates` that may pass the lookup. A segment whose share is not built yet is read whole. */
export async function lookUp(
  host: TextHost,
  view: TableView,
  candidates: readonly Part[],
  lookup: Lookup,
  args: readonly Value[],
): Promise<TableMorsel[]> {
  const leaves = leavesOf(lookup);
  const indexes = [...new Map(leaves.map(({ index }) => [index.name, index])).values()];
  const builds = (part: Part, index: PartIndex) => part.page !== null && index.kind === 'inverted';
  const { morsels, parts } = await withShares(host, view, candidates, indexes, builds);
  const readsDictionary = leaves.some(({ test }) => test === 'regexp');
  const placement = readsDictionary ? 'worker' : placementOf(args, parts);
  const found = await host.jobs.run(lookUpJob, { lookup, args, parts }, placement, host.signal);
  return morsels.flatMap((morsel, at) => {
    const positions = found[at];
    if (positions === null || positions.length > morsel.rows / 2) return morsel;
    return positions.length === 0 ? [] : rowsAt(morsel, positions);
  });
}

function tokensOf({ analysis }: InvertedIndex, query: string): string[] {
  return [...new Set(analyzerOf(analysis)(query))];
}

/** One row, in which the indexed column holds the `token_counts` of the whole table. */
export async function countTokens(
  host: TextHost,
  view: TableView,
  { index: of, args }: Access<Value>,
): Promise<TableMorsel[]> {
  const index = invertedIndexOf(host.table, of);
  const { parts } = await withShares(host, view, view.parts, [index], () => true);
  const order = { tokens: tokensOf(index, String(args[0] ?? '')), parts };
  const counts = countsOf(await host.jobs.run(countTokensJob, order, placementOf(args, parts), host.signal));
  const source = { kind: 'page', columns: [index.column], vectors: [vectorOf(COUNTS, [counts])] } as const;
  return [{ rows: 1, source, chosen: null, dead: null }];
}

export async function bestScoringRows(
  host: SearchHost,
  { table, access, ranking: { query, index: of }, wanted, settings: { bm25 } }: RankedRequest,
): Promise<RankedRows> {
  // A key index is chosen only where it leaves few rows.
  if (typeof query !== 'string' || (access !== null && access.probe.kind !== 'lookup')) return allCandidates(host);
  const index = invertedIndexOf(table, of);
  const view = host.view();
  const { morsels, parts } = await withShares({ ...host, table }, view, view.parts, [index], () => true);
  const order = { tokens: tokensOf(index, query), parts, bm25, wanted };
  const best = await host.jobs.run(topScoresJob, order, placementOf([query], parts), host.signal);
  // Rows with none of the tokens may pass the filter too, and come last.
  return best.count < wanted ? allCandidates(host) : { morsels: morselsOfBest(morsels, best), complete: false };
}
