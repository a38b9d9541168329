/** The fields that `extract` and `date_part` take from each kind of value. */
import {
  dayOfYear,
  isoWeek,
  isoWeekday,
  isoYear,
  JULIAN_EPOCH,
  signedYear,
  toCivil,
  weekday,
} from '../../../core/datetime/calendar.ts';
import { atTime, DAY, dayOf, HOUR, MINUTE, timeOf } from '../../../core/datetime/timestamp.ts';
import { type Unit, unitNamed } from '../../../core/datetime/units.ts';
import { offsetAt, toLocal, type Zone } from '../../../core/datetime/zone.ts';
import { SqlError } from '../../../core/errors.ts';
import { add, decimalOf, divide } from '../../../core/numeric/decimal.ts';
import { addExact, divideExact, multiplyExact, remainderExact } from '../../../core/numeric/exact.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { typeName } from '../../../core/types/type-info.ts';
import type { Decimal, Exact, Interval } from '../../../core/values.ts';
import { invalidParameter } from '../errors.ts';

const OTHER_FIELDS = [
  'dow',
  'doy',
  'epoch',
  'isodow',
  'isoyear',
  'julian',
  'timezone',
  'timezone_hour',
  'timezone_minute',
] as const;

export type Field = Unit | (typeof OTHER_FIELDS)[number];

/** How to read each field of a finite value. One that a kind lacks is absent. */
export type Fields<V> = Readonly<Partial<Record<Field, (value: V) => Decimal>>>;

export function fieldNamed(name: string): Field | undefined {
  const word = name.toLowerCase();
  return unitNamed(word) ?? OTHER_FIELDS.find((field) => field === word);
}

export function badUnit(name: string, type: SqlType, known: boolean): SqlError {
  const message = `unit "${name.toLowerCase()}" not ${known ? 'supported' : 'recognized'} for type ${typeName(type)}`;
  return known ? new SqlError(SqlState.FeatureNotSupported, message) : invalidParameter(message);
}

/** The same fields, read from a part of a larger value. */
export function by<Whole, Part>(part: (value: Whole) => Part, fields: Fields<Part>): Fields<Whole> {
  return Object.fromEntries(
    Object.entries(fields).map(([field, read]) => [field, (value: Whole) => read(part(value))]),
  );
}

function wholeFields<V>(fields: Readonly<Partial<Record<Field, (value: V) => number>>>): Fields<V> {
  return Object.fromEntries(
    Object.entries(fields).map(([field, read]) => [field, (value: V) => decimalOf(read(value) + 0)]),
  );
}

/** Centuries and millennia count from 1, forward from 1 AD and back from 1 BC. */
function ordinalPeriod(days: number, length: number): number {
  const year = signedYear(toCivil(days).year);
  return Math.sign(year) * Math.ceil(Math.abs(year) / length);
}

export const DATE_FIELDS = wholeFields<number>({
  day: (days) => toCivil(days).day,
  month: (days) => toCivil(days).month,
  quarter: (days) => Math.ceil(toCivil(days).month / 3),
  year: (days) => signedYear(toCivil(days).year),
  decade: (days) => Math.floor(toCivil(days).year / 10),
  century: (days) => ordinalPeriod(days, 100),
  millennium: (days) => ordinalPeriod(days, 1000),
  week: isoWeek,
  isoyear: (days) => signedYear(isoYear(days)),
  dow: weekday,
  isodow: isoWeekday,
  doy: dayOfYear,
  julian: (days) => days + JULIAN_EPOCH,
  epoch: (days) => days * 86_400,
});

function seconds(micros: Exact): Decimal {
  return { digits: micros, scale: 6 };
}

export const TIME_FIELDS: Fields<Exact> = {
  microsecond: (micros) => decimalOf(remainderExact(micros, MINUTE)),
  millisecond: (micros) => ({ digits: remainderExact(micros, MINUTE), scale: 3 }),
  second: (micros) => seconds(remainderExact(micros, MINUTE)),
  minute: (micros) => decimalOf(divideExact(remainderExact(micros, HOUR), MINUTE, 'truncate')),
  hour: (micros) => decimalOf(divideExact(micros, HOUR, 'truncate')),
  epoch: seconds,
};

export const TIMESTAMP_FIELDS: Fields<Exact> = {
  ...by(dayOf, DATE_FIELDS),
  ...by(timeOf, TIME_FIELDS),
  julian: (value) => add(decimalOf(dayOf(value) + JULIAN_EPOCH), divide(decimalOf(timeOf(value)), decimalOf(DAY))),
  epoch: seconds,
};

const OFFSET_FIELDS = wholeFields<number>({
  timezone: (offset) => offset,
  timezone_hour: (offset) => Math.trunc(offset / 3600),
  timezone_minute: (offset) => Math.trunc(offset / 60) % 60,
});

export function instantFields(zone: Zone): Fields<Exact> {
  return {
    ...by((instant: Exact) => toLocal(instant, zone), TIMESTAMP_FIELDS),
    ...by((instant: Exact) => offsetAt(instant, zone), OFFSET_FIELDS),
    epoch: seconds,
  };
}

export const INTERVAL_FIELDS: Fields<Interval> = {
  ...by(({ micros }: Interval) => micros, TIME_FIELDS),
  ...wholeFields<Interval>({
    day: ({ days }) => days,
    month: ({ months }) => months % 12,
    quarter: ({ months }) => Math.trunc((months % 12) / 3) + 1,
    year: ({ months }) => Math.trunc(months / 12),
    decade: ({ months }) => Math.trunc(months / 120),
    century: ({ months }) => Math.trunc(months / 1200),
    millennium: ({ months }) => Math.trunc(months / 12_000),
  }),
  // A year counts as 365.25 days, and a month left over as 30.
  epoch: ({ months, days, micros }) =>
    seconds(addExact(multiplyExact(Math.trunc(months / 12), 365.25 * DAY), atTime((months % 12) * 30 + days, micros))),
};
