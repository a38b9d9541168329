import { buffer as readBytes } from 'node:stream/consumers';
import pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { SETTINGS } from './rig/configurations.ts';
import { startPostgres } from './rig/postgres.ts';
import { type LakewireProcess, type RunningServer, startLakewire } from './rig/processes.ts';
import { Random } from './rig/random.ts';
import { SqlConnection } from './rig/sql-connection.ts';

let lakewire: LakewireProcess;
let postgres: RunningServer;
/** PostgreSQL, then Lakewire with whole chunks and with tiny ones. */
let connections: SqlConnection[];

beforeAll(async () => {
  [lakewire, postgres] = await Promise.all([startLakewire(), startPostgres()]);
  connections = await Promise.all([
    SqlConnection.open(postgres.port),
    SqlConnection.open(lakewire.port),
    SqlConnection.open(lakewire.port, SETTINGS.workers),
  ]);
});

afterAll(async () => {
  for (const connection of connections) connection.close();
  await Promise.all([lakewire.close(), postgres.close()]);
  expect(lakewire.log()).not.toContain('ERROR');
});

async function load(connection, columns, options, pieces) {
  await connection.query(`BEGIN; CREATE TABLE loaded (${columns})`);
  const { error, tag } = await connection.attempt(`COPY loaded FROM STDIN (${options})`, { copyData: pieces });
  const outcome = error
    ? { code: error.code, message: error.message, where: error.where }
    : { tag, rows: (await connection.query('COPY loaded TO STDOUT')).flat().sort() };
  await connection.query('ROLLBACK');
  return outcome;
}

/** Loads the data into each server, cut at random, and expects PostgreSQL's outcome. */
async function expectSameLoad(columns, options, data: Buffer, random = new Random(0)) {
  const cut = random.between(0, data.length);
  const outcomes = [];
  for (const connection of connections) {
    outcomes.push(await load(connection, columns, options, [data.subarray(0, cut), data.subarray(cut)]));
  }
  const [expected, ...actual] = outcomes;
  expect(actual, `${options}: ${JSON.stringify(data.toString('latin1'))}`).toEqual([expected, expected]);
  return expected;
}

async function exported(server, sql) {
  const client = new pg.Client(server.url);
  await client.connect();
  return readBytes(client.query(copyTo(sql))).finally(() => client.end());
}

describe('generated data loads as it does in PostgreSQL', () => {
  const ROUNDS = 60;
  const PIECES = ['a', 'bc', 'é', ' ', 'N', '.', '\\N', '\\\\', '\\t', '\\x4', '\\101', '""', '"x,\ny"', "'\\''"];
  const HAZARDS = ['\\', '"', "'", ',', '\t', '\n', '\r', '\\.', '\\\n'];

  test.each([
    ['FORMAT text', '\t'],
    ["DELIMITER ',', NULL '', HEADER", ','],
    ['FORMAT csv', ','],
    ["FORMAT csv, QUOTE '''', ESCAPE '\\', NULL 'N', FORCE_NULL (a), FORCE_NOT_NULL (b)", ','],
  ])('%s', async (options, delimiter) => {
    const random = new Random(options);
    const field = () => random.list(0, 3, () => random.pick(random.chance(0.04) ? HAZARDS : PIECES)).join('');
    let loaded = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const ending = random.pick(['\n', '\n', '\r\n', '\r']);
      const lines = random.list(0, 5, () => field() + delimiter + field());
      const data = Buffer.from(lines.join(ending) + random.pick([ending, ending, '', `${ending}\\.${ending}junk`]));
      if ('tag' in (await expectSameLoad('a text, b text', options, data, random))) loaded++;
    }
    expect(loaded).toBeGreaterThan(10);
  });
});

test('text must be valid in its encoding', async () => {
  const data = Buffer.from('plain\ncaf\xe9 au lait\n', 'latin1');
  expect(await expectSameLoad('a text', 'FORMAT csv', data)).toMatchObject({ code: '22021' });
  expect(await expectSameLoad('a text', 'FORMAT text', Buffer.from('a\n\0\n'))).toMatchObject({ code: '22021' });
  expect(await expectSameLoad('a text', "ENCODING 'latin1'", data)).toMatchObject({ rows: ['café au lait', 'plain'] });
});

describe('every format', () => {
  const COLUMNS = 'n int, big bigint, price numeric(8,2), day date, note text, tags int[], raw bytea';
  const ROWS = `SELECT n, n * 9007199254740993, (n / 8.0)::numeric(8,2), date '2020-01-01' + n,
    (ARRAY['', NULL, 'é', E'a\\nb\\r\\t\\\\', '"q", ', '\\.'])[n % 6 + 1], ARRAY[n, NULL], '\\x000a'::bytea
    FROM generate_series(1, 40) n ORDER BY n`;

  test.each(['FORMAT text', 'FORMAT csv, HEADER', "FORMAT csv, ENCODING 'latin1'", 'FORMAT binary'])(
    'writes what PostgreSQL writes, and reads it back: %s',
    async (options) => {
      const sql = `COPY (${ROWS}) TO STDOUT (${options})`;
      const data = await exported(lakewire, sql);
      expect(data.toString('latin1')).toBe((await exported(postgres, sql)).toString('latin1'));
      expect(await expectSameLoad(COLUMNS, options, data)).toMatchObject({ tag: 'COPY 40' });
    },
  );

  test('damaged binary data is refused', async () => {
    const data = await exported(postgres, 'COPY (VALUES (1, 2), (3, 4)) TO STDOUT (FORMAT binary)');
    const damaged = [data.subarray(1), data.subarray(0, -4), Buffer.concat([data, data])];
    for (const bytes of damaged) {
      expect(await expectSameLoad('a int, b int', 'FORMAT binary', bytes)).toMatchObject({ code: '22P04' });
    }
    expect(await expectSameLoad('a int', 'FORMAT binary', data)).toMatchObject({ code: '22P04' });
    expect(await expectSameLoad('a int, b int2', 'FORMAT binary', data)).toMatchObject({ code: '22P03' });
  });
});
