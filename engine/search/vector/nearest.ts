/**
 * Finds the nearest rows that a snapshot sees. The graphs give hints: a hit counts only if its row is still as the graph
 * saw it, and the rows that no graph can answer for are compared one by one.
 */
import { norm } from '../../../index/vector/distances.ts';
import type { Hits } from '../../../index/vector/graph.ts';
import { isFaithful } from '../../../index/vector/space.ts';
import type { TableMorsel } from '../../tables/morsel.ts';
import { sumOf } from '../../tables/rows/arrays.ts';
import type { Place } from '../../tables/rows/locator.ts';
import type { Part } from '../../tables/rows/part.ts';
import type { TableView } from '../../tables/table-view.ts';
import { liveRowsIn, morselsOfBest } from '../best-rows.ts';
import { allCandidates, type RankedRequest, type RankedRows, type SearchHost } from '../ranked-scan.ts';
import { coveredBy, type Graph } from './graph-plan.ts';
import { nearestRowsJob, searchGraphsJob } from './jobs.ts';
import type { VectorIndex } from './vector-index.ts';

/** Finding a row in a graph and fetching it costs about as much as comparing this many. */
const ROWS_PER_HIT = 24;
/** The last hits of a search are the least sure, so it looks for more than are wanted. */
const MARGIN = { faithful: 2, rounded: 4, bits: 16 };
/** What the socket thread takes on: elements to compare, and points in the graphs that it must open. */
const LOCAL = { elements: 1 << 20, points: 1 << 17 };
/** A search compares about this many points for each candidate that it keeps. */
const POINTS_PER_HIT = 16;

export async function nearestRows(
  host: SearchHost,
  index: VectorIndex | undefined,
  request: RankedRequest,
): Promise<RankedRows> {
  const { access, ranking, wanted, settings } = request;
  const { query } = ranking;
  // A query of the wrong length is left to the distance function to refuse.
  if (!(query instanceof Float32Array) || query.length !== index?.shape.dimensions) return allCandidates(host);
  if (index.shape.metric === 'cosine' && norm(query) === 0) return allCandidates(host);
  const { graphs } = index;
  const points = sumOf(graphs, (graph) => graph.points);
  let width = Math.max(settings.width || usualWidth(points), wanted * marginOf(index));
  if (access !== null && (settings.filterFirst || access.probe.kind !== 'lookup')) {
    const morsels = await host.candidates();
    if (liveRowsIn(morsels) <= width * ROWS_PER_HIT) return { morsels, complete: true };
  }
  for (; width * ROWS_PER_HIT <= points; width *= 4) {
    const hits = await searchGraphs(host, index, graphs, query, width, request);
    if (hits === null) break;
    const view = host.view();
    const places = visibleHits(view, index, graphs, hits, wanted);
    if (places === null) continue;
    const covered = coveredBy(graphs);
    const others = view.parts.flatMap((part) => view.unindexed(covered, part));
    const isSettled = others.length === 0 && isFaithful(index.shape) && ranking.within === null;
    if (isSettled) return { morsels: morselsAt(places), complete: false };
    if (liveRowsIn(others) > points) break;
    return compareRows(host, index, [...morselsAt(places), ...others], query, request);
  }
  return allCandidates(host);
}

/** Recall at a given width falls slowly as a graph grows. */
function usualWidth(points: number): number {
  return Math.ceil(64 * Math.max(1, Math.cbrt(points / 50_000)));
}

function marginOf({ shape }: VectorIndex): number {
  if (isFaithful(shape)) return MARGIN.faithful;
  return shape.scalar === 'b1' ? MARGIN.bits : MARGIN.rounded;
}

/** Null if a file has changed or gone, which is no damage when a new graph has just replaced it. */
async function searchGraphs(
  { jobs, signal }: SearchHost,
  index: VectorIndex,
  graphs: readonly Graph[],
  query: Float32Array,
  width: number,
  { settings: { graphAccess: access } }: RankedRequest,
): Promise<Hits[] | null> {
  const isSmall = width * POINTS_PER_HIT * query.length <= LOCAL.elements && graphs[0].points <= LOCAL.points;
  const search = { shape: index.shape, files: graphs.map((graph) => index.fileOf(graph)), access, query, width };
  const found = await jobs.run(searchGraphsJob, search, isSmall && access === 'map' ? 'here' : 'worker', signal);
  if (found.every((hits) => hits !== null)) return found;
  index.distrust(graphs[found.indexOf(null)]);
  return null;
}

/** Null when so many hits were dead that a graph may have nearer rows than some of these. */
function visibleHits(
  view: TableView,
  { table, shape }: VectorIndex,
  graphs: readonly Graph[],
  hits: readonly Hits[],
  wanted: number,
): Place[] | null {
  const most = isFaithful(shape) ? wanted : Infinity;
  const found: (Place & { readonly distance: number })[] = [];
  let horizon = Infinity;
  for (const [at, { rowIds, rounds, distances }] of hits.entries()) {
    const { versions, points } = graphs[at];
    if (rowIds.length < points) horizon = Math.min(horizon, distances.at(-1) ?? -Infinity);
    for (let hit = 0, taken = 0; hit < rowIds.length && taken < most; hit++) {
      const place = table.locator.find(rowIds[hit]);
      if (place === null || place.part.isNewerThan(versions[rounds[hit]], place.position)) continue;
      if (!view.sees(place.part, place.position)) continue;
      found.push({ part: place.part, position: place.position, distance: distances[hit] });
      taken++;
    }
  }
  const sure = found.filter(({ distance }) => distance <= horizon && Number.isFinite(distance));
  return sure.length < wanted ? null : sure.sort((a, b) => a.distance - b.distance).slice(0, most);
}

function morselsAt(places: readonly Place[]): TableMorsel[] {
  const lists = new Map<Part, number[]>();
  for (const { part, position } of places) {
    if (lists.get(part)?.push(position) === undefined) lists.set(part, [position]);
  }
  return Array.from(lists, ([part, positions]) => part.morselOf(Int32Array.from(positions).sort()));
}

async function compareRows(
  { jobs, signal }: SearchHost,
  { shape: { metric } }: VectorIndex,
  morsels: readonly TableMorsel[],
  query: Float32Array,
  { table, ranking: { index, within }, wanted }: RankedRequest,
): Promise<RankedRows> {
  const placement = sumOf(morsels, ({ rows }) => rows) * query.length <= LOCAL.elements ? 'here' : 'worker';
  const comparison = { table, column: index.columns[0], morsels, metric, query, wanted };
  const best = await jobs.run(nearestRowsJob, comparison, placement, signal);
  return { morsels: morselsOfBest(morsels, best), complete: typeof within === 'number' && best.worst > within };
}
