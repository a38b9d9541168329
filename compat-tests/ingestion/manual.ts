import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { cleanEnvironment, ROOT, startLakewire } from '../rig/processes.ts';
import { SqlConnection } from '../rig/sql-connection.ts';

const MANUAL = readFileSync(join(ROOT, 'docs/ingestion.md'), 'utf8');

export function examplesIn(language: string): string[] {
  return Array.from(MANUAL.matchAll(/^```(\w*)\n(.*?)^```/gms)).flatMap(([, name, code]) =>
    name === language ? code : [],
  );
}

/** A server on which the manual's SQL has been run, and a way to run programs that write to it. */
export async function serverOfManual() {
  const server = await startLakewire();
  onTestFinished(() => server.close());
  const sql = await SqlConnection.open(server.port);
  for (const statement of examplesIn('sql')) await sql.query(statement);
  const env = {
    ...cleanEnvironment(),
    DATABASE_URL: server.url,
    JDBC_URL: `jdbc:postgresql://127.0.0.1:${server.port}/postgres`,
  };
  return {
    run: async (program: string, ...args: string[]) =>
      (await promisify(execFile)(program, args, { cwd: ROOT, env })).stdout,
    orders: async () => (await sql.query('SELECT * FROM orders ORDER BY id')).map((row) => row.join()),
  };
}
