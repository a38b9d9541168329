// A lending library that exists only as definitions and statistics, so that plans for large tables cost nothing.

import { DATE, INT4, TEXT } from '../../../core/types/sql-type.ts';
import { bindScalar, bindStatement } from '../../binder/bind.ts';
import { POSTGRES } from '../../dialect.ts';
import { explain } from '../../explain/explain.ts';
import { parse, parseExpression } from '../../parser/parse.ts';
import { optimize } from '../optimize.ts';

const number = (distinct, notNull = true) => ({ type: INT4, distinct, min: 1, max: distinct, notNull });
const text = (distinct) => ({ type: TEXT, distinct, min: null, max: null, notNull: true });
/** Ten years from 2020. */
const day = { type: DATE, distinct: 3653, min: 18_262, max: 21_914, notNull: true };

const TABLES = [
  { name: 'towns', rows: 50, key: ['town_id'], columns: { town_id: number(50), town: text(50) } },
  {
    name: 'readers',
    rows: 100_000,
    key: ['reader_id'],
    columns: { reader_id: number(100_000), home: number(50), sponsor: number(20_000, false), name: text(90_000) },
  },
  {
    name: 'books',
    rows: 200_000,
    key: ['book_id'],
    columns: { book_id: number(200_000), genre: text(400), pages: number(900), title: text(190_000) },
  },
  {
    name: 'copies',
    rows: 600_000,
    key: ['copy_of', 'branch'],
    columns: { copy_of: number(200_000), branch: number(1000), price: number(80) },
  },
  {
    name: 'loans',
    rows: 5_000_000,
    key: [],
    columns: { reader: number(100_000), book: number(200_000), desk: number(1000), taken: day, days: number(60) },
  },
].map(define);

function define({ name, rows, key, columns: described }, index) {
  const columns = Object.entries(described).map(([name, it], place) => ({ ...it, id: place + 1, name, default: null }));
  const keyIds = key.map((name) => columns.find((column) => column.name === name).id);
  const primary = { id: 100 + index, name: `${name}_pkey`, kind: 'key', unique: true, primary: true, columns: keyIds };
  const statistics = { rows, column: (id) => (id > 0 ? { ...columns[id - 1], nullShare: 0 } : null) };
  return { kind: 'table', id: index + 1, name, columns, indexes: key.length > 0 ? [primary] : [], statistics };
}

const readers = TABLES[1];
const bound = (sql) => ({
  expr: bindScalar(parseExpression(sql), {
    catalog: { dialect: POSTGRES },
    clause: 'index expressions',
    table: readers,
  }),
});
readers.indexes.push(
  { id: 201, name: 'by_name', kind: 'key', unique: false, columns: [0], expressions: [bound('lower(name)')] },
  { id: 202, name: 'one_for_each_sponsor', kind: 'key', unique: true, columns: [3], predicate: bound('home = 0 + 1') },
);

const catalog = {
  dialect: POSTGRES,
  findRelation: (_, name) => TABLES.find((table) => table.name === name),
  schemaName: () => 'public',
};
const settings = {
  timeZone: 'UTC',
  extraFloatDigits: 1,
  intervalStyle: 'postgres',
  transactionTime: 0,
  statementTime: 0,
};

export function planOf(sql, useRules = true) {
  const { relation, columnFactory: columns } = bindStatement(parse(sql)[0], { catalog, parameterTypes: [] });
  const statistics = (table) => table.statistics;
  return optimize(relation, { columns, settings, useRules, useIndexes: useRules, statistics }).plan;
}

/** The plan as EXPLAIN prints it, less the estimates and a prefix that every line has. */
export function shapeOf(sql, useRules = true) {
  const lines = explain(planOf(sql, useRules), null, 'text', { costs: false });
  return lines.map((line) => line.replace('Physical', '')).join('\n');
}
