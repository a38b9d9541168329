import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { batchOf } from '../../dist/core/vectors/builder.js';
import { rowsOf } from '../../dist/core/vectors/read.js';
import { numbered } from '../../storage/testing/support.ts';
import { Harness, idsOf, LIMITS, tableOf, typesOf } from './testing/harness.ts';

async function setUp(isolation?) {
  const db = await Harness.open();
  const table = await db.create(
    tableOf(1, ['int4', 'int4'], [[1]]),
    numbered(3, (id) => [id, 0]),
  );
  return { db, table, a: db.begin(isolation), b: db.begin(isolation) };
}

const increment = ([id, count]) => [id, count + 1];
const outcome = (promise) =>
  promise.then(
    () => 'done',
    (error) => error.code ?? error,
  );
const expectWaiting = async (result) => expect(await Promise.race([result, pause(30, 'waiting')])).toBe('waiting');

describe('rows', () => {
  test.each([
    ['read committed', 'done', 2],
    ['repeatable read', '40001', 1],
  ])('no update is lost under %s', async (isolation, expected, count) => {
    const { db, table, a, b } = await setUp(isolation);
    await db.update(a, table, 1, increment);
    const second = outcome(db.update(b, table, 1, increment));
    await expectWaiting(second);
    await a.commit();
    expect(await second).toBe(expected);
    await b.commit();
    expect((await db.committedRows(table))[1]).toEqual([1, count]);
  });

  test('a deadlock fails the wait that completes it', async () => {
    const { db, table, a, b } = await setUp();
    await db.update(a, table, 0, increment);
    await db.insert(b, table, [[7, 0]]);
    const first = outcome(db.insert(a, table, [[7, 1]]));
    await expectWaiting(first);
    expect(await outcome(db.delete(b, table, 0))).toBe('40P01');
    b.rollback();
    expect(await first).toBe('done');
  });

  test('a wait ends on a timeout, a cancel, or a rollback to a savepoint', async () => {
    const { db, table, a, b } = await setUp();
    const savepoint = a.savepoint();
    await db.update(a, table, 0, increment);
    expect(await outcome(db.update(b, table, 0, increment, { ...LIMITS, lockTimeout: 5 }))).toBe('55P03');
    const cancel = new AbortController();
    const cancelled = outcome(db.update(b, table, 0, increment, { ...LIMITS, signal: cancel.signal }));
    await expectWaiting(cancelled);
    cancel.abort('cancelled');
    expect(await cancelled).toBe('cancelled');
    const patient = outcome(db.update(b, table, 0, increment));
    await expectWaiting(patient);
    a.rollbackTo(savepoint);
    expect(await patient).toBe('done');
  });

  test('key share lets other columns change, and stronger locks skip or refuse', async () => {
    const { db, table, a, b } = await setUp();
    const lock = (transaction, key, mode, whenLocked) =>
      db.run(transaction, async (statement) => {
        return statement.lockRows(table, idsOf(await db.find(statement, table, key)), mode, whenLocked);
      });
    await lock(a, 1, 'key share', 'wait');
    expect(await lock(b, undefined, 'update', 'skip')).toEqual(Int32Array.of(0, 2));
    expect(await outcome(lock(b, 1, 'update', 'nowait'))).toBe('55P03');
    await db.update(b, table, 1, increment);
    const rekey = outcome(db.update(b, table, 1, ([, count]) => [9, count]));
    await expectWaiting(rekey);
    a.rollback();
    expect(await rekey).toBe('done');
  });
});

describe('unique keys', () => {
  const load = (count, first) => numbered(count, (index) => [first + ((index * 7919) % count), 0]);

  describe.each([
    [1, 1],
    [3000, 3000],
    [17_000, 1],
    [1, 17_000],
    [17_000, 3000],
    [17_000, 17_000],
  ])('%i rows, then %i that share a key with them', (first, second) => {
    test.each([
      ['commit', '23505'],
      ['rollback', 'done'],
    ])('wait for the %s', async (end, expected) => {
      const { db, table, a, b } = await setUp();
      await db.insert(a, table, load(first, 10));
      const racing = outcome(db.insert(b, table, load(second, 9 + first)));
      await expectWaiting(racing);
      await a[end]();
      expect(await racing).toBe(expected);
    });
  });

  test('an insert waits for the deletion of its key', async () => {
    const { db, table, a, b } = await setUp();
    await db.delete(a, table, 1);
    const insert = outcome(db.insert(b, table, [[1, 5]]));
    await expectWaiting(insert);
    await a.commit();
    expect(await insert).toBe('done');
  });

  test('racing upserts of one key all count', async () => {
    const { db, table } = await setUp();
    const upsert = async (statement) => {
      const { rowIds } = await statement.findHolders(table, table.indexes[0], batchOf([typesOf(table)[0]], [[50]]));
      if (rowIds[0] === 0) return statement.insert(table, batchOf(typesOf(table), [[50, 1]]));
      const [row] = rowsOf(statement.readRows(table, rowIds, [1, 2]), typesOf(table));
      await statement.update(table, rowIds, batchOf(typesOf(table), [increment(row)]), [2]);
    };
    await Promise.all(numbered(20, () => db.transact((transaction) => db.run(transaction, upsert))));
    expect((await db.committedRows(table)).at(-1)).toEqual([50, 20]);
  });
});

test.each([
  ['a row that the other writes', 0, '40001'],
  ['a key that the other inserts', 8, '40001'],
  ['the whole table', undefined, '40001'],
  ['another row', 2, 'done'],
])('of two serializable commits at once, the second having read %s', async (_, key, expected) => {
  const { db, table, a, b } = await setUp('serializable');
  await db.select(a, table, 1);
  await db.select(b, table, key);
  await db.update(a, table, 0, increment);
  await db.insert(a, table, [[8, 0]]);
  await db.update(b, table, 1, increment);
  expect(await Promise.all([outcome(a.commit()), outcome(b.commit())])).toEqual(['done', expected]);
});

test('table locks are granted in order, unless only the order makes a deadlock', async () => {
  const { db, a, b } = await setUp();
  const c = db.begin();
  await a.lock(1, 'access share', LIMITS);
  await c.lock(2, 'access exclusive', LIMITS);
  const exclusive = outcome(b.lock(1, 'access exclusive', LIMITS));
  const queued = outcome(c.lock(1, 'access share', LIMITS));
  await expectWaiting(queued);
  const crossing = outcome(a.lock(2, 'access share', LIMITS));
  expect(await queued).toBe('done');
  c.rollback();
  expect(await crossing).toBe('done');
  await expectWaiting(exclusive);
  a.rollback();
  expect(await exclusive).toBe('done');
});
