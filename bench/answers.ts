import type { Row } from '../compat-tests/rig/sql-connection.ts';

export interface Answer {
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
}

/** `loose` forgives what DuckDB does differently: it averages in floating point, and does not pad `char(n)`. */
export type Strictness = 'exact' | 'loose';

const NUMBER = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/;

function sameValue(a: string | null, b: string | null, strictness: Strictness): boolean {
  if (a === b) return true;
  if (a === null || b === null || strictness === 'exact') return false;
  if (!NUMBER.test(a) || !NUMBER.test(b)) return a.trimEnd() === b.trimEnd();
  return Math.abs(Number(a) - Number(b)) <= 1e-12 * Math.abs(Number(a));
}

/** Tied rows, in an order that is the same for either engine's spelling of them. */
function inNeutralOrder(rows: readonly Row[]): Row[] {
  const neutral = (value: string | null) =>
    value !== null && NUMBER.test(value) ? Math.fround(Number(value)) : value?.trimEnd();
  return rows
    .map((row) => ({ row, key: `${JSON.stringify(row.map(neutral))}${row}` }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ row }) => row);
}

function orderOf(sql: string, columns: readonly string[]): { sortColumns: number[]; limit: number } {
  const [, keys, limit] = /order\s+by\s+([^()]*?)(?:\s+limit\s+(\d+))?\s*;?\s*$/i.exec(sql) ?? [];
  const sortColumns = (keys?.split(',') ?? []).map((key) => columns.indexOf(key.trim().split(/\s/)[0]));
  if (sortColumns.includes(-1)) throw new Error(`ORDER BY ${keys} names something that is not an output column`);
  return { sortColumns, limit: Number(limit ?? Infinity) };
}

/**
 * Says how two answers to `sql` differ, if they do. Rows that tie in the ORDER BY may come in any order, and of those
 * that tie at the LIMIT any may be chosen, so only their sort keys count.
 */
export function differenceBetween(sql: string, ours: Answer, theirs: Answer, strictness: Strictness): string | null {
  if (ours.rows.length !== theirs.rows.length) return `${ours.rows.length} rows against ${theirs.rows.length}`;
  const { sortColumns, limit } = orderOf(sql, ours.columns);
  const keyOf = (row: Row): Row => sortColumns.map((column) => row[column]);
  const same = (a: Row, b: Row): boolean =>
    a.length === b.length && a.every((value, index) => sameValue(value, b[index], strictness));

  for (let start = 0, end = 0; start < ours.rows.length; start = end) {
    while (end < ours.rows.length && same(keyOf(ours.rows[start]), keyOf(ours.rows[end]))) end++;
    const [left, right] = [ours, theirs].map(({ rows }) => {
      const tied = rows.slice(start, end);
      return inNeutralOrder(end === limit ? tied.map(keyOf) : tied);
    });
    const index = left.findIndex((row, at) => !same(row, right[at]));
    if (index >= 0)
      return `near row ${start + 1}: ${JSON.stringify(left[index])} against ${JSON.stringify(right[index])}`;
  }
  return null;
}
