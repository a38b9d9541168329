import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { cleanEnvironment, ROOT, temporaryDirectory, waitForOutput } from '../rig/processes.ts';
import { SqlConnection } from '../rig/sql-connection.ts';

// Everything here starts from a clone, so it tests what is committed. It needs git and the npm registry.
const directory = temporaryDirectory();
const clone = join(directory, 'clone');
const env = cleanEnvironment();
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

afterAll(() => rmSync(directory, { recursive: true, force: true }));

const ON_THE_WORKERS = `SET lakewire.debug_force_workers = on;
  CREATE TABLE t (a int); INSERT INTO t VALUES (20), (22); SELECT sum(a) FROM t; DROP TABLE t`;

async function expectToServe(cwd, command, ...args) {
  const child = spawn(command, [...args, '--port', '0'], { cwd, env });
  onTestFinished(() => void child.kill());
  const [, port] = await waitForOutput(child, child.stdout, /psql postgres:\S+:(\d+)\//);
  expect(await (await SqlConnection.open(Number(port))).query(ON_THE_WORKERS)).toEqual([['42']]);
  child.kill('SIGTERM');
  expect(await once(child, 'close')).toEqual([0, null]);
}

async function expectToInstall(name, source) {
  const project = join(directory, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  run(project, 'npm', 'install', '--no-audit', source);
  await expectToServe(project, join(project, 'node_modules/.bin/lakewire'));

  const script = `
    import { startServer } from 'lakewire';
    import pg from 'pg';
    const server = await startServer({ port: 0 });
    const client = new pg.Client(server.url);
    await client.connect();
    console.log((await client.query(${JSON.stringify(ON_THE_WORKERS)})).at(-2).rows[0].sum);
    await client.end();
    await server.close();`;
  writeFileSync(join(project, 'embed.js'), script);
  expect(run(project, process.execPath, 'embed.js')).toBe('42\n');
}

test('on a fresh clone, npm start installs and builds, and does so only once', async () => {
  run(directory, 'git', 'clone', ROOT, clone);
  await expectToServe(clone, 'npm', 'start', '--');
  const builtAt = () => statSync(join(clone, 'dist/server/main.js')).mtimeMs;
  const first = builtAt();
  await expectToServe(clone, 'npm', 'start', '--');
  expect(builtAt()).toBe(first);
  expect(run(clone, 'git', 'status', '--porcelain')).toBe('');
});

test('the tarball of npm pack installs and runs', async () => {
  const tarball = run(clone, 'npm', 'pack').trim().split('\n').at(-1);
  await expectToInstall('from-tarball', join(clone, tarball));
});

test('a git URL installs and runs', () => expectToInstall('from-git', `git+${pathToFileURL(clone)}`));
