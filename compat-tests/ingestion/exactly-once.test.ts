import { rmSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../../client/index.ts';
import { startLakewire, temporaryDirectory } from '../rig/processes.ts';
import { Random } from '../rig/random.ts';
import { SqlConnection } from '../rig/sql-connection.ts';
import { Relay } from './relay.ts';
import { send } from './support.ts';

const KILLS = 3;
const RETRYING = { requestFailedRetryEnable: true, requestFailedRetryTimes: 5000, requestFailedRetryInternalMs: 10 };

/** Makes a random change that is valid for `model`, which maps each id to its other two columns, and applies it to both. */
function change(stream, model, random, keys) {
  const id = random.between(1, random.chance(0.3) ? 5 : keys);
  const old = model.get(id);
  const [a, b] = [random.between(0, 999), random.between(0, 999)].map(String);
  const operator = random.pick([
    'UPSERT',
    'UPSERT',
    'INSERT_IGNORE',
    'DELETE_IGNORE',
    ...(old ? ['UPDATE', 'DELETE'] : ['INSERT']),
  ]);
  if (operator.startsWith('DELETE')) {
    model.delete(id);
    return send(stream, operator, { id });
  }
  const isPartial = old !== undefined && random.chance(0.02);
  if (!(old && operator === 'INSERT_IGNORE')) model.set(id, [a, isPartial ? old[1] : b]);
  return send(stream, operator, isPartial ? { id, a } : { id, a, b });
}

const rowsOf = (model) => [...model].sort(([a], [b]) => a - b).map(([id, values]) => [String(id), ...values]);

test('through cut connections and kill -9, each row arrives once and a change stream equals its model', async () => {
  const dataDir = temporaryDirectory();
  let server = await startLakewire({ dataDir });
  const relay = await Relay.start(server.port);
  onTestFinished(async () => {
    relay.close();
    await server.close();
    rmSync(dataDir, { recursive: true, force: true });
  });
  let sql = await SqlConnection.open(server.port);
  await sql.query('CREATE TABLE events (n int); CREATE TABLE mirror (id int PRIMARY KEY, a int, b int)');
  const client = await connect({ url: relay.url });
  const events = await client.realtimeStream({ table: 'events', operate: 'APPEND_ONLY', options: RETRYING });
  const mirror = await client.realtimeStream({ table: 'mirror', operate: 'CDC', options: RETRYING });
  const random = new Random('faults');
  relay.filter = (chunk) => (random.chance(0.04) ? random.between(0, chunk.length - 1) : chunk.length);

  const model = new Map();
  const applied = { events: 0, changes: 0 };
  let isDone = false;
  const repeat = async (step) => {
    while (!isDone) await step();
  };
  const kill = async () => {
    for (let kills = 0; kills < KILLS; kills++) {
      const enough = { events: applied.events + 3000, changes: applied.changes + 3000, cuts: relay.cuts + 5 };
      while (applied.events < enough.events || applied.changes < enough.changes || relay.cuts < enough.cuts)
        await pause(5);
      await pause(random.between(0, 20));
      await server.stop('SIGKILL');
      expect(server.log()).toBe('');
      server = await startLakewire({ dataDir });
      relay.serverPort = server.port;
    }
    isDone = true;
  };
  await Promise.all([
    repeat(() => send(events, 'INSERT', { n: ++applied.events })),
    repeat(() => change(mirror, model, random, 2000).then(() => applied.changes++)),
    kill(),
  ]);
  await client.close();

  sql = await SqlConnection.open(server.port);
  const [counts] = await sql.query('SELECT count(*), count(DISTINCT n), max(n) FROM events');
  expect(counts.map(Number)).toEqual([applied.events, applied.events, applied.events]);
  expect(await sql.query('SELECT * FROM mirror ORDER BY id')).toEqual(rowsOf(model));
}, 180_000);

async function setUp() {
  const server = await startLakewire();
  onTestFinished(() => server.close());
  const sql = await SqlConnection.open(server.port);
  await sql.query('CREATE TABLE mirror (id int PRIMARY KEY, a int, b int)');
  const client = await connect({ url: server.url });
  const open = (rows) =>
    client.realtimeStream({ table: 'mirror', operate: 'CDC', options: { mutationBufferLinesNum: rows } });
  return { sql, open };
}

test('large batches over segments equal their model', async () => {
  const { sql, open } = await setUp();
  await sql.query('INSERT INTO mirror SELECT generate_series(1, 40000), 0, 0');
  const model = new Map(Array.from({ length: 40_000 }, (_, index) => [index + 1, ['0', '0']]));
  const stream = await open(9000);
  const random = new Random('large');
  for (let round = 0; round < 2; round++) {
    for (let count = 0; count < 3000; count++) await change(stream, model, random, 60_000);
    await stream.flush();
    for (let count = 0; count < 12_000; count++) {
      const id = random.between(1, 60_000);
      model.set(id, [String(count), String(round)]);
      await send(stream, 'UPSERT', { id, a: count, b: round });
    }
  }
  await stream.close();
  expect(await sql.query('SELECT * FROM mirror ORDER BY id')).toEqual(rowsOf(model));
});

test('several writers on the same keys leave one row for each', async () => {
  const { sql, open } = await setUp();
  const KEYS = 3000;
  const write = async (rows, writer) => {
    const stream = await open(rows);
    const random = new Random(writer);
    for (let count = 0; count < 2 * KEYS; count++) {
      await send(stream, random.pick(['UPSERT', 'INSERT_IGNORE', 'DELETE_IGNORE']), {
        id: random.between(1, KEYS),
        a: writer,
        b: writer,
      });
    }
    for (let id = 1; id <= KEYS; id++)
      await send(stream, 'UPSERT', { id: writer % 2 ? id : KEYS + 1 - id, a: writer, b: writer });
    await stream.close();
  };
  await Promise.all([100, 100, 500, KEYS, KEYS].map(write));
  const [counts] = await sql.query('SELECT count(*), count(DISTINCT id), count(*) FILTER (WHERE a = b) FROM mirror');
  expect(counts.map(Number)).toEqual([KEYS, KEYS, KEYS]);
});
