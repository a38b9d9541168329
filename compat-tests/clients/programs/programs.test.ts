/** PostgreSQL's own programs, which must be on the PATH, against Lakewire and against PostgreSQL. */
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { startPostgres } from '../../rig/postgres.ts';
import { cleanEnvironment, startLakewire } from '../../rig/processes.ts';

const [lakewire, postgres] = await Promise.all([startLakewire(), startPostgres()]);
let databases = 0;

afterAll(async () => {
  await Promise.all([lakewire.close(), postgres.close()]);
  expect(lakewire.log()).not.toContain('ERROR');
});

function run(program, args, input) {
  return execFileSync(program, args, { input, env: cleanEnvironment(), stdio: 'pipe' });
}

function psql(url, script) {
  return String(run('psql', [url, '--no-psqlrc', '--quiet', '--set=ON_ERROR_STOP=1'], script));
}

function file(name) {
  return readFileSync(new URL(name, import.meta.url), 'utf8');
}

function databaseOn(server, script = '') {
  const name = `d${++databases}`;
  psql(server.url, `CREATE DATABASE ${name}`);
  const url = server.url.replace(/postgres$/, name);
  psql(url, script);
  return url;
}

/** Without the lines that name the server's build, or hold a random key. */
function dump(url, ...options) {
  return String(run('pg_dump', [url, ...options])).replace(/^(-- Dumped |\\(un)?restrict ).*\n/gm, '');
}

describe('a schema with one of everything', () => {
  const [ours, theirs] = [lakewire, postgres].map((server) => databaseOn(server, file('library.sql')));

  test('psql describes it alike', () => {
    expect(psql(ours, file('describe.psql'))).toBe(psql(theirs, file('describe.psql')));
  });

  test('psql lists the databases', () => {
    expect(psql(ours, '\\l+')).toMatch(/postgres +\| postgres +\| UTF8 .* default administrative connection database/);
  });

  test.each([[[]], [['--clean', '--if-exists', '--column-inserts']], [['--table=books', '--no-owner']]])(
    'pg_dump %j writes the same script',
    (options) => expect(dump(ours, ...options)).toBe(dump(theirs, ...options)),
  );

  test("PostgreSQL restores Lakewire's dump as it does its own", () => {
    const restored = dump(databaseOn(postgres, dump(ours)));
    expect(restored).toContain('Middlemarch');
    expect(restored).toBe(dump(databaseOn(postgres, dump(theirs))));
  });

  test("Lakewire restores PostgreSQL's dump, with the same objects and rows", () => {
    const restored = databaseOn(lakewire, dump(theirs));
    const objects = (url) => dump(url).match(/^-- Name: .*/gm);
    expect(objects(restored)).toEqual(objects(theirs));
    expect(dump(restored, '--data-only')).toBe(dump(theirs, '--data-only'));
  });

  test('pg_restore replaces what is there from an archive', () => {
    const url = databaseOn(lakewire, file('library.sql'));
    psql(url, 'DELETE FROM archive."Loans"');
    const archive = run('pg_dump', [theirs, '--format=custom']);
    run('pg_restore', [`--dbname=${url}`, '--clean', '--single-transaction'], archive);
    expect(dump(url, '--data-only')).toBe(dump(theirs, '--data-only'));
  });

  test.each([
    ['SELECT * FROM pri', 'prices'],
    ['SELECT * FROM archive.ev', 'everyone'],
    ['UPDATE books SET wei', 'weight'],
    ['DROP INDEX books_by_t', 'books_by_title'],
    ['SET statement_t', 'statement_timeout'],
    ["ALTER TYPE format RENAME VALUE 'pa", 'paper'],
    ['\\df pg_size_p', 'pg_size_pretty'],
    ['\\c postg', 'postgres'],
  ])('psql completes %s', (typed, word) => {
    // Completion needs a terminal, which `script` provides.
    const command = `psql ${ours} --no-psqlrc --quiet --set=HISTFILE=/dev/null`;
    const env = { ...cleanEnvironment(), TERM: 'dumb' };
    const { stdout } = spawnSync('script', ['-qc', command, '/dev/null'], { input: `${typed}\t\n\\q\n`, env });
    expect(String(stdout)).toContain(word);
  });
});

describe('views give the same rows', () => {
  const names = [...file('views.sql').matchAll(/CREATE VIEW (\w+)/g)].map(([, name]) => name);
  const rowsOf = (url) => psql(url, names.map((name) => `SELECT * FROM ${name} v ORDER BY v::text;`).join('\n'));
  const [ours, theirs] = [lakewire, postgres].map((server) => databaseOn(server, file('views.sql')));

  test.each([
    ['as they were made', () => ours],
    ['from Lakewire to PostgreSQL', () => databaseOn(postgres, dump(ours))],
    ['from PostgreSQL to Lakewire', () => databaseOn(lakewire, dump(theirs))],
    ['from Lakewire to Lakewire', () => databaseOn(lakewire, dump(ours))],
  ])('%s', (_, restore) => expect(rowsOf(restore())).toBe(rowsOf(theirs)));
});

describe('pgbench', () => {
  const url = databaseOn(lakewire);
  run('pgbench', ['--initialize', '--foreign-keys', url]);

  test.each(['simple', 'extended', 'prepared'])('keeps the books balanced in %s mode', (mode) => {
    const report = run('pgbench', [`--protocol=${mode}`, '--client=3', '--transactions=20', '--no-vacuum', url]);
    expect(String(report)).toContain('actually processed: 60/60');
    const sums = ['abalance) FROM pgbench_accounts', 'bbalance) FROM pgbench_branches', 'delta) FROM pgbench_history'];
    expect(psql(url, sums.map((sum) => `SELECT sum(${sum}`).join(' UNION '))).toContain('(1 row)');
  });
});
