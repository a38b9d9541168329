import { rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { positiveInteger } from '../compat-tests/rig/arguments.ts';
import { exitOnSignals, startLakewire, temporaryDirectory } from '../compat-tests/rig/processes.ts';
import { messageOf } from '../server/logger.ts';
import { bikeHire } from './bike-hire.ts';
import { compareLoads, compareQueries } from './comparison.ts';
import { documents } from './documents.ts';
import { type Engine, lakewire, PEERS, startTunedPostgres } from './engines.ts';
import { compareIngestion } from './ingestion.ts';
import { measureLatency } from './latency.ts';
import { MemoryWatch } from './measure.ts';
import { tpch } from './tpch.ts';
import type { Table, Workload } from './workload.ts';

interface Options {
  readonly tpch?: string;
  readonly json?: true;
  readonly scale?: number;
  readonly peers: readonly string[];
  readonly queries?: readonly string[];
  readonly runs: number;
  readonly latency: boolean;
  readonly ingestion: boolean;
}

const list = (text: string): string[] => (text === 'none' ? [] : text.split(','));

const options = new Command('npm run bench --')
  .description('Checks and times Lakewire beside PostgreSQL 15 and DuckDB')
  .option('--tpch <directory>', 'use the TPC-H schema, data and queries found there')
  .option('--json', 'take fields from JSON texts')
  .option(
    '--scale <n>',
    'copies of the TPC-H data (default: 10), or else millions of rows (default: 1)',
    positiveInteger,
  )
  .option('--peers <names>', 'with commas between them, or "none"', list, [...PEERS.keys()])
  .option('--queries <names>', 'such as q01,q06, or "none"', list)
  .option('--runs <n>', 'timed runs of each query', positiveInteger, 5)
  .option('--no-latency', 'leave out the measurements of latency under load')
  .option('--no-ingestion', 'leave out the measurements of appends and upserts')
  .parse()
  .opts<Options>();

function lookUp<Item>(what: string, name: string, known: ReadonlyMap<string, Item>): Item {
  const item = known.get(name);
  if (item === undefined) throw new Error(`unknown ${what} "${name}": choose from ${[...known.keys()].join(', ')}`);
  return item;
}

function chooseWorkload(): Workload {
  const workload = options.tpch
    ? tpch(resolve(process.env.INIT_CWD ?? '.', options.tpch), options.scale ?? 10)
    : (options.json ? documents : bikeHire)(options.scale ?? 1);
  const byName = new Map(workload.queries.map((query) => [query.name, query]));
  return { ...workload, queries: options.queries?.map((name) => lookUp('query', name, byName)) ?? workload.queries };
}

async function writeFiles({ tables }: Workload, directory: string): Promise<Map<Table, string>> {
  const files = new Map(tables.map((table) => [table, join(directory, `${table.name}.csv`)]));
  for (const [table, file] of files) await writeFile(file, table.csv());
  return files;
}

async function startPeers(): Promise<Engine[]> {
  const peers: Engine[] = [];
  for (const [name, start] of options.peers.map((name) => [name, lookUp('peer', name, PEERS)] as const)) {
    await start().then(
      (engine) => peers.push(engine),
      (error) => console.log(`Skipping ${name}, which did not start: ${messageOf(error)}`),
    );
  }
  return peers;
}

async function main(directory: string): Promise<boolean> {
  const workload = chooseWorkload();
  const machine = `${availableParallelism()} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`${workload.title}, on ${machine}, Node ${process.version}`);
  if (workload.notice) console.log(workload.notice);

  const peers = await startPeers();
  const files = await writeFiles(workload, directory);
  const server = await startLakewire({ dataDir: join(directory, 'data') });
  const memory = new MemoryWatch(server.pid);
  const engines = [await lakewire(server), ...peers];
  try {
    await compareLoads(engines, files);
    const loading = memory.takePeak();
    const agreed = workload.queries.length === 0 || (await compareQueries(engines, workload.queries, options.runs));
    console.log(`Lakewire's peak memory, mapped files aside: ${loading} loading, ${memory.takePeak()} querying.`);
    for (const peer of engines.splice(1)) await peer.close();
    const [largest, file] = [...files][files.size - 1];
    if (options.latency) await measureLatency(server.port, largest, file);
    if (!options.ingestion) return agreed;
    const postgres = peers.some(({ name }) => name === 'PostgreSQL') ? await startTunedPostgres() : null;
    return (await compareIngestion(server, postgres)) && agreed;
  } finally {
    memory.stop();
    for (const engine of engines) await engine.close();
    process.stderr.write(server.log());
  }
}

const directory = temporaryDirectory();
process.on('exit', () => rmSync(directory, { recursive: true, force: true, maxRetries: 5 }));
exitOnSignals();
try {
  process.exit((await main(directory)) ? 0 : 1);
} catch (error) {
  console.error(`bench: ${messageOf(error)}`);
  process.exit(1);
}
