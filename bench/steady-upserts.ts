import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import type { LakewireProcess } from '../compat-tests/rig/processes.ts';
import { SqlConnection } from '../compat-tests/rig/sql-connection.ts';
import { copyText, createOrders, fillOrders, Orders } from './ingestion-workload.ts';
import { formatNumber, MemoryWatch, millisecondsOf, quantile } from './measure.ts';

const TABLE_ROWS = 1_000_000;
const BATCH_ROWS = 1000;
const PERIODS = 12;
const QUERY_PAUSE_MILLISECONDS = 200;
const QUERY = 'SELECT sum(n) FROM (SELECT status, count(*) n, sum(total) FROM steady GROUP BY status) statuses';
/** How far the last third of the run may lie above the middle one. Merges come in waves, so none is flat. */
const TOLERANCE = 1.25;
const MEASURES = ['memory, MB', 'disk, MB', 'query, ms'];

function printLine(cells: readonly string[]): void {
  console.log(cells.map((cell) => cell.padStart(14)).join(''));
}

/** Replaces random rows as fast as it can beside a reader. Returns whether memory, disk and query time levelled off. */
export async function measureSteadyUpserts(
  server: LakewireProcess,
  dataDir: string,
  seconds: number,
): Promise<boolean> {
  const [writer, reader] = await Promise.all([SqlConnection.open(server.port), SqlConnection.open(server.port)]);
  await writer.query(`${createOrders('steady', 'keyed')} PROPERTIES ('data_retention_days' = '0')`);
  await writer.query(fillOrders('steady', TABLE_ROWS));
  const orders = new Orders(TABLE_ROWS);
  const memory = new MemoryWatch(server.pid);
  const periods: number[][] = [];
  let sequence = 0;

  async function writeUntil(end: number): Promise<void> {
    while (performance.now() < end) {
      const copyData = [copyText(orders.upserts(BATCH_ROWS, 0), 'UPSERT\t')];
      await writer.query(`COPY steady FROM STDIN (MODE cdc, WRITER 'steady', SEQUENCE ${++sequence})`, { copyData });
    }
  }

  async function read(): Promise<void> {
    const [[rows]] = await reader.query(QUERY);
    if (Number(rows) !== TABLE_ROWS) throw new Error(`a query saw ${rows} rows of ${TABLE_ROWS}`);
  }

  async function readUntil(end: number): Promise<number> {
    const times: number[] = [];
    do {
      times.push(await millisecondsOf(read));
      await pause(QUERY_PAUSE_MILLISECONDS);
    } while (performance.now() < end);
    return quantile(times, 0.5);
  }

  console.log(`\nSteady upserts into ${TABLE_ROWS} rows, with the peak of memory and the median time of a query`);
  printLine(['seconds', 'rows upserted', ...MEASURES]);
  for (let period = 1; period <= PERIODS; period++) {
    const end = performance.now() + (seconds * 1000) / PERIODS;
    const [queryTime] = await Promise.all([readUntil(end), writeUntil(end)]);
    const figures = [memory.takePeakMegabytes(), statSync(join(dataDir, 'data.mdb')).size / 2 ** 20, queryTime];
    periods.push(figures);
    printLine([
      String(Math.round((seconds * period) / PERIODS)),
      String(sequence * BATCH_ROWS),
      ...figures.map(formatNumber),
    ]);
  }
  memory.stop();
  for (const connection of [writer, reader]) connection.close();

  const third = (index: number, measure: number) =>
    quantile(
      periods.slice((index * PERIODS) / 3, ((index + 1) * PERIODS) / 3).map((figures) => figures[measure]),
      0.5,
    );
  const growing = MEASURES.filter((_, measure) => third(2, measure) > TOLERANCE * third(1, measure));
  console.log(growing.length === 0 ? 'All levelled off.' : `Still growing: ${growing.join('; ')}.`);
  return growing.length === 0;
}
