import { statSync } from 'node:fs';
import { Command, Option } from 'commander';
import { CONFIGURATIONS, type Configuration } from './configurations.ts';
import { exitOnSignals } from './processes.ts';
import { loadScript, type Script, ScriptRunner, scriptPaths } from './script-runner.ts';

const command = new Command('npm run sql --')
  .description('Runs SQL scripts against the compiled server in dist/ and against PostgreSQL')
  .argument('[paths...]', 'scripts, or directories of them; by default all')
  .addOption(new Option('-c, --configuration <names...>', 'run under these alone').choices(CONFIGURATIONS))
  .option('--fill', "write PostgreSQL's answers into the scripts")
  .parse();
const options = command.opts<{ configuration?: Configuration[]; fill?: true }>();

/** A difference that an earlier configuration showed is only counted. */
async function check(runner: ScriptRunner, script: Script): Promise<void> {
  const shown = new Set<string>();
  const verdicts: string[] = [];
  for (const name of script.configurations.filter((name) => options.configuration?.includes(name) ?? true)) {
    const failures = await runner.check(script, name).catch((error) => [`${script.path}: ${error}`]);
    for (const failure of failures.filter((failure) => !shown.has(failure))) {
      console.log(`[${name}] ${failure}\n`);
      shown.add(failure);
      process.exitCode = 1;
    }
    verdicts.push(failures.length === 0 ? `${name} ok` : `${name} ${failures.length} FAILED`);
  }
  console.log(`${script.path}: ${verdicts.join(', ')}`);
}

const named = command.args.flatMap((path) => (statSync(path).isDirectory() ? scriptPaths(path) : path));
exitOnSignals();
const runner = new ScriptRunner();
try {
  for (const script of (command.args.length > 0 ? named : scriptPaths()).map(loadScript)) {
    if (options.fill) console.log(`${script.path}: ${await runner.fill(script)} expectations written`);
    else await check(runner, script);
  }
} finally {
  await runner.close();
}
