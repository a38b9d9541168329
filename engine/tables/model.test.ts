import { expect, test } from 'vitest';
import { numbered, picker } from '../../storage/testing/support.ts';
import { Harness, LIMITS, tableOf } from './testing/harness.ts';

const sorted = (model) => [...model].map(([key, rest]) => [key, ...rest]).sort((a, b) => a[0] - b[0]);

/** One random statement, applied to the table and to a map of what it should then hold. */
async function step(db, transaction, table, model, pick) {
  const key = pick(60);
  const payload = () => [pick(4) === 0 ? null : `text ${pick(5)}`, pick(9) === 0 ? 2n ** 60n + 1n : pick(1000)];
  const roll = pick(100);
  if (roll < 45) {
    const rows = numbered(1 + pick(pick(4) === 0 ? 20 : 2), (index) => [key + index, ...payload()]);
    const insert = db.insert(transaction, table, rows);
    if (rows.some(([id]) => model.has(id))) return expect(insert).rejects.toMatchObject({ code: '23505' });
    await insert;
    for (const [id, ...rest] of rows) model.set(id, rest);
  } else if (roll < 65) {
    const rest = payload();
    await db.update(transaction, table, key, ([id]) => [id, ...rest]);
    if (model.has(key)) model.set(key, rest);
  } else if (roll < 70) {
    await db.update(transaction, table, undefined, ([id, ...rest]) => [79 - id, ...rest]);
    const mirrored = [...model].map(([id, rest]) => [79 - id, rest]);
    model.clear();
    for (const [id, rest] of mirrored) model.set(id, rest);
  } else if (roll < 97) {
    await db.delete(transaction, table, key);
    model.delete(key);
  } else {
    if (roll < 99) await db.delete(transaction, table, undefined);
    else transaction.truncate(table.id);
    model.clear();
  }
}

async function expectRows(db, transaction, table, model, key) {
  expect(await db.select(transaction, table)).toEqual(sorted(model));
  expect(await db.select(transaction, table, key)).toEqual(sorted(model).filter(([id]) => id === key));
}

test.each([
  [1, { segmentRows: 5, mergeRows: 7 }],
  [2, { segmentRows: 16, mergeRows: 40 }],
  [3, {}],
])('random transactions, merges, snapshots and restarts agree with a map (seed %i)', async (seed, options) => {
  const pick = picker(seed);
  const db = await Harness.open(options);
  const table = await db.create(tableOf(1, ['int4', 'text', 'int8'], [[1], [2]]));
  let committed = new Map();
  let readers = [];
  const merges = [];
  for (let round = 1; round <= 150; round++) {
    const transaction = db.begin();
    let model = new Map(committed);
    const savepoints = [];
    for (let steps = 1 + pick(8); steps > 0; steps--) {
      if (pick(4) === 0) savepoints.push({ at: transaction.savepoint(), model: new Map(model) });
      await step(db, transaction, table, model, pick);
      if (savepoints.length > 0 && pick(4) === 0) {
        savepoints.length = 1 + pick(savepoints.length);
        transaction.rollbackTo(savepoints.at(-1).at);
        model = new Map(savepoints.at(-1).model);
      }
      await expectRows(db, transaction, table, model, pick(80));
    }
    if (pick(6) === 0) transaction.rollback();
    else {
      await transaction.commit();
      committed = model;
    }
    if (pick(8) === 0) merges.push(db.optimize(table));
    if (pick(8) === 0) {
      const reader = db.begin('repeatable read');
      const paused = reader.statement(LIMITS);
      readers.push({ reader, paused, morsels: await paused.morsels(table, [], null), model: committed });
    }
    const restarts = round % 50 === 0;
    const leaving = readers.filter(() => restarts || pick(10) === 0);
    readers = readers.filter((reader) => !leaving.includes(reader));
    for (const { reader, paused, morsels, model: seen } of leaving) {
      const rows = db.read(table, morsels).map((row) => row.slice(1));
      expect(rows.sort((a, b) => a[0] - b[0])).toEqual(sorted(seen));
      paused.close();
      await expectRows(db, reader, table, seen, pick(80));
      reader.rollback();
    }
    if (restarts) {
      await Promise.all(merges.splice(0));
      await db.reopen();
      expect(await db.committedRows(table)).toEqual(sorted(committed));
    }
  }
  await db.transact((transaction) => transaction.dropTable(table.id));
  await db.store.stop();
  expect(await db.blocks()).toBe(0);
});

test('concurrent transfers keep their total at every snapshot while merges run', async () => {
  const db = await Harness.open({ segmentRows: 8, mergeRows: 12, worker: true });
  const table = await db.create(
    tableOf(1, ['int4', 'int8'], [[1]]),
    numbered(20, (id) => [id, 100]),
  );
  const expected = numbered(20, (id) => [id, 100]);
  const transfer = async (pick) => {
    const [from, to, amount] = [pick(20), pick(20), pick(50)];
    try {
      await db.transact(async (transaction) => {
        await db.update(transaction, table, from, ([id, balance]) => [id, balance - amount]);
        await db.update(transaction, table, to, ([id, balance]) => [id, balance + amount]);
      });
      expected[from][1] -= amount;
      expected[to][1] += amount;
    } catch (error) {
      expect(error).toMatchObject({ code: '40P01' });
    }
    const rows = await db.committedRows(table);
    expect([rows.length, rows.reduce((total, row) => total + row[1], 0)]).toEqual([20, 2000]);
  };
  await Promise.all(
    numbered(8, async (seed) => {
      const pick = picker(seed + 1);
      for (let round = 0; round < 50; round++) await transfer(pick);
    }),
  );
  await db.reopen();
  expect(await db.committedRows(table)).toEqual(expected);
});
