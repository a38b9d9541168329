import type { ByteWriter } from '../../byte-writer.ts';
import { formatInterval } from '../../datetime/format.ts';
import { fitInterval, intervalLength } from '../../datetime/interval.ts';
import { parseInterval } from '../../datetime/parse-interval.ts';
import { compareExact } from '../../numeric/exact.ts';
import type { Interval } from '../../values.ts';
import type { TypeDefinition } from '../definition.ts';
import { exactly, readInt64 } from '../input.ts';
import { writeIntegerKey } from '../keys.ts';
import type { IntervalFields, IntervalType } from '../sql-type.ts';
import { precisionModifier } from './datetime.ts';

/** The upper half of a typmod, which has a bit for each field in the range. */
const FIELD_MASKS: Readonly<Record<IntervalFields, number>> = {
  year: 0x0004,
  month: 0x0002,
  day: 0x0008,
  hour: 0x0400,
  minute: 0x0800,
  second: 0x1000,
  'year to month': 0x0006,
  'day to hour': 0x0408,
  'day to minute': 0x0c08,
  'day to second': 0x1c08,
  'hour to minute': 0x0c00,
  'hour to second': 0x1c00,
  'minute to second': 0x1800,
};
const ALL_FIELDS = 0x7fff;
const ANY_PRECISION = 0xffff;

export const INTERVAL_FIELDS = Object.keys(FIELD_MASKS) as readonly IntervalFields[];

function pack({ fields, precision }: IntervalType): number {
  if (fields === undefined && precision === undefined) return -1;
  return ((fields === undefined ? ALL_FIELDS : FIELD_MASKS[fields]) << 16) | (precision ?? ANY_PRECISION);
}

function unpack(typmod: number): IntervalType {
  const precision = typmod & ANY_PRECISION;
  return {
    kind: 'interval',
    fields: INTERVAL_FIELDS.find((fields) => FIELD_MASKS[fields] === typmod >> 16),
    precision: precision === ANY_PRECISION ? undefined : precision,
  };
}

function write({ months, days, micros }: Interval, out: ByteWriter): void {
  out.int64(micros);
  out.int32(days);
  out.int32(months);
}

function read(bytes: Buffer, start: number): Interval {
  return { months: bytes.readInt32BE(start + 12), days: bytes.readInt32BE(start + 8), micros: readInt64(bytes, start) };
}

export const interval: TypeDefinition<'interval'> = {
  sqlName: 'interval',
  oid: 1186,
  arrayOid: 1187,
  length: 16,
  category: 'T',
  preferred: true,
  stableText: true,
  modifiers: {
    declare: (modifiers) => ({ kind: 'interval', precision: precisionModifier(modifiers, 'INTERVAL') }),
    pack,
    unpack,
    name: ({ fields, precision }) =>
      `interval${fields === undefined ? '' : ` ${fields}`}${precision === undefined ? '' : `(${precision})`}`,
    fit: fitInterval,
  },
  codec: (type) => ({
    parse: (text) => fitInterval(parseInterval(text, type.fields), type),
    format: (value, settings) => formatInterval(value, settings.intervalStyle),
    receive: (bytes) => fitInterval(read(exactly(16, bytes), 0), type),
    send: write,
    encode: write,
    decode: read,
    compare: (a, b) => compareExact(intervalLength(a), intervalLength(b)),
    writeKey: (value, out) => writeIntegerKey(intervalLength(value), out),
  }),
};
