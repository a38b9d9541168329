import { expect, test } from 'vitest';
import { batchOf } from '../../dist/core/vectors/builder.js';
import { numbered } from '../../storage/testing/support.ts';
import { Harness, idsOf, LIMITS, tableOf, typesOf } from './testing/harness.ts';

const keyed = tableOf(1, ['int8', 'text'], [[1]]);
const rowsFrom = (first, count) => numbered(count, (index) => [first + index, `name ${(first + index) % 50}`]);

test('a table that is created, loaded, read and rolled back leaves nothing', async () => {
  const db = await Harness.open({ worker: true });
  const transaction = db.begin();
  transaction.createTable(keyed.id);
  await db.insert(transaction, keyed, rowsFrom(0, 100_000));
  expect(await db.select(transaction, keyed, 77_777)).toEqual([[77_777, 'name 27']]);
  expect(transaction.statistics(keyed).rows).toBe(100_000);
  expect(await db.blocks()).toBeGreaterThan(0);
  transaction.rollback();
  expect(await db.blocks()).toBe(0);
  await expect(db.committedRows(keyed)).rejects.toMatchObject({ code: '42P01' });
});

test('a load with a duplicate names it, and leaves nothing', async () => {
  const db = await Harness.open({ worker: true });
  await db.create(keyed);
  const load = db.transact((transaction) => db.insert(transaction, keyed, [...rowsFrom(0, 70_000), [123, 'again']]));
  await expect(load).rejects.toMatchObject({
    message: 'duplicate key value violates unique constraint "i1"',
    fields: { detail: 'Key (c1)=(123) already exists.' },
  });
  expect(await db.blocks()).toBe(0);
});

test('deleted rows are freed when the last reader that can see them has gone', async () => {
  const db = await Harness.open();
  await db.create(keyed, rowsFrom(0, 17_000));
  const reader = db.begin('repeatable read');
  await db.select(reader, keyed, 1);
  await db.transact((transaction) => db.delete(transaction, keyed, undefined));
  await db.optimize(keyed);
  expect(await db.select(reader, keyed)).toHaveLength(17_000);
  reader.rollback();
  await expect.poll(() => db.blocks(), { timeout: 20_000 }).toBe(0);
});

test('a statement sees neither its own writes nor a row twice', async () => {
  const db = await Harness.open();
  await db.create(keyed, rowsFrom(0, 1));
  await db.transact(async (transaction) => {
    await db.insert(transaction, keyed, rowsFrom(1, 1));
    await db.run(transaction, async (statement) => {
      const before = await db.find(statement, keyed);
      const ids = idsOf([before[1], before[0], before[1]]);
      const taken = await statement.update(keyed, ids, batchOf(typesOf(keyed), rowsFrom(10, 3)), [1, 2]);
      expect(taken).toEqual(Int32Array.of(0, 1));
      expect(await db.find(statement, keyed)).toEqual(before);
      expect([...statement.readRows(keyed, ids, [1]).vectors[0].data]).toEqual([1, 0, 1]);
    });
  });
  expect(await db.committedRows(keyed)).toEqual(rowsFrom(10, 2));
});

test('rows older than a column read its fill, before and after a merge', async () => {
  const db = await Harness.open();
  await db.create(keyed, rowsFrom(0, 1));
  const wider = { ...keyed, columns: [...keyed.columns, { id: 3, name: 'c3', type: { kind: 'text' }, fill: 'old' }] };
  db.definitions.set(wider.id, wider);
  await db.transact((transaction) => db.insert(transaction, wider, [[1, 'b', null]]));
  const expected = [
    [0, 'name 0', 'old'],
    [1, 'b', null],
  ];
  expect(await db.committedRows(wider)).toEqual(expected);
  await db.optimize(wider);
  expect(await db.committedRows(wider)).toEqual(expected);
});

test('an index is built over the rows already there, and freed when it is gone', async () => {
  const db = await Harness.open({ segmentRows: 100 });
  const plain = await db.create(tableOf(1, ['int8', 'text']), rowsFrom(0, 450));
  const blocks = await db.blocks();
  const build = (transaction, table) =>
    db.run(transaction, (statement) => statement.buildIndex(table, table.indexes[0]));
  await expect(
    db.transact((transaction) => build(transaction, tableOf(1, ['int8', 'text'], [[2]]))),
  ).rejects.toMatchObject({
    message: 'could not create unique index "i1"',
    fields: { detail: 'Key (c2)=(name 0) is duplicated.' },
  });
  await expect.poll(() => db.blocks(), { timeout: 20_000 }).toBe(blocks);
  const transaction = db.begin();
  await build(transaction, keyed);
  await transaction.commit(() => db.definitions.set(plain.id, keyed));
  await db.reopen();
  const probe = { index: keyed.indexes[0], probe: { kind: 'key', equal: 0, range: ['>', '<='] }, args: [98, 101] };
  const morsels = await db.begin().statement(LIMITS).morsels(keyed, [], probe);
  expect(db.read(keyed, morsels).flatMap(([, key]) => (key < 400 ? key : []))).toEqual([99, 100, 101]);
});

const decimal = (digits, scale) => ({ digits, scale });
const long = (end) => 'x'.repeat(40) + end;

test.each([
  ['int4', [1, 2, 3, 4], '>', 2, [3, 4]],
  ['int4', [null, null, 3, 4], '<', 9, [3, 4]],
  ['int8', [1, 2, 2n ** 60n, 2n ** 60n + 1n], '>', 2n ** 60n, [2n ** 60n, 2n ** 60n + 1n]],
  ['float8', [1, 2, 3, Number.NaN], '>', Infinity, [3, Number.NaN]],
  ['float8', [1, 2, Infinity, Infinity], '<', Number.NaN, [1, 2, Infinity, Infinity]],
  ['text', ['a', 'b', long('a'), long('c')], '>', long('b'), [long('a'), long('c')]],
  ['text', ['a', 'z', '\uffff', '😀'], '>', '\uffff', ['\uffff', '😀']],
  ['bpchar', ['a ', 'a ', 'b ', 'b '], '=', 'a', ['a ', 'a ', 'b ', 'b ']],
  [
    { kind: 'numeric', precision: 9, scale: 1 },
    [-12, -11, -10, 5].map((digits) => decimal(digits, 1)),
    '>',
    decimal(-105, 2),
    [decimal(-10, 1), decimal(5, 1)],
  ],
])('bounds pass over only the segments that cannot match (%#)', async (type, values, operator, value, expected) => {
  const db = await Harness.open({ segmentRows: 2 });
  const table = await db.create(
    tableOf(1, [type]),
    values.map((item) => [item]),
  );
  const morsels = await db
    .begin()
    .statement(LIMITS)
    .morsels(table, [{ stored: 1, operator, value }], null);
  expect(db.read(table, morsels).map((row) => row[1])).toEqual(expected);
});

test('statistics follow the rows by themselves', async () => {
  const db = await Harness.open();
  await db.create(keyed, rowsFrom(0, 10));
  expect(db.begin().statistics(keyed).column(1)).toEqual({ distinct: 10, nullShare: 0, min: 0, max: 9 });
  const more = rowsFrom(10, 9990).map(([id, name]) => [id, id < 2510 ? null : name]);
  await db.transact((transaction) => db.insert(transaction, keyed, more));
  const statistics = db.begin().statistics(keyed);
  expect([statistics.rows, statistics.column(1).max, statistics.column(2).nullShare]).toEqual([10_000, 9999, 0.25]);
  expect(statistics.column(2).distinct).toBeCloseTo(50, -1);
});
