import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { type Outcome, SqlConnection } from '../compat-tests/rig/sql-connection.ts';
import { copyFile, createWithKey } from './engines.ts';
import { formatNumber, millisecondsOf, quantile } from './measure.ts';
import type { Table } from './workload.ts';

const TIMEOUT_MILLISECONDS = 300;

function report(what: string, times: readonly number[]): void {
  const [median, tail, worst] = [0.5, 0.99, 1].map((share) => formatNumber(quantile(times, share)).padStart(10));
  console.log(`${what.padEnd(50)}${median}${tail}${worst}${String(times.length).padStart(10)}`);
}

/** Times `request` again and again, with a pause in between, until `background` settles. */
async function sampleDuring(background: Promise<unknown>, request: () => Promise<unknown>): Promise<number[]> {
  let done = false;
  const times: number[] = [];
  const sample = async (): Promise<void> => {
    while (!done) {
      times.push(await millisecondsOf(request));
      await setTimeout(2);
    }
  };
  const finish = (): void => {
    done = true;
  };
  await Promise.all([background.finally(finish), sample()]);
  return times;
}

async function expectCancelled(outcome: Promise<Outcome>): Promise<void> {
  const { error } = await outcome;
  if (error?.code !== '57014') throw new Error(`the long query was not cancelled: ${error?.message ?? 'it finished'}`);
}

async function underLongQueries(port: number, probe: SqlConnection, { name, primaryKey: [key] }: Table): Promise<void> {
  const endless = `SELECT count(*) FROM ${name} a, ${name} b, generate_series(1, 100) c(n)
    WHERE b.${key} <= 10000 AND (a.${key} + b.${key} + n) % 1000 = 7`;
  const busy = await Promise.all(Array.from({ length: availableParallelism() + 1 }, () => SqlConnection.open(port)));
  const outcomes = busy.map((connection) => connection.attempt(endless));
  report('SELECT 1, every worker busy', await sampleDuring(setTimeout(3000), () => probe.query('SELECT 1')));

  await probe.query(`SET statement_timeout = ${TIMEOUT_MILLISECONDS}`);
  const overrun = (await millisecondsOf(() => expectCancelled(probe.attempt(endless)))) - TIMEOUT_MILLISECONDS;
  await probe.query('RESET statement_timeout');
  report('statement_timeout, time past the limit', [overrun]);

  const cancels: number[] = [];
  for (const [index, connection] of busy.entries()) {
    cancels.push(await millisecondsOf(() => Promise.all([connection.cancel(), expectCancelled(outcomes[index])])));
    connection.close();
  }
  report('cancel request', cancels);
}

async function underCopy(port: number, probe: SqlConnection, table: Table, file: string): Promise<void> {
  await probe.query('CREATE TABLE heartbeats (id integer PRIMARY KEY)');
  let id = 0;
  const commit = () => probe.query(`INSERT INTO heartbeats VALUES (${id++})`);
  report('one-row commit, idle', await sampleDuring(setTimeout(1000), commit));

  const loader = await SqlConnection.open(port);
  await loader.query(createWithKey({ ...table, name: 'reloaded' }));
  report(
    `one-row commit, during a keyed COPY of ${table.name}`,
    await sampleDuring(copyFile(loader, 'reloaded', file), commit),
  );
  loader.close();
}

/** How long a small request waits while the server is hard at work on `table`, whose rows are in `file`. */
export async function measureLatency(port: number, table: Table, file: string): Promise<void> {
  const headings = ['median', '99%', 'worst', 'samples'].map((heading) => heading.padStart(10));
  console.log(`\n${'Lakewire latency, ms'.padEnd(50)}${headings.join('')}`);
  const probe = await SqlConnection.open(port);
  report('SELECT 1, idle', await sampleDuring(setTimeout(1000), () => probe.query('SELECT 1')));
  await underLongQueries(port, probe, table);
  await underCopy(port, probe, table, file);
  probe.close();
}
