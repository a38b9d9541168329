// Two tables get the same writes, and only one has indexes. No query may tell them apart.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type LakewireProcess, startLakewire } from './rig/processes.ts';
import { Random } from './rig/random.ts';
import { SqlConnection } from './rig/sql-connection.ts';

const WORDS = 'tin Tin tins lid lids box boxed oak the of cap 2 2.5 é 盖 数据库 𠀀 ｚ a_b'.split(' ');
const ANALYZERS = [
  ['analyzer', 'keyword'],
  ['analyzer', 'unicode'],
  ['analyzer', 'chinese', 'mode', 'max_word'],
  ['analyzer', 'english', 'stemmer', 'snowball_english', 'stopwords', 'english'],
].map((options) => options.map((word) => `'${word}'`));

let server: LakewireProcess;
let db: SqlConnection;
let old: SqlConnection;

beforeAll(async () => {
  server = await startLakewire();
  [db, old] = await Promise.all([SqlConnection.open(server.port), SqlConnection.open(server.port)]);
  await db.query('SET lakewire.debug_segment_rows = 7');
});

afterAll(async () => {
  for (const connection of [db, old]) connection.close();
  await server.close();
  expect(server.log()).toBe('');
});

class Statements {
  readonly #random: Random;
  readonly #options: string;
  #nextId = 0;

  constructor(random: Random, options: readonly string[]) {
    this.#random = random;
    this.#options = `map(${options})`;
  }

  write(): string {
    const random = this.#random;
    const some = `id % 5 = ${random.between(0, 4)}`;
    const value = (make: () => string) => (random.chance(0.1) ? 'NULL' : make());
    const row = () => [
      this.#nextId++,
      value(() => `'${this.#words(5)}'`),
      value(() => `'${this.#words(2)}'`),
      value(() => this.#amount()),
    ];
    return random.pick([
      () => `INSERT INTO @ VALUES ${random.list(1, 25, () => `(${row()})`)}`,
      () => `INSERT INTO @ VALUES ${random.list(1, 25, () => `(${row()})`)}`,
      () => `UPDATE @ SET body = '${this.#words(5)}', amount = amount + 1 WHERE ${some}`,
      () => `DELETE FROM @ WHERE ${some} AND ${this.#condition(1)}`,
    ])();
  }

  query(): string {
    const random = this.#random;
    if (random.chance(0.6)) return `SELECT id FROM @ WHERE ${this.#condition(2)} ORDER BY id`;
    const also = random.pick(['', ` AND id % 3 = 0`, ` OR ${this.#condition(0)}`]);
    const match = `${random.pick(['match_any', 'match_all'])}(body, '${this.#words(3)}', ${this.#options})`;
    return `SELECT id, score() FROM @ WHERE ${match}${also} ORDER BY score() DESC, id LIMIT ${random.between(1, 8)}`;
  }

  #words(most: number): string {
    return this.#random.list(0, most, () => this.#random.pick(WORDS)).join(' ');
  }

  #amount(): string {
    return `${this.#random.between(0, 30)}${this.#random.pick(['', '.0', '.50', '.5'])}`;
  }

  #condition(depth: number): string {
    const random = this.#random;
    if (depth > 0 && random.chance(0.5)) {
      return `(${this.#condition(depth - 1)} ${random.pick(['AND', 'OR', 'AND NOT'])} ${this.#condition(depth - 1)})`;
    }
    const column = random.pick(['body', 'title']);
    const operator = random.pick(['=', '=', '<>', '<', '<=', '>', '>=']);
    const words = this.#words(2);
    return random.pick([
      `${random.pick(['match_any', 'match_all', 'match_phrase'])}(${column}, '${words}', ${this.#options})`,
      `match_phrase_prefix(${column}, '${[...words].slice(0, -1).join('')}', ${this.#options})`,
      `match_regexp(${column}, '${random.pick(['t.n', '.*i.*', 'box|lid', '.'])}', ${this.#options})`,
      `multi_match(body, title, '${words}', ${this.#options})`,
      `${column} ${operator} '${words}'`,
      `${column} IN ('${words}', '${random.pick(WORDS)}', NULL)`,
      `${column} LIKE '${random.pick(['', '%', '_'])}${words}${random.pick(['', '%', '_%'])}'`,
      `amount ${operator} ${this.#amount()}`,
      `id IN (${random.between(0, 99)}, 5000000000)`,
    ]);
  }
}

test.each(ANALYZERS.map((options, round) => ({ options, round })))(
  'indexes change no result and no score with $options',
  async ({ options, round }) => {
    const random = new Random(round);
    const statements = new Statements(random, options);
    const [plain, indexed] = [`plain${round}`, `indexed${round}`];
    const onBoth = async (sql: string, connection = db) => {
      const expected = await connection.query(sql.replace('@', plain));
      expect(await connection.query(sql.replace('@', indexed)), sql).toEqual(expected);
      return expected.length;
    };
    await onBoth('CREATE TABLE @ (id int, body text, title varchar(40), amount numeric)');
    const properties = options.map((word, at) => (at % 2 === 0 ? `${word} =` : `${word},`)).join(' ');
    const indexes = [
      `INVERTED INDEX ? (body) PROPERTIES (${properties.slice(0, -1)})`,
      `INVERTED INDEX ? (title) PROPERTIES (${properties.slice(0, -1)})`,
      "BLOOMFILTER INDEX ? (body) PROPERTIES ('analyzer' = 'ngram', 'n' = '2')",
      ...['title', 'amount', 'id'].map((column) => `BLOOMFILTER INDEX ? (${column})`),
      'INVERTED INDEX ? (amount)',
    ];
    let rows = 0;
    for (let step = 0; step < 15; step++) {
      if (step < indexes.length)
        await db.query(`CREATE ${indexes[step].replace('?', `${indexed}_${step} ON ${indexed}`)}`);
      if (step === 8) await old.query(`BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM ${plain}`);
      await db.query('BEGIN');
      await onBoth(statements.write());
      for (let count = 0; count < 4; count++) rows += await onBoth(statements.query());
      await db.query(random.chance(0.85) ? 'COMMIT' : 'ROLLBACK');
      if (random.chance(0.5)) await db.query(`OPTIMIZE ${indexed}`);
      for (let count = 0; count < 8; count++) rows += await onBoth(statements.query(), count < 2 ? old : db);
    }
    await old.query('COMMIT');
    expect(rows).toBeGreaterThan(300);
  },
);

test('a search for a rare word reads only its rows, and DESC INDEX accounts for the index', async () => {
  await db.query(`RESET lakewire.debug_segment_rows;
    CREATE TABLE notes AS SELECT n, 'note ' || n AS body FROM generate_series(1, 5000) n;
    CREATE INVERTED INDEX notes_body ON notes (body) COMMENT 'words' PROPERTIES ('analyzer' = 'english')`);
  await db.query('BUILD INDEX notes_body ON notes');
  const plan = async (sql: string) => (await db.query(`EXPLAIN ANALYZE ${sql}`)).join('\n');
  expect(await plan("SELECT n FROM notes WHERE match_all(body, 'note 77')")).toMatch(
    /index=notes_body.*actual rows=1\b/,
  );
  expect(await plan("SELECT n FROM notes WHERE match_any(body, 'note 7 8') ORDER BY score() DESC LIMIT 2")).not.toMatch(
    /actual rows=5000/,
  );
  const info = Object.fromEntries(await db.query('DESC INDEX EXTENDED notes_body'));
  expect(info).toMatchObject({ comment: 'words', index_type: 'inverted', table_column: 'body', uncovered_rows: '0' });
  expect(Number(info.total_index_size)).toBeGreaterThan(5000);
});
