/** Times each shape at two sizes, ten times apart. Linear work then takes about 10 times as long, and quadratic 100. */
import { Command } from 'commander';
import { positiveInteger } from '../compat-tests/rig/arguments.ts';
import { startLakewire } from '../compat-tests/rig/processes.ts';
import { SqlConnection } from '../compat-tests/rig/sql-connection.ts';
import { messageOf } from '../server/logger.ts';
import { SHAPES, type Shape, tablesOf } from './growth-shapes.ts';
import { formatNumber, millisecondsOf } from './measure.ts';

/** Halfway between linear and quadratic, on a scale of powers. */
const WORST_GROWTH = 10 ** 1.5;

const { thousands, runs } = new Command('npm run bench:growth --')
  .description('Checks that the time of common query shapes grows in step with their input')
  .option('--thousands <n>', 'rows of each table at the smaller size', positiveInteger, 100)
  .option('--runs <n>', 'timed runs of each shape, of which the best counts', positiveInteger, 3)
  .parse()
  .opts<{ thousands: number; runs: number }>();

async function timeShape(connection: SqlConnection, shape: Shape, rows: number): Promise<number> {
  const [sql, expected] = [shape.sql(rows), shape.expected(rows)];
  const run = async (): Promise<void> => {
    const [[answer]] = await connection.query(sql);
    if (Number(answer) !== expected) throw new Error(`${shape.name} gave ${answer}, not ${expected}, on ${rows} rows`);
  };
  let best = Infinity;
  for (let turn = 0; turn < runs; turn++) {
    await connection.query('BEGIN');
    best = Math.min(best, await millisecondsOf(run));
    await connection.query('ROLLBACK');
  }
  return best;
}

async function timeShapes(connection: SqlConnection, rows: number): Promise<number[]> {
  for (const sql of tablesOf(rows)) await connection.query(sql);
  const times: number[] = [];
  for (const shape of SHAPES) times.push(await timeShape(connection, shape, rows));
  return times;
}

function printRow(name: string, cells: readonly string[]): void {
  console.log(name.padEnd(34) + cells.map((cell) => cell.padStart(16)).join(''));
}

const server = await startLakewire();
try {
  const connection = await SqlConnection.open(server.port, { statement_timeout: '60s' });
  const sizes = [1000 * thousands, 10_000 * thousands];
  // The larger size goes first, so that warming up does not flatter the growth.
  const large = await timeShapes(connection, sizes[1]);
  const small = await timeShapes(connection, sizes[0]);
  printRow('Milliseconds', [...sizes.map((rows) => `${rows} rows`), 'growth']);
  for (const [index, { name }] of SHAPES.entries()) {
    const growth = large[index] / small[index];
    printRow(name, [small[index], large[index], growth].map(formatNumber));
    if (growth > WORST_GROWTH) process.exitCode = 1;
  }
} catch (error) {
  console.error(`bench: ${messageOf(error)}`);
  process.exitCode = 1;
} finally {
  await server.close();
}
