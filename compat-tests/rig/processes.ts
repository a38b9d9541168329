import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import type { Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/server/main.js');

export interface RunningServer {
  readonly port: number;
  readonly url: string;
  close(): Promise<void>;
}

export interface LakewireProcess extends RunningServer {
  readonly pid: number;
  /** What it has written to stderr. */
  log(): string;
  /** Resolves to the exit status, and leaves the data in place. */
  stop(signal: NodeJS.Signals): Promise<number | null>;
}

export function temporaryDirectory(): string {
  return mkdtempSync(join(tmpdir(), 'lakewire-test-'));
}

/** A signal would otherwise skip the exit handlers that stop child servers and remove their data. */
export function exitOnSignals(): void {
  process.on('SIGINT', () => process.exit(130)).on('SIGTERM', () => process.exit(143));
}

export function portOf(listener: Server): number {
  const address = listener.address();
  if (address === null || typeof address === 'string') throw new Error('not listening on a TCP port');
  return address.port;
}

/** This process's environment, less what would point a server or a client somewhere else. */
export function cleanEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(LAKEWIRE_|PG)/.test(name)));
}

/** Resolves when `stream` has shown `pattern`, and rejects with the child's complaints if it exits first. */
export function waitForOutput(child: ChildProcess, stream: Readable, pattern: RegExp): Promise<RegExpExecArray> {
  return new Promise((resolve, reject) => {
    let output = '';
    let complaints = '';
    const onComplaint = (chunk: Buffer): void => {
      complaints += chunk;
    };
    const onOutput = (chunk: Buffer): void => {
      output += chunk;
      const match = pattern.exec(output);
      if (!match) return;
      child.stderr?.off('data', onComplaint).resume();
      stream.off('data', onOutput).resume();
      resolve(match);
    };
    child.stderr?.on('data', onComplaint);
    stream.on('data', onOutput);
    child.once('error', reject);
    child.once('close', (status) => reject(new Error(`${child.spawnfile} exited with ${status}: ${complaints}`)));
  });
}

/** Runs the compiled `lakewire` command on a free port. With no `dataDir`, `close` removes the data. */
export async function startLakewire(
  options: { readonly dataDir?: string; readonly flags?: readonly string[]; readonly command?: string } = {},
): Promise<LakewireProcess> {
  const { dataDir = temporaryDirectory(), flags = [], command = COMMAND } = options;
  const child = spawn(process.execPath, [command, '--data-dir', dataDir, '--port', '0', ...flags], {
    env: cleanEnvironment(),
  });
  const exited = once(child, 'close');
  const removeData = (): void => {
    if (options.dataDir === undefined) rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 });
  };
  const abandon = (): void => {
    child.kill('SIGKILL');
    removeData();
  };
  process.once('exit', abandon);
  let log = '';
  child.stderr.on('data', (chunk) => {
    log += chunk;
  });
  const [url, port] = await waitForOutput(child, child.stdout, /postgres:\/\/\S+:(\d+)\/postgres/);

  async function stop(signal: NodeJS.Signals): Promise<number | null> {
    child.kill(signal);
    await exited;
    process.off('exit', abandon);
    return child.exitCode;
  }

  async function close(): Promise<void> {
    await stop('SIGKILL');
    removeData();
  }

  return { url, port: Number(port), pid: Number(child.pid), log: () => log, stop, close };
}
