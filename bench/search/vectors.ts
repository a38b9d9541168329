import { availableParallelism } from 'node:os';
import pg from 'pg';
import { Index, MetricKind, ScalarKind } from 'usearch';
import type { SqlConnection } from '../../compat-tests/rig/sql-connection.ts';
import { formatNumber, millisecondsOf } from '../measure.ts';
import type { Embeddings } from './embeddings.ts';

const K = 10;
const RATE_MILLISECONDS = 2000;

/** The ids of the K nearest rows to the query with this index. */
type Search = (query: number) => readonly number[] | Promise<readonly number[]>;

function similarity(a: Float32Array, b: Float32Array): number {
  let [product, squares] = [0, 0];
  for (let at = 0; at < a.length; at++) {
    product += a[at] * b[at];
    squares += b[at] * b[at];
  }
  return product / Math.sqrt(squares);
}

/** The right answers, worked out here. A deleted row is undefined. */
class Judge {
  readonly rows: (Float32Array | undefined)[];
  readonly #queries: readonly Float32Array[];

  constructor({ vectors, queries }: Embeddings) {
    this.rows = [...vectors];
    this.#queries = queries;
  }

  answers(passes: (id: number, query: number) => boolean = () => true): number[][] {
    return this.#queries.map((query, index) => {
      const best: { id: number; score: number }[] = [];
      this.rows.forEach((row, id) => {
        const score = row && passes(id, index) ? similarity(query, row) : -Infinity;
        if (score <= (best[K - 1]?.score ?? -Infinity)) return;
        best.push({ id, score });
        best.sort((a, b) => b.score - a.score).splice(K);
      });
      return best.map(({ id }) => id);
    });
  }
}

async function recallOf(search: Search, answers: readonly (readonly number[])[]): Promise<number> {
  let found = 0;
  for (const [query, wanted] of answers.entries()) {
    const ids = await search(query);
    if (ids.length !== wanted.length) throw new Error(`a search gave ${ids.length} of ${wanted.length} rows`);
    found += wanted.filter((id) => ids.includes(id)).length;
  }
  return found / answers.flat().length;
}

/** Searches a second, with each of `searches` running one at a time. */
async function rateOf(searches: readonly Search[], queries: number, milliseconds = RATE_MILLISECONDS): Promise<number> {
  const start = performance.now();
  let count = 0;
  const run = async (search: Search) => {
    while (performance.now() - start < milliseconds) await search(count++ % queries);
  };
  await Promise.all(searches.map(run));
  return (1000 * count) / (performance.now() - start);
}

function report(what: string, recall: number, rate: number): void {
  console.log(`${what.padEnd(56)}${recall.toFixed(3).padStart(10)}${formatNumber(rate).padStart(12)}`);
}

function* copyLines(vectors: readonly Float32Array[]): Generator<string> {
  for (let start = 0; start < vectors.length; start += 1000) {
    yield vectors
      .slice(start, start + 1000)
      .map((vector, at) => `${start + at}\t${vector[0]}\t${textOf(vector)}\n`)
      .join('');
  }
}

function textOf(vector: Float32Array): string {
  return `[${Array.from(vector, (element) => Number(element.toPrecision(7)))}]`;
}

/** Builds the same graph in this process, and searches it at the least width that reaches `recall`. */
async function bareUSearch({ vectors, queries }: Embeddings, answers: readonly number[][], recall: number) {
  const dimensions = queries[0].length;
  const index = new Index(dimensions, MetricKind.Cos, ScalarKind.F32, 16, 128, 1);
  const points = new Float32Array(vectors.length * dimensions);
  for (const [id, vector] of vectors.entries()) points.set(vector, id * dimensions);
  const keys = BigUint64Array.from(vectors, (_, id) => BigInt(id));
  const building = await millisecondsOf(async () => index.add(keys, points, availableParallelism()));
  for (let width = 16; ; width = Math.ceil(width * 1.1)) {
    const search = (query: number) => Array.from(index.search(queries[query], width, 1).keys.subarray(0, K), Number);
    const reached = await recallOf(search, answers);
    if (reached < recall && width < 2000) continue;
    const rate = await rateOf([search], queries.length);
    report(`Bare USearch, one thread, width ${width}`, reached, rate);
    return { building, rate };
  }
}

export async function measureVectors(url: string, connection: SqlConnection, embeddings: Embeddings): Promise<void> {
  const { vectors, queries } = embeddings;
  await connection.query(`CREATE TABLE words (id int, first float8, v vector(${queries[0].length}))`);
  await connection.query('COPY words FROM STDIN', { copyData: copyLines(vectors) });
  await connection.query('OPTIMIZE words');
  const building = await millisecondsOf(async () => {
    await connection.query('CREATE VECTOR INDEX words_v ON words (v)');
    await connection.query('BUILD INDEX words_v ON words');
  });

  const clients = Array.from({ length: 4 }, () => new pg.Client(url));
  await Promise.all(clients.map((client) => client.connect()));
  const texts = queries.map(textOf);
  const searchWhere = (where: string, client = clients[0]): Search => {
    const text = `SELECT id FROM words WHERE ${where} ORDER BY v <=> $1 LIMIT ${K}`;
    return async (query) =>
      (await client.query({ name: where, text, values: [texts[query]] })).rows.map(({ id }) => id);
  };
  const judge = new Judge(embeddings);
  const measure = async (what: string, where = 'true', answers = judge.answers()) => {
    const recall = await recallOf(searchWhere(where), answers);
    report(what, recall, await rateOf([searchWhere(where)], queries.length, RATE_MILLISECONDS / 4));
  };

  console.log(`\n${embeddings.description}, by cosine distance`);
  console.log(`${''.padEnd(56)}${`recall@${K}`.padStart(10)}${'searches/s'.padStart(12)}`);
  const answers = judge.answers();
  const recall = await recallOf(searchWhere('true'), answers);
  await rateOf([searchWhere('true')], queries.length);
  const rate = await rateOf([searchWhere('true')], queries.length);
  report('Lakewire, one connection', recall, rate);
  const together = clients.map((client) => searchWhere('true', client));
  report(`Lakewire, ${clients.length} connections`, recall, await rateOf(together, queries.length));
  const bare = await bareUSearch(embeddings, answers, recall);

  const firsts = Float64Array.from(vectors, (vector) => vector[0]).sort();
  for (const every of [2, 20, 1000]) {
    const share = `${100 / every}%`;
    await measure(
      `A filter passes ${share}`,
      `id % ${every} = 0`,
      judge.answers((id) => id % every === 0),
    );
    const cut = firsts[Math.floor(firsts.length / every)];
    await measure(
      `A filter passes ${share}, on one side of the space`,
      `first < ${cut}`,
      judge.answers((id) => vectors[id][0] < cut),
    );
  }
  const nearest = [...new Set(answers.flat())];
  await connection.query(`CREATE TABLE seen AS SELECT unnest(ARRAY[${nearest}]) AS id`);
  const seen = new Set(nearest);
  await measure(
    "A filter excludes each query's nearest rows",
    'id NOT IN (SELECT id FROM seen)',
    judge.answers((id) => !seen.has(id)),
  );

  await connection.query('DELETE FROM words WHERE id % 4 = 1');
  await connection.query(`UPDATE words SET v = v * '[${queries[0].map(() => -1)}]' WHERE id % 4 = 2`);
  for (let id = 1; id < vectors.length; id += 4) judge.rows[id] = undefined;
  for (let id = 2; id < vectors.length; id += 4) judge.rows[id] = vectors[id].map((element) => -element);
  const changed = judge.answers();
  await measure('A quarter deleted and a quarter updated, at once', 'true', changed);
  await connection.query('OPTIMIZE words');
  await measure('The same after OPTIMIZE', 'true', changed);
  await Promise.all(clients.map((client) => client.end()));

  console.log(`One connection has ${formatNumber(rate / bare.rate)} of USearch's rate.`);
  const seconds = [building, bare.building].map((time) => formatNumber(time / 1000));
  console.log(
    `Building took ${seconds[0]} s and USearch ${seconds[1]} s: ${formatNumber(building / bare.building)} times as long.`,
  );
}
