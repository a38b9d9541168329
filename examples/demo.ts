// Loads three million US flights of 2001 into a temporary server, through the ordinary `pg` driver, and queries them.
// The data is from the US Bureau of Transportation Statistics, by way of the vega-datasets package.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { startServer } from 'lakewire';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';

const DATA = join(dirname(createRequire(import.meta.url).resolve('vega-datasets')), '../data');

const SCHEMA = `
  CREATE TABLE airports (
    iata STRING PRIMARY KEY, name STRING, city STRING, state STRING, country STRING, latitude DOUBLE, longitude DOUBLE
  );
  CREATE TABLE flights (
    departure TIMESTAMP, delay INT COMMENT 'minutes', distance INT COMMENT 'miles', origin STRING, destination STRING
  )`;

const QUESTIONS = [
  ['How much is there?', 'SELECT count(*) AS flights, sum(distance) AS miles FROM flights'],
  [
    'Which routes are busiest?',
    `SELECT origin, destination, count(*) AS flights
FROM flights GROUP BY origin, destination ORDER BY flights DESC LIMIT 5`,
  ],
  [
    'Which large airports run latest?',
    `SELECT a.name, count(*) AS flights, round(avg(f.delay), 1) AS minutes_late
FROM flights f JOIN airports a ON a.iata = f.origin
GROUP BY a.name HAVING count(*) > 20000 ORDER BY minutes_late DESC LIMIT 5`,
  ],
  [
    'At what hour is it best to leave Chicago?',
    `SELECT extract(hour FROM departure) AS hour, round(avg(delay), 1) AS minutes_late
FROM flights WHERE origin = 'ORD' GROUP BY 1 HAVING count(*) > 1000 ORDER BY minutes_late LIMIT 3`,
  ],
];

let latest = { time: Number.NaN, text: '' };

/** Printing a date is slow, and flights come in order, a dozen to the minute. */
function timeText(date: Date): string {
  if (date.getTime() !== latest.time) latest = { time: date.getTime(), text: date.toISOString() };
  return latest.text;
}

async function* flightsAsCsv(): AsyncGenerator<string> {
  const file = await asyncBufferFromFile(join(DATA, 'flights-3m.parquet'));
  const metadata = await parquetMetadataAsync(file);
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    const flights = await parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd });
    yield flights.map((f) => `${timeText(f.date)},${f.delay},${f.distance},${f.origin},${f.destination}\n`).join('');
    rowStart = rowEnd;
  }
}

async function load(client: pg.Client): Promise<void> {
  console.log('Loading three million flights from a Parquet file...');
  const start = performance.now();
  await client.query(SCHEMA);
  const airports = createReadStream(join(DATA, 'airports.csv'));
  await pipeline(airports, client.query(copyFrom('COPY airports FROM STDIN (FORMAT csv, HEADER)')));
  await pipeline(flightsAsCsv(), client.query(copyFrom('COPY flights FROM STDIN (FORMAT csv)')));
  console.log(`Decoded and loaded in ${((performance.now() - start) / 1000).toFixed(1)} s.`);
}

async function ask(client: pg.Client, question: string, sql: string): Promise<void> {
  const start = performance.now();
  const { fields, rows } = await client.query({ text: sql, rowMode: 'array' });
  const milliseconds = Math.round(performance.now() - start);
  const lines = [fields.map(({ name }) => name), ...rows.map((row) => row.map(String))];
  const widths = fields.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const table = lines.map((line) =>
    `  ${line.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd(),
  );
  console.log(`\n-- ${question}\n${sql};\n\n${table.join('\n')}\n  (${milliseconds} ms)`);
}

const server = await startServer({ port: 0 });
const stop = (): void => void server.close().then(() => process.exit());
process.on('SIGINT', stop).on('SIGTERM', stop);
const client = new pg.Client(server.url).on('error', stop);
try {
  await client.connect();
  await load(client);
  for (const [question, sql] of QUESTIONS) await ask(client, question, sql);
  await client.end();
  console.log(`\nConnect with: psql ${server.url}`);
  if (process.stdin.isTTY) {
    console.log('Press Enter to stop the server and remove its data.');
    await once(process.stdin, 'data');
    process.stdin.pause();
  } else {
    console.log('In a terminal the server would now wait for you. There is none, so it stops.');
  }
} finally {
  await server.close();
}
