import { Command } from 'commander';
import { positiveInteger } from '../rig/arguments.ts';
import { startPostgres } from '../rig/postgres.ts';
import { exitOnSignals, startLakewire } from '../rig/processes.ts';
import { type Difference, QUERIES_PER_ROUND, Round } from './round.ts';

const options = new Command('npm run fuzz --')
  .description('Compares the compiled server in dist/ with PostgreSQL on generated schemas, data and queries')
  .option('--queries <n>', `how many, in rounds of ${QUERIES_PER_ROUND}`, positiveInteger, 100_000)
  .option('--seed <n>', 'the seed of the first round; each round takes the next', positiveInteger, 1)
  .option('--examples <n>', 'how many differences of each kind to reduce and show', positiveInteger, 3)
  .parse()
  .opts<{ queries: number; seed: number; examples: number }>();

const counts = new Map<string, number>();

async function onDifference({ signature, explain }: Difference): Promise<void> {
  const count = (counts.get(signature) ?? 0) + 1;
  counts.set(signature, count);
  if (count <= options.examples) console.log(`${await explain()}\n`);
}

exitOnSignals();
const [lakewire, postgres] = await Promise.all([startLakewire(), startPostgres()]);
const tally = { same: 0, inconclusive: 0, different: 0 };
// A run that is interrupted still says how far it came.
process.on('exit', () => {
  for (const [signature, count] of counts) console.log(`${String(count).padStart(6)}  ${signature}`);
  console.log(`${tally.same} the same, ${tally.different} different, ${tally.inconclusive} inconclusive`);
});
try {
  for (let round = 0; round * QUERIES_PER_ROUND < options.queries; round++) {
    await Round.play(options.seed + round, { lakewire: lakewire.port, postgres: postgres.port }, tally, onDifference);
  }
} catch (error) {
  console.error(`The end of the server's log:\n${lakewire.log().slice(-4000)}`);
  throw error;
} finally {
  await Promise.all([lakewire.close(), postgres.close()]);
}
process.exitCode = tally.different > 0 ? 1 : 0;
