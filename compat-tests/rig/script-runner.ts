import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { CONFIGURATIONS, type Configuration } from './configurations.ts';
import { agrees } from './expectations.ts';
import { startPostgres } from './postgres.ts';
import { ROOT, type RunningServer, startLakewire } from './processes.ts';
import { runScript, type StepResult } from './run-script.ts';
import { EXPECTATION, parseScript, type Step } from './script.ts';
import { SqlConnection } from './sql-connection.ts';

export interface Script {
  readonly path: string;
  readonly steps: readonly Step[];
  readonly configurations: readonly Configuration[];
}

export function scriptPaths(directory = join(ROOT, 'compat-tests/sql')): string[] {
  const names = readdirSync(directory, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.sql'));
  return names.sort().map((name) => relative('.', join(directory, name)));
}

const TESTED_FENCE = '```sql tested';

/** The pages of the manual whose examples are a script. */
export function manualPaths(): string[] {
  const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const names = ['README.md', ...pages.sort().map((name) => join('docs', name))];
  const paths = names.map((name) => relative('.', join(ROOT, name)));
  return paths.filter((path) => readFileSync(path, 'utf8').split('\n').includes(TESTED_FENCE));
}

/** Every line keeps its number. The first, which is the page's title, chooses the configuration. */
function examplesIn(page: string): string {
  let inside = false;
  const lines = page.split('\n').map((line) => {
    if (!line.startsWith('```')) return inside ? line : '';
    inside = line === TESTED_FENCE;
    return '';
  });
  return lines.with(0, '--@ script rows').join('\n');
}

export function loadScript(path: string): Script {
  try {
    const text = readFileSync(path, 'utf8');
    const steps = parseScript(path.endsWith('.md') ? examplesIn(text) : text);
    const configurations = CONFIGURATIONS.filter((name) => steps.some((step) => step.configurations.includes(name)));
    return { path, steps, configurations };
  } catch (cause) {
    throw new Error(`${path}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/** Gives each run of a script an empty database. */
export class ScriptRunner {
  #postgres: Promise<RunningServer> | undefined;
  #lakewire: Promise<RunningServer> | undefined;

  /** One report for each statement whose outcome is not the expected one. */
  async check(script: Script, configuration: Configuration): Promise<string[]> {
    const results = await this.#run(script, configuration);
    const show = (lines: readonly string[]): string => lines.slice(0, 30).join('\n') || '(no rows and no error)';
    return results
      .filter(({ step, actual }) => !agrees(step, actual))
      .map(({ step, actual }) =>
        [`${script.path}:${step.start + 1}`, step.sql, 'Expected:', show(step.expected), 'Got:', show(actual)].join(
          '\n',
        ),
      );
  }

  /** Rewrites the expectations that PostgreSQL does not meet with what it answers, and returns how many. */
  async fill(script: Script): Promise<number> {
    const changed = (await this.#run(script, 'postgres')).filter(({ step, actual }) => !agrees(step, actual));
    const lines = readFileSync(script.path, 'utf8').split('\n');
    for (const { step, actual } of changed.sort((a, b) => b.step.start - a.step.start)) {
      const input = lines.slice(step.end, step.trailerEnd).filter((line) => !EXPECTATION.test(line));
      lines.splice(step.end, step.trailerEnd - step.end, ...input, ...actual);
    }
    writeFileSync(script.path, lines.join('\n'));
    return changed.length;
  }

  async close(): Promise<void> {
    for (const server of [this.#postgres, this.#lakewire]) await (await server)?.close();
  }

  async #run({ steps }: Script, configuration: Configuration): Promise<StepResult[]> {
    const { port } = await this.#serverFor(configuration);
    const connection = await SqlConnection.open(port, { database: SPARE_DATABASE });
    await connection.query('DROP DATABASE postgres WITH (FORCE)');
    await connection.query('CREATE DATABASE postgres');
    connection.close();
    return await runScript(steps, configuration, port);
  }

  #serverFor(configuration: Configuration): Promise<RunningServer> {
    if (configuration === 'postgres') this.#postgres ??= startPostgres().then(withSpareDatabase);
    else this.#lakewire ??= startLakewire({ flags: ['--threads', '2'] }).then(withSpareDatabase);
    return (configuration === 'postgres' ? this.#postgres : this.#lakewire) as Promise<RunningServer>;
  }
}

/** Where a connection stays while it makes the scripts' database anew. */
const SPARE_DATABASE = 'rig';

async function withSpareDatabase(server: RunningServer): Promise<RunningServer> {
  const connection = await SqlConnection.open(server.port);
  await connection.query(`CREATE DATABASE ${SPARE_DATABASE}`);
  connection.close();
  return server;
}
