import { rmSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ROOT, temporaryDirectory } from '../rig/processes.ts';
import { SqlConnection } from '../rig/sql-connection.ts';

const HOUR = 3_600_000;

test('data_lifecycle removes the tables and partitions that nothing has changed, also after a restart', async () => {
  // The server runs in this process, so that its clock can be moved.
  const { startServer } = await import(`${ROOT}dist/server/index.js`);
  vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] });
  const passDays = (days) => vi.setSystemTime(Date.now() + days * 24 * HOUR);
  const dataDir = temporaryDirectory();
  let server = await startServer({ dataDir, port: 0 });
  onTestFinished(async () => {
    vi.useRealTimers();
    await server.close();
    rmSync(dataDir, { recursive: true, force: true });
  });
  let connection = await SqlConnection.open(server.port);
  const contents = async (table) => (await connection.query(`SELECT p FROM ${table} ORDER BY p`)).flat();
  await connection.query(`
    CREATE TABLE parts (p INT, n INT) PARTITIONED BY (p) PROPERTIES ('data_lifecycle' = 3);
    INSERT INTO parts VALUES (1, 1), (2, 1), (3, 1), (3, 2);
    CREATE TABLE emptied PROPERTIES ('data_lifecycle' = 3) AS SELECT 1 AS p;
    CREATE TABLE dropped PROPERTIES ('data_lifecycle' = 3, 'data_lifecycle_delete_meta' = 'true') AS SELECT 1 AS p;
    CREATE TABLE kept AS SELECT 1 AS p`);

  passDays(2);
  await connection.query('UPDATE parts SET n = 0 WHERE p = 2; DELETE FROM parts WHERE n = 2');
  await connection.query('VACUUM');
  expect(await contents('emptied')).toEqual(['1']);

  await server.close();
  passDays(2);
  server = await startServer({ dataDir, port: 0 });
  connection = await SqlConnection.open(server.port);
  expect(await contents('parts')).toEqual(['1', '2', '3']);
  await connection.query('VACUUM');
  expect([await contents('parts'), await contents('emptied'), await contents('kept')]).toEqual([['2', '3'], [], ['1']]);
  expect(await connection.query("SHOW TABLES LIKE 'dropped'")).toEqual([]);

  passDays(2);
  vi.advanceTimersByTime(HOUR);
  await expect.poll(() => contents('parts'), { timeout: 20_000 }).toEqual([]);
});
