import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { examplesIn, serverOfManual } from '../ingestion/manual.ts';
import { temporaryDirectory } from '../rig/processes.ts';

/** Where Debian's libpostgresql-jdbc-java and python3-psycopg are found. */
const { JDBC_JAR = '/usr/share/java/postgresql.jar', PYTHON = '/usr/bin/python3' } = process.env;

test('the Java example writes its batch once', async () => {
  const { run, orders } = await serverOfManual();
  const directory = temporaryDirectory();
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const file = join(directory, 'Ingest.java');
  writeFileSync(file, examplesIn('java')[0]);
  expect(await run('java', '-cp', JDBC_JAR, file)).toBe('3\n0\n');
  expect(await orders()).toEqual(['2,placed,5.00']);
});

test('the Python example resumes from its position', async () => {
  const { run, orders } = await serverOfManual();
  const [program] = examplesIn('python');
  expect(await run(PYTHON, '-c', program)).toBe('wrote batch 1\nwrote batch 2\n');
  expect(await run(PYTHON, '-c', program)).toBe('');
  expect(await orders()).toEqual(['1,placed,19.50', '2,placed,', '3,paid,5.00']);
});
