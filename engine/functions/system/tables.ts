import { ByteWriter } from '../../../core/byte-writer.ts';
import { toCivil } from '../../../core/datetime/calendar.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { BOOL, BYTEA, INT4, INT8, NAME, NUMERIC, OID, TEXT } from '../../../core/types/sql-type.ts';
import type { Exact, Value } from '../../../core/values.ts';
import { toExact } from '../../../core/values.ts';
import type { CallSite, Family, FunctionDeclaration } from '../declaration.ts';
import { internal, nullableAt, strict, strictAt, variadic, waiting } from '../define.ts';
import { connectionOf, READS_CONNECTION } from './connected.ts';

const MICROS_PER_HOUR = 3_600_000_000n;
const EPOCH_YEAR = 1970;

export const tableFunctions: Family = {
  title: 'Tables',
  functions: [
    {
      name: 'current_vcluster',
      summary: 'The virtual cluster of this connection.',
      examples: [{ sql: 'current_vcluster()', result: 'default' }],
      overloads: [
        strictAt([], TEXT, (site) => () => connectionOf(site).setting('lakewire.vcluster', false), READS_CONNECTION),
      ],
    },
    internal(
      'stamp',
      'The value of DEFAULT STAMP.',
      waiting([], BYTEA, (site) => () => stampBytes(connectionOf(site).stamp())),
    ),
    internal(
      'transaction_stamp',
      'The value of DEFAULT TRANSACTION.',
      waiting([], BYTEA, (site) => () => stampBytes(connectionOf(site).transactionStamp())),
    ),
    // The one user belongs to no group, and is the administrator.
    ...['user_group', 'administrator'].map((name) =>
      internal(
        name,
        'The value of a keyword default.',
        strictAt([], NAME, (site) => () => connectionOf(site).user, READS_CONNECTION),
      ),
    ),
    internal(
      'row_key',
      'SYSKEY, from the id of a row.',
      strict([INT8], BYTEA, (id) => eightBytes(BigInt(id))),
    ),
    internal(
      'counted',
      'A value given for a column that counts by itself. With `true`, 0 asks for the next one.',
      waiting([OID, INT8, BOOL], INT8, (site) => (sequence, value, zeroDraws) => {
        const { sequences } = connectionOf(site);
        return zeroDraws && value === 0 ? sequences.next(sequence) : sequences.pass(sequence, value);
      }),
    ),
    internal(
      'bucket_of',
      'Which of so many buckets the values fall in.',
      nullableAt([INT4, variadic('any')], INT4, bucketOf),
    ),
    ...periods('years', (days) => toCivil(days).year - EPOCH_YEAR),
    ...periods('months', (days) => {
      const { year, month } = toCivil(days);
      return (year - EPOCH_YEAR) * 12 + month - 1;
    }),
    ...periods('days', (days) => days),
    internal(
      'partition_hours',
      'Whole hours since 1970, in UTC.',
      strict(['anyelement'], INT8, (time) => hoursOf(time as Exact)),
    ),
    internal(
      'partition_truncate',
      'Text cut to a length, or a number cut down to a multiple.',
      strict([TEXT, INT4], TEXT, (text, width) => [...text.slice(0, 2 * width)].slice(0, width).join('')),
      strict([NUMERIC, INT4], NUMERIC, ({ digits, scale }, width) => {
        if (typeof digits === 'number' && !Number.isFinite(digits)) return { digits, scale };
        return { digits: toExact(floorDivide(BigInt(digits), BigInt(width)) * BigInt(width)), scale };
      }),
    ),
  ],
};

function stampBytes(stamp: bigint | Promise<bigint>): Uint8Array | Promise<Uint8Array> {
  return typeof stamp === 'bigint' ? eightBytes(stamp) : stamp.then(eightBytes);
}

function eightBytes(value: bigint): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setBigInt64(0, value);
  return bytes;
}

/** FNV-1a over the values' keys, then mixed. It decides where stored rows lie, so it must never change. */
function bucketOf({ argTypes }: CallSite): (count: number | null, ...values: Value[]) => number {
  const codecs = argTypes.slice(1).map((type) => codecOf(type.kind === 'enum' ? INT4 : type));
  const key = new ByteWriter();
  return (count, ...values) => {
    key.length = 0;
    for (const [index, value] of values.entries()) {
      key.byte(value === null ? 0 : 1);
      if (value !== null) codecs[index].writeKey(value, key);
    }
    let hash = 0x811c9dc5;
    for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.buffer[at], 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    return ((hash ^ (hash >>> 13)) >>> 1) % (count ?? 1);
  };
}

function periods(unit: string, count: (days: number) => number): FunctionDeclaration[] {
  const overload = strictAt(['anyelement'], INT8, ({ argTypes: [type] }) =>
    type.kind === 'date' ? (days) => count(Number(days)) : (time) => count(Math.floor(hoursOf(time as Exact) / 24)),
  );
  return [internal(`partition_${unit}`, `Whole ${unit} since 1970, in UTC.`, overload)];
}

function hoursOf(micros: Exact): number {
  return Number(floorDivide(BigInt(micros), MICROS_PER_HOUR));
}

function floorDivide(value: bigint, divisor: bigint): bigint {
  return value / divisor - (value % divisor < 0n ? 1n : 0n);
}
