import { readdirSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import pgvector from 'pgvector/pg';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { type LakewireProcess, startLakewire, temporaryDirectory } from './rig/processes.ts';
import { Random } from './rig/random.ts';
import { SqlConnection } from './rig/sql-connection.ts';

const ROWS = 6000;
const DIMENSIONS = 12;
const PATIENCE = { timeout: 30_000, interval: 50 };

const random = new Random('vectors');
const point = () => `[${random.list(DIMENSIONS, DIMENSIONS, () => (200 * random.fraction() - 100).toFixed(2))}]`;
const queries = random.list(8, 8, point);

const dataDir = temporaryDirectory();
let server: LakewireProcess;
let db: SqlConnection;

async function start() {
  server = await startLakewire({ dataDir });
  db = await SqlConnection.open(server.port);
}

async function load(table: string, properties: string, rows = ROWS) {
  await db.query(`CREATE TABLE ${table} (id int PRIMARY KEY, tag text, v vector(${DIMENSIONS}),
    INDEX ${table}_v (v) VECTOR PROPERTIES (${properties}),
    INDEX ${table}_tag (tag) INVERTED PROPERTIES ('analyzer' = 'keyword'))`);
  await db.query(
    `INSERT INTO ${table} VALUES ${random.list(rows, rows, (id) => `(${id}, 't${id % 50}', '${point()}')`)}`,
  );
}

const ids = async (sql: string, on = db) => (await on.query(sql)).map(([id]) => id);
const plan = async (sql: string) => (await db.query(`EXPLAIN ANALYZE ${sql}`)).join('\n');

/** Checks that each query gives as many rows as an exact search, each once, and returns the share that are the same. */
async function recall(sqlFor: (query: string) => string, on = db) {
  let [found, wanted] = [0, 0];
  for (const query of queries) {
    const approximate = await ids(sqlFor(`'${query}'`), on);
    await on.query('SET lakewire.debug_optimizer = off');
    const exact = await ids(sqlFor(`'${query}'`), on);
    await on.query('RESET lakewire.debug_optimizer');
    expect(approximate).toHaveLength(exact.length);
    expect(new Set(approximate).size).toBe(exact.length);
    found += exact.filter((id) => approximate.includes(id)).length;
    wanted += exact.length;
  }
  return found / wanted;
}

/** Whether the search read few rows, which only a graph allows. */
async function usesGraph(sql: string) {
  const scan = (await plan(sql)).split('\n').find((line) => line.includes('vector_index_search_type=ann'));
  return Number(/actual rows=(\d+)/.exec(scan ?? '')?.[1]) < 500;
}

const nearest = (query: string, where = 'true') =>
  `SELECT id FROM items WHERE ${where} ORDER BY v <-> ${query} LIMIT 10`;

beforeAll(async () => {
  await start();
  await load('items', "'distance.function' = 'l2_distance'");
  await db.query('OPTIMIZE items');
}, 60_000);

afterAll(async () => {
  db.close();
  await server.close();
  rmSync(dataDir, { recursive: true });
  expect(server.log()).toBe('');
});

describe('the graph serves', () => {
  test.each<[string, (query: string) => string]>([
    ['a plain search', nearest],
    ['an alias and an offset', (q) => `SELECT id, l2_distance(${q}, v) AS d FROM items ORDER BY d LIMIT 5 OFFSET 5`],
    ['a bound that few rows meet', (q) => nearest(q, `v <-> ${q} < 125`)],
    ['a filter', (q) => nearest(q, 'id % 2 = 0')],
    ['a vector from a subquery', (q) => nearest(`(SELECT v + ${q} FROM items WHERE id = 7)`)],
    [
      'a vector from a one-row table',
      (q) => `SELECT a.id FROM items a, (SELECT v FROM items WHERE id = 7) b ORDER BY a.v <-> (b.v + ${q}) LIMIT 10`,
    ],
    [
      'a join',
      (q) => `SELECT id FROM items JOIN generate_series(0, ${ROWS}, 2) n ON n = id ORDER BY v <-> ${q} LIMIT 10`,
    ],
    [
      'each row of a lateral join',
      (q) => `SELECT a.id * ${ROWS} + b.id FROM (SELECT * FROM items WHERE id < 3) a,
        LATERAL (SELECT id FROM items ORDER BY v <-> (a.v + ${q}) LIMIT 5) b`,
    ],
  ])('%s', async (_, sqlFor) => {
    expect(await usesGraph(sqlFor(`'${queries[0]}'`))).toBe(true);
    expect(await recall(sqlFor)).toBeGreaterThanOrEqual(0.95);
  });

  test.each([
    ['cosine_distance', 'f32', 'v <=> ?'],
    ['cosine_distance', 'f16', 'v <=> ?'],
    ['cosine_distance', 'i8', 'v <=> ?'],
    ['l2_distance', 'i8', 'v <-> ?'],
    ['negative_dot_product', 'f32', 'dot_product(v, ?) DESC'],
  ])('%s as %s', async (distance, scalar, order) => {
    const table = `${distance}_${scalar}`;
    await load(table, `'distance.function' = '${distance}', 'scalar.type' = '${scalar}'`, 2000);
    await db.query(`BUILD INDEX ${table}_v ON ${table}`);
    const sqlFor = (query: string) => `SELECT id FROM ${table} ORDER BY ${order.replace('?', query)} LIMIT 10`;
    expect(await usesGraph(sqlFor(`'${queries[0]}'`))).toBe(true);
    expect(await recall(sqlFor)).toBeGreaterThanOrEqual(0.95);
    await db.query(`DROP TABLE ${table}`);
  });
});

test.each([
  'id % 20 = 0',
  'id % 1000 = 0',
  "match_any(tag, 't7')",
  'v <-> ? > 250',
  'id IN (SELECT 3 * generate_series(1, 12))',
])('every row that qualifies can be found under the filter %s', async (where) => {
  expect(await recall((query) => nearest(query, where.replace('?', query)))).toBeGreaterThanOrEqual(0.95);
});

test("pgvector's client library works", async () => {
  const client = new pg.Client(server.url);
  await client.connect();
  await client.query('CREATE EXTENSION IF NOT EXISTS vector');
  await pgvector.registerTypes(client);
  const [{ v }] = (await client.query('SELECT v FROM items WHERE id = 9')).rows;
  const { rows } = await client.query('SELECT id, v FROM items ORDER BY v <-> $1 LIMIT $2', [pgvector.toSql(v), 1]);
  await client.end();
  expect(v).toHaveLength(DIMENSIONS);
  expect(rows).toEqual([{ id: 9, v }]);
});

test('each snapshot finds its own rows, before and after the graph takes in the changes', async () => {
  const query = `'${queries[0]}'`;
  const reader = await SqlConnection.open(server.port);
  await reader.query('BEGIN ISOLATION LEVEL REPEATABLE READ');
  const before = await ids(nearest(query), reader);
  await db.query(`BEGIN;
    INSERT INTO items VALUES (-1, 'new', ${query});
    DELETE FROM items WHERE id = ${before[0]};
    UPDATE items SET v = v * '[${Array(DIMENSIONS).fill(-1)}]' WHERE id = ${before[1]};
    UPDATE items SET tag = 'changed' WHERE id = ${before[2]}`);
  for (const step of ['SELECT 1', 'COMMIT', 'OPTIMIZE items']) {
    await db.query(step);
    expect((await ids(nearest(query))).slice(0, 9)).toEqual(['-1', ...before.slice(2)]);
    expect(await ids(nearest(query), reader)).toEqual(before);
    expect(await usesGraph(nearest(query))).toBe(true);
  }
  reader.close();
});

test('searches stay right while others write, merge and build', async () => {
  const [writer, merger] = await Promise.all([SqlConnection.open(server.port), SqlConnection.open(server.port)]);
  let isWriting = true;
  const merging = (async () => {
    while (isWriting) await merger.query('OPTIMIZE items');
  })();
  const writing = (async () => {
    for (let id = ROWS; id < ROWS + 40; id++) {
      const query = `'${point()}'`;
      await writer.query(
        `INSERT INTO items VALUES (${id}, 'late', ${query}); UPDATE items SET tag = tag WHERE id % 200 = ${id % 200}`,
      );
      expect((await ids(nearest(query), writer))[0]).toBe(String(id));
    }
  })().finally(() => {
    isWriting = false;
  });
  while (isWriting) expect(new Set(await ids(nearest(`'${point()}'`))).size).toBe(10);
  await Promise.all([writing, merging]);
  for (const connection of [writer, merger]) connection.close();
});

test.each([
  ["'distance.function' = 'hamming_distance', 'scalar.type' = 'b1'", 'hamming_distance'],
  ["'distance.function' = 'hamming_distance'", 'hamming_distance'],
  ["'distance.function' = 'hamming_distance', 'scalar.type' = 'b1', 'conversion.rule' = 'as_bits'", 'hamming_distance'],
  ["'distance.function' = 'jaccard_distance', 'scalar.type' = 'b1'", 'jaccard_distance'],
])('a graph of bits finds an equal vector with %s', async (properties, distance) => {
  const codes = random.list(2000, 2000, () => `[${random.list(30, 30, () => random.between(0, 1))}]`);
  await db.query(`CREATE TABLE codes (v VECTOR(TINYINT, 30), INDEX codes_v (v) VECTOR PROPERTIES (${properties}));
    INSERT INTO codes VALUES ${codes.map((code) => `('${code}')`)}`);
  await db.query('OPTIMIZE codes');
  for (const code of codes.slice(0, 20)) {
    const sql = `SELECT v FROM codes ORDER BY ${distance}(v, '${code}') LIMIT 1`;
    expect([await usesGraph(sql), await ids(sql)]).toEqual([true, [code]]);
  }
  await db.query('DROP TABLE codes');
});

test('recall holds when half the rows are deleted or replaced', async () => {
  await db.query('DELETE FROM items WHERE id % 4 = 1');
  await db.query(`UPDATE items SET v = v * '[${Array(DIMENSIONS).fill(-1)}]' WHERE id % 4 = 2`);
  expect(await recall(nearest)).toBeGreaterThanOrEqual(0.95);
  await db.query('OPTIMIZE items');
  expect(await recall(nearest)).toBeGreaterThanOrEqual(0.95);
});

describe('the index is rebuilt', () => {
  const directory = join(dataDir, 'graphs');
  const files = () => readdirSync(directory).map((name) => join(directory, name));

  async function restartsAndRebuilds(damage: () => void) {
    db.close();
    await server.stop('SIGKILL');
    expect(server.log()).toBe('');
    damage();
    await start();
    expect(await recall(nearest)).toBeGreaterThanOrEqual(0.95);
    await vi.waitFor(async () => expect(await usesGraph(nearest(`'${queries[0]}'`))).toBe(true), PATIENCE);
    expect(await recall(nearest)).toBeGreaterThanOrEqual(0.95);
    await vi.waitFor(() => expect(files()).toHaveLength(1), PATIENCE);
  }

  test.each<[string, (file: string) => void]>([
    ['missing', (file) => rmSync(file)],
    ['cut short', (file) => truncateSync(file, 1000)],
    ['overwritten', (file) => writeFileSync(file, Buffer.alloc(statSync(file).size, 7))],
  ])('when its file is %s', (_, damage) => restartsAndRebuilds(() => files().forEach(damage)), 60_000);

  test('when its file is damaged under a running server', async () => {
    const [file] = files();
    writeFileSync(file, Buffer.alloc(statSync(file).size, 7));
    expect(await recall(nearest)).toBeGreaterThanOrEqual(0.95);
    await vi.waitFor(async () => expect(await usesGraph(nearest(`'${queries[0]}'`))).toBe(true), PATIENCE);
  });

  test('after a kill in mid-build', async () => {
    await db.query('DROP INDEX items_v');
    await db.query('CREATE INDEX items_v ON items USING hnsw (v vector_l2_ops) WITH (ef_construction = 400)');
    const isBuilding = async () => (await ids('DESC INDEX EXTENDED items_v')).includes('build_progress');
    await vi.waitFor(async () => expect(await isBuilding()).toBe(true), PATIENCE);
    await restartsAndRebuilds(() => writeFileSync(join(directory, '1-unfinished.usearch'), 'half'));
  }, 60_000);

  test('and its files go when it is dropped', async () => {
    await db.query('DROP TABLE items');
    await vi.waitFor(() => expect(files()).toEqual([]), PATIENCE);
  }, 60_000);
});
