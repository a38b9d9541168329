import * as calendar from '../../../core/datetime/calendar.ts';
import { addToTimestamp, intervalLength, makeInterval } from '../../../core/datetime/interval.ts';
import {
  atTime,
  checkTimestamp,
  DAY,
  dayOf,
  HOUR,
  isFiniteTimestamp,
  MINUTE,
  SECOND,
  timeOf,
  toClock,
} from '../../../core/datetime/timestamp.ts';
import { toInstant, toLocal, type Zone } from '../../../core/datetime/zone.ts';
import { divideExact, multiplyExact, subtractExact } from '../../../core/numeric/exact.ts';
import { BOOL, DATE, FLOAT8, INT4, INT8, INTERVAL, TEXT } from '../../../core/types/sql-type.ts';
import type { Exact, Interval } from '../../../core/values.ts';
import { strict, strictAt, withOptional } from '../define.ts';
import { invalidParameter } from '../errors.ts';
import { declared, lakehouseFamily } from './family.ts';
import { onClock, onDay, TIME_SOURCES, type TimeSource } from './on-clock.ts';

const { addMonths, daysInMonth, floorModulo, toCivil, toDays, weekday } = calendar;

const [FIRST_DAY, LAST_DAY] = [toDays(1, 1, 1), toDays(9999, 12, 31)];

function inRange(days: number): number | null {
  return days >= FIRST_DAY && days <= LAST_DAY ? days : null;
}

function dayField(names: string, what: string, result: string, read: (days: number) => number) {
  return declared(names, `Gives ${what}.`, [`${names.split(' ')[0]}('2031-04-09')`, result], ...onDay([], INT4, read));
}

function clockField(name: 'hour' | 'minute' | 'second', result: string) {
  const overloads = onClock([], INT4, (local) => toClock(timeOf(local))[name]);
  return declared(name, `Gives the ${name}.`, [`${name}('2031-04-09 07:30:15.5')`, result], ...overloads);
}

const UNITS = new Map<string, Interval>([
  ...Object.entries({ microsecond: 1, millisecond: 1000, second: SECOND, minute: MINUTE, hour: HOUR }).map(
    ([name, micros]) => [name, makeInterval(0, 0, micros)] as const,
  ),
  ...Object.entries({ day: 1, week: 7 }).map(([name, days]) => [name, makeInterval(0, days, 0)] as const),
  ...Object.entries({ month: 1, quarter: 3, year: 12 }).map(
    ([name, months]) => [name, makeInterval(months, 0, 0)] as const,
  ),
]);

/** One of a unit, whose name may be plural. */
export function unitInterval(name: string): Interval {
  const unit = UNITS.get(name.toLowerCase().replace(/s$/, ''));
  if (unit) return unit;
  throw invalidParameter(`unit "${name}" not recognized`, `The units are ${[...UNITS.keys()].join(', ')}.`);
}

function addUnits(unit: string, count: Exact, value: Exact, zone: Zone): Exact {
  const { months, days, micros } = unitInterval(unit);
  return addToTimestamp(
    value,
    makeInterval(months * Number(count), days * Number(count), multiplyExact(micros, count)),
    zone,
  );
}

/** Whole months from one reading of the clock to another. */
function wholeMonths(start: Exact, end: Exact): number {
  const [from, to] = [toCivil(dayOf(start)), toCivil(dayOf(end))];
  const months = (to.year - from.year) * 12 + to.month - from.month;
  const ahead = Math.sign(to.day - from.day || timeOf(end) - timeOf(start));
  return ahead === -Math.sign(months) ? months + ahead : months;
}

/** Days and longer units are counted on the calendar, and shorter ones in elapsed time, as `dateadd` adds them. */
function countUnits(unit: string, start: Exact, end: Exact, zone: Zone): Exact | null {
  const { months, days, micros } = unitInterval(unit);
  if (!isFiniteTimestamp(start) || !isFiniteTimestamp(end)) return null;
  if (micros !== 0) return divideExact(subtractExact(end, start), micros, 'truncate');
  const [from, to] = [toLocal(start, zone), toLocal(end, zone)];
  return months === 0
    ? divideExact(subtractExact(to, from), days * DAY, 'truncate')
    : Math.trunc(wholeMonths(from, to) / months) + 0;
}

function monthsBetween(a: Exact, b: Exact, rounds = true): number {
  const [to, from] = [toCivil(dayOf(a)), toCivil(dayOf(b))];
  const months = (to.year - from.year) * 12 + to.month - from.month;
  if (to.day === from.day || [to, from].every(({ year, month, day }) => day === daysInMonth(year, month)))
    return months;
  const exact = months + ((to.day - from.day) * DAY + timeOf(a) - timeOf(b)) / (31 * DAY);
  return rounds ? Math.round(exact * 1e8) / 1e8 : exact;
}

/** The `prepare` of a function of two times of one type. */
function onTwoClocks<Rest extends unknown[]>(
  source: TimeSource,
  kernel: (a: Exact, b: Exact, ...rest: Rest) => number,
) {
  return (site: Parameters<TimeSource['zone']>[0]) => {
    const zone = source.zone(site);
    return (a: Exact, b: Exact, ...rest: Rest) => {
      const [first, second] = [source.local(a, zone), source.local(b, zone)];
      return first === null || second === null ? null : kernel(first, second, ...rest);
    };
  };
}

const TIMESTAMPS = TIME_SOURCES.filter(({ type }) => type !== DATE);

function startOfMonths(days: number, length: number): number {
  const { year, month } = toCivil(days);
  const months = Math.floor(((year - 1970) * 12 + month - 1) / length) * length;
  return addMonths(0, months);
}

const TRUNCATIONS = new Map(Object.entries({ year: 12, yyyy: 12, yy: 12, quarter: 3, month: 1, mm: 1, mon: 1 }));

function truncateDate(days: number, unit: string): number | null {
  const months = TRUNCATIONS.get(unit.toLowerCase());
  if (months !== undefined) return startOfMonths(days, months);
  return unit.toLowerCase() === 'week' ? calendar.mondayOf(days) : null;
}

function nextDay(days: number, name: string): number | null {
  const wanted = name.trim().toLowerCase();
  const index = calendar.WEEKDAY_NAMES.findIndex((day) =>
    [2, 3, 9].some((length) => day.slice(0, length).toLowerCase() === wanted),
  );
  return index < 0 ? null : days + 1 + floorModulo(index - weekday(days) - 1, 7);
}

/** Intervals are laid end to end from 1970-01-01 on the zone's clock, and whole weeks from the Monday before it. */
function startOfInterval(value: Exact, interval: Interval, zone: Zone): Exact {
  const width = intervalLength(interval);
  const { months, days, micros } = interval;
  if (width <= 0 || (months !== 0 && (days !== 0 || micros !== 0))) {
    throw invalidParameter('the interval must be positive, and either in months or in days and time');
  }
  if (!isFiniteTimestamp(value)) return value;
  const local = toLocal(value, zone);
  if (months !== 0) return toInstant(atTime(startOfMonths(dayOf(local), months), 0), zone);
  const origin = micros === 0 && days % 7 === 0 ? -3 : 0;
  const start = atTime(origin, multiplyExact(divideExact(atTime(-origin, local), width, 'floor'), width));
  return width < DAY ? checkTimestamp(subtractExact(value, subtractExact(local, start))) : toInstant(start, zone);
}

export const lakehouseDates = lakehouseFamily(
  'Lakehouse dates',
  "These take a date, either timestamp or a string, and read an instant on the connection's clock. A unit is one of " +
    '`MICROSECOND MILLISECOND SECOND MINUTE HOUR DAY WEEK MONTH QUARTER YEAR`, and needs no quotes.',
  [
    dayField('year', 'the year', '2031', (days) => toCivil(days).year),
    dayField('quarter', 'the quarter', '2', (days) => Math.ceil(toCivil(days).month / 3)),
    dayField('month', 'the month', '4', (days) => toCivil(days).month),
    dayField('day dayofmonth', 'the day of the month', '9', (days) => toCivil(days).day),
    dayField('dayofyear', 'the day of the year', '99', calendar.dayOfYear),
    dayField('dayofweek', 'the day of the week, with Sunday as 1', '4', (days) => weekday(days) + 1),
    dayField('dayofweek_iso', 'the day of the week, with Monday as 1', '3', calendar.isoWeekday),
    dayField('weekday', 'the day of the week, with Monday as 0', '2', (days) => calendar.isoWeekday(days) - 1),
    dayField('week weekofyear', 'the ISO week', '15', calendar.isoWeek),
    dayField('yearofweek', 'the year of the ISO week', '2031', calendar.isoYear),
    dayField('unix_date', 'the days since 1970-01-01', '22378', (days) => days),
    clockField('hour', '7'),
    clockField('minute', '30'),
    clockField('second', '15'),
    declared(
      'date_from_unix_date',
      'Undoes `unix_date`.',
      ['date_from_unix_date(1)', '1970-01-02'],
      strict([INT4], DATE, inRange),
    ),
    declared(
      'date_add adddate dateadd',
      'Gives the date n days later, or NULL outside the years 1 to 9999.',
      ["date_add('2031-04-09', 30)", '2031-05-09'],
      ...onDay([INT4], DATE, (days, count: number) => inRange(days + count)),
    ),
    declared(
      'date_sub',
      'Gives the date n days earlier.',
      ["date_sub('2031-04-09', 9)", '2031-03-31'],
      ...onDay([INT4], DATE, (days, count: number) => inRange(days - count)),
    ),
    declared(
      'add_months',
      'Adds months. A day that the new month lacks becomes its last.',
      ["add_months('2031-01-31', 1)", '2031-02-28'],
      ...onDay([INT4], DATE, (days, count: number) => inRange(addMonths(days, count))),
    ),
    declared(
      'timestampadd dateadd date_add',
      'Adds a number of units.',
      ["dateadd(HOUR, 2, TIMESTAMP_NTZ '2031-04-09 23:00')", '2031-04-10 01:00:00'],
      ...TIMESTAMPS.map(({ type, zone, options }) =>
        strictAt(
          [TEXT, INT8, type],
          type,
          (site) => (unit, count, value) => addUnits(unit, count, value, zone(site)),
          options,
        ),
      ),
    ),
    declared(
      'datediff date_diff',
      'Gives the days from the second date to the first.',
      ["datediff('2031-04-09', '2031-04-01')", '8'],
      ...TIME_SOURCES.map((source) =>
        strictAt(
          [source.type, source.type],
          INT4,
          onTwoClocks(source, (end, start) => dayOf(end) - dayOf(start)),
          source.options,
        ),
      ),
    ),
    declared(
      'timestampdiff datediff date_diff',
      'Counts the whole units from the first time to the second.',
      ["datediff(MONTH, '2031-01-31', '2031-04-09')", '2'],
      ...TIMESTAMPS.map(({ type, zone, options }) =>
        strictAt(
          [TEXT, type, type],
          INT8,
          (site) => (unit, start, end) => countUnits(unit, start, end, zone(site)),
          options,
        ),
      ),
    ),
    declared(
      'months_between',
      'Gives the first time minus the second in months of 31 days, to 8 places unless the third argument is false.',
      ["months_between('2031-04-09', '2031-02-01')", '2.25806452'],
      ...TIME_SOURCES.flatMap((source) =>
        withOptional(
          1,
          strictAt([source.type, source.type, BOOL], FLOAT8, onTwoClocks(source, monthsBetween), source.options),
        ),
      ),
    ),
    declared(
      'trunc',
      'Cuts a date back to its `YEAR`, `YYYY`, `YY`, `QUARTER`, `MONTH`, `MM`, `MON` or `WEEK`. Any other unit gives NULL.',
      ["trunc(DATE '2031-04-09', 'MONTH')", '2031-04-01'],
      ...onDay([TEXT], DATE, truncateDate),
    ),
    declared(
      'last_day',
      'Gives the last day of the month.',
      ["last_day('2032-02-09')", '2032-02-29'],
      ...onDay([], DATE, (days) => addMonths(startOfMonths(days, 1), 1) - 1),
    ),
    declared(
      'next_day',
      'Gives the first later date that falls on a weekday, named in full or by two or three letters.',
      ["next_day('2031-04-09', 'WED')", '2031-04-16'],
      ...onDay([TEXT], DATE, nextDay),
    ),
    declared(
      'to_start_of_interval',
      'Cuts a time back to a multiple of an interval. Weeks start on Monday.',
      ["to_start_of_interval(TIMESTAMP_NTZ '2031-04-09 07:44', INTERVAL 15 MINUTE)", '2031-04-09 07:30:00'],
      ...TIMESTAMPS.map(({ type, zone, options }) =>
        strictAt(
          [type, INTERVAL],
          type,
          (site) => (value, interval) => startOfInterval(value, interval, zone(site)),
          options,
        ),
      ),
    ),
  ],
);
