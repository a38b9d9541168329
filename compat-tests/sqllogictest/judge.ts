import { createHash } from 'node:crypto';
import type { Outcome, Row } from '../rig/sql-connection.ts';
import type { QueryRecord, TestRecord } from './records.ts';

const BOOL_OID = 16;
const HASHED = /^\d+ values hashing to [0-9a-f]{32}$/;

/** What is wrong with the outcome of a record, or null if it passes. */
export function judge(record: TestRecord, outcome: Pick<Outcome, 'columns' | 'rows' | 'error'>): string | null {
  const { error } = outcome;
  if (record.kind === 'statement' && !record.succeeds) {
    // A timeout or a bug of ours is not the refusal that the record asks for.
    if (error?.code !== '57014' && error?.code !== 'XX000') return error ? null : 'succeeded, but should fail';
  }
  if (error) return `${error.code} ${error.message}`;
  if (record.kind === 'statement') return null;
  if (outcome.columns.length !== record.types.length) return `has ${outcome.columns.length} columns`;
  const values = renderedValues(record, outcome);
  const actual = record.expected.length === 1 && HASHED.test(record.expected[0]) ? [hashOf(values)] : values;
  if (actual.join('\n') === record.expected.join('\n')) return null;
  return `expected [${record.expected.slice(0, 10).join(', ')}], got [${actual.slice(0, 10).join(', ')}]`;
}

function renderedValues({ types, sort }: QueryRecord, { columns, rows }: Pick<Outcome, 'columns' | 'rows'>): string[] {
  const renderRow = (row: Row) =>
    row.map((value, index) => {
      if (value === null) return 'NULL';
      const isBool = columns[index].dataTypeID === BOOL_OID;
      return render(isBool ? String(Number(value === 't')) : value, types[index]);
    });
  const rendered = rows.map(renderRow);
  if (sort === 'rowsort') rendered.sort(compareRows);
  return sort === 'valuesort' ? rendered.flat().sort() : rendered.flat();
}

function render(text: string, type: string): string {
  if (type === 'T') return text === '' ? '(empty)' : text.replace(/[^ -~]/g, '@');
  const number = Number.parseFloat(text) || 0;
  if (type === 'R') return number.toFixed(3);
  return /^-?\d+$/.test(text) ? String(BigInt(text)) : String(Math.trunc(number));
}

function compareRows(first: readonly string[], second: readonly string[]): number {
  const index = first.findIndex((value, column) => value !== second[column]);
  return index < 0 ? 0 : first[index] < second[index] ? -1 : 1;
}

function hashOf(values: readonly string[]): string {
  const hash = createHash('md5').update(values.map((value) => `${value}\n`).join(''));
  return `${values.length} values hashing to ${hash.digest('hex')}`;
}
