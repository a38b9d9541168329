import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { access, constants, mkdir, mkdtemp, rm, stat } from 'node:fs/promises';
import { type AddressInfo, createServer, isIPv6, type Server as Listener, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { SqlError } from '../core/errors.ts';
import { SqlState } from '../core/sql-state.ts';
import { Database } from '../engine/database.ts';
import { Connection } from './connection.ts';
import { stderrLogger as logger, messageOf } from './logger.ts';
import type { Configuration } from './options.ts';

export interface Server {
  readonly port: number;
  /** A connection string, such as `postgres://postgres@127.0.0.1:5432/postgres`. */
  readonly url: string;
  /** Ends every connection, rolling back what is uncommitted, and releases the port and the directory. */
  close(): Promise<void>;
}

export async function serve(configuration: Configuration): Promise<Server> {
  const { address, dialect, memoryLimit, threads } = configuration;
  // Each step adds its undoing, for a later step that fails as much as for `close`.
  const cleanups: (() => Promise<unknown>)[] = [];
  try {
    // The port comes first, so that a server that cannot listen leaves no directory behind.
    const listener = await listen(address, configuration.port);
    const { port } = listener.address() as AddressInfo;
    const refuse = (socket: Socket): void => void socket.destroy();
    listener.on('connection', refuse);
    cleanups.push(async () => listener.close());

    const dataDir = resolve(configuration.dataDir ?? (await mkdtemp(join(tmpdir(), 'lakewire-'))));
    if (configuration.dataDir === undefined) cleanups.push(() => rm(dataDir, { recursive: true, force: true }));
    await ensureWritable(dataDir);
    const database = await Database.open({ dataDir, threads, memoryLimit, logger, settings: [['dialect', dialect]] });
    cleanups.push(() => database.close());

    listener.off('connection', refuse);
    cleanups.push(accept(listener, database));
    let closed: Promise<void> | undefined;
    const url = `postgres://postgres@${isIPv6(address) ? `[${address}]` : address}:${port}/postgres`;
    return { port, url, close: () => (closed ??= unwind(cleanups)) };
  } catch (error) {
    await unwind(cleanups);
    throw error;
  }
}

async function unwind(cleanups: (() => Promise<unknown>)[]): Promise<void> {
  const cleanup = cleanups.pop();
  await cleanup?.().finally(() => unwind(cleanups));
}

async function listen(address: string, port: number): Promise<Listener> {
  const listener = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 });
  try {
    await once(listener.listen(port, address), 'listening');
  } catch (cause) {
    throw new Error(`cannot listen on ${address} port ${port}: ${reasonOf(cause)}`, { cause });
  }
  return listener.on('error', (error) => logger.error(`could not accept a connection: ${reasonOf(error)}`));
}

async function ensureWritable(directory: string): Promise<void> {
  try {
    await createDirectory(directory);
    if (!(await stat(directory)).isDirectory()) throw new Error('not a directory');
    await access(directory, constants.R_OK | constants.W_OK | constants.X_OK);
  } catch (cause) {
    throw new Error(`cannot use data directory "${directory}": ${reasonOf(cause)}`, { cause });
  }
}

/** Node's recursive `mkdir` never returns where a parent exists and the child is still "not found", as in /proc. */
async function createDirectory(directory: string): Promise<void> {
  if (existsSync(directory) || directory === dirname(directory)) return;
  await createDirectory(dirname(directory));
  await mkdir(directory, { mode: 0o700 }).catch((error) => {
    if (!existsSync(directory)) throw error;
  });
}

/** Serves connections until the function that it returns is called. */
function accept(listener: Listener, database: Database): () => Promise<unknown> {
  const connections = new Set<Connection>();
  listener.on('connection', (socket) => {
    const connection = new Connection(socket, database, logger);
    connections.add(connection);
    void connection.closed.then(() => connections.delete(connection));
  });
  return () => {
    listener.close();
    const farewell = new SqlError(SqlState.AdminShutdown, 'terminating connection due to administrator command');
    for (const connection of connections) connection.terminate(farewell);
    return Promise.all(Array.from(connections, (connection) => connection.closed));
  };
}

/** The system's own words, such as "address already in use". */
function reasonOf(error: unknown): string {
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : 0;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}
