import { execFileSync } from 'node:child_process';
import { setTimeout as pause } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Client, connect } from '../../client/index.ts';
import { type LakewireProcess, ROOT, startLakewire } from '../rig/processes.ts';
import { SqlConnection } from '../rig/sql-connection.ts';
import { PASS_ALL, Relay } from './relay.ts';
import { rowOf, send } from './support.ts';

let server: LakewireProcess;
let sql: SqlConnection;
let relay: Relay;
let client: Client;

beforeAll(async () => {
  server = await startLakewire();
  sql = await SqlConnection.open(server.port);
  relay = await Relay.start(server.port);
});
beforeEach(async () => {
  await sql.query('DROP TABLE IF EXISTS t; CREATE TABLE t (id int PRIMARY KEY, note text)');
  client = await connect({ url: relay.url });
});
afterEach(async () => {
  relay.filter = PASS_ALL;
  await client.close();
});
afterAll(async () => {
  relay.close();
  await server.close();
  expect(server.log()).toBe('');
});

const open = (options = {}, operate = 'CDC') =>
  client.realtimeStream({ schema: 'public', table: 't', operate, options });
const ids = async () => (await sql.query('SELECT id FROM t ORDER BY id')).map(([id]) => Number(id));
const idsIn = (rows) => rows.map((row) => row.values.get('id'));
const failure = (promise) =>
  promise.then(
    () => expect.fail('it did not fail'),
    (error) => error,
  );
const isPending = (promise) => Promise.race([promise.then(() => false), pause(100, true)]);

async function upsert(stream, ...keys) {
  for (const id of keys) await send(stream, 'UPSERT', { id, note: 'x' });
}

/** Stalls every write until the returned function is called. */
async function stall() {
  await sql.query('BEGIN; LOCK t IN EXCLUSIVE MODE');
  return () => sql.query('COMMIT');
}

test('the package exports the client, which loads no native module', () => {
  const script = `const client = await import('lakewire/client');
    console.log(Object.keys(client), process.report.getReport().sharedObjects.filter((file) => file.endsWith('.node')))`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT, encoding: 'utf8' });
  expect(output).toBe("[ 'connect' ] []\n");
});

describe('buffers', () => {
  test.each([
    ['rows', { mutationBufferLinesNum: 3 }],
    ['bytes', { mutationBufferSpace: 27 }],
  ])('are sent at their limit of %s', async (_, limit) => {
    const stream = await open({ ...limit, flushMode: 'AUTO_FLUSH_SYNC' });
    await upsert(stream, 1, 2);
    expect(await ids()).toEqual([]);
    await upsert(stream, 3, 4);
    expect(await ids()).toEqual([1, 2, 3]);
    await stream.flush();
    expect(await ids()).toEqual([1, 2, 3, 4]);
  });

  test('are sent after the interval', async () => {
    await upsert(await open({ flushInterval: 10 }), 1);
    await expect.poll(ids, { timeout: 5000 }).toEqual([1]);
  });

  test('hold the writer back once all are full, and commit in order', async () => {
    const stream = await open({ mutationBufferLinesNum: 1, mutationBufferMaxNum: 3 });
    const resume = await stall();
    await send(stream, 'INSERT', { id: 1, note: 'a' });
    await send(stream, 'DELETE', { id: 1 });
    const third = send(stream, 'INSERT', { id: 1, note: 'b' });
    expect(await isPending(third)).toBe(true);
    await resume();
    await Promise.all([third, stream.flush()]);
    expect(await sql.query('SELECT * FROM t')).toEqual([['1', 'b']]);
  });

  test('are flushed by closing the client, which leaves no position behind', async () => {
    const stream = await open();
    const row = rowOf(stream, 'INSERT', { id: 1, note: 'reused' });
    await stream.apply(row);
    row.setValue('id', 2);
    await stream.apply(row);
    await stream.flush();
    expect(await sql.query('SELECT position FROM lakewire_writers')).toEqual([['1']]);
    await upsert(stream, 3);
    await client.close();
    expect(await ids()).toEqual([1, 2, 3]);
    expect(await sql.query('SELECT * FROM lakewire_writers')).toEqual([]);
    await expect(upsert(stream, 4)).rejects.toThrow('the stream is closed');
    await expect(open()).rejects.toThrow('the client is closed');
  });
});

describe('a failure', () => {
  test.each([
    ['a bad value', 'UPSERT', { id: 'three', note: '' }, '22P02', 'id'],
    ['a value of the wrong kind', 'UPSERT', { id: 3, note: [1] }, '42804', 'note'],
    ['NUL', 'UPSERT', { id: 3, note: 'a\0' }, '42804', 'note'],
    ['a missing column', 'UPSERT', { id: 3 }, '22P04', 'note'],
    ['a missing key', 'DELETE', { note: '' }, '23502', 'id'],
    ['an unknown column', 'UPSERT', { id: 3, 'no"te': '' }, '42703', 'no"te'],
    ['an absent key', 'UPDATE', { id: 3, note: '' }, 'P0002', 'id'],
  ])('by %s names the row and the column, and hands back its buffer', async (_, operator, values, code, column) => {
    const stream = await open();
    await upsert(stream, 1);
    await stream.flush();
    await upsert(stream, 2);
    await send(stream, operator, values);
    await upsert(stream, 4);
    const error = await failure(stream.flush());
    expect(error).toMatchObject({ name: 'IngestionError', status: 'PRECHECK_FAILED', code, column, uncertainRows: 0 });
    expect(error.message).toContain(`row 3, column "${column}"`);
    expect(Object.fromEntries(error.row.values)).toEqual(values);
    expect(idsIn(error.rows)).toEqual([2, values.id, 4]);
    expect(await ids()).toEqual([1]);

    for (const row of error.rows) if (row !== error.row) await stream.apply(row);
    await stream.close();
    expect(await ids()).toEqual([1, 2, 4]);
  });

  test('of a unique key in an append is traced to its row', async () => {
    const stream = await open({}, 'APPEND_ONLY');
    for (const id of [1, 2, 3, 4, 2, 5, 6]) await send(stream, 'INSERT', { id, note: null });
    const error = await failure(stream.close());
    expect(error).toMatchObject({ code: '23505', column: 'id' });
    expect(error.rows.indexOf(error.row)).toBe(4);
    expect(await ids()).toEqual([]);
  });

  test('in the background surfaces at the next call, with all later rows', async () => {
    const stream = await open({ mutationBufferLinesNum: 2 });
    const resume = await stall();
    await upsert(stream, 1, 2, 3, 'four', 5, 6, 7);
    await resume();
    let last = 7;
    const applyMore = async () => {
      for (;;) await pause(20).then(() => upsert(stream, ++last));
    };
    const error = await failure(applyMore());
    expect(idsIn(error.rows)).toEqual([3, 'four', ...Array.from({ length: last - 4 }, (_, index) => 5 + index)]);
    expect(await ids()).toEqual([1, 2]);
  });

  test('to use the interface as it is meant is refused at once', async () => {
    const appends = await open({}, 'APPEND_ONLY');
    expect(() => appends.createRow('UPSERT')).toThrow('operator UPSERT needs a CDC stream');
    await expect(appends.apply((await open()).createRow('DELETE'))).rejects.toThrow('needs a CDC stream');
    expect(() => appends.createRow('INSERT').setValue('note', new Set())).toThrow('column "note" cannot take a Set');
    await expect(open({ flushIntervall: 1 })).rejects.toThrow('there is no option "flushIntervall"');
    await expect(open({ mutationBufferMaxNum: 0 })).rejects.toThrow('mutationBufferMaxNum must be a whole number');
    await expect(open({ requestFailedRetryStatus: ['BUSY'] })).rejects.toThrow('must be one of THROTTLED');
    await expect(open({}, 'cdc')).rejects.toThrow('operate must be one of APPEND_ONLY, CDC');
    await expect(connect({ url: 'nowhere' })).rejects.toThrow('url must be like');
    await expect(connect({ url: `jdbc:${relay.url}`, username: 'nobody' })).rejects.toMatchObject({ code: '28000' });
    await sql.query('ALTER TABLE t DROP CONSTRAINT t_pkey');
    await expect(open()).rejects.toThrow('table "t" has no primary key');
  });
});

describe('a lost connection', () => {
  /** Cuts the connection when a batch is on its way, or its answer. With `forGood`, also all later ones. */
  function cut(direction, forGood = false) {
    relay.filter = (chunk, from) => {
      if (from !== direction || !chunk.includes('COPY ')) return chunk.length;
      relay.filter = forGood ? () => 0 : PASS_ALL;
      return direction === 'request' ? chunk.length - 1 : 0;
    };
  }

  async function flushOneRow(options, ...how) {
    const stream = await open(options);
    await send(stream, 'INSERT', { id: 1, note: null });
    cut(...how);
    return stream.flush();
  }

  test.each(['request', 'reply'])('in the %s is retried, and writes once', async (direction) => {
    await flushOneRow({ requestFailedRetryEnable: true, requestFailedRetryInternalMs: 1 }, direction);
    expect(await ids()).toEqual([1]);
  });

  test('without retries is no failure if the batch had arrived', async () => {
    await flushOneRow({}, 'reply');
    expect(await ids()).toEqual([1]);
  });

  test('without retries hands back a batch that had not', async () => {
    const error = await failure(flushOneRow({}, 'request'));
    expect(error).toMatchObject({ status: 'FAILED', code: '08006', uncertainRows: 0, rows: { length: 1 } });
    expect(await ids()).toEqual([]);
  });

  test('says so when it cannot tell', async () => {
    expect(await failure(flushOneRow({}, 'reply', true))).toMatchObject({ uncertainRows: 1 });
  });
});

test('retries go by status, are counted, and are logged', async () => {
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const retrying = { requestFailedRetryEnable: true, requestFailedRetryTimes: 2, requestFailedRetryInternalMs: 1 };
  const logging = { ...retrying, requestFailedRetryLogDebugEnable: true };
  const requestFailedRetryStatus = ['PRECHECK_FAILED'];
  for (const [options, lines] of [
    [logging, 0],
    [{ ...retrying, requestFailedRetryStatus }, 0],
    [{ ...logging, requestFailedRetryStatus, requestFailedRetryEnable: false }, 0],
    [{ ...logging, requestFailedRetryStatus }, 2],
  ]) {
    const stream = await open(options);
    await send(stream, 'DELETE', { id: 1 });
    await expect(stream.close()).rejects.toMatchObject({ code: 'P0002' });
    expect(log).toHaveBeenCalledTimes(lines);
  }
  expect(log.mock.lastCall[0]).toMatch(/retry 2 of 2 .* in 1 ms, after PRECHECK_FAILED/);
});

describe('while merges are behind', () => {
  /** Leaves the rows of a mass deletion to be cleared away, and then flushes one row. */
  async function flushIntoBacklog(timeout, options) {
    const impatient = await connect({ url: `${server.url}?options=-c lakewire.throttle_timeout=${timeout}` });
    onTestFinished(() => impatient.close());
    const stream = await impatient.realtimeStream({ table: 't', operate: 'CDC', options });
    await sql.query('INSERT INTO t SELECT generate_series(2, 140000)');
    await sql.query('BEGIN; DELETE FROM t; LOCK t');
    await upsert(stream, 1);
    const flushed = stream.flush();
    expect(await isPending(flushed)).toBe(true);
    await Promise.all([flushed, sql.query('COMMIT')]);
  }

  test('a batch is refused once its time is up', async () => {
    expect(await failure(flushIntoBacklog(0, {}))).toMatchObject({ status: 'THROTTLED', code: '53000' });
    expect(await ids()).toEqual([]);
  });

  test.each([
    ['waits', '30s', {}],
    [
      'is retried',
      0,
      { requestFailedRetryEnable: true, requestFailedRetryTimes: 500, requestFailedRetryInternalMs: 20 },
    ],
  ])('a batch %s', async (_, timeout, options) => {
    await flushIntoBacklog(timeout, options);
    expect(await ids()).toEqual([1]);
  });
});

test('a stream follows changes of the columns', async () => {
  const stream = await open({ mutationBufferLinesNum: 1, flushMode: 'AUTO_FLUSH_SYNC' });
  await upsert(stream, 1);
  await sql.query('ALTER TABLE t ADD COLUMN tags int[], DROP COLUMN note');
  await send(stream, 'INSERT', { id: 2, tags: [1, 2] });
  await sql.query('ALTER TABLE t ALTER COLUMN tags TYPE jsonb USING to_jsonb(tags)');
  await send(stream, 'INSERT', { id: 3, tags: [3] });
  await send(stream, 'UPDATE', { id: 2, tags: undefined });
  expect(await sql.query('SELECT * FROM t ORDER BY id')).toEqual([
    ['1', null],
    ['2', '[1, 2]'],
    ['3', '[3]'],
  ]);
});

test('values go in as they are', async () => {
  const instant = new Date('2031-04-09T23:30:00.125Z');
  const cases = [
    ['boolean', true, 't'],
    ['tinyint', -128, '-128'],
    ['bigint', 2n ** 63n - 1n, '9223372036854775807'],
    ['numeric', '0.12345678901234567890123', '0.12345678901234567890123'],
    ['numeric(30, 2)', 1e21, '1000000000000000000000.00'],
    ['float8', -0, '-0'],
    ['float4', -Infinity, '-Infinity'],
    ['text', '\\N\t\\.\r\n"é😀', '\\N\t\\.\r\n"é😀'],
    ['text', '', ''],
    ['text', null, null],
    ['bytea', Buffer.from([0, 92, 255]), '\\x005cff'],
    ['date', instant, '2031-04-09'],
    ['timestamp', instant, '2031-04-09 23:30:00.125'],
    ['timestamptz', instant, '2031-04-09 23:30:00.125+00'],
    ['timestamptz', new Date('-000043-03-15T12:00:00Z'), '0044-03-15 12:00:00+00 BC'],
    ['timestamptz', new Date('+012345-01-01T00:00:00Z'), '12345-01-01 00:00:00+00'],
    ['time', instant, '23:30:00.125'],
    ['interval', '90 minutes', '01:30:00'],
    ['vector(3)', Float32Array.of(0.1, -2, 1e-10), '[0.1,-2,1e-10]'],
    ['vector(2)', Int8Array.of(-128, 127), '[-128,127]'],
    ['text[]', ['NULL', null, '', 'a,"b"\\{'], '{"NULL",NULL,"","a,\\"b\\"\\\\{"}'],
    [
      'int[]',
      [
        [1, 2],
        [3, null],
      ],
      '{{1,2},{3,NULL}}',
    ],
    ['bytea[]', [Uint8Array.of(1)], '{"\\\\x01"}'],
    ['json', '{"as": "text"}', '{"as": "text"}'],
    ['jsonb', { big: 2n ** 70n, list: ['\n', null] }, '{"big": 1180591620717411303424, "list": ["\\n", null]}'],
    ['array<array<int>>', [[1], [], null], '[[1],[],null]'],
    ['map<int, double>', new Map([[1, Number.NaN]]), '{"1":"NaN"}'],
    ['struct<day: date, raw: binary>', { raw: Uint8Array.of(1), day: instant }, '{"day":"2031-04-09","raw":"AQ=="}'],
  ];
  await sql.query(`CREATE TABLE "All, ""types""" (${cases.map(([type], field) => `"C ${field}" ${type}`)})`);
  const stream = await client.realtimeStream({ table: 'All, "types"', operate: 'APPEND_ONLY' });
  await send(stream, 'INSERT', Object.fromEntries(cases.map(([, value], field) => [`C ${field}`, value])));
  instant.setTime(0);
  await stream.close();
  expect(await sql.query('SELECT * FROM "All, ""types"""')).toEqual([cases.map(([, , shown]) => shown)]);
});

test('changes can be sent in the binary format', async () => {
  await sql.query("INSERT INTO t VALUES (1, 'old'), (2, 'old')");
  const field = (bytes) => [Buffer.from([0, 0, 0, bytes.length]), Buffer.from(bytes)];
  const tuple = (operator, id) => [Buffer.from([0, 3]), ...[operator, [0, 0, 0, id], 'new'].flatMap(field)];
  const header = Buffer.from('PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0', 'latin1');
  const copyData = [header, ...tuple('DELETE', 1), ...tuple('UPSERT', 2), Buffer.from([255, 255])];
  const copy = () => sql.attempt("COPY t FROM STDIN (FORMAT binary, MODE cdc, WRITER 'b', SEQUENCE 1)", { copyData });
  expect([(await copy()).tag, (await copy()).tag]).toEqual(['COPY 2', 'COPY 0']);
  expect(await sql.query('SELECT * FROM t')).toEqual([['2', 'new']]);
});
