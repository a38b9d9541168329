import { afterAll, beforeAll, expect, test } from 'vitest';
import { startPostgres } from '../rig/postgres.ts';
import { type RunningServer, startLakewire } from '../rig/processes.ts';
import { QUERIES_PER_ROUND, Round } from './round.ts';

let servers: RunningServer[];
beforeAll(async () => {
  servers = await Promise.all([startLakewire(), startPostgres()]);
});
afterAll(() => Promise.all(servers.map((server) => server.close())));

test.each([1, 2, 3, 4, 5, 6, 7, 8])("the queries of seed %i get PostgreSQL's answers", async (seed) => {
  const tally = { same: 0, inconclusive: 0, different: 0 };
  await Round.play(seed, { lakewire: servers[0].port, postgres: servers[1].port }, tally, async ({ explain }) =>
    expect.fail(await explain()),
  );
  expect(tally.same).toBeGreaterThan(0.9 * QUERIES_PER_ROUND);
});
