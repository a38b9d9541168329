import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { families } from '../../engine/functions/families.ts';
import { functionReference, REFERENCE_PATH } from '../../scripts/function-reference.ts';
import { startLakewire } from '../rig/processes.ts';
import { SqlConnection } from '../rig/sql-connection.ts';

const server = await startLakewire();
const connection = await SqlConnection.open(server.port);
await connection.query('CREATE TABLE orders (id serial)');

afterAll(async () => {
  connection.close();
  await server.close();
});

test('docs/functions.md is current', () => {
  const isCurrent = readFileSync(REFERENCE_PATH, 'utf8') === functionReference();
  expect(isCurrent, 'run npx tsx scripts/function-reference.ts').toBe(true);
});

const examples = families.flatMap(({ functions }) =>
  functions.flatMap(({ examples, dialect = 'postgres' }) => examples.map(({ sql, result }) => [sql, result, dialect])),
);

test.each(examples)('%s', async (sql, result, dialect) => {
  await connection.query(`SET dialect = ${dialect}`);
  const rows = await connection.query(`SELECT ${sql}`);
  expect(rows.length === 1 ? rows[0][0] : rows.join('\n')).toBe(result);
});
