import { setTimeout } from 'node:timers/promises';
import { type Configuration, SETTINGS } from './configurations.ts';
import { describeOutcome } from './expectations.ts';
import type { Step } from './script.ts';
import { type Outcome, SqlConnection } from './sql-connection.ts';

/** A statement that has not answered by then is taken to be waiting for a lock. */
const BLOCKED_MILLISECONDS = 200;
const GIVE_UP_MILLISECONDS = 30_000;

const NAME = String.raw`(?:"[^"]+"|[\p{L}\d_]+)`;
const WRITE = String.raw`insert\s+into|(?<!\b(?:do|for|on|key|then)\s+)update|delete\s+from|merge\s+into|copy|create\s+(?:temp\w*\s+)?table`;
const WRITTEN_TABLE = new RegExp(
  String.raw`\b(?:${WRITE})\s+(?:only\s+|if\s+not\s+exists\s+)?(${NAME}(?:\.${NAME})*)`,
  'giu',
);
/** The table has since been dropped or never was one, or the script has made the connection read-only or hasty. */
const NOT_MERGEABLE = new Set(['42P01', '3F000', '42809', '42601', '25006', '57014']);

export interface StepResult {
  readonly step: Step;
  readonly actual: readonly string[];
}

interface Actor {
  readonly connection: SqlConnection;
  readonly unmerged: Set<string>;
  blocked: { readonly step: Step; readonly outcome: Promise<Outcome> } | null;
}

/** Plays the steps meant for `configuration` on a server with an empty database. */
export async function runScript(
  steps: readonly Step[],
  configuration: Configuration,
  port: number,
): Promise<StepResult[]> {
  const run = new Run(configuration, port);
  try {
    for (const step of steps) if (step.configurations.includes(configuration)) await run.play(step);
    return await run.finish();
  } finally {
    run.close();
  }
}

async function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result | null> {
  const timer = new AbortController();
  return await Promise.race([work, setTimeout(milliseconds, null, timer)]).finally(() => timer.abort());
}

class Run {
  readonly #configuration: Configuration;
  readonly #port: number;
  readonly #actors = new Map<string, Actor>();
  readonly #results: StepResult[] = [];

  constructor(configuration: Configuration, port: number) {
    this.#configuration = configuration;
    this.#port = port;
  }

  async play(step: Step): Promise<void> {
    for (const name of [...step.awaits, step.connection]) await this.#unblock(await this.#actor(name));
    const actor = await this.#actor(step.connection);
    const outcome = actor.connection.attempt(step.sql, step);
    if (!step.blocks) await this.#record(actor, step, outcome);
    else if ((await within(BLOCKED_MILLISECONDS, outcome)) === null) actor.blocked = { step, outcome };
    else throw new Error(`the statement at line ${step.start + 1} did not block`);
  }

  async finish(): Promise<StepResult[]> {
    for (const actor of this.#actors.values()) await this.#unblock(actor);
    return this.#results;
  }

  close(): void {
    for (const { connection, blocked } of this.#actors.values()) {
      blocked?.outcome.catch(() => null);
      connection.close();
    }
  }

  async #actor(name: string): Promise<Actor> {
    const actor = this.#actors.get(name) ?? {
      connection: await SqlConnection.open(this.#port, SETTINGS[this.#configuration]),
      unmerged: new Set(),
      blocked: null,
    };
    this.#actors.set(name, actor);
    return actor;
  }

  async #unblock(actor: Actor): Promise<void> {
    const { blocked } = actor;
    actor.blocked = null;
    if (blocked) await this.#record(actor, blocked.step, blocked.outcome);
  }

  async #record(actor: Actor, step: Step, pending: Promise<Outcome>): Promise<void> {
    const outcome = await within(GIVE_UP_MILLISECONDS, pending);
    if (outcome === null) throw new Error(`the statement at line ${step.start + 1} did not finish`);
    this.#results.push({ step, actual: describeOutcome(step, outcome) });
    if (this.#configuration !== 'segments') return;
    if (!outcome.error) for (const [, table] of step.sql.matchAll(WRITTEN_TABLE)) actor.unmerged.add(table);
    if (actor.connection.status === 'I' && ![...this.#actors.values()].some(({ blocked }) => blocked)) {
      await merge(actor, step);
    }
  }
}

async function merge({ connection, unmerged }: Actor, after: Step): Promise<void> {
  for (const table of unmerged) {
    const { error } = await connection.attempt(`OPTIMIZE ${table}`);
    if (error && !NOT_MERGEABLE.has(error.code ?? '')) {
      throw new Error(`OPTIMIZE ${table} failed after line ${after.start + 1}: ${error.message}`);
    }
  }
  unmerged.clear();
}
