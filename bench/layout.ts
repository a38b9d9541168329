/** What partitions, buckets and a sort order save on a large table, and cost on a small one. */

import { rmSync } from 'node:fs';
import { Command } from 'commander';
import { positiveInteger } from '../compat-tests/rig/arguments.ts';
import { startLakewire, temporaryDirectory } from '../compat-tests/rig/processes.ts';
import { SqlConnection } from '../compat-tests/rig/sql-connection.ts';
import { formatNumber, millisecondsOf, quantile } from './measure.ts';

const { rows, runs } = new Command('npm run bench:layout --')
  .description('Times scans of tables with a layout beside the same rows with none')
  .option('--rows <n>', 'of the large table', positiveInteger, 5_000_000)
  .option('--runs <n>', 'timed runs of each query', positiveInteger, 31)
  .parse()
  .opts<{ rows: number; runs: number }>();

const COLUMNS = 'id BIGINT, part INT, amount INT, price DOUBLE, tag STRING';
const SUMMARY = 'SELECT count(*), sum(amount), avg(price), max(tag) FROM';
const LOAD_ROWS = 500_000;

interface Case {
  readonly layout: string;
  readonly conditions: readonly string[];
}

const LARGE: readonly Case[] = [
  { layout: 'PARTITIONED BY (part)', conditions: ['part = 42'] },
  { layout: 'CLUSTERED BY (id)', conditions: ['id = 4242'] },
  { layout: 'SORTED BY (id)', conditions: ['id = 4242'] },
];

const SMALL: readonly Case[] = [
  { layout: 'CLUSTERED BY (id) INTO 256 BUCKETS', conditions: ['true', 'id = 42'] },
  { layout: 'PARTITIONED BY (id)', conditions: ['true', 'id = 42'] },
];

async function median(connection: SqlConnection, sql: string): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < 2 * runs; run++) times.push(await millisecondsOf(() => connection.query(sql)));
  return quantile(times.slice(runs), 0.5);
}

async function rowsRead(connection: SqlConnection, sql: string): Promise<number> {
  const scan = (await connection.query(`EXPLAIN ANALYZE ${sql}`)).flat().find((line) => line?.includes('TableScan'));
  return Number(/actual\D*(\d+)/.exec(scan ?? '')?.[1]);
}

/** The ids are all different, and come in no order. */
async function makePlain(connection: SqlConnection, count: number): Promise<void> {
  await connection.query(`CREATE OR REPLACE TABLE plain (${COLUMNS})`);
  for (let first = 1; first <= count; first += LOAD_ROWS) {
    await connection.query(`INSERT INTO plain
      SELECT i * 2654435761 % ${count}, floor(random() * 100), random() * 1000, random(), 'tag' || i % 1000
      FROM generate_series(${first}, ${Math.min(first + LOAD_ROWS - 1, count)}) i`);
  }
  await connection.query('OPTIMIZE plain');
}

async function compare(connection: SqlConnection, count: number, { layout, conditions }: Case): Promise<void> {
  const load = (table: string) => millisecondsOf(() => connection.query(`INSERT INTO ${table} SELECT * FROM plain`));
  await connection.query(`CREATE OR REPLACE TABLE laid (${COLUMNS}) ${layout}; CREATE TABLE copied LIKE plain`);
  const [plainLoad, laidLoad] = [await load('copied'), await load('laid')];
  const afterLoad = await rowsRead(connection, `${SUMMARY} laid WHERE ${conditions.at(-1)}`);
  const optimize = await millisecondsOf(() => connection.query('OPTIMIZE laid'));
  await connection.query('DROP TABLE copied');
  console.log(`${count} rows, ${layout}`);
  console.log(
    `  load ${formatNumber(laidLoad)} ms (plain ${formatNumber(plainLoad)}), after which ${afterLoad} rows are read; OPTIMIZE ${formatNumber(optimize)} ms`,
  );
  for (const condition of conditions) {
    const [plain, laid] = ['plain', 'laid'].map((table) => `${SUMMARY} ${table} WHERE ${condition}`);
    const [[expected], [found]] = [await connection.query(plain), await connection.query(laid)];
    // The average may differ in its last digits, with the order of the rows.
    if (String(expected.toSpliced(2, 1)) !== String(found.toSpliced(2, 1)))
      throw new Error(`${laid} gave ${found}, not ${expected}`);
    const share = (100 * (await rowsRead(connection, laid))) / count;
    const [before, after] = [await median(connection, plain), await median(connection, laid)];
    console.log(
      `  WHERE ${condition}: reads ${formatNumber(share)}% in ${formatNumber(after)} ms (plain ${formatNumber(before)}), ${formatNumber(before / after)} times as fast`,
    );
  }
}

const dataDir = temporaryDirectory();
const server = await startLakewire({ dataDir });
try {
  const connection = await SqlConnection.open(server.port);
  for (const [count, cases] of [
    [rows, LARGE],
    [1000, SMALL],
  ] as const) {
    await makePlain(connection, count);
    for (const each of cases) await compare(connection, count, each);
  }
} finally {
  await server.close();
  rmSync(dataDir, { recursive: true, force: true });
}
