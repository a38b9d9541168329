import { serialize } from 'pg-protocol';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startPostgres } from './rig/postgres.ts';
import { type LakewireProcess, type RunningServer, startLakewire } from './rig/processes.ts';
import { describeMessages, exchange, message } from './rig/transcript.ts';

let lakewire: LakewireProcess;
let postgres: RunningServer;
beforeAll(async () => {
  [lakewire, postgres] = await Promise.all([startLakewire(), startPostgres()]);
});
afterAll(async () => {
  await Promise.all([lakewire.close(), postgres.close()]);
  expect(lakewire.log()).not.toContain('ERROR');
});

const hex = (text) => Buffer.from(text, 'hex');
const startup = (parameters = {}) => serialize.startup({ user: 'postgres', ...parameters });
const query = serialize.query;
const parse = (text, name = '', types = []) => serialize.parse({ text, name, types });
const bind = (values = [], options = {}) => serialize.bind({ values, ...options });
const execute = (rows = 0, portal = '') => serialize.execute({ rows, portal });
const describeStatement = (name = '') => serialize.describe({ type: 'S', name });
const describePortal = (name = '') => serialize.describe({ type: 'P', name });
const data = (bytes) => serialize.copyData(Buffer.from(bytes));
const run = (sql, values = [], options = {}) => [parse(sql), bind(values, options), describePortal(), execute()];
const [SYNC, FLUSH, DONE, END] = [serialize.sync(), serialize.flush(), serialize.copyDone(), serialize.end()];

const TABLE = query(`
  DROP TABLE IF EXISTS t;
  CREATE TABLE t (id int PRIMARY KEY, name varchar(10), price numeric(8,2));
  INSERT INTO t VALUES (1, 'one', 1.5), (2, 'two', NULL), (3, NULL, -0.07)`);
const ALL_ROWS = query('SELECT * FROM t ORDER BY id');
const VALUES = `SELECT true AS a, -2::int2 AS b, -2147483648 AS c, 9007199254740993 AS d, -9007199254740991 AS e,
  1.5::float4 AS f, 'NaN'::float8 AS g, 0.005::numeric(6,3) AS h, 'NaN'::numeric(6,3) AS i, 1e30 AS j, 'é😀' AS k,
  'a'::char(3) AS l, '\\x00ff'::bytea AS m, DATE '1999-12-31' AS n, DATE '0044-03-15 BC' AS o, DATE 'infinity' AS p,
  TIME '01:02:03.5' AS q, TIMESTAMP '2001-02-03 04:05:06.789' AS r, TIMESTAMPTZ '2001-02-03 04:05+01' AS s,
  INTERVAL '1 month 2 days 3 seconds' AS t, '{"a": 1}'::json AS u, '{"a":1}'::jsonb AS v, ARRAY[1, NULL] AS w,
  'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'::uuid AS x, NULL AS y, '' AS z`;

const SCRIPTS = {
  'several statements in one query': [query('SELECT 1; SELECT 2 AS two WHERE false; SELECT')],
  'empty queries': [query(''), query(' ; -- nothing'), ...run(''), SYNC],
  'an error undoes its whole query': [
    query('DELETE FROM t; SELECT 1 / 0 FROM (VALUES (1)) v(a) WHERE nope; SELECT 2'),
    ALL_ROWS,
  ],
  'a syntax error stops the statements before it': [query('DELETE FROM t; SELEC'), ALL_ROWS],
  'positions count characters': [query("SELECT '😀é', nope"), parse("SELECT '😀é' FROM"), SYNC],
  'transaction status': ['BEGIN', 'SELECT nope', 'SELECT 1', 'COMMIT', 'COMMIT'].map((sql) => query(sql)),
  'changed settings are reported': [
    query("SET application_name = 'x'"),
    query("BEGIN; SET TimeZone = 'Asia/Tokyo'"),
    query('ROLLBACK'),
  ],
  'values as text': [query(VALUES)],
  'values in binary': [...run(VALUES, [], { binary: true }), SYNC],
  'text and binary columns in one row': [
    parse('SELECT * FROM t ORDER BY id'),
    message('B', hex('0000 0000 0000 0003 0001 0000 0001'.replaceAll(' ', ''))),
    describePortal(),
    execute(),
    SYNC,
  ],
  'parameter types are inferred': [
    parse('SELECT name FROM t WHERE id = ANY($1) AND name LIKE $2 AND price > $3 LIMIT $4'),
    describeStatement(),
    parse('INSERT INTO t VALUES ($1, $2, $3)'),
    describeStatement(),
    parse('SELECT $1, $2', '', [20]),
    describeStatement(),
    SYNC,
  ],
  'binary and NULL parameters': [...run('SELECT $1::int4 + 1 AS a, $2::text AS b', [hex('00000029'), null]), SYNC],
  'bad parameters': [[], ['1', '2'], ['x'], [hex('0000000001')]].flatMap((values) => [
    ...run('SELECT $1::int4', values),
    SYNC,
  ]),
  'a named statement runs again and again': [
    parse('SELECT name FROM t WHERE id = $1', 's'),
    ...['1', '2', '9'].flatMap((id) => [bind([id], { statement: 's' }), execute()]),
    SYNC,
    parse('SELECT 1', 's'),
    SYNC,
    serialize.close({ type: 'S', name: 's' }),
    serialize.close({ type: 'P', name: 'never' }),
    bind(['1'], { statement: 's' }),
    SYNC,
  ],
  'a statement whose result changes shape': [
    parse('SELECT * FROM t', 's'),
    SYNC,
    query('DROP TABLE t; CREATE TABLE t (other text)'),
    bind([], { statement: 's' }),
    execute(),
    SYNC,
  ],
  'a portal is suspended and resumed': [
    parse('SELECT id FROM t ORDER BY id'),
    bind(),
    execute(2),
    execute(1),
    execute(1),
    execute(1),
    SYNC,
  ],
  'other statements run beside a suspended portal': [
    query('BEGIN'),
    parse('SELECT id FROM t ORDER BY id'),
    bind([], { portal: 'p' }),
    execute(1, 'p'),
    SYNC,
    query('DELETE FROM t'),
    execute(0, 'p'),
    SYNC,
    query('COMMIT'),
    execute(0, 'p'),
    SYNC,
  ],
  'a portal ends with its implicit transaction': [
    parse('SELECT id FROM t ORDER BY id'),
    bind(),
    execute(1),
    SYNC,
    execute(),
    SYNC,
  ],
  'a write is whole even if its portal is suspended': [
    parse('UPDATE t SET price = 0 RETURNING price'),
    bind(),
    execute(1),
    SYNC,
    ALL_ROWS,
  ],
  'an error skips to Sync and undoes the pipeline': [
    ...run('INSERT INTO t VALUES (4)'),
    ...run('INSERT INTO t VALUES (1)'),
    ...run('INSERT INTO t VALUES (5)'),
    FLUSH,
    query('SELECT 1'),
    SYNC,
    SYNC,
    ALL_ROWS,
  ],
  'one statement to a Parse': [parse('SELECT 1; SELECT 2'), SYNC],
  'unknown names': [describeStatement('s'), SYNC, describePortal('p'), SYNC, execute(0, 'p'), SYNC],
  'COPY data is cut anywhere': [
    query('COPY t FROM STDIN'),
    ...[...Buffer.from('4\té\t1\n5\t\\N\t2\n')].map((byte) => data([byte])),
    FLUSH,
    SYNC,
    DONE,
    ALL_ROWS,
  ],
  'COPY by the extended protocol': [...run('COPY t FROM STDIN'), SYNC, data('4\ta\t1\n'), DONE, SYNC, ALL_ROWS],
  'two COPYs in one query': [
    query('COPY t FROM STDIN; COPY t (id) FROM STDIN'),
    data('4\ta\t1\n\\.\n'),
    DONE,
    data('5\n'),
    DONE,
    ALL_ROWS,
  ],
  'a client gives up on a COPY': [
    query('COPY t FROM STDIN'),
    data('4\ta\t1\n'),
    serialize.copyFail('no more'),
    ALL_ROWS,
  ],
  'the rest of a failed COPY is dropped': [
    query('COPY t FROM STDIN'),
    data('x\ta\t1\n'),
    data('5\ta\t1\n'),
    DONE,
    ALL_ROWS,
  ],
  'COPY out': ['text', 'csv, HEADER', 'binary'].map((format) =>
    query(`COPY (SELECT * FROM t ORDER BY id) TO STDOUT (FORMAT ${format})`),
  ),
  'bytes that are not UTF-8': [
    message('Q', Buffer.concat([Buffer.from("SELECT '"), hex('e228a1'), Buffer.from("'\0")])),
    ...run('SELECT $1::text', ['a\0b']),
    SYNC,
    ...run('SELECT $1::text', [hex('ff')]),
    SYNC,
  ],
  'malformed messages': [
    message('Q', 'SELECT 1'),
    message('Q', 'SELECT 1\0more'),
    message('P', '\0SELECT 1\0'),
    SYNC,
    message('D', 'X\0'),
    SYNC,
    message('E', '\0'),
    SYNC,
  ],
  'a malformed message fails the transaction': [query('BEGIN'), message('B', '\0'), SYNC, query('SELECT 1')],
  'an unknown message ends the connection': [message('z')],
};

/** What each server says to `messages`, from the `skipped`th ReadyForQuery on. */
function transcripts(messages, skipped) {
  const transcript = async ({ port }) => {
    let lines = describeMessages(await exchange(port, messages));
    for (let count = 0; count < skipped; count++) lines = lines.slice(lines.indexOf('Z I') + 1);
    return lines;
  };
  return Promise.all([transcript(lakewire), transcript(postgres)]);
}

describe('answers as PostgreSQL does', () => {
  test.each(Object.entries(SCRIPTS))('%s', async (name, messages) => {
    // PostgreSQL resets a connection that it closes with input unread.
    const ending = name.endsWith('ends the connection') ? [] : [END];
    const [ours, theirs] = await transcripts([startup(), TABLE, ...messages, ...ending], 2);
    expect(theirs).not.toEqual([]);
    expect(ours).toEqual(theirs);
  });
});

describe('startup', () => {
  const withVersion = (packet, version) => Buffer.concat([packet.subarray(0, 4), hex(version), packet.subarray(8)]);
  const comparable = (lines) => lines.map((line) => line.replace(/^(S server_version).*/, '$1')).sort();

  test.each([
    ['plain', [startup({ application_name: 'test' }), END]],
    ['options', [startup({ options: '-c application_name=a\\ b --TimeZone=Asia/Tokyo' }), END]],
    ['a newer minor version', [withVersion(startup({ '_pq_.future': 'on' }), '00030002'), END]],
    ['a newer major version', [withVersion(startup(), '00040000')]],
    ['no user', [serialize.startup({})]],
    ['an unknown database', [startup({ database: 'nope' })]],
    ['an unknown setting', [startup({ nope: '1' })]],
  ])('%s', async (_, messages) => {
    const [ours, theirs] = await transcripts(messages, 0);
    expect(theirs).not.toEqual([]);
    expect(comparable(ours)).toEqual(comparable(theirs));
  });

  test('TLS is declined, and the client goes on without it', async () => {
    const reply = await exchange(lakewire.port, [serialize.requestSsl(), startup(), END]);
    expect(reply.toString('latin1', 0, 1)).toBe('N');
    expect(describeMessages(reply.subarray(1)).at(-1)).toBe('Z I');
  });

  test('another protocol is turned away', async () => {
    const reply = await exchange(lakewire.port, [Buffer.from('GET / HTTP/1.1\r\n\r\n')]);
    expect(describeMessages(reply)).toEqual(['E FATAL 08P01 invalid length of startup packet']);
  });
});

test.each([
  ['an oversized message', [hex('517fffffff')], /^E FATAL 54000 message of 2147483647 bytes exceeds/],
  ['a query in mid-COPY', [TABLE, query('COPY t FROM STDIN'), ALL_ROWS], /^E FATAL 08P01 unexpected message type 0x51/],
])('%s ends the connection with an error', async (_, messages, error) => {
  expect(describeMessages(await exchange(lakewire.port, [startup(), ...messages])).at(-1)).toMatch(error);
});
