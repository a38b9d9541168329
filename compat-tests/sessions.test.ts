import { once } from 'node:events';
import { rmSync } from 'node:fs';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { type LakewireProcess, startLakewire, temporaryDirectory } from './rig/processes.ts';
import { SqlConnection } from './rig/sql-connection.ts';

const flags = ['--threads', '1'];

let server: LakewireProcess;

beforeAll(async () => {
  server = await startLakewire({ flags });
});

afterAll(async () => {
  const log = server.log();
  await server.close();
  expect(log).not.toMatch(/error/i);
});

async function connect(settings = {}, port = server.port) {
  const connection = await SqlConnection.open(port, settings);
  onTestFinished(() => connection.close());
  return connection;
}

const codeOf = async (connection, sql) => (await connection.attempt(sql)).error?.code;

test('definitions and sequences outlast a crash and a clean stop, and temporary tables do not', async () => {
  const dataDir = temporaryDirectory();
  let running = await startLakewire({ dataDir, flags });
  onTestFinished(async () => {
    await running.stop('SIGKILL');
    rmSync(dataDir, { recursive: true });
  });
  const restart = async (signal) => {
    await running.stop(signal);
    running = await startLakewire({ dataDir, flags });
    return connect({}, running.port);
  };
  const idOf = async (connection, table) => (await connection.attempt(`TABLE ${table}`)).columns[0].tableID;

  let connection = await connect({}, running.port);
  await connection.query(`
    CREATE TYPE size AS ENUM ('s', 'l');
    CREATE TABLE t (id serial PRIMARY KEY, big bigint DEFAULT -9223372036854775807, odd float8 DEFAULT 'NaN',
      bytes bytea DEFAULT '\\x00ff', size size DEFAULT 'l' CHECK (size > 's'));
    CREATE VIEW v AS SELECT big, odd, bytes, size FROM t;
    INSERT INTO t DEFAULT VALUES;
    CREATE TEMP TABLE scratch AS SELECT 1 AS a`);
  const lastId = await idOf(connection, 'scratch');
  await connection.query('BEGIN; CREATE TABLE unfinished (a int); INSERT INTO t DEFAULT VALUES');

  connection = await restart('SIGKILL');
  expect(await connection.query('SELECT table_name FROM (SHOW TABLES) ORDER BY 1')).toEqual([['t'], ['v']]);
  const [[afterCrash]] = await connection.query('INSERT INTO t DEFAULT VALUES RETURNING id');
  expect(Number(afterCrash)).toBeGreaterThan(2);
  const row = ['-9223372036854775807', 'NaN', '\\x00ff', 'l'];
  expect(await connection.query('TABLE v')).toEqual([row, row]);
  expect(await codeOf(connection, "INSERT INTO t (size) VALUES ('s')")).toBe('23514');
  await connection.query('CREATE TABLE later (a int)');
  expect(await idOf(connection, 'later')).toBeGreaterThan(lastId + 1);

  connection = await restart('SIGTERM');
  expect(await connection.query("SELECT nextval('t_id_seq')")).toEqual([[String(Number(afterCrash) + 2)]]);
});

test('a dropped connection gives up its transaction, locks and temporary tables', async () => {
  const [leaver, stayer] = [await connect(), await connect()];
  await leaver.query('CREATE TABLE kept (a int PRIMARY KEY); CREATE TEMP TABLE gone (a int)');
  await leaver.query(`BEGIN; SELECT pg_advisory_lock(1); INSERT INTO kept VALUES (1);
    DECLARE c CURSOR WITH HOLD FOR SELECT generate_series(1, 1000000); FETCH c`);
  const sleeping = leaver.attempt('SELECT pg_sleep(600)').catch(() => {});
  const waiting = stayer.query('SELECT pg_advisory_lock(1); INSERT INTO kept VALUES (1)');
  leaver.close();
  await Promise.all([sleeping, waiting]);
  const leftOver = "SELECT relname FROM pg_class WHERE relname = 'gone'";
  await vi.waitFor(async () => expect(await stayer.query(leftOver)).toEqual([]));
});

test('a database has its own objects, and FORCE ends its sessions', async () => {
  const admin = await connect();
  await admin.query('CREATE DATABASE shop');
  const inside = await connect({ database: 'shop' });
  await inside.query('CREATE TABLE stock (id serial); INSERT INTO stock DEFAULT VALUES');
  expect(await inside.query('SELECT current_database(), id FROM shop.public.stock')).toEqual([['shop', '1']]);
  expect(await codeOf(admin, 'TABLE stock')).toBe('42P01');
  expect(await codeOf(inside, 'DROP DATABASE shop')).toBe('55006');

  await inside.query('CREATE TEMP TABLE scratch (a int); BEGIN; LOCK stock');
  await Promise.all([once(inside.socket, 'close'), admin.query('DROP DATABASE shop WITH (FORCE)')]);
  await expect(connect({ database: 'shop' })).rejects.toMatchObject({ code: '3D000' });
});

describe('a session is ended', () => {
  test('by another', async () => {
    const [victim, admin] = [await connect(), await connect()];
    const [[pid]] = await victim.query('SELECT pg_backend_pid()');
    const outcome = codeOf(victim, 'SELECT pg_sleep(600)');
    expect(await admin.query(`SELECT pg_terminate_backend(${pid})`)).toEqual([['t']]);
    expect(await outcome).toBe('57P01');
  });

  test('when it idles in a transaction', async () => {
    const client = new pg.Client({ connectionString: server.url, idle_in_transaction_session_timeout: 50 });
    await client.connect();
    client.on('error', () => {});
    const ended = once(client, 'error');
    await client.query('BEGIN');
    expect((await ended)[0].code).toBe('25P03');
  });
});

test('startup settings are what RESET returns to, and a bad one refuses the connection', async () => {
  const connection = await connect({ TimeZone: 'Asia/Tokyo', options: '-c search_path=a,b' });
  await connection.query("SET TIME ZONE 'UTC'; SET search_path = c; RESET ALL");
  expect(await connection.query("SELECT current_setting('timezone'), current_setting('search_path')")).toEqual([
    ['Asia/Tokyo', 'a,b'],
  ]);
  await expect(connect({ dialect: 'klingon' })).rejects.toMatchObject({ code: '22023' });
  await expect(connect({ user: 'stranger' })).rejects.toMatchObject({ code: '28000' });
});

test('a database gives its connections a dialect, unless they ask for another', async () => {
  const admin = await connect({});
  const half = async (options) => (await (await connect({ database: 'lake', ...options })).query('SELECT 7 / 2'))[0][0];
  await admin.query('CREATE DATABASE lake');
  await admin.query('ALTER DATABASE lake SET dialect = lakehouse');
  await expect(admin.query('ALTER DATABASE lake SET dialect = klingon')).rejects.toMatchObject({ code: '22023' });
  expect(await admin.query('SELECT setconfig FROM pg_db_role_setting')).toEqual([['{dialect=lakehouse}']]);
  expect([await half({}), await half({ options: '-c dialect=postgres' })]).toEqual(['3.5', '3']);
  await admin.query('ALTER DATABASE lake RESET ALL');
  expect(await half({})).toBe('3');
});

test('notifications arrive once each, after their commit and outside the transaction of the listener', async () => {
  const [listener, sender] = [new pg.Client(server.url), await connect()];
  await listener.connect();
  onTestFinished(() => listener.end());
  const heard = [];
  listener.on('notification', ({ payload }) => heard.push(payload));
  await listener.query('LISTEN news; COMMIT; BEGIN');
  await sender.query(
    "BEGIN; NOTIFY news, 'a'; SAVEPOINT s; NOTIFY news, 'undone'; ROLLBACK TO s; NOTIFY news, 'a'; COMMIT",
  );
  await listener.query('SELECT 1');
  expect(heard).toEqual([]);
  await listener.query('COMMIT');
  await sender.query("NOTIFY other, 'x'; SELECT pg_notify('news', 'b')");
  await vi.waitFor(() => expect(heard).toEqual(['a', 'b']));
});

test('a long text is parsed in a worker, with its errors in place, and a longer one is refused', async () => {
  const connection = await connect();
  const script = 'SELECT 1;'.repeat(4000);
  expect(await connection.query(script)).toHaveLength(4000);
  const { error, rows } = await connection.attempt(`${script} SELEC 2`);
  expect([error.code, Number(error.position), rows]).toEqual(['42601', script.length + 2, []]);
  expect(await codeOf(connection, `SELECT '${'x'.repeat(2 ** 24)}'`)).toBe('54000');
});

test('racing DDL and writes end in orderly errors and a whole catalog', async () => {
  const statements = [
    'CREATE SCHEMA IF NOT EXISTS race',
    'CREATE TABLE IF NOT EXISTS race.p (id serial PRIMARY KEY)',
    'CREATE TABLE race.c (p int REFERENCES race.p ON DELETE CASCADE)',
    'CREATE OR REPLACE VIEW race.v AS SELECT count(id) FROM race.p',
    'WITH n AS (INSERT INTO race.p DEFAULT VALUES RETURNING id) INSERT INTO race.c SELECT id FROM n',
    'ALTER TABLE race.c ALTER p TYPE bigint USING p + 0',
    'CREATE INDEX ON race.c (p)',
    'TABLE race.v',
    'DELETE FROM race.p',
    'TRUNCATE race.p RESTART IDENTITY CASCADE',
    'DROP TABLE race.c',
    'OPTIMIZE race.p',
    'DROP SCHEMA race CASCADE',
  ];
  const codes = new Set();
  const race = async (stride) => {
    const connection = await connect();
    for (let step = 0; step < 150; step++)
      codes.add(await codeOf(connection, statements[(step * stride) % statements.length]));
  };
  await Promise.all([1, 1, 2, 5].map(race));
  expect([undefined, '3F000', '42P01', '42P07', '40P01']).toEqual(expect.arrayContaining([...codes]));
  const connection = await connect();
  await connection.query('DROP SCHEMA IF EXISTS race CASCADE');
  expect(await connection.query("SELECT * FROM pg_class WHERE relname IN ('p', 'c', 'v')")).toEqual([]);
});
