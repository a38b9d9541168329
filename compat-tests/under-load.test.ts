import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { serialize } from 'pg-protocol';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { type LakewireProcess, startLakewire } from './rig/processes.ts';
import { SqlConnection } from './rig/sql-connection.ts';
import { exchange } from './rig/transcript.ts';

const THREADS = 2;
const ROWS = 100_000;
const ENDLESS = 'SELECT count(*) FROM wide a, wide b, wide c WHERE (a.id + b.id + c.id) % 1000 = 7';

let server: LakewireProcess;
let main: SqlConnection;

async function connect() {
  const connection = await SqlConnection.open(server.port);
  onTestFinished(() => connection.close());
  return connection;
}

function* lines(count, line) {
  for (let first = 1; first <= count; first += 1000) {
    yield Array.from({ length: 1000 }, (_, index) => `${line(first + index)}\n`).join('');
  }
}

/** Its rows come to far more than the buffers of a socket hold. */
async function createWide(name) {
  await main.query(`CREATE TABLE ${name} (id int PRIMARY KEY, version int, filler text)`);
  await main.query(`COPY ${name} FROM STDIN`, { copyData: lines(ROWS, (id) => `${id}\t0\t${'x'.repeat(200)}`) });
}

/** Starts `sql`, and stops reading once its answer has begun to arrive. */
async function stall(sql) {
  const connection = await connect();
  const outcome = connection.attempt(sql);
  await once(connection.socket, 'data');
  connection.socket.pause();
  const resume = () => {
    connection.socket.resume();
    return outcome;
  };
  outcome.catch(() => null);
  return { connection, resume };
}

/** A cancel request does nothing if it overtakes its query, so it is repeated. */
async function cancel(connection, outcome) {
  for (;;) {
    await connection.cancel();
    const settled = await Promise.race([outcome, setTimeout(100)]);
    if (settled) return settled.error;
  }
}

beforeAll(async () => {
  server = await startLakewire({ flags: ['--threads', String(THREADS)] });
  main = await SqlConnection.open(server.port);
  await createWide('wide');
});

afterAll(async () => {
  const status = await server.stop('SIGTERM');
  await server.close();
  expect(server.log()).not.toContain('ERROR');
  expect(status).toBe(0);
});

describe('long queries', () => {
  test('one call that would take minutes is stopped, and its worker replaced', async () => {
    const connection = await connect();
    await connection.query(`SET statement_timeout = '300ms'`);
    for (let round = 0; round <= THREADS; round++) {
      const { error } = await connection.attempt(`SELECT regexp_count(repeat('ab', 5000000), '(a|b)(?:[ab]*c)?')`);
      expect(error.code).toBe('57014');
    }
    expect(await main.query('SELECT count(*) FROM wide')).toEqual([[String(ROWS)]]);
  });

  test('leave the server responsive, and can be cancelled', async () => {
    const busy = await Promise.all(Array.from({ length: THREADS + 1 }, connect));
    const outcomes = busy.map((connection) => connection.attempt(ENDLESS));
    await setTimeout(200);
    expect(await main.query('SELECT count(*), sum(id) FROM wide')).toEqual([['100000', '5000050000']]);
    for (const [index, connection] of busy.entries()) {
      const error = await cancel(connection, outcomes[index]);
      expect([error.code, error.message]).toEqual(['57014', 'canceling statement due to user request']);
      expect(await connection.query('SELECT 1')).toEqual([['1']]);
    }
  });

  test('stop at statement_timeout', async () => {
    const connection = await connect();
    await connection.query('SET statement_timeout = 100');
    expect((await connection.attempt(ENDLESS)).error.message).toBe('canceling statement due to statement timeout');
  });

  test('are not cancelled by a wrong key', async () => {
    const connection = await connect();
    const [[processId]] = await connection.query('SELECT pg_backend_pid()');
    const outcome = connection.attempt('SELECT pg_sleep(0.3)');
    await setTimeout(50);
    await exchange(server.port, [serialize.cancel(Number(processId), 0)]);
    expect((await outcome).error).toBeNull();
  });
});

describe('a reader that pauses', () => {
  test('gets exactly its snapshot, and holds nobody up', async () => {
    await createWide('changing');
    const readers = [];
    for (let count = 0; count < THREADS + 2; count++) readers.push(await stall('SELECT * FROM changing'));
    await main.query('UPDATE changing SET version = 1 WHERE id % 2 = 0');
    await main.query('DELETE FROM changing WHERE id % 5 = 0');
    await main.query('INSERT INTO changing VALUES (0, 1, NULL)');
    await main.query('OPTIMIZE changing');
    expect(await main.query('SELECT count(*), sum(version) FROM changing')).toEqual([['80001', '40001']]);

    for (const { resume } of readers) {
      const { rows, error } = await resume();
      expect(error).toBeNull();
      expect(rows.length).toBe(ROWS);
      expect(new Set(rows.filter(([id, version]) => id !== '0' && version === '0').map(([id]) => id)).size).toBe(ROWS);
    }
  });

  test.each(['SELECT * FROM wide', 'COPY wide TO STDOUT'])('holds up %s, which can still be cancelled', async (sql) => {
    const { connection, resume } = await stall(sql);
    await setTimeout(500);
    await connection.cancel();
    const { rows, error } = await resume();
    expect(error?.code).toBe('57014');
    expect(rows.length).toBeLessThan(ROWS);
    expect(await connection.query('SELECT 1')).toEqual([['1']]);
  });
});

test('one transaction creates a table, loads a million rows, queries them and leaves nothing', async () => {
  const connection = await connect();
  const tables = await main.query('SHOW TABLES');
  await connection.query('BEGIN; CREATE TABLE scratch (id bigint PRIMARY KEY, kind int)');
  await connection.query('COPY scratch FROM STDIN', { copyData: lines(1_000_000, (id) => `${id}\t${id % 2}`) });
  expect(await connection.query('SELECT kind, count(*), sum(id) FROM scratch GROUP BY kind ORDER BY kind')).toEqual([
    ['0', '500000', '250000500000'],
    ['1', '500000', '250000000000'],
  ]);
  expect((await main.attempt('SELECT * FROM scratch')).error.code).toBe('42P01');
  await connection.query('ROLLBACK');
  expect(await connection.query('SHOW TABLES')).toEqual(tables);
  await main.query('CREATE TABLE scratch (id bigint PRIMARY KEY); INSERT INTO scratch VALUES (1)');
  expect(await main.query('SELECT id FROM scratch')).toEqual([['1']]);
});

describe('a COPY loads nothing', () => {
  async function* neverEnding() {
    yield* lines(50_000, (id) => `${id}\t1`);
    await new Promise(() => {});
  }

  beforeAll(() => main.query('CREATE TABLE target (id int PRIMARY KEY, amount int)'));

  test('if one row is bad, and names that row', async () => {
    const copyData = lines(200_000, (id) => `${id}\t${id === 150_001 ? 'many' : 1}`);
    const { error } = await main.attempt('COPY target FROM STDIN', { copyData });
    expect([error.code, error.where]).toEqual(['22P02', 'COPY target, line 150001, column amount: "many"']);
    expect(await main.query('SELECT count(*) FROM target')).toEqual([['0']]);
  });

  test('if it is cancelled while it waits for data', async () => {
    const connection = await connect();
    const outcome = connection.attempt('COPY target FROM STDIN', { copyData: neverEnding() });
    await setTimeout(300);
    expect((await cancel(connection, outcome)).code).toBe('57014');
    expect(await connection.query('SELECT count(*) FROM target')).toEqual([['0']]);
  });

  test('if its connection drops', async () => {
    const connection = await connect();
    const outcome = connection.attempt('COPY target FROM STDIN', { copyData: neverEnding() });
    await setTimeout(300);
    connection.close();
    await expect(outcome).rejects.toThrow('closed');
    await main.query('INSERT INTO target VALUES (1, 2)');
    expect(await main.query('DELETE FROM target RETURNING *')).toEqual([['1', '2']]);
  });
});

test.each([
  ['is idle', 'SELECT 1'],
  ['computes', ENDLESS],
  ['sends rows', 'SELECT * FROM wide a, wide b'],
])('a connection that drops while it %s is rolled back, and its locks are freed', async (_, sql) => {
  const connection = await connect();
  await connection.query('BEGIN; UPDATE wide SET version = 9 WHERE id = 1');
  connection.socket.pause().write(serialize.query(sql));
  await setTimeout(100);
  connection.close();
  expect(await main.query('UPDATE wide SET filler = filler WHERE id = 1 RETURNING version')).toEqual([['0']]);
});
