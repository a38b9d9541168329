import { rmSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startLakewire, temporaryDirectory } from '../rig/processes.ts';
import { SqlConnection } from '../rig/sql-connection.ts';

const ROWS = 60_000;
const COLUMNS = 'id BIGINT, p INT, at TIMESTAMP, tag STRING, code CHAR(4), price DECIMAL(9,2)';
const dataDir = temporaryDirectory();
let server = await startLakewire({ dataDir });
let connection = await SqlConnection.open(server.port);

beforeAll(async () => {
  await connection.query(`CREATE TABLE plain (${COLUMNS});
    INSERT INTO plain SELECT n, nullif(n % 101, 100), TIMESTAMP '2031-01-01' + n * INTERVAL '1 hour', 'tag' || n, n % 97, n / 100.0
    FROM (SELECT i * 7919 % ${ROWS} FROM generate_series(1, ${ROWS}) i) scattered (n)`);
});

afterAll(async () => {
  await server.close();
  rmSync(dataDir, { recursive: true, force: true });
});

async function rowsRead(query) {
  const plan = (await connection.query(`EXPLAIN ANALYZE ${query}`)).flat();
  return Number(/actual[^\d]*(\d+)/.exec(plan.find((line) => line.includes('TableScan')))[1]);
}

async function expectSame(condition) {
  const summary = (table) => connection.query(`SELECT count(*), sum(id), min(tag) FROM ${table} WHERE ${condition}`);
  expect(await summary('laid')).toEqual(await summary('plain'));
}

test.each([
  [') PARTITIONED BY (p)', ['p = 7', 'p IN (3, 90)', 'p > 98']],
  [') PARTITIONED BY (code)', ["code = '12'"]],
  [') PARTITIONED BY (months(at))', ["at BETWEEN '2033-03-01' AND '2033-03-09'"]],
  [') PARTITIONED BY (bucket(100, price))', ['price = 1.5', 'price = 12.340']],
  [') PARTITIONED BY (truncate(id, 500))', ['id = 777']],
  [', g INT GENERATED ALWAYS AS (id % 200)) PARTITIONED BY (g)', ['id = 777']],
  [') CLUSTERED BY (tag)', ["tag = 'tag5'", "tag IN ('tag5', 'tag77')"]],
  [') CLUSTERED BY (p) SORTED BY (id DESC) INTO 2 BUCKETS', ['id = 4242']],
])('scans skip rows of (...%s', async (layout, conditions) => {
  await connection.query(`CREATE OR REPLACE TABLE laid (${COLUMNS}${layout}; INSERT INTO laid SELECT * FROM plain`);
  for (const condition of conditions) {
    await expectSame(condition);
    expect(await rowsRead(`SELECT tag FROM laid WHERE ${condition}`)).toBeLessThan(ROWS * 0.06);
  }
});

test('merges order what small writes brought, and keep the deletions that race them', async () => {
  await connection.query(`CREATE OR REPLACE TABLE laid (${COLUMNS}) PARTITIONED BY (p) SORTED BY (id)`);
  for (let part = 0; part < 20; part++)
    await connection.query(`INSERT INTO laid SELECT * FROM plain WHERE id % 20 = ${part}`);
  const other = await SqlConnection.open(server.port);
  const merging = other.query('SET lakewire.debug_segment_rows = 4000').then(() => other.query('OPTIMIZE laid'));
  for (let round = 0; round < 10; round++) {
    await connection.query(`DELETE FROM laid WHERE id % 500 = ${round}; DELETE FROM plain WHERE id % 500 = ${round}`);
  }
  await merging;
  await server.stop('SIGKILL');
  server = await startLakewire({ dataDir });
  connection = await SqlConnection.open(server.port);
  for (const condition of ['true', 'p = 7', 'p IS NULL', 'p = 7 AND id < 9000']) await expectSame(condition);
  await connection.query('PREPARE one (int) AS SELECT tag FROM laid WHERE p = $1');
  expect(await rowsRead('EXECUTE one (7)')).toBeLessThan(ROWS * 0.06);
});

test('adding, moving and widening columns rewrites no rows', async () => {
  const bytes = () => connection.query("SELECT bytes FROM information_schema.tables WHERE table_name = 'plain'");
  await connection.query('OPTIMIZE plain');
  const [before, sum] = [await bytes(), await connection.query('SELECT sum(p) * 2 FROM plain')];
  await connection.query(`ALTER TABLE plain CHANGE COLUMN p BIGINT FIRST, CHANGE COLUMN price DECIMAL(20,4),
    ADD COLUMN twice BIGINT GENERATED ALWAYS AS (p * 2)`);
  expect(await bytes()).toEqual(before);
  expect(await connection.query('SELECT sum(twice) FROM plain')).toEqual(sum);
});

test('identity, serial and stamp values never repeat, with many writers and across kill -9', async () => {
  await connection.query(
    'CREATE TABLE counted (a BIGINT IDENTITY, b INT DEFAULT SERIAL, c BINARY DEFAULT STAMP, n INT)',
  );
  const seen = [];
  for (let crash = 1; crash <= 2; crash++) {
    const write = async () => {
      const writer = await SqlConnection.open(server.port);
      // Values that were rolled back were seen too.
      for (let round = 0; round < 10; round++) {
        await writer.query('BEGIN');
        seen.push(...(await writer.query('INSERT INTO counted (n) SELECT generate_series(1, 7) RETURNING a, b, c')));
        await writer.query(round % 2 ? 'COMMIT' : 'ROLLBACK');
      }
    };
    await Promise.all([write(), write(), write(), write()]);
    seen.push(
      ...(await connection.query(`INSERT INTO counted (a, b) VALUES (${crash}00000, ${crash}00000) RETURNING a, b, c`)),
    );
    await server.stop('SIGKILL');
    server = await startLakewire({ dataDir });
    connection = await SqlConnection.open(server.port);
    const [next] = await connection.query('INSERT INTO counted DEFAULT VALUES RETURNING a, b, c');
    expect(Math.min(Number(next[0]), Number(next[1]))).toBeGreaterThan(crash * 100_000);
    seen.push(next);
  }
  for (const field of [0, 1, 2]) expect(new Set(seen.map((row) => row[field])).size).toBe(seen.length);
});
