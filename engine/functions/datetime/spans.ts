import { daysInMonth, toCivil } from '../../../core/datetime/calendar.ts';
import {
  addToTimestamp,
  DAYS_PER_MONTH,
  intervalLength,
  makeInterval,
  negateInterval,
} from '../../../core/datetime/interval.ts';
import { atTime, checkTimestamp, DAY, dayOf, isFiniteTimestamp, timeOf } from '../../../core/datetime/timestamp.ts';
import { sessionZone, toLocal, UTC, type Zone } from '../../../core/datetime/zone.ts';
import { addExact, compareExact, divideExact, remainderExact } from '../../../core/numeric/exact.ts';
import { BOOL, INTERVAL, TIME, TIMESTAMP, TIMESTAMPTZ } from '../../../core/types/sql-type.ts';
import type { Exact, Interval } from '../../../core/values.ts';
import type { CallSettings, Family } from '../declaration.ts';
import { nullable, nullableAt, STABLE, setOf, strict, strictAt } from '../define.ts';
import { invalidParameter } from '../errors.ts';

/** A total as whole units and a rest, both with its sign. */
function split(total: Exact, unit: number): [whole: number, rest: number] {
  return [Number(divideExact(total, unit, 'truncate')), Number(remainderExact(total, unit))];
}

export function justifyHours({ months, days, micros }: Interval): Interval {
  return makeInterval(months, ...split(atTime(days, micros), DAY));
}

function justifyDays({ months, days, micros }: Interval): Interval {
  return makeInterval(...split(months * DAYS_PER_MONTH + days, DAYS_PER_MONTH), micros);
}

function justifyInterval(interval: Interval): Interval {
  const [days, micros] = split(intervalLength(interval), DAY);
  return makeInterval(...split(days, DAYS_PER_MONTH), micros);
}

/** Field by field on the zone's calendar. A borrowed month is as long as the earlier value's. */
function age(later: Exact, earlier: Exact, zone: Zone): Interval {
  if (later < earlier) return negateInterval(age(earlier, later, zone));
  const [end, start] = [later, earlier].map((value) => {
    const local = toLocal(checkTimestamp(value), zone);
    return { ...toCivil(dayOf(local)), time: timeOf(local) };
  });
  const micros = end.time - start.time;
  const days = end.day - start.day - (micros < 0 ? 1 : 0);
  return makeInterval(
    (end.year - start.year) * 12 + end.month - start.month - (days < 0 ? 1 : 0),
    days < 0 ? days + daysInMonth(start.year, start.month) : days,
    micros < 0 ? micros + DAY : micros,
  );
}

function ageToday(value: Exact, settings: CallSettings, valueZone: Zone): Interval {
  const midnight = atTime(dayOf(toLocal(settings.transactionTime, sessionZone(settings))), 0);
  return age(midnight, toLocal(value, valueZone), UTC);
}

type End = Exact | null;

function inOrder(a: End, b: End): [End, End] {
  return a === null || (b !== null && a > b) ? [b, a] : [a, b];
}

/** The SQL standard's rule. A period includes its start and not its end, and one known end may settle the answer. */
function overlaps(a: End, b: End, c: End, d: End): boolean | null {
  const [start, end] = inOrder(a, b);
  const [otherStart, otherEnd] = inOrder(c, d);
  if (start === null || otherStart === null) return null;
  if (start > otherStart) return overlaps(c, d, a, b);
  if (start < otherStart && end !== null && otherStart < end) return true;
  return end === null || otherEnd === null ? null : start === otherStart;
}

type Advance = (start: Exact, length: Interval) => Exact;

function overlapsOverloads(
  type: typeof TIME | typeof TIMESTAMP | typeof TIMESTAMPTZ,
  advance: (settings: CallSettings) => Advance,
) {
  const options = type === TIMESTAMPTZ ? STABLE : undefined;
  const endOf = (settings: CallSettings, start: End, length: Interval | null) =>
    start === null || length === null ? null : advance(settings)(start, length);
  return [
    nullable([type, type, type, type], BOOL, overlaps),
    nullableAt(
      [type, INTERVAL, type, type],
      BOOL,
      ({ settings }) =>
        (a, b, c, d) =>
          overlaps(a, endOf(settings, a, b), c, d),
      options,
    ),
    nullableAt(
      [type, type, type, INTERVAL],
      BOOL,
      ({ settings }) =>
        (a, b, c, d) =>
          overlaps(a, b, c, endOf(settings, c, d)),
      options,
    ),
    nullableAt(
      [type, INTERVAL, type, INTERVAL],
      BOOL,
      ({ settings }) =>
        (a, b, c, d) =>
          overlaps(a, endOf(settings, a, b), c, endOf(settings, c, d)),
      options,
    ),
  ];
}

function* series(start: Exact, stop: Exact, step: Interval, zone: Zone): Generator<Exact> {
  const direction = compareExact(intervalLength(step), 0);
  if (direction === 0) throw invalidParameter('step size cannot equal zero');
  for (let next = start; compareExact(next, stop) !== direction; next = addToTimestamp(next, step, zone)) {
    if (!isFiniteTimestamp(next)) throw invalidParameter('start value cannot be infinity');
    yield next;
  }
}

export const spanFunctions: Family = {
  title: 'Intervals and periods',
  functions: [
    {
      name: 'age',
      summary: 'Subtracts in years, months and days. With one argument, subtracts it from the start of today.',
      examples: [{ sql: "age(TIMESTAMP '2024-03-10', TIMESTAMP '1990-07-25')", result: '33 years 7 mons 16 days' }],
      overloads: [
        strict([TIMESTAMP, TIMESTAMP], INTERVAL, (later, earlier) => age(later, earlier, UTC)),
        strictAt(
          [TIMESTAMPTZ, TIMESTAMPTZ],
          INTERVAL,
          ({ settings }) =>
            (a, b) =>
              age(a, b, sessionZone(settings)),
          STABLE,
        ),
        strictAt(
          [TIMESTAMP],
          INTERVAL,
          ({ settings }) =>
            (value) =>
              ageToday(value, settings, UTC),
          STABLE,
        ),
        strictAt(
          [TIMESTAMPTZ],
          INTERVAL,
          ({ settings }) =>
            (value) =>
              ageToday(value, settings, sessionZone(settings)),
          STABLE,
        ),
      ],
    },
    {
      name: 'justify_hours',
      summary: 'Turns each 24 hours into a day.',
      examples: [{ sql: "justify_hours(INTERVAL '50 hours')", result: '2 days 02:00:00' }],
      overloads: [strict([INTERVAL], INTERVAL, justifyHours)],
    },
    {
      name: 'justify_days',
      summary: 'Turns each 30 days into a month.',
      examples: [{ sql: "justify_days(INTERVAL '65 days')", result: '2 mons 5 days' }],
      overloads: [strict([INTERVAL], INTERVAL, justifyDays)],
    },
    {
      name: 'justify_interval',
      summary: 'Does both, and gives all the parts one sign.',
      examples: [{ sql: "justify_interval(INTERVAL '2 months -6 hours')", result: '1 mon 29 days 18:00:00' }],
      overloads: [strict([INTERVAL], INTERVAL, justifyInterval)],
    },
    {
      name: 'overlaps',
      summary: 'Whether two periods share an instant. Each is a start with an end or a length.',
      examples: [
        { sql: "(DATE '2024-05-01', INTERVAL '1 week') OVERLAPS (DATE '2024-05-08', DATE '2024-05-09')", result: 'f' },
      ],
      overloads: [
        ...overlapsOverloads(
          TIME,
          () =>
            (start, { micros }) =>
              timeOf(addExact(start, micros)),
        ),
        ...overlapsOverloads(TIMESTAMP, () => (start, length) => addToTimestamp(start, length, UTC)),
        ...overlapsOverloads(
          TIMESTAMPTZ,
          (settings) => (start, length) => addToTimestamp(start, length, sessionZone(settings)),
        ),
      ],
    },
    {
      name: 'generate_series',
      summary: 'Gives a row for each time from the first to the second, by a step.',
      examples: [
        {
          sql: "generate_series(TIMESTAMP '2024-01-01', TIMESTAMP '2024-01-02', INTERVAL '15 hours')",
          result: '2024-01-01 00:00:00\n2024-01-01 15:00:00',
        },
      ],
      overloads: [TIMESTAMP, TIMESTAMPTZ].map((type) =>
        setOf([type, type, INTERVAL], type, ({ settings }) => {
          const zone = type === TIMESTAMP ? UTC : sessionZone(settings);
          return (start, stop, step) => series(start, stop, step, zone);
        }),
      ),
    },
  ],
};
