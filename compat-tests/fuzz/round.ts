import { LAKEWIRE_CONFIGURATIONS, SETTINGS } from '../rig/configurations.ts';
import { Random } from '../rig/random.ts';
import { SqlConnection } from '../rig/sql-connection.ts';
import { reduce, render } from './fragment.ts';
import { Queries, type Query } from './queries.ts';
import { generateTable, setupStatements, type Table, withoutColumn } from './schema.ts';
import { judge, type Verdict } from './verdict.ts';

export const QUERIES_PER_ROUND = 100;
const TABLE_NAMES = ['t1', 't2', 't3', 't4'];
const TIMEOUT = { statement_timeout: '10s' };

export interface Difference {
  readonly signature: string;
  /** Reduces the query and its data, and gives a script that shows the difference. */
  explain(): Promise<string>;
}

export interface Tally {
  same: number;
  inconclusive: number;
  different: number;
}

/** One schema with its data, on both servers. The seed decides all, the configuration included. */
export class Round {
  readonly #seed: number;
  readonly #ours: SqlConnection;
  readonly #theirs: SqlConnection;

  private constructor(seed: number, ours: SqlConnection, theirs: SqlConnection) {
    this.#seed = seed;
    this.#ours = ours;
    this.#theirs = theirs;
  }

  static async play(
    seed: number,
    ports: { readonly lakewire: number; readonly postgres: number },
    tally: Tally,
    onDifference: (difference: Difference) => Promise<void>,
  ): Promise<void> {
    const ours = await SqlConnection.open(ports.lakewire, { ...SETTINGS[configurationOf(seed)], ...TIMEOUT });
    const theirs = await SqlConnection.open(ports.postgres, TIMEOUT);
    try {
      await new Round(seed, ours, theirs).#play(tally, onDifference);
    } finally {
      ours.close();
      theirs.close();
    }
  }

  async #play(tally: Tally, onDifference: (difference: Difference) => Promise<void>): Promise<void> {
    const random = new Random(this.#seed);
    const tables = TABLE_NAMES.map((name) => generateTable(random, name));
    for (const table of tables) await this.#load(table);
    const queries = new Queries(random, tables);
    for (let count = 0; count < QUERIES_PER_ROUND; count++) {
      const query = queries.next();
      const verdict = await this.#compare(query);
      tally[verdict.kind]++;
      if (verdict.kind !== 'different') continue;
      await onDifference({
        signature: verdict.signature,
        explain: () => this.#explain(query, verdict.signature, tables),
      });
    }
  }

  #setup(table: Table): string[] {
    return setupStatements(table, configurationOf(this.#seed) === 'segments');
  }

  async #load(table: Table): Promise<void> {
    const drop = `DROP TABLE IF EXISTS ${table.name}`;
    await this.#theirs.query([drop, ...setupStatements(table, false)].join(';'));
    for (const statement of [drop, ...this.#setup(table)]) await this.#ours.query(statement);
  }

  async #compare(query: Query): Promise<Verdict> {
    const text = render(query.sql);
    const [ours, theirs] = await Promise.all([this.#ours.attempt(text), this.#theirs.attempt(text)]);
    return judge(query, ours, theirs);
  }

  async #explain(original: Query, signature: string, tables: readonly Table[]): Promise<string> {
    const stillDiffers = async (query: Query): Promise<boolean> => {
      const verdict = await this.#compare(query);
      return verdict.kind === 'different' && verdict.signature === signature;
    };
    const text = render(await reduce(original.sql, (sql) => stillDiffers({ ...original, sql })));
    const query = { ...original, sql: text };
    const used = tables.filter(({ name }) => text.includes(`${name} `));
    const setup: string[] = [];
    for (const table of used) setup.push(...this.#setup(await this.#reduceTable(table, () => stillDiffers(query))));
    const verdict = await this.#compare(query);
    for (const table of used) await this.#load(table);

    const outcome =
      verdict.kind === 'different'
        ? [`-- Lakewire:   ${verdict.ours}`, `-- PostgreSQL: ${verdict.theirs}`]
        : ['-- It comes and goes.'];
    const heading = `-- Seed ${this.#seed}, configuration ${configurationOf(this.#seed)}: ${signature}`;
    return [heading, ...[...setup, text].map((statement) => `${statement};`), ...outcome].join('\n');
  }

  /** Leaves the smallest table that it found loaded. */
  async #reduceTable(table: Table, stillDiffers: () => Promise<boolean>): Promise<Table> {
    let best = table;
    const attempt = async (candidate: Table): Promise<void> => {
      await this.#load(candidate);
      if (await stillDiffers()) best = candidate;
    };
    await attempt({ ...best, changes: [] });
    for (const size of [32, 8, 3, 1]) {
      for (let start = Math.floor((best.rows.length - 1) / size) * size; start >= 0; start -= size) {
        await attempt({ ...best, rows: best.rows.toSpliced(start, size) });
      }
    }
    for (let index = best.columns.length - 1; index >= 0; index--) {
      if (index > 0 || best.changes.length === 0) await attempt(withoutColumn(best, index));
    }
    await this.#load(best);
    return best;
  }
}

function configurationOf(seed: number): (typeof LAKEWIRE_CONFIGURATIONS)[number] {
  return LAKEWIRE_CONFIGURATIONS[seed % LAKEWIRE_CONFIGURATIONS.length];
}
