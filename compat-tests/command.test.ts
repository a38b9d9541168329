import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../dist/server/index.js';
import { COMMAND, cleanEnvironment, portOf, ROOT, startLakewire, temporaryDirectory } from './rig/processes.ts';
import { SqlConnection } from './rig/sql-connection.ts';

let directory: string;
beforeEach(() => {
  directory = temporaryDirectory();
});
afterEach(() => rmSync(directory, { recursive: true, force: true }));

function node(args, env = {}, cwd = directory) {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...cleanEnvironment(), ...env }, timeout: 30_000, killSignal: 'SIGKILL' };
    const child = execFile(process.execPath, args, options, (_, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr }),
    );
  });
}

async function expectRefusal(flags, env, complaint) {
  const { status, stdout, stderr } = await node([COMMAND, ...flags], { LAKEWIRE_PORT: '0', ...env });
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/^lakewire: .*\n$/);
  expect(stderr).toContain(complaint);
}

async function start(dataDir = directory) {
  const server = await startLakewire({ dataDir });
  onTestFinished(() => server.close());
  return { server, connection: await SqlConnection.open(server.port) };
}

describe('the command refuses, in one line,', () => {
  test.each([
    [['--port', '70000'], {}, 'invalid port "70000"'],
    [[], { LAKEWIRE_THREADS: '0' }, 'invalid number of threads "0"'],
    [['--memory-limit', 'plenty'], {}, 'invalid memory limit "plenty"'],
    [['--dialect', 'mysql'], {}, 'expected postgres or lakehouse'],
    [['--host', '0.0.0.0'], {}, 'must be a loopback address'],
    [['--tls-cert', 'cert.pem'], {}, 'TLS is not supported'],
    [[], { LAKEWIRE_PASSWORD: 'secret' }, 'authentication is not supported'],
    [['--frobnicate'], {}, "unknown option '--frobnicate'"],
  ])('%j with %j', async (flags, env, complaint) => {
    await expectRefusal(flags, env, complaint);
    expect(readdirSync(directory)).toEqual([]);
  });

  test('a port in use', async () => {
    const occupant = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void occupant.close());
    await once(occupant, 'listening');
    await expectRefusal(['--port', String(portOf(occupant))], {}, 'address already in use');
    expect(readdirSync(directory)).toEqual([]);
  });

  test('a directory that cannot be written', async () => {
    writeFileSync(join(directory, 'file'), '');
    for (const path of ['file', 'file/data', ...(process.platform === 'linux' ? ['/proc/lakewire/data'] : [])]) {
      await expectRefusal(['--data-dir', path], {}, 'cannot use data directory');
    }
  });

  test('a directory that another server has open', async () => {
    const { connection } = await start();
    await expectRefusal(['--data-dir', directory], {}, directory);
    expect(await connection.query('SELECT 1')).toEqual([['1']]);
  });
});

test.each([
  ['SIGINT', 0],
  ['SIGTERM', 0],
  ['SIGKILL', null],
])('%s keeps what was committed, and nothing else', async (signal, status) => {
  const { server, connection } = await start();
  await connection.query('CREATE TABLE t (a int); INSERT INTO t VALUES (1)');
  await connection.query('BEGIN; INSERT INTO t VALUES (2); CREATE TABLE u (a int)');
  const sleeping = connection.attempt('SELECT pg_sleep(600)').catch(() => null);
  expect(await server.stop(signal)).toBe(status);
  if (status === 0) expect((await sleeping).error.code).toBe('57P01');
  expect(server.log()).not.toContain('ERROR');

  const restarted = await start();
  expect(await restarted.connection.query('SELECT a FROM t')).toEqual([['1']]);
  expect((await restarted.connection.attempt('SELECT a FROM u')).error.code).toBe('42P01');
});

describe('startServer', () => {
  test('works from an inline script, and after close holds no handle and no file', async () => {
    const script = `
      import { startServer } from 'lakewire';
      import pg from 'pg';
      const server = await startServer({ port: 0 });
      const client = new pg.Client(server.url).on('error', () => {});
      await client.connect();
      await client.query('SET lakewire.debug_force_workers = on; CREATE TABLE t (a int); INSERT INTO t VALUES (20), (22)');
      console.log((await client.query('SELECT sum(a) FROM t')).rows[0].sum);
      await server.close();
      await server.close();`;
    const result = await node(['--input-type=module', '-e', script], { TMPDIR: directory }, ROOT);
    expect(result).toEqual({ status: 0, stdout: '42\n', stderr: '' });
    expect(readdirSync(directory)).toEqual([]);
  });

  test('holds its directory until it is closed', async () => {
    const options = { dataDir: join(directory, 'new/data.v1'), port: 0 };
    const first = await startServer(options);
    await (await SqlConnection.open(first.port)).query('CREATE TABLE t (a int); INSERT INTO t VALUES (7)');
    await expect(startServer(options)).rejects.toThrow(options.dataDir);
    await first.close();
    expect(existsSync(options.dataDir)).toBe(true);

    const second = await startServer({ ...options, port: first.port });
    onTestFinished(() => second.close());
    expect(await (await SqlConnection.open(second.port)).query('SELECT a FROM t')).toEqual([['7']]);
  });

  test('refuses an option that it would otherwise ignore', async () => {
    await expect(startServer({ port: 0, password: 'secret' })).rejects.toThrow('unknown option "password"');
  });
});
