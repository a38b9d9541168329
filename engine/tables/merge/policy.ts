import { sumOf } from '../rows/arrays.ts';
import type { Version } from '../rows/marks.ts';
import type { Capacity } from '../rows/page.ts';
import type { Part } from '../rows/part.ts';
import type { StoredTable } from '../stored-table.ts';

const MOST_ROW_STORE_BYTES = 4 << 20;
const MOST_PAGES = 64;
const MOST_SMALL_SEGMENTS = 8;
/** A segment is rewritten once this share of its rows can go. */
const SPARSE_SHARE = 0.25;
/** A backlog is this many times what starts a merge. */
const BACKLOG_FACTOR = 8;

export function rowStoreBytes(table: StoredTable): number {
  return sumOf(table.parts, (part) => part.page?.bytes ?? 0);
}

export function isRowStoreFull(table: StoredTable, mostRows: number): boolean {
  const pages = table.parts.filter((part) => part.page !== null);
  return (
    Math.max(
      table.loggedCommits,
      sumOf(pages, (part) => part.rows),
    ) >= mostRows ||
    pages.length >= MOST_PAGES ||
    sumOf(pages, (part) => part.bytes) >= MOST_ROW_STORE_BYTES
  );
}

/** The segments that are worth rewriting: only when it pays, or for OPTIMIZE whenever it helps at all. */
export function segmentsToMerge(table: StoredTable, horizon: Version, size: Capacity, thorough: boolean): Part[] {
  const isSparse = (part: Part) => {
    const dead = part.deadRowsAt(horizon);
    // History goes whole, when its last row does.
    if (part.liveRows === 0) return dead === part.rows;
    return thorough ? dead > 0 : dead >= SPARSE_SHARE * part.rows;
  };
  const isSmall = (part: Part) => part.liveRows > 0 && part.rows < size.rows / 2 && part.bytes < size.bytes / 4;
  const segments = table.parts.filter((part) => part.segment !== null);
  const small = (thorough ? table.parts : segments).filter(isSmall);
  const gathered = new Set(small.length >= (thorough ? 2 : MOST_SMALL_SEGMENTS) ? small : []);
  return segments.filter((part) => gathered.has(part) || isSparse(part));
}

/** Whether so much awaits merging that more writes would make queries slower and the table larger without bound. */
export function hasBacklog(table: StoredTable, mergeRows: number, horizon: Version, size: Capacity): boolean {
  const pages = table.parts.filter((part) => part.page !== null);
  const due = segmentsToMerge(table, horizon, size, false);
  return (
    sumOf(pages, (part) => part.rows) >= BACKLOG_FACTOR * mergeRows ||
    rowStoreBytes(table) >= BACKLOG_FACTOR * MOST_ROW_STORE_BYTES ||
    due.filter((part) => part.rows < size.rows / 2 && part.marks.length === 0).length >=
      2 * BACKLOG_FACTOR * MOST_SMALL_SEGMENTS ||
    sumOf(due, (part) => part.deadRowsAt(horizon)) >= Math.max(table.liveRows, BACKLOG_FACTOR * mergeRows)
  );
}

/** Whether the table holds deleted rows that a snapshot may still see. */
export function hasHistory(table: StoredTable, horizon: Version): boolean {
  return table.parts.some((part) => part.deadRowsAt(horizon) < part.rows - part.liveRows);
}
