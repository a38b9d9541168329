/** Serves ORDER BY ... LIMIT from the segments at one end of a column's range, as when a client pages by key. */
import { assert } from '../../core/errors.ts';
import type { Value } from '../../core/values.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { ScanBound, ScanOrder } from '../plan/plan.ts';
import type { RankedRows } from '../search/ranked-scan.ts';
import type { TableMorsel } from './morsel.ts';
import { markRows, withColumns } from './morsel-reader.ts';
import { pruner } from './pruning.ts';
import { sumOf } from './rows/arrays.ts';
import type { Part } from './rows/part.ts';
import type { TableView } from './table-view.ts';

export interface LeadingRequest {
  readonly table: TableDefinition;
  readonly bounds: readonly ScanBound<Value>[];
  readonly order: ScanOrder;
  readonly wanted: number;
}

/** The ranks of a part's first and last rows in the order. */
interface Span {
  readonly part: Part;
  readonly first: number;
  readonly last: number;
}

/** The parts that lie across the cutoff are sifted in the socket thread. */
const MOST_SIFTED_ROWS = 1 << 17;

/** Exactly the rows that rank no later than some cutoff, which about `wanted` do. Null if that would save little. */
export function leadingRows(view: TableView, { table, bounds, order, wanted }: LeadingRequest): RankedRows | null {
  const spans = view.parts.filter(pruner(table, bounds)).map((part) => spanOf(part, order));
  const cutoff = cutoffFor(
    spans,
    wanted,
    bounds.some(({ stored }) => stored === order.stored),
  );
  const reached = spans.filter(({ first }) => first <= cutoff);
  const across = reached.filter(({ last }) => last > cutoff);
  if (reached.length === spans.length || sumOf(across, ({ part }) => part.rows) > MOST_SIFTED_ROWS) return null;
  const morsels = reached.flatMap(({ part, last }) => {
    const whole = view.whole(part);
    if (whole === null || last <= cutoff) return whole ?? [];
    const positions = positionsUpTo(cutoff, whole, view, table, order);
    return positions.length === 0 ? [] : part.morselOf(positions);
  });
  return { morsels, complete: false };
}

/** Ranks ascend in the order. Rounding to a double may make two values tie, but never swaps them. */
function rankOf(value: number | null, { descending, nullsFirst }: ScanOrder): number {
  if (value === null) return nullsFirst ? -Infinity : Infinity;
  return descending ? -value : value;
}

function spanOf(part: Part, order: ScanOrder): Span {
  const chunk = part.segment?.chunks.get(order.stored);
  if (chunk === undefined) return { part, first: -Infinity, last: Infinity };
  const ends = chunk.bounds ? [Number(chunk.bounds.min), Number(chunk.bounds.max)] : [];
  const ranks = [...ends, ...(chunk.nulls > 0 ? [null] : [])].map((value) => rankOf(value, order));
  return { part, first: Math.min(...ranks), last: Math.max(...ranks) };
}

/** A bound on the column may rule out most of the first segment, which then does not count. */
function cutoffFor(spans: readonly Span[], wanted: number, isBounded: boolean): number {
  const known = spans.filter(({ last }) => last < Infinity).sort((a, b) => a.last - b.last);
  let rows = 0;
  for (const { part, last } of known.slice(Number(isBounded))) {
    rows += part.liveRows;
    if (rows >= wanted) return last;
  }
  return Infinity;
}

function positionsUpTo(cutoff: number, whole: TableMorsel, view: TableView, table: TableDefinition, order: ScanOrder) {
  const dead = whole.dead && markRows(whole.dead, new Uint8Array(whole.rows));
  return withColumns(view.store, table, [order.stored], whole, ({ vectors: [vector] }) => {
    assert('data' in vector, 'a scan is ordered only by numbers');
    const positions: number[] = [];
    for (let row = 0; row < whole.rows; row++) {
      const rank = rankOf(vector.nulls?.[row] === 1 ? null : vector.data[row], order);
      if (rank <= cutoff && dead?.[row] !== 1) positions.push(whole.chosen?.[row] ?? row);
    }
    return new Int32Array(positions);
  });
}
