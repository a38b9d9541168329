import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { startPostgres } from './rig/postgres.ts';
import { startLakewire } from './rig/processes.ts';
import { SqlConnection } from './rig/sql-connection.ts';

const servers = await Promise.all([startLakewire(), startPostgres()]);
const [ours, theirs] = await Promise.all(servers.map(({ port }) => SqlConnection.open(port)));

afterAll(async () => {
  for (const connection of [ours, theirs]) connection.close();
  await Promise.all(servers.map((server) => server.close()));
});

/** What stands in for the types that only PostgreSQL has. */
const STAND_INS = {
  pg_node_tree: 'text',
  pg_lsn: 'text',
  inet: 'text',
  xid: 'oid',
  _aclitem: '_text',
  anyarray: '_text',
};

async function columnsOn(connection) {
  const rows = await connection.query(`
    SELECT table_schema || '.' || table_name, column_name, udt_name FROM information_schema.columns
    WHERE table_schema IN ('pg_catalog', 'information_schema') AND table_name !~ '^lakewire' ORDER BY ordinal_position`);
  const columns = new Map();
  for (const [relation, name, type] of rows) {
    columns.set(relation, [...(columns.get(relation) ?? []), `${name} ${STAND_INS[type] ?? type}`]);
  }
  return columns;
}

const [actual, expected] = await Promise.all([ours, theirs].map(columnsOn));

test("each system relation has PostgreSQL's columns", () => {
  expect(actual.size).toBeGreaterThan(100);
  expect(actual).toEqual(new Map([...actual.keys()].map((relation) => [relation, expected.get(relation)])));
});

test('each can be read whole, with one of every kind of object in it', async () => {
  await ours.query(readFileSync(new URL('clients/programs/library.sql', import.meta.url), 'utf8'));
  for (const [relation, columns] of actual) {
    const rows = await ours.query(`SELECT * FROM ${relation}`);
    expect(
      rows.filter((row) => row.length !== columns.length),
      relation,
    ).toEqual([]);
  }
});
