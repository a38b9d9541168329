import { dateToTimestamp, isFiniteDate, isFiniteTimestamp } from '../../../core/datetime/timestamp.ts';
import { sessionZone } from '../../../core/datetime/zone.ts';
import { decimalOf, toFloat } from '../../../core/numeric/decimal.ts';
import {
  BOOL,
  DATE,
  FLOAT8,
  INTERVAL,
  NUMERIC,
  type SqlType,
  TEXT,
  TIME,
  TIMESTAMP,
  TIMESTAMPTZ,
} from '../../../core/types/sql-type.ts';
import type { Decimal, Exact, Present } from '../../../core/values.ts';
import type { CallSettings, Family, ScalarOverload } from '../declaration.ts';
import { internal, STABLE, strict, strictAt } from '../define.ts';
import { rememberLast } from '../remember-last.ts';
import {
  badUnit,
  by,
  DATE_FIELDS,
  type Field,
  type Fields,
  fieldNamed,
  INTERVAL_FIELDS,
  instantFields,
  TIME_FIELDS,
  TIMESTAMP_FIELDS,
} from './fields.ts';

/** These grow without bound, so an infinite value has an infinite one. Its other fields are NULL. */
const UNBOUNDED: readonly Field[] = ['year', 'isoyear', 'decade', 'century', 'millennium', 'julian', 'epoch'];
const FRACTIONAL: readonly Field[] = ['second', 'millisecond'];

/** Whether `extract_whole` may stand for `extract` of this field. Its fixed scale could not hold an infinite year. */
export function isWholeField(name: string): boolean {
  const field = fieldNamed(name);
  return field !== undefined && !UNBOUNDED.includes(field) && !FRACTIONAL.includes(field);
}

interface Source {
  readonly type: SqlType;
  reader(settings: CallSettings): (name: string) => (value: Present) => Decimal | null;
}

/** `infinity` is 1 or -1 for an infinite value, and otherwise 0. */
function source<V>(
  type: SqlType,
  fields: (settings: CallSettings) => Fields<V>,
  infinity: (value: V) => number = () => 0,
): Source {
  const reader = (settings: CallSettings) => (name: string) => {
    const field = fieldNamed(name);
    const read = field === undefined ? undefined : fields(settings)[field];
    if (field === undefined || read === undefined) throw badUnit(name, type, field !== undefined);
    return (value: Present) => {
      const side = infinity(value as V);
      if (side === 0) return read(value as V);
      return UNBOUNDED.includes(field) ? decimalOf(side * Infinity) : null;
    };
  };
  return { type, reader };
}

function dateInfinity(days: number): number {
  return isFiniteDate(days) ? 0 : Math.sign(days);
}

function timestampInfinity(value: Exact): number {
  return isFiniteTimestamp(value) ? 0 : Math.sign(Number(value));
}

const DATES = source(DATE, () => DATE_FIELDS, dateInfinity);
const OTHERS = [
  source(TIME, () => TIME_FIELDS),
  source(TIMESTAMP, () => TIMESTAMP_FIELDS, timestampInfinity),
  source(TIMESTAMPTZ, (settings) => instantFields(sessionZone(settings)), timestampInfinity),
  source(INTERVAL, () => INTERVAL_FIELDS),
];

/** `date_part` treats a date as its midnight. */
const MIDNIGHTS = source(DATE, () => by(dateToTimestamp, TIMESTAMP_FIELDS), dateInfinity);

function overloads(
  sources: readonly Source[],
  returns: SqlType,
  finish: (field: Decimal) => Present,
): ScalarOverload[] {
  return sources.map(({ type, reader }) =>
    strictAt(
      [TEXT, type],
      returns,
      ({ settings }) => {
        const readerOf = rememberLast(reader(settings));
        return (name, value) => {
          const field = readerOf(name)(value);
          return field === null ? null : finish(field);
        };
      },
      type === TIMESTAMPTZ ? STABLE : undefined,
    ),
  );
}

export const fieldFunctions: Family = {
  title: 'Fields of dates and times',
  notes:
    'The fields are `microsecond`, `millisecond`, `second`, `minute`, `hour`, `day`, `week`, `month`, `quarter`, ' +
    '`year`, `decade`, `century`, `millennium`, `dow` (Sunday is 0), `isodow`, `doy`, `isoyear`, `julian`, `epoch`, ' +
    '`timezone`, `timezone_hour` and `timezone_minute`.',
  functions: [
    {
      name: 'extract',
      summary: 'Gives one field as an exact number.',
      examples: [
        { sql: "extract(year FROM DATE '1998-12-01')", result: '1998' },
        { sql: "extract(epoch FROM INTERVAL '1 hour 0.5 seconds')", result: '3600.500000' },
      ],
      overloads: overloads([DATES, ...OTHERS], NUMERIC, (field) => field),
    },
    internal(
      'extract_whole',
      '`extract` of a field that is always an integer, with a result type that says so.',
      ...overloads([DATES, ...OTHERS], { kind: 'numeric', scale: 0 }, (field) => field),
    ),
    {
      name: 'date_part',
      summary: 'Gives one field as a float.',
      examples: [{ sql: "date_part('second', TIME '10:20:30.25')", result: '30.25' }],
      overloads: overloads([MIDNIGHTS, ...OTHERS], FLOAT8, toFloat),
    },
    {
      name: 'isfinite',
      summary: 'Whether a value is neither `infinity` nor `-infinity`.',
      examples: [{ sql: "isfinite(DATE 'infinity')", result: 'f' }],
      overloads: [
        strict([DATE], BOOL, isFiniteDate),
        strict([TIMESTAMP], BOOL, isFiniteTimestamp),
        strict([TIMESTAMPTZ], BOOL, isFiniteTimestamp),
        strict([INTERVAL], BOOL, () => true),
      ],
    },
  ],
};
