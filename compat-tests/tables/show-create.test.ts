import { afterAll, expect, test } from 'vitest';
import { startLakewire } from '../rig/processes.ts';
import { Random } from '../rig/random.ts';
import { SqlConnection } from '../rig/sql-connection.ts';

const TABLES = 25;
const NAMES = ['plain', '"Mixed Case"', '"select"', '"q""uote"', 'größe', '"index"'];
const TEXTS = ["'simple'", "'it''s'", String.raw`'back\\slash'`, "'ü, (x)'"];
const COLUMNS = [
  ...[
    'TINYINT',
    'FLOAT',
    'DOUBLE',
    'DECIMAL',
    'DECIMAL(12,3)',
    'CHAR(3)',
    'VARCHAR(9) NOT NULL',
    'TIMESTAMP(3)',
    'TIMESTAMP_NTZ',
    'UUID',
    'JSON',
    'JSONB',
  ],
  ...[
    'VECTOR(FLOAT, 3)',
    'INTERVAL DAY TO SECOND',
    'INT[]',
    'ARRAY<ARRAY<FLOAT>>',
    "MAP<STRING,STRUCT<Zip:INT COMMENT 'z',tags:ARRAY<STRING>>>",
  ],
  ...[
    'BIGINT IDENTITY(5)',
    'serial',
    'INT GENERATED ALWAYS AS IDENTITY (START 7 INCREMENT 2)',
    'STRING DEFAULT SYSDBA',
    "STRING DEFAULT 'a''b'",
  ],
  ...[
    'FIXED(6,2) DEFAULT UTCDIFF',
    'INT DEFAULT 1 + 2',
    'BIGINT GENERATED ALWAYS AS (k * 2)',
    'INT UNIQUE',
    'INT UNIQUE ENABLE',
    'INT CHECK (k > 0)',
  ],
];
const KEYS = [
  '',
  '',
  ', PRIMARY KEY (k, day) DISABLE NOVALIDATE NORELY',
  ', INDEX bloom (k) BLOOMFILTER',
  ', s INT DEFAULT SERIAL(3)',
];
const PARTITIONS = [
  '',
  'PARTITIONED BY (day)',
  'PARTITIONED BY (months(day), bucket(4, k))',
  'PARTITIONED BY (truncate(k, 10), region STRING)',
];
const ORDERS = [
  '',
  'CLUSTERED BY (k)',
  'CLUSTERED BY (k, day) SORTED BY (day DESC) INTO 8 BUCKETS',
  'SORTED BY (k, day)',
];
const CHANGES = [
  'RENAME COLUMN k TO renamed',
  'ADD COLUMN late INT FIRST',
  'CHANGE COLUMN day FIRST',
  "SET COMMENT 'later'",
];

function definition(random) {
  const comment = () => (random.chance(0.3) ? `COMMENT ${random.pick(TEXTS)}` : '');
  const columns = random.list(1, NAMES.length, (index) => `${NAMES[index]} ${random.pick(COLUMNS)} ${comment()}`);
  const properties = random.chance(0.5) ? `PROPERTIES (${random.pick(TEXTS)} = ${random.pick(TEXTS)})` : '';
  return `CREATE TABLE t (k INT, day DATE, ${columns.join(', ')}${random.pick(KEYS)})
    ${random.pick(PARTITIONS)} ${random.pick(ORDERS)} ${comment()} ${properties}; ALTER TABLE t ${random.pick(CHANGES)}`;
}

/** Apart from the first, these do not go through SHOW CREATE TABLE, so they notice what it leaves out. */
const OBSERVATIONS = [
  'SHOW CREATE TABLE t',
  'DESC t',
  'SHOW PROPERTIES IN TABLE t',
  "SELECT comment, is_partitioned, is_clustered FROM information_schema.tables WHERE table_name = 't'",
  "SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = 't'::regclass ORDER BY 1",
  "SELECT indexdef FROM pg_indexes WHERE tablename = 't' ORDER BY 1",
  `SELECT column_name, column_default, generation_expression, identity_start, is_primary_key, is_clustering_column
    FROM information_schema.columns WHERE table_name = 't' ORDER BY ordinal_position`,
];

const server = await startLakewire();
afterAll(() => server.close());

test.each(['postgres', 'lakehouse'])('SHOW CREATE TABLE makes an equal table under %s', async (dialect) => {
  const connection = await SqlConnection.open(server.port, { dialect });
  const observe = async () => {
    const results = [];
    for (const sql of OBSERVATIONS) results.push(await connection.query(sql));
    return results;
  };
  for (let seed = 0; seed < TABLES; seed++) {
    const sql = definition(new Random(`${dialect} ${seed}`));
    await connection.query(`BEGIN; ${sql}`);
    const before = await observe();
    await connection.query(`DROP TABLE t; ${before[0][0][0]}`);
    expect(await observe(), sql).toEqual(before);
    await connection.query('ROLLBACK');
  }
});
