import { Random } from '../../compat-tests/rig/random.ts';
import type { SqlConnection } from '../../compat-tests/rig/sql-connection.ts';
import { formatNumber, millisecondsOf, quantile } from '../measure.ts';

const VOCABULARY = 100_000;

const QUERIES = new Map([
  ['A rare word', "SELECT count(*) FROM documents WHERE match_any(body, 'w90000')"],
  ['A phrase', "SELECT count(*) FROM documents WHERE match_phrase(body, 'w100 w101')"],
  [
    'The top 10 by score',
    "SELECT id, score() FROM documents WHERE match_any(body, 'w9 w500') ORDER BY 2 DESC, 1 LIMIT 10",
  ],
]);

/** Made-up words, whose frequencies fall with their rank as those of a language do. */
function* documents(count: number): Generator<string> {
  const random = new Random('documents');
  const word = () => `w${Math.floor(VOCABULARY ** random.fraction())}`;
  for (let start = 0; start < count; start += 1000) {
    const size = Math.min(1000, count - start);
    yield random.list(size, size, (at) => `${start + at}\t${random.list(5, 25, word).join(' ')}\n`).join('');
  }
}

async function timeQueries(connection: SqlConnection, runs: number) {
  const results = [];
  for (const sql of QUERIES.values()) {
    const answer = JSON.stringify(await connection.query(sql));
    const times: number[] = [];
    while (times.length < runs) times.push(await millisecondsOf(() => connection.query(sql)));
    results.push({ answer, time: quantile(times, 0.5) });
  }
  return results;
}

export async function measureText(connection: SqlConnection, count: number): Promise<void> {
  await connection.query('CREATE TABLE documents (id int, body text)');
  await connection.query('COPY documents FROM STDIN', { copyData: documents(count) });
  await connection.query('OPTIMIZE documents');
  const before = await timeQueries(connection, 1);
  const building = await millisecondsOf(async () => {
    await connection.query(
      "CREATE INVERTED INDEX documents_body ON documents (body) PROPERTIES ('analyzer' = 'unicode')",
    );
    await connection.query('BUILD INDEX documents_body ON documents');
  });
  const after = await timeQueries(connection, 21);
  console.log(`\n${count} generated documents of 15 words, indexed in ${formatNumber(building / 1000)} s`);
  console.log(`${'ms'.padEnd(30)}${['no index', 'index', 'ratio'].map((heading) => heading.padStart(12)).join('')}`);
  for (const [at, name] of [...QUERIES.keys()].entries()) {
    if (before[at].answer !== after[at].answer) throw new Error(`the index changed the answer to: ${name}`);
    const figures = [before[at].time, after[at].time, before[at].time / after[at].time];
    console.log(`${name.padEnd(30)}${figures.map((figure) => formatNumber(figure).padStart(12)).join('')}`);
  }
}
