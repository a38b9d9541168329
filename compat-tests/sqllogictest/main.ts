import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Command } from 'commander';
import { positiveInteger } from '../rig/arguments.ts';
import { startPostgres } from '../rig/postgres.ts';
import { startLakewire } from '../rig/processes.ts';
import { SqlConnection } from '../rig/sql-connection.ts';
import { judge } from './judge.ts';
import { parseRecords, type TestRecord } from './records.ts';

const command = new Command('npm run sqllogictest --')
  .description("Runs files of SQLite's sqllogictest corpus against the compiled server in dist/")
  .argument('<directory>', 'holds .test or .test.gz files, and perhaps an exclude.txt of file:line entries')
  .option('--match <text>', 'run only the files with this in their path', '')
  .option('--postgres', 'run them against PostgreSQL instead, to compare times')
  .option('--examples <n>', 'how many failures to show for each file', positiveInteger, 5)
  .parse();
const [directory] = command.args;
const options = command.opts<{ match: string; postgres?: boolean; examples: number }>();

/** PostgreSQL is slower on such small tables with these on. It syncs its commits, as we do. */
const POSTGRES_SETTINGS = { jit: 'off', max_parallel_workers_per_gather: '0' };

function readExclusions(): Set<string> {
  const path = join(directory, 'exclude.txt');
  return new Set(existsSync(path) ? readFileSync(path, 'utf8').match(/^[^#\s]+/gm) : []);
}

function readRecords(file: string): TestRecord[] {
  const bytes = readFileSync(join(directory, file));
  return parseRecords((file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString());
}

/** Runs the records in a new, empty database. Gives how many passed, and how long they took. */
async function run(name: string, records: readonly TestRecord[]): Promise<{ passed: number; seconds: number }> {
  const database = `file_${++databases}`;
  await administrator.query(`CREATE DATABASE ${database}`);
  const start = performance.now();
  let [passed, failed] = [0, 0];
  try {
    const connection = await SqlConnection.open(server.port, { database, statement_timeout: '20s' });
    for (const record of records) {
      const problem = judge(record, await connection.attempt(record.sql));
      if (problem === null) passed++;
      else if (failed++ < options.examples) console.log(`${name}:${record.line}: ${problem}\n${record.sql}\n`);
    }
  } catch (error) {
    console.log(`${name}: stopped after ${passed + failed} records: ${error}`);
  }
  const seconds = (performance.now() - start) / 1000;
  return { passed, seconds };
}

process.on('SIGINT', () => process.exit(130));
if (!existsSync(directory)) command.error(`error: there is no directory ${directory}`);
const files = readdirSync(directory, { recursive: true, encoding: 'utf8' })
  .filter((file) => /\.test(\.gz)?$/.test(file) && file.includes(options.match))
  .sort();
if (files.length === 0) command.error(`error: no test files in ${directory}`);

const server = await (options.postgres ? startPostgres(POSTGRES_SETTINGS) : startLakewire());
const administrator = await SqlConnection.open(server.port);
let databases = 0;
const excluded = readExclusions();
const total = { passed: 0, records: 0, seconds: 0 };
for (const file of files) {
  const name = file.replace(/\.gz$/, '').replaceAll(sep, '/');
  const records = readRecords(file).filter(({ line }) => !excluded.has(`${name}:${line}`));
  const { passed, seconds } = await run(name, records);
  console.log(`${name}: ${passed} of ${records.length} in ${seconds.toFixed(1)} s`);
  total.passed += passed;
  total.records += records.length;
  total.seconds += seconds;
}
await server.close();
console.log(`${total.passed} of ${total.records} records pass, in ${total.seconds.toFixed(1)} s`);
process.exitCode = total.passed === total.records ? 0 : 1;
