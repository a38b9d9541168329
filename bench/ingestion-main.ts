import { rmSync } from 'node:fs';
import { Command, Option } from 'commander';
import { positiveInteger } from '../compat-tests/rig/arguments.ts';
import { exitOnSignals, startLakewire, temporaryDirectory } from '../compat-tests/rig/processes.ts';
import { startTunedPostgres } from './engines.ts';
import { compareIngestion, INGESTION_KINDS, type Kind } from './ingestion.ts';
import { measureSteadyUpserts } from './steady-upserts.ts';

const options = new Command('npm run bench:ingestion --')
  .description('Times appends and upserts beside PostgreSQL 15')
  .addOption(new Option('--only <kind>', 'leave the other out').choices(INGESTION_KINDS))
  .option('--steady <seconds>', 'instead, check that steady upserts level off', positiveInteger)
  .parse()
  .opts<{ only?: Kind; steady?: number }>();

const dataDir = temporaryDirectory();
process.on('exit', () => rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 }));
exitOnSignals();
const server = await startLakewire({ dataDir });
const passed =
  options.steady === undefined
    ? await compareIngestion(server, await startTunedPostgres(), options.only ? [options.only] : INGESTION_KINDS)
    : await measureSteadyUpserts(server, dataDir, options.steady);
await server.close();
process.stderr.write(server.log());
process.exit(passed ? 0 : 1);
