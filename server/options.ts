import { isIPv4 } from 'node:net';
import { availableParallelism, totalmem } from 'node:os';

export interface ServerOptions {
  /** Where the data lives. It is created if need be. Without it, the data is temporary and `close` removes it. */
  readonly dataDir?: string;
  /** A loopback address, or `localhost`. The default is `127.0.0.1`. */
  readonly host?: string;
  /** The default is 5432, and 0 picks a free port. */
  readonly port?: number;
  /** What a new connection speaks. The default is `postgres`. */
  readonly dialect?: 'postgres' | 'lakehouse';
  /** For the work of queries: bytes, or text such as `'2GB'`. The default is half the machine's memory. */
  readonly memoryLimit?: number | string;
  /** Worker threads for queries. The default is one for each core. */
  readonly threads?: number;
}

export interface Configuration {
  readonly dataDir: string | undefined;
  readonly address: string;
  readonly port: number;
  readonly dialect: string;
  readonly memoryLimit: number;
  readonly threads: number;
}

/** Options as they come from plain JavaScript or a command line. */
export type UncheckedOptions = { readonly [Name in keyof ServerOptions]?: unknown };

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 5432;
const MOST_THREADS = 256;
const LEAST_MEMORY = 16 * 2 ** 20;
const UNITS = ['b', 'kb', 'mb', 'gb', 'tb'];

export function configure(options: UncheckedOptions): Configuration {
  if (typeof options !== 'object' || options === null) throw new Error('the options must be an object');
  const { dataDir, host, port, dialect = 'postgres', memoryLimit, threads, ...others } = options;
  const [unknownName] = Object.keys(others);
  if (unknownName !== undefined) throw new Error(`unknown option "${unknownName}"`);
  if (dialect !== 'postgres' && dialect !== 'lakehouse') throw invalid('dialect', dialect, 'postgres or lakehouse');
  return {
    dataDir: dataDir === undefined ? undefined : nonEmptyText('data directory', dataDir),
    port: wholeNumber('port', port ?? DEFAULT_PORT, 0, 65_535),
    dialect,
    memoryLimit: byteCount(memoryLimit ?? availableMemory() / 2),
    threads: wholeNumber(
      'number of threads',
      threads ?? Math.min(availableParallelism(), MOST_THREADS),
      1,
      MOST_THREADS,
    ),
    address: loopbackAddress(nonEmptyText('host', host ?? DEFAULT_HOST)),
  };
}

function invalid(what: string, value: unknown, expected: string): Error {
  return new Error(`invalid ${what} "${String(value)}": expected ${expected}`);
}

function nonEmptyText(what: string, value: unknown): string {
  if (typeof value !== 'string' || value === '') throw invalid(what, value, 'a name');
  return value;
}

function wholeNumber(what: string, value: unknown, least: number, most: number): number {
  const number = /^\d+$/.test(String(value)) ? Number(value) : Number.NaN;
  if (number >= least && number <= most) return number;
  throw invalid(what, value, `a whole number from ${least} to ${most}`);
}

function byteCount(value: unknown): number {
  const match = /^(\d+(?:\.\d+)?) ?([kmgt]?b)?$/.exec(String(value).toLowerCase());
  const bytes = match ? Math.floor(Number(match[1]) * 1024 ** UNITS.indexOf(match[2] ?? 'b')) : Number.NaN;
  if (Number.isSafeInteger(bytes) && bytes >= LEAST_MEMORY) return bytes;
  throw invalid('memory limit', value, 'a size of at least 16MB, such as 512MB or 2GB');
}

/** In a container, the machine's memory is not all ours. */
function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** With no authentication, anyone who can reach the port owns the data. */
function loopbackAddress(host: string): string {
  const address = host === 'localhost' ? DEFAULT_HOST : host;
  if (address === '::1' || (isIPv4(address) && address.startsWith('127.'))) return address;
  throw new Error(
    `cannot listen on "${host}": authentication is not supported, so the host must be a loopback address`,
  );
}
