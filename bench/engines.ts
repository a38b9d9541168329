import { createReadStream } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { startPostgres } from '../compat-tests/rig/postgres.ts';
import type { RunningServer } from '../compat-tests/rig/processes.ts';
import { SqlConnection } from '../compat-tests/rig/sql-connection.ts';
import type { Answer, Strictness } from './answers.ts';
import type { Table } from './workload.ts';

export interface Engine {
  readonly name: string;
  readonly strictness: Strictness;
  /** Creates the table, fills it from a CSV file, and does all that makes it ready for queries. */
  load(table: Table, file: string): Promise<void>;
  /** Resolves once every row has reached JavaScript. */
  run(sql: string): Promise<Answer>;
  close(): Promise<void>;
}

export function createWithKey({ name, columns, primaryKey }: Table): string {
  return `CREATE TABLE ${name} (${columns}, PRIMARY KEY (${primaryKey}))`;
}

export async function copyFile(connection: SqlConnection, table: string, file: string): Promise<void> {
  await connection.query(`COPY ${table} FROM STDIN (FORMAT csv)`, { copyData: createReadStream(file) });
}

async function overTheWire(
  name: string,
  server: RunningServer,
  plan: (table: Table) => { readonly before: string; readonly after: readonly string[] },
): Promise<Engine> {
  const connection = await SqlConnection.open(server.port);
  return {
    name,
    strictness: 'exact',
    async load(table, file) {
      const { before, after } = plan(table);
      await connection.query(before);
      await copyFile(connection, table.name, file);
      for (const sql of after) await connection.query(sql);
    },
    async run(sql) {
      const { error, columns, rows } = await connection.attempt(sql);
      if (error) throw error;
      return { columns: columns.map((column) => column.name), rows };
    },
    close: () => server.close(),
  };
}

export function lakewire(server: RunningServer): Promise<Engine> {
  return overTheWire('Lakewire', server, (table) => ({
    before: createWithKey(table),
    after: [`OPTIMIZE ${table.name}`],
  }));
}

/** Set up for analysis on a fast disk, and as durable as Lakewire. */
export function startTunedPostgres(): Promise<RunningServer> {
  const megabytes = (share: number): string => `${Math.floor((totalmem() * share) / 2 ** 20)}MB`;
  const cores = availableParallelism();
  return startPostgres({
    shared_buffers: megabytes(1 / 4),
    effective_cache_size: megabytes(3 / 4),
    work_mem: '256MB',
    maintenance_work_mem: '1GB',
    max_wal_size: '8GB',
    wal_level: 'minimal',
    max_wal_senders: '0',
    random_page_cost: '1.1',
    max_worker_processes: String(cores + 8),
    max_parallel_workers: String(cores),
    max_parallel_workers_per_gather: String(cores),
    jit: 'off',
  });
}

async function postgres(): Promise<Engine> {
  return await overTheWire('PostgreSQL', await startTunedPostgres(), ({ name, columns, primaryKey, foreignKeys }) => ({
    before: `CREATE TABLE ${name} (${columns})`,
    after: [
      `ALTER TABLE ${name} ADD PRIMARY KEY (${primaryKey})`,
      ...foreignKeys.map((key) => `CREATE INDEX ON ${name} (${key})`),
      `VACUUM ANALYZE ${name}`,
    ],
  }));
}

/** In this process, in memory and without keys, which is DuckDB at its fastest. */
async function duckdb(): Promise<Engine> {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
  const connection = await instance.connect();
  return {
    name: 'DuckDB',
    strictness: 'loose',
    async load({ name, columns }, file) {
      await connection.run(`CREATE TABLE ${name} (${columns})`);
      await connection.run(`COPY ${name} FROM '${file.replaceAll("'", "''")}' (FORMAT csv, HEADER false)`);
    },
    async run(sql) {
      const result = await connection.runAndReadAll(sql);
      const rows = result.getRows().map((row) => row.map((value) => (value === null ? null : String(value))));
      return { columns: result.columnNames(), rows };
    },
    async close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}

export const PEERS = new Map([
  ['postgres', postgres],
  ['duckdb', duckdb],
]);
