// What SQL scripts cannot see: the shape of plans, which later stages rely on for speed and for caching.

import { describe, expect, test } from 'vitest';
import { POSTGRES } from '../dialect.ts';
import { parse } from '../parser/parse.ts';
import { childPlans } from '../plan/walk-plan.ts';
import { bindStatement } from './bind.ts';

const columns = [
  ['id', { kind: 'int4' }],
  ['price', { kind: 'numeric', precision: 8, scale: 2 }],
  ['code', { kind: 'varchar', length: 5 }],
  ['at', { kind: 'timestamptz' }],
].map(([name, type], index) => ({ id: index + 1, name, type, default: null }));

const catalog = {
  dialect: POSTGRES,
  findRelation: (_, name) => ({ kind: 'table', id: 500, name, columns, indexes: [] }),
  schemaName: () => 'public',
};

const bind = (sql) => bindStatement(parse(sql)[0], { catalog, parameterTypes: [] });
const nodes = (plan) => [plan, ...childPlans(plan).flatMap(nodes)];
const nodesOf = (kind, sql) => nodes(bind(sql).relation.plan).filter((node) => node.kind === kind);
const expr = (text) => bind(`SELECT ${text} FROM t`).relation.plan.outputs[0].expr;

describe('numeric types', () => {
  test.each([
    ['1.50', 2],
    ['price * (1 - price)', 4],
    ["price + '0.125'", 3],
    ['id::numeric', 0],
    ['CASE WHEN id = 1 THEN price END', 2],
    ['CASE WHEN id = 1 THEN price ELSE 0 END', undefined],
    ["'NaN'::numeric", undefined],
  ])('%s has the scale %s', (text, scale) => {
    expect(expr(text).type.scale).toBe(scale);
  });
});

describe('literals', () => {
  test.each(["date '1998-12-01'", "timestamp '2020-01-01 10:00'", "interval '3' month"])('%s is a constant', (text) => {
    expect(expr(text).kind).toBe('constant');
  });

  test.each(["date 'today'", "timestamp 'now'", "timestamptz '2020-01-01'"])('%s is read at each run', (text) => {
    expect(expr(text)).toMatchObject({ kind: 'cast', input: { kind: 'constant', type: { kind: 'text' } } });
  });

  test('an IN list is one array, and its column is not cast', () => {
    expect(expr("code IN ('a', 'b')")).toMatchObject({
      input: { kind: 'column' },
      array: { value: { elements: ['a', 'b'] } },
    });
    expect(expr('id IN (1, 5000000000)')).toMatchObject({ input: { kind: 'column' }, array: { kind: 'constant' } });
  });

  test('the rows of an INSERT stay constants', () => {
    const [values] = nodesOf('values', "INSERT INTO t VALUES (1, 2, 'a', '2020-01-01'), ('2', 1.5, NULL, NULL)");
    expect(values.rows.flat().map((cell) => cell.kind)).toEqual(Array(8).fill('constant'));
  });
});

test.each([
  ['WITH w AS (SELECT id FROM t) SELECT * FROM w', 0],
  ['WITH w AS MATERIALIZED (SELECT id FROM t) SELECT * FROM w', 1],
  ['WITH w AS (SELECT (SELECT random())) SELECT * FROM w', 1],
  ['WITH w AS (SELECT id FROM t) SELECT * FROM w, w AS again', 1],
])('%s keeps %i WITH nodes', (sql, count) => {
  expect(nodesOf('with', sql)).toHaveLength(count);
});

test('a chain of unions is one node', () => {
  const unions = nodesOf('unionAll', 'SELECT 1 UNION ALL SELECT 2 UNION SELECT 3 UNION SELECT 4');
  expect(unions.map((union) => union.inputs.length)).toEqual([4]);
});

test('a join is lateral only if its right side reads its left', () => {
  expect(nodesOf('join', 'SELECT FROM t, LATERAL (SELECT id) s')[0].lateral).toBe(true);
  expect(nodesOf('join', 'SELECT FROM t, LATERAL (SELECT 1) s')[0].lateral).toBe(false);
});

test('a result column knows the table column that it shows', () => {
  const origins = bind('SELECT p, p + 1 FROM (SELECT price AS p FROM t) s').columns.map((column) => column.origin);
  expect(origins).toEqual([{ table: 500, column: 2 }, null]);
});
