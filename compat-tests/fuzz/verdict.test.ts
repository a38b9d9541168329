import { expect, test } from 'vitest';
import { optional, reduce, render, replaceable, shrinkable, sql } from './fragment.ts';
import { judge } from './verdict.ts';

const rows = (dataTypeID, ...values) => ({
  columns: [{ name: 'a', dataTypeID, dataTypeModifier: -1 }],
  rows: values.map((value) => [value]),
  error: null,
});
const failure = (code) => ({ columns: [], rows: [], error: { code, message: '' } });
const [INT4, INT8, FLOAT8, NUMERIC] = [23, 20, 701, 1700];

test.each([
  [{}, rows(INT4, '1', '2'), rows(INT4, '2', '1'), 'same'],
  [{ ordered: true }, rows(INT4, '1', '2'), rows(INT4, '2', '1'), 'different'],
  [{}, rows(INT4, '1'), rows(INT4, '1', '1'), 'different'],
  [{}, rows(INT4, '1'), rows(INT8, '1'), 'different'],
  [{}, rows(FLOAT8, '0.30000000000000004'), rows(FLOAT8, '0.3'), 'same'],
  [{}, rows(NUMERIC, '1.0'), rows(NUMERIC, '1'), 'different'],
  [{ sql: 'SELECT max(a)' }, rows(NUMERIC, '10.0'), rows(NUMERIC, '10'), 'same'],
  [{}, failure('22012'), rows(INT4), 'inconclusive'],
  [{ strictErrors: true }, failure('22012'), rows(INT4), 'different'],
  [{}, failure('XX000'), failure('22012'), 'different'],
])('verdict %#', (query, ours, theirs, kind) => {
  expect(judge({ sql: 'SELECT a', ordered: false, strictErrors: false, ...query }, ours, theirs).kind).toBe(kind);
});

test('a query is reduced to the part that fails', async () => {
  const list = shrinkable(['a', replaceable('f(bad, c)', 'c', 'bad'), 'd']);
  const query = sql`SELECT ${list} FROM t${optional(' WHERE e')}`;
  expect(render(await reduce(query, async (text) => text.includes('bad')))).toBe('SELECT bad FROM t');
});
