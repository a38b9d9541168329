import { type Fingerprint, MOST_ROUNDS } from '../../../index/vector/graph.ts';
import { sumOf } from '../../tables/rows/arrays.ts';
import type { Version } from '../../tables/rows/marks.ts';

/**
 * One file of a vector index. It has the rows that were written after the graph before it, and were live when a round
 * of building came upon them.
 */
export interface Graph extends Fingerprint {
  readonly file: string;
  /** The version that each round read the table at. */
  readonly versions: readonly Version[];
  /** How many rows it has taken in, and how many of those had a vector. */
  readonly rows: number;
  readonly points: number;
}

/** The rows that were written after this are in none of the graphs. */
export function coveredBy(graphs: readonly Graph[]): Version {
  return graphs.at(-1)?.versions.at(-1) ?? 0;
}

/** The graphs to keep, and the one to extend with all later rows. With no `base`, those rows start a new graph. */
export interface BuildPlan {
  readonly kept: readonly Graph[];
  readonly base: Graph | null;
}

/** `busy` and `idle` are for the background, and say whether the table has just changed. */
export type Urgency = 'busy' | 'idle' | 'finish';

/** How many rows may wait for a build, and what share of the graphs may be dead. */
const TOLERANCE = {
  busy: { uncovered: 4096, dead: 1 / 2 },
  idle: { uncovered: 511, dead: 1 / 4 },
  finish: { uncovered: 0, dead: 1 / 10 },
};

/** Extending a graph rewrites its file, which pays once it grows by this share. */
const LEAST_GROWTH = 1 / 8;

export function planBuild(
  graphs: readonly Graph[],
  liveRows: number,
  uncovered: number,
  urgency: Urgency,
): BuildPlan | null {
  const tolerance = TOLERANCE[urgency];
  const rows = sumOf(graphs, (graph) => graph.rows);
  if (rows - (liveRows - uncovered) > rows * tolerance.dead) return { kept: [], base: null };
  const joins = urgency === 'finish' && graphs.length > 1;
  if (uncovered <= tolerance.uncovered && !joins) return null;
  let later = rows + uncovered;
  for (const [index, graph] of graphs.entries()) {
    later -= graph.rows;
    if (urgency !== 'finish' && later < graph.rows * LEAST_GROWTH) continue;
    return { kept: graphs.slice(0, index), base: graph.versions.length < MOST_ROUNDS ? graph : null };
  }
  return { kept: graphs, base: null };
}
