/** Asks Lakewire and PostgreSQL the same things. `TYPE_SAMPLES` and `TYPE_SEED` widen the search. */
import { afterAll, beforeAll, expect } from 'vitest';
import { startPostgres } from '../rig/postgres.ts';
import { type RunningServer, startLakewire } from '../rig/processes.ts';
import { Random } from '../rig/random.ts';
import { SqlConnection } from '../rig/sql-connection.ts';
import { SAMPLERS } from './samples.ts';

export const SAMPLES = Number(process.env.TYPE_SAMPLES ?? 12);

export function seeded(name: string): Random {
  return new Random(`${name} ${process.env.TYPE_SEED ?? 0}`);
}

export function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function sampleOf(type: string, random: Random): string {
  const sampler = SAMPLERS.get(type);
  if (sampler === undefined) throw new Error(`there are no samples of ${type}`);
  return sampler(random);
}

async function outcomeOf(connection: SqlConnection, sql: string): Promise<string> {
  const { error, columns, rows } = await connection.attempt(sql);
  return error
    ? `error ${error.code}`
    : JSON.stringify([columns.map((column) => [column.dataTypeID, column.dataTypeModifier]), rows]);
}

/** Starts both servers for the tests of one file. */
export class Comparison {
  #servers: RunningServer[] = [];
  #connections: SqlConnection[] = [];

  constructor() {
    beforeAll(async () => {
      this.#servers = await Promise.all([startLakewire(), startPostgres()]);
      this.#connections = await Promise.all(this.#servers.map(({ port }) => SqlConnection.open(port)));
    });
    afterAll(async () => {
      for (const connection of this.#connections) connection.close();
      await Promise.all(this.#servers.map((server) => server.close()));
    });
  }

  get postgres(): SqlConnection {
    return this.#connections[1];
  }

  async set(setting: string, value: string): Promise<void> {
    await Promise.all(this.#connections.map((connection) => connection.query(`SET ${setting} = ${quoted(value)}`)));
  }

  /** Texts that PostgreSQL takes as values of the type. */
  async validTexts(type: string, random: Random, count = SAMPLES): Promise<string[]> {
    const texts: string[] = [];
    while (texts.length < count) {
      const text = sampleOf(type, random);
      if (!(await this.postgres.attempt(`SELECT ${quoted(text)}::${type}`)).error) texts.push(text);
    }
    return texts;
  }

  async literals(type: string, random: Random, count = SAMPLES): Promise<string[]> {
    return (await this.validTexts(type, random, count)).map((text) => `${quoted(text)}::${type}`);
  }

  /** Each query must give the same types and rows on both, or the same SQLSTATE. */
  async expectAgreement(queries: Iterable<string>): Promise<void> {
    const differences: string[] = [];
    for (const sql of new Set(queries)) {
      const [ours, theirs] = await Promise.all(this.#connections.map((connection) => outcomeOf(connection, sql)));
      if (ours !== theirs) differences.push(`${sql}\n  ours:   ${ours}\n  theirs: ${theirs}`);
    }
    expect(differences.length, `\n${differences.slice(0, 5).join('\n')}\n`).toBe(0);
  }
}
