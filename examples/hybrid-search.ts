// Searches film titles by their words and by their spelling at once, and fuses the two rankings in one query.
// The films come from the vega-datasets package. Run it with a query of your own: npm run demo:search -- "star trek"
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { startServer } from 'lakewire';
import pg from 'pg';

const FILMS = join(dirname(createRequire(import.meta.url).resolve('vega-datasets')), '../data/movies.json');
const DIMENSIONS = 256;

const SCHEMA = `
  CREATE TABLE films (
    id INT PRIMARY KEY,
    title STRING,
    embedding VECTOR(${DIMENSIONS}),
    INDEX films_near (embedding) USING VECTOR,
    INDEX films_words (title) INVERTED
      PROPERTIES ('analyzer' = 'english', 'stemmer' = 'snowball_english', 'stopwords' = 'english')
  )`;

/** Reciprocal rank fusion: a row earns more the higher it stands in either list. */
const SEARCH = `
  WITH near AS (
    SELECT id, rank() OVER (ORDER BY distance) AS rank
    FROM (SELECT id, embedding <=> $1 AS distance FROM films ORDER BY distance LIMIT 20) f
  ), relevant AS (
    SELECT id, rank() OVER (ORDER BY score DESC) AS rank
    FROM (SELECT id, score() FROM films WHERE match_any(title, $2) ORDER BY score DESC LIMIT 20) f
  )
  SELECT title, near.rank AS vector_rank, relevant.rank AS bm25_rank
  FROM near FULL JOIN relevant USING (id) JOIN films USING (id)
  ORDER BY coalesce(1.0 / (60 + near.rank), 0) + coalesce(1.0 / (60 + relevant.rank), 0) DESC, title
  LIMIT 5`;

/** Counts runs of three letters, so titles that are spelled alike lie close. A real embedding model would go here. */
function embed(text: string): string {
  const padded = ` ${text.toLowerCase()} `;
  const counts = new Array<number>(DIMENSIONS).fill(0);
  for (let at = 0; at + 3 <= padded.length; at++) counts[crc32(padded.slice(at, at + 3)) % DIMENSIONS]++;
  return JSON.stringify(counts);
}

const films: { Title: string | number | null }[] = JSON.parse(readFileSync(FILMS, 'utf8'));
const titles = films.flatMap(({ Title }) => (Title === null ? [] : String(Title)));
const queries = process.argv.length > 2 ? process.argv.slice(2) : ['pirate of the carribean', 'jurasic park'];

const server = await startServer({ port: 0 });
const client = new pg.Client(server.url);
try {
  await client.connect();
  await client.query(SCHEMA);
  await client.query(
    'INSERT INTO films SELECT id, title, embedding::vector FROM unnest($1::text[], $2::text[]) WITH ORDINALITY AS f (title, embedding, id)',
    [titles, titles.map(embed)],
  );
  await client.query('BUILD INDEX films_near ON films');
  console.log(`Indexed ${titles.length} films.`);
  for (const query of queries) {
    console.log(`\n${query}`);
    console.table((await client.query(SEARCH, [embed(query), query])).rows);
  }
} finally {
  await client.end();
  await server.close();
}
