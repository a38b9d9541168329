/** Runs the cases of Apache Spark's function tests under `dialect = lakehouse`. The suite is not part of the project. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ROOT, startLakewire } from '../rig/processes.ts';
import { isOrdered } from '../rig/script.ts';
import { SqlConnection } from '../rig/sql-connection.ts';
import { DIFFERENCES } from './spark-differences.ts';
import { sparkText, withMapsSorted } from './spark-text.ts';

const SUITE = process.env.SPARK_DIR ?? join(ROOT, '../shared/suites/spark');

const cases = readFileSync(join(SUITE, 'cases.jsonl'), 'utf8')
  .trimEnd()
  .split('\n')
  .map((line, index) => ({ ...JSON.parse(line), line: index + 1 }));

const server = await startLakewire({ flags: ['--dialect', 'lakehouse'] });
const connection = await SqlConnection.open(server.port);

afterAll(async () => {
  connection.close();
  await server.close();
});

/** The suite may have trimmed the ends of a line. */
function comparable(lines, sql) {
  const trimmed = lines.map((line) => withMapsSorted(line.trim()));
  return (isOrdered(sql) ? trimmed : trimmed.sort()).join('\n');
}

async function answer(sql, schema) {
  const { error, columns, rows } = await connection.attempt(sql);
  if (error) return `${error.code} ${error.message}`;
  const lines = rows.map((row) =>
    row.map((value, index) => sparkText(value, columns[index].dataTypeID, schema)).join('\t'),
  );
  return comparable(lines, sql);
}

test.each(cases)('line $line, from $file', async ({ line, sql, schema, output }) => {
  const expected = comparable(output.split('\n'), sql);
  const difference = DIFFERENCES.find(({ lines }) => lines.includes(line));
  const actual = await answer(sql, schema);
  if (!difference) return expect(actual, sql).toBe(expected);
  expect(actual, `listed as differing, because ${difference.rule}`).not.toBe(expected);
  // A difference is an error that the rule explains, or else another value.
  expect(/^[\dA-Z]{5} /.exec(actual)?.[0].trim(), actual).toBe(difference.error);
});
