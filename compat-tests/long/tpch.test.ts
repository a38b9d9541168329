import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cleanEnvironment, type LakewireProcess, ROOT, startLakewire, temporaryDirectory } from '../rig/processes.ts';

const SUITE = process.env.TPCH_DIR ?? join(ROOT, '../shared/suites/tpch');
const tables = readdirSync(join(SUITE, 'data')).map((file) => basename(file, '.csv.gz'));
const queries = readdirSync(join(SUITE, 'queries')).map((file) => basename(file, '.sql'));
const dataDir = temporaryDirectory();
let server: LakewireProcess;

function psql(args, input = '') {
  const options = { input, encoding: 'utf8', env: cleanEnvironment(), timeout: 60_000 };
  return execFileSync('psql', [server.url, '--no-psqlrc', '--csv', '--set=ON_ERROR_STOP=1', ...args], options);
}

function load() {
  psql(['--file', join(SUITE, 'schema.sql')]);
  for (const table of tables) {
    const csv = gunzipSync(readFileSync(join(SUITE, 'data', `${table}.csv.gz`)));
    psql(['--command', `COPY ${table} FROM STDIN (FORMAT csv)`], csv);
  }
}

async function restart(signal) {
  await server.stop(signal);
  expect(server.log()).not.toContain('ERROR');
  server = await startLakewire({ dataDir });
}

beforeAll(async () => {
  server = await startLakewire({ dataDir });
});

afterAll(async () => {
  await server.close();
  rmSync(dataDir, { recursive: true });
});

describe.each([
  ['straight after the load', load],
  ['after OPTIMIZE', () => psql(tables.map((table) => `--command=OPTIMIZE ${table}`))],
  ['after a restart', () => restart('SIGTERM')],
  [
    'after kill -9 on the heels of a new load',
    () => {
      psql([`--command=DROP TABLE ${tables}`]);
      load();
      return restart('SIGKILL');
    },
  ],
])("psql prints PostgreSQL's answers %s", (_, prepare) => {
  beforeAll(async () => {
    await prepare();
  });

  test.each(queries)('%s', (query) => {
    const answer = readFileSync(join(SUITE, 'answers', `${query}.csv`), 'utf8');
    expect(psql(['--file', join(SUITE, 'queries', `${query}.sql`)])).toBe(answer);
  });
});
