import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { afterAll, expect } from 'vitest';
import { startPostgres } from '../rig/postgres.ts';
import { cleanEnvironment, type RunningServer, startLakewire } from '../rig/processes.ts';
import { SqlConnection } from '../rig/sql-connection.ts';

const SHOP = readFileSync(new URL('shop.sql', import.meta.url), 'utf8');

async function runSql(server: RunningServer, database: string, sql: string): Promise<void> {
  const connection = await SqlConnection.open(server.port, { database });
  await connection.query(sql).finally(() => connection.close());
}

async function environmentOfNewShop(server: RunningServer, database: string): Promise<NodeJS.ProcessEnv> {
  await runSql(server, 'postgres', `CREATE DATABASE ${database}`);
  await runSql(server, database, SHOP);
  return {
    ...cleanEnvironment(),
    DATABASE_URL: `postgres://postgres@127.0.0.1:${server.port}/${database}`,
    PGHOST: '127.0.0.1',
    PGPORT: String(server.port),
    PGUSER: 'postgres',
    PGDATABASE: database,
    PGOPTIONS: '-c lakewire.add_column_backfill=on',
    PYTHONDONTWRITEBYTECODE: '1',
    TZ: 'UTC',
  };
}

/**
 * Starts Lakewire and PostgreSQL for one test file. The function that it gives runs a program in `directory` against a
 * new database on each: the program must succeed on both, and print the same.
 */
export async function startBothServers(directory: URL): Promise<(program: string, ...args: string[]) => Promise<void>> {
  const [lakewire, postgres] = await Promise.all([startLakewire(), startPostgres()]);
  let databases = 0;
  afterAll(async () => {
    await Promise.all([lakewire.close(), postgres.close()]);
    expect(lakewire.log()).not.toContain('ERROR');
  });

  return async (program, ...args) => {
    const database = `shop${++databases}`;
    const outputOn = async (server: RunningServer): Promise<string> => {
      const env = await environmentOfNewShop(server, database);
      return (await promisify(execFile)(program, args, { cwd: directory, env })).stdout;
    };
    const [expected, actual] = await Promise.all([outputOn(postgres), outputOn(lakewire)]);
    expect(expected).not.toBe('');
    expect(actual).toBe(expected);
  };
}
