import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { INT8, NAME, NUMERIC, OID, REGCLASS, TEXT } from '../../../core/types/sql-type.ts';
import { type Decimal, type Exact, toExact } from '../../../core/values.ts';
import { DEFAULT_TABLESPACE } from '../../system/built-in-ids.ts';
import type { ConnectionServices } from '../connection-services.ts';
import type { Family, FunctionDeclaration, ScalarOverload } from '../declaration.ts';
import { strict } from '../define.ts';
import { invalidParameter, outOfRange } from '../errors.ts';
import { inquiry } from './services.ts';

const UNITS = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];

/** A unit is used until its count would pass this. */
const LARGEST_COUNT = 10_240n;

function prettySize({ digits, scale }: Decimal): string {
  if (typeof digits === 'number' && !Number.isFinite(digits)) return `${digits} PB`;
  const sign = digits < 0 ? '-' : '';
  const magnitude = BigInt(digits < 0 ? -digits : digits);
  const bytes = magnitude / 10n ** BigInt(scale);
  if (bytes < LARGEST_COUNT) {
    const fraction = scale > 0 ? `.${String(magnitude).padStart(scale, '0').slice(-scale)}` : '';
    return `${sign}${bytes}${fraction} bytes`;
  }
  const countIn = (unit: number) => ((bytes >> BigInt(10 * unit - 1)) + 1n) / 2n;
  let unit = 1;
  while (unit < UNITS.length - 1 && countIn(unit) >= LARGEST_COUNT) unit++;
  return `${sign}${countIn(unit)} ${UNITS[unit]}`;
}

function parseSize(text: string): Exact {
  const [, sign, whole, fraction = '', exponent = '0', unitName] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?\s*(.*)$/is.exec(text.trim()) ?? [];
  if (whole + fraction === '') throw invalidParameter(`invalid size: "${text}"`);
  const unit = unitName === '' ? 0 : UNITS.findIndex((name) => name.toLowerCase() === unitName.toLowerCase());
  if (unit < 0) throw invalidParameter(`invalid size: "${text}"`, `Valid units are ${UNITS.join(', ')}.`);
  const shift = Number(exponent) - fraction.length;
  const divisor = 10n ** BigInt(Math.max(-shift, 0));
  const scaled = (BigInt(whole + fraction) << BigInt(10 * unit)) * 10n ** BigInt(Math.max(shift, 0));
  const bytes = ((2n * scaled + divisor) / (2n * divisor)) * (sign === '-' ? -1n : 1n);
  if (BigInt.asIntN(64, bytes) !== bytes) throw outOfRange('bigint out of range');
  return toExact(bytes);
}

/** A size changes with every commit. */
function changing(overload: ScalarOverload): ScalarOverload {
  return { ...overload, volatility: 'volatile' };
}

type Part = (size: { readonly own: number; readonly indexes: number }) => number;

function sizeOf({ catalog }: ConnectionServices, id: number | null, part: Part): number | null {
  const size = catalog.size(id ?? 0);
  return size && part(size);
}

function measure(name: string, summary: string, part: Part, ...more: ScalarOverload[]): FunctionDeclaration {
  const overloads = [inquiry([REGCLASS], INT8, (connection, [id]) => sizeOf(connection, id, part)), ...more];
  return { name, summary, examples: [{ sql: `${name}('orders')`, result: '0' }], overloads: overloads.map(changing) };
}

/** PostgreSQL's other forks are maps that we have no need of. */
function forkPart(fork: string): Part {
  if (!['main', 'fsm', 'vm', 'init'].includes(fork)) throw invalidParameter('invalid fork name');
  return ({ own }) => (fork === 'main' ? own : 0);
}

function databaseSize({ catalog }: ConnectionServices, database: string | number): number {
  const id = catalog.databaseId(database);
  if (id === null) throw new SqlError(SqlState.UndefinedObject, `database with OID ${database} does not exist`);
  return catalog.databaseSize(id);
}

function tablespaceSize({ catalog }: ConnectionServices, tablespace: string | number): number {
  if (tablespace === 'pg_default' || tablespace === DEFAULT_TABLESPACE) return catalog.databaseSize(null);
  throw new SqlError(SqlState.UndefinedObject, `tablespace "${tablespace}" does not exist`);
}

export const sizeFunctions: Family = {
  title: 'Sizes',
  notes:
    'Sizes are in bytes, and count what has been committed. Recent rows are in no index until they are merged into segments.',
  functions: [
    measure(
      'pg_relation_size',
      'The size of a table without its indexes, or of an index.',
      ({ own }) => own,
      inquiry([REGCLASS, TEXT], INT8, (connection, [id], fork) => sizeOf(connection, id, forkPart(fork))),
    ),
    measure('pg_table_size', 'The same.', ({ own }) => own),
    measure('pg_indexes_size', 'The size of all the indexes of a table.', ({ indexes }) => indexes),
    measure('pg_total_relation_size', 'The size of a table with its indexes.', ({ own, indexes }) => own + indexes),
    {
      name: 'pg_database_size',
      summary: 'The size of all the tables and indexes of a database.',
      examples: [{ sql: 'pg_database_size(current_database())', result: '0' }],
      overloads: [inquiry([NAME], INT8, databaseSize), inquiry([OID], INT8, databaseSize)].map(changing),
    },
    {
      name: 'pg_tablespace_size',
      summary: 'The size of all databases, since the one tablespace is `pg_default`.',
      examples: [{ sql: "pg_tablespace_size('pg_default')", result: '0' }],
      overloads: [inquiry([NAME], INT8, tablespaceSize), inquiry([OID], INT8, tablespaceSize)].map(changing),
    },
    {
      name: 'pg_size_pretty',
      summary: 'A number of bytes in a unit that suits it.',
      examples: [{ sql: 'pg_size_pretty(123456789::bigint)', result: '118 MB' }],
      overloads: [
        strict([INT8], TEXT, (digits) => prettySize({ digits, scale: 0 })),
        strict([NUMERIC], TEXT, prettySize),
      ],
    },
    {
      name: 'pg_size_bytes',
      summary: 'The number of bytes in a size with a unit.',
      examples: [{ sql: "pg_size_bytes('1.5 kB')", result: '1536' }],
      overloads: [strict([TEXT], INT8, parseSize)],
    },
  ],
};
