import {
  addIntervals,
  addToTimestamp,
  divideInterval,
  makeInterval,
  multiplyInterval,
  negateInterval,
  subtractIntervals,
} from '../../../core/datetime/interval.ts';
import {
  checkDate,
  checkTimestamp,
  dateToTimestamp,
  datetimeOverflow,
  isFiniteDate,
  isFiniteTimestamp,
  timeOf,
} from '../../../core/datetime/timestamp.ts';
import { sessionZone, UTC } from '../../../core/datetime/zone.ts';
import { addExact, subtractExact } from '../../../core/numeric/exact.ts';
import { DATE, FLOAT8, INT4, INTERVAL, TIME, TIMESTAMP, TIMESTAMPTZ } from '../../../core/types/sql-type.ts';
import type { Exact, Interval } from '../../../core/values.ts';
import type { Family, ScalarOverload } from '../declaration.ts';
import { STABLE, strict, strictAt } from '../define.ts';
import { justifyHours } from './spans.ts';

function addDays(date: number, days: number): number {
  return isFiniteDate(date) ? checkDate(date + days) : date;
}

function daysBetween(later: number, earlier: number): number {
  if (!isFiniteDate(later) || !isFiniteDate(earlier)) throw datetimeOverflow('cannot subtract infinite dates');
  return later - earlier;
}

function timeBetween(later: Exact, earlier: Exact): Interval {
  if (!isFiniteTimestamp(later) || !isFiniteTimestamp(earlier))
    throw datetimeOverflow('cannot subtract infinite timestamps');
  return justifyHours(makeInterval(0, 0, subtractExact(later, earlier)));
}

function dateAtTime(date: number, time: number): Exact {
  return isFiniteDate(date) ? checkTimestamp(addExact(dateToTimestamp(date), time)) : dateToTimestamp(date);
}

/** Moving each kind of time by an interval, which `direct` turns round for a subtraction. */
function shifts(direct: (interval: Interval) => Interval): ScalarOverload[] {
  return [
    strict([DATE, INTERVAL], TIMESTAMP, (date, by) => addToTimestamp(dateToTimestamp(date), direct(by), UTC)),
    strict([TIME, INTERVAL], TIME, (time, by) => timeOf(addExact(time, direct(by).micros))),
    strict([TIMESTAMP, INTERVAL], TIMESTAMP, (timestamp, by) => addToTimestamp(timestamp, direct(by), UTC)),
    strictAt(
      [TIMESTAMPTZ, INTERVAL],
      TIMESTAMPTZ,
      ({ settings }) => {
        const zone = sessionZone(settings);
        return (instant, by) => addToTimestamp(instant, direct(by), zone);
      },
      STABLE,
    ),
  ];
}

function inEitherOrder(overload: ScalarOverload): ScalarOverload[] {
  const swapped: ScalarOverload = {
    ...overload,
    params: overload.params.toReversed(),
    prepare(site) {
      const kernel = overload.prepare(site);
      return (left, right) => kernel(right, left);
    },
  };
  return [overload, swapped];
}

export const datetimeOperators: Family = {
  title: 'Date and time operators',
  notes:
    'An interval holds months, days and time apart. Months and days are added on the calendar of the connection’s ' +
    'zone, so `1 day` keeps the time on the clock across a change to summer time, and `24 hours` does not.',
  functions: [
    {
      name: '+',
      summary: 'Adds days to a date, a time to a date, or an interval to any date, time or interval.',
      examples: [
        { sql: "DATE '2024-02-28' + 2", result: '2024-03-01' },
        { sql: "DATE '2024-01-31' + INTERVAL '1 month'", result: '2024-02-29 00:00:00' },
      ],
      overloads: [
        ...[
          strict([DATE, INT4], DATE, addDays),
          strict([DATE, TIME], TIMESTAMP, dateAtTime),
          ...shifts((by) => by),
        ].flatMap(inEitherOrder),
        strict([INTERVAL, INTERVAL], INTERVAL, addIntervals),
      ],
    },
    {
      name: '-',
      summary: 'Subtracts days or an interval, negates an interval, or gives the time between two values.',
      examples: [
        { sql: "DATE '2024-03-01' - DATE '2024-02-01'", result: '29' },
        { sql: "TIMESTAMP '2024-03-01 06:00' - TIMESTAMP '2024-02-28'", result: '2 days 06:00:00' },
      ],
      overloads: [
        strict([DATE, INT4], DATE, (date, days) => addDays(date, -days)),
        strict([DATE, DATE], INT4, daysBetween),
        strict([TIME, TIME], INTERVAL, (later, earlier) => makeInterval(0, 0, later - earlier)),
        strict([TIMESTAMP, TIMESTAMP], INTERVAL, timeBetween),
        strict([TIMESTAMPTZ, TIMESTAMPTZ], INTERVAL, timeBetween),
        strict([INTERVAL, INTERVAL], INTERVAL, subtractIntervals),
        strict([INTERVAL], INTERVAL, negateInterval),
        ...shifts(negateInterval),
      ],
    },
    {
      name: '*',
      summary: 'Multiplies an interval. A fraction of a month becomes days, and a fraction of a day becomes time.',
      examples: [{ sql: "INTERVAL '1 month 1 day' * 1.5", result: '1 mon 16 days 12:00:00' }],
      overloads: inEitherOrder(strict([INTERVAL, FLOAT8], INTERVAL, multiplyInterval)),
    },
    {
      name: '/',
      summary: 'Divides an interval.',
      examples: [{ sql: "INTERVAL '1 day' / 3", result: '08:00:00' }],
      overloads: [strict([INTERVAL, FLOAT8], INTERVAL, divideInterval)],
    },
  ],
};
