/** A shape that a naive plan makes quadratic. `sql` gives one number, which `expected` works out another way. */
export interface Shape {
  readonly name: string;
  sql(rows: number): string;
  expected(rows: number): number;
}

/** `rows` is a multiple of 10. Every even parent has two children, and the nodes form a binary tree. */
export function tablesOf(rows: number): string[] {
  return [
    'DROP TABLE IF EXISTS children, parents, nodes',
    'CREATE TABLE parents (id int PRIMARY KEY, alias int NOT NULL)',
    'CREATE TABLE children (id int PRIMARY KEY, parent int REFERENCES parents ON DELETE CASCADE)',
    'CREATE TABLE nodes (id int PRIMARY KEY, above int REFERENCES nodes ON DELETE CASCADE)',
    `INSERT INTO parents SELECT n, -n FROM generate_series(1, ${rows}) n`,
    `INSERT INTO children SELECT n, n + n % 2 FROM generate_series(1, ${rows}) n`,
    `INSERT INTO nodes SELECT n, nullif(n / 2, 0) FROM generate_series(1, ${rows}) n`,
    ...['parents', 'children', 'nodes'].map((table) => `OPTIMIZE ${table}`),
  ];
}

const half = (rows: number): number => rows / 2;
const all = (rows: number): number => rows;
const none = (): number => 0;
const listOf = (count: number): string => Array.from({ length: count }, (_, index) => 1 + index * 10).join(',');

function parentsWhere(name: string, condition: string, expected = half): Shape {
  return { name, sql: () => `SELECT count(*) FROM parents p WHERE ${condition}`, expected };
}

/** The frame is a tenth of the table, so it grows too. `holds` is what is true of its result `w`. */
function sliding(name: string, call: string, unit: string, holds: (width: number) => string): Shape {
  const sql = (rows: number) => `SELECT count(*) FROM (
    SELECT id, ${call} OVER (ORDER BY id ${unit} ${rows / 10} PRECEDING) w FROM parents) s WHERE ${holds(rows / 10)}`;
  return { name, sql, expected: all };
}

export const SHAPES: readonly Shape[] = [
  parentsWhere('IN subquery', 'id IN (SELECT parent FROM children)'),
  parentsWhere('NOT IN subquery', 'id NOT IN (SELECT parent FROM children)'),
  parentsWhere('NOT IN, two columns', '(id, -alias) NOT IN (SELECT parent, id FROM children)'),
  parentsWhere('NOT IN, correlated', 'id NOT IN (SELECT parent FROM children c WHERE c.id = p.id)'),
  parentsWhere('EXISTS', 'EXISTS (SELECT FROM children WHERE parent = p.id)'),
  parentsWhere('NOT EXISTS', 'NOT EXISTS (SELECT FROM children WHERE parent = p.id)'),
  parentsWhere('EXISTS under OR', 'alias > 0 OR EXISTS (SELECT FROM children WHERE parent = p.id)'),
  parentsWhere('EXISTS with OR', 'EXISTS (SELECT FROM children WHERE parent = p.id OR parent = p.alias)'),
  parentsWhere('scalar subquery', '(SELECT count(*) FROM children WHERE parent = p.id) = 2'),
  {
    name: 'OR of join conditions',
    sql: () => 'SELECT count(*) FROM parents p JOIN children c ON c.parent = p.id OR -c.id = p.alias',
    expected: (rows) => rows + half(rows),
  },
  {
    name: 'OR in a left join',
    sql: () => 'SELECT count(c.id) FROM parents p LEFT JOIN children c ON c.parent = p.id OR -c.id = p.alias',
    expected: (rows) => rows + half(rows),
  },
  {
    name: 'IN list of 10,000 values',
    sql: () => `SELECT count(*) FROM parents WHERE -alias IN (${listOf(10_000)})`,
    expected: (rows) => Math.min(rows / 10, 10_000),
  },
  {
    name: 'IN list of a tenth of the keys',
    sql: (rows) => `SELECT count(*) FROM parents WHERE id IN (${listOf(rows / 10)})`,
    expected: (rows) => rows / 10,
  },
  sliding('sliding min', 'min(id)', 'ROWS', (width) => `w = greatest(id - ${width}, 1)`),
  sliding('sliding sum over a range', 'sum(1)', 'RANGE', (width) => `w = least(id, ${width + 1})`),
  {
    name: 'cascading delete',
    sql: () => 'DELETE FROM parents WHERE id % 4 = 0; SELECT count(*) FROM children',
    expected: (rows) => rows - 2 * Math.floor(rows / 4),
  },
  {
    name: 'cascading delete down a tree',
    sql: () => 'DELETE FROM nodes WHERE id = 1; SELECT count(*) FROM nodes',
    expected: none,
  },
];
