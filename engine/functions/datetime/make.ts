import { isValidDate, toDays } from '../../../core/datetime/calendar.ts';
import { floatToMicros, makeInterval } from '../../../core/datetime/interval.ts';
import { parseTimestamp } from '../../../core/datetime/parse.ts';
import {
  atTime,
  checkTimestamp,
  datetimeOverflow,
  isDateInRange,
  isTimestampInRange,
  MINUTE,
  POSTGRES_EPOCH,
  SECOND,
  timeOfDay,
} from '../../../core/datetime/timestamp.ts';
import { fixedZone, sessionZone, toInstant, type Zone, zoneNamed } from '../../../core/datetime/zone.ts';
import { addExact, multiplyExact } from '../../../core/numeric/exact.ts';
import { DOUBLE, formatFloat, roundHalfEven } from '../../../core/numeric/float-text.ts';
import { DATE, FLOAT8, INT4, INTERVAL, TEXT, TIME, TIMESTAMP, TIMESTAMPTZ } from '../../../core/types/sql-type.ts';
import type { Exact, Interval } from '../../../core/values.ts';
import type { CallSettings, Family } from '../declaration.ts';
import { STABLE, strict, strictAt, withOptional } from '../define.ts';

/** A float as error messages show it, with six digits. */
function brief(value: number): string {
  return formatFloat(value, DOUBLE, -9);
}

function shown(separator: string, first: number, ...rest: readonly number[]): string {
  return [first, ...rest.map((part) => brief(part).padStart(2, '0'))].join(separator);
}

/** A negative year is BC. */
function makeDate(signed: number, month: number, day: number): number {
  const year = signed < 0 ? signed + 1 : signed;
  if (signed === 0 || !isValidDate(year, month, day)) {
    throw datetimeOverflow(`date field value out of range: ${shown('-', year, month, day)}`);
  }
  const days = toDays(year, month, day);
  if (isDateInRange(days)) return days;
  throw datetimeOverflow(`date out of range: ${shown('-', year, month, day)}`);
}

function makeTime(hour: number, minute: number, second: number): number {
  const micros = timeOfDay(hour, minute, roundHalfEven(second * SECOND));
  if (micros !== undefined) return micros;
  throw datetimeOverflow(`time field value out of range: ${shown(':', hour, minute, second)}`);
}

function makeTimestamp(year: number, month: number, day: number, hour: number, minute: number, second: number): Exact {
  return checkTimestamp(atTime(makeDate(year, month, day), makeTime(hour, minute, second)));
}

/** Here a signed number is hours east, as it is in a literal. */
function zoneOrOffset(name: string, settings: CallSettings): Zone {
  if (!/^[+-]\d[\d:]*$/.test(name)) return zoneNamed(name);
  return fixedZone(-Number(parseTimestamp(`1970-01-01 00:00${name}`, true, settings)) / SECOND);
}

function intervalOf(
  years: number,
  months: number,
  weeks: number,
  days: number,
  hours: number,
  minutes: number,
  seconds: number,
): Interval {
  if (!Number.isFinite(seconds * SECOND)) throw datetimeOverflow('interval out of range');
  const micros = addExact(multiplyExact(hours * 60 + minutes, MINUTE), floatToMicros(seconds * SECOND));
  return makeInterval(years * 12 + months, weeks * 7 + days, micros);
}

function fromUnixTime(seconds: number): Exact {
  if (Number.isNaN(seconds)) throw datetimeOverflow('timestamp cannot be NaN');
  if (!Number.isFinite(seconds)) return seconds;
  // Rounded from PostgreSQL's epoch, so that the last digit agrees with its own.
  const micros = floatToMicros((seconds - POSTGRES_EPOCH / SECOND) * SECOND);
  const value = Math.abs(seconds) < 1e14 ? addExact(micros, POSTGRES_EPOCH) : Infinity;
  if (isTimestampInRange(value)) return value;
  throw datetimeOverflow(`timestamp out of range: "${brief(seconds)}"`);
}

function named(names: string): { name: string }[] {
  return names.split(' ').map((name) => ({ name }));
}

const TIMESTAMP_PARTS = [INT4, INT4, INT4, INT4, INT4, FLOAT8] as const;

export const makingFunctions: Family = {
  title: 'Making dates and times',
  functions: [
    {
      name: 'make_date',
      summary: 'From a year, month and day. A negative year is BC.',
      examples: [{ sql: 'make_date(2024, 2, 29)', result: '2024-02-29' }],
      overloads: [{ ...strict([INT4, INT4, INT4], DATE, makeDate), names: named('year month day') }],
    },
    {
      name: 'make_time',
      summary: 'From hours, minutes and seconds.',
      examples: [{ sql: 'make_time(9, 5, 1.5)', result: '09:05:01.5' }],
      overloads: [{ ...strict([INT4, INT4, FLOAT8], TIME, makeTime), names: named('hour min sec') }],
    },
    {
      name: 'make_timestamp',
      summary: 'From the parts of a date and of a time.',
      examples: [{ sql: 'make_timestamp(2024, 2, 29, 9, 5, 0)', result: '2024-02-29 09:05:00' }],
      overloads: [
        { ...strict(TIMESTAMP_PARTS, TIMESTAMP, makeTimestamp), names: named('year month mday hour min sec') },
      ],
    },
    {
      name: 'make_timestamptz',
      summary: 'The same, on the clock of the connection’s zone or of one that is given.',
      examples: [{ sql: "make_timestamptz(2024, 2, 29, 9, 5, 0, 'Asia/Tokyo')", result: '2024-02-29 00:05:00+00' }],
      overloads: withOptional(
        1,
        strictAt(
          [...TIMESTAMP_PARTS, TEXT],
          TIMESTAMPTZ,
          ({ settings }) =>
            (year, month, day, hour, minute, second, zone?: string) =>
              toInstant(
                makeTimestamp(year, month, day, hour, minute, second),
                zone === undefined ? sessionZone(settings) : zoneOrOffset(zone, settings),
              ),
          STABLE,
        ),
      ),
    },
    {
      name: 'make_interval',
      summary: 'From `years`, `months`, `weeks`, `days`, `hours`, `mins` and `secs`, each of which is 0 unless given.',
      examples: [
        { sql: 'make_interval(0, 1, 2)', result: '1 mon 14 days' },
        { sql: 'make_interval(mins => 90)', result: '01:30:00' },
      ],
      overloads: [
        {
          ...strict([INT4, INT4, INT4, INT4, INT4, INT4, FLOAT8], INTERVAL, intervalOf),
          names: named('years months weeks days hours mins secs').map(({ name }) => ({ name, default: 0 })),
        },
      ],
    },
    {
      name: 'to_timestamp',
      summary: 'From seconds since 1970.',
      examples: [{ sql: 'to_timestamp(1700000000.5)', result: '2023-11-14 22:13:20.5+00' }],
      overloads: [strict([FLOAT8], TIMESTAMPTZ, fromUnixTime)],
    },
  ],
};
