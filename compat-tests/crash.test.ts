import { rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { startLakewire, temporaryDirectory } from './rig/processes.ts';
import { SqlConnection } from './rig/sql-connection.ts';

const WRITERS = 4;
const LOAD_ROWS = 17_000;

/** Runs `step` until the server dies. */
async function repeat(port, step) {
  const connection = await SqlConnection.open(port);
  try {
    for (;;) await step(connection);
  } catch (error) {
    expect(error).toMatchObject({ message: 'the connection is closed' });
  }
}

test('kill -9 in the midst of commits, loads and merges loses nothing acknowledged, and keeps no half', async () => {
  const dataDir = temporaryDirectory();
  let server = await startLakewire({ dataDir });
  onTestFinished(async () => {
    await server.close();
    rmSync(dataDir, { recursive: true, force: true });
  });
  let main = await SqlConnection.open(server.port);
  await main.query(`
    CREATE TABLE counters (writer int PRIMARY KEY, commits int);
    CREATE TABLE events (writer int, number int, PRIMARY KEY (writer, number));
    CREATE TABLE loads (id bigint PRIMARY KEY);
    INSERT INTO counters SELECT writer, 0 FROM generate_series(0, ${WRITERS - 1}) writer`);
  const commits = Array(WRITERS).fill(0);
  let loads = 0;

  for (let crash = 1; crash <= 3; crash++) {
    const commit = (writer) => async (connection) => {
      await connection.query(`INSERT INTO events VALUES (${writer}, ${commits[writer] + 1});
        UPDATE counters SET commits = commits + 1 WHERE writer = ${writer}`);
      commits[writer]++;
    };
    const load = async (connection) => {
      await connection.query(`INSERT INTO loads SELECT ${loads * LOAD_ROWS} + generate_series(1, ${LOAD_ROWS})`);
      loads++;
    };
    const optimize = async (connection) => {
      for (const table of ['counters', 'events', 'loads']) await connection.query(`OPTIMIZE ${table}`);
    };
    const enough = { commits: commits[0] + 20, loads: loads + 2 };
    const clients = [...commits.map((_, writer) => commit(writer)), load, optimize].map((step) =>
      repeat(server.port, step),
    );
    await expect.poll(() => commits[0] >= enough.commits && loads >= enough.loads, { timeout: 40_000 }).toBe(true);
    await server.stop('SIGKILL');
    await Promise.all(clients);

    server = await startLakewire({ dataDir });
    main = await SqlConnection.open(server.port);
    const found = await main.query(`SELECT commits, count(*), max(number)
      FROM counters JOIN events USING (writer) GROUP BY writer, commits ORDER BY writer`);
    expect(found).toHaveLength(WRITERS);
    for (const [writer, [counted, ...events]] of found.entries()) {
      // A commit may have reached the disk without its answer reaching the client.
      expect([commits[writer], commits[writer] + 1]).toContain(Number(counted));
      expect(events).toEqual([counted, counted]);
      commits[writer] = Number(counted);
    }
    const [[rows, last]] = await main.query('SELECT count(*), max(id) FROM loads');
    expect([loads, loads + 1]).toContain(Number(rows) / LOAD_ROWS);
    expect(last).toBe(rows);
    expect((await main.attempt(`INSERT INTO loads VALUES (${last})`)).error).toMatchObject({ code: '23505' });
    loads = Number(rows) / LOAD_ROWS;
  }
}, 120_000);
