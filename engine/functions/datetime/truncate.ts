import { mondayOf, toCivil, toDays } from '../../../core/datetime/calendar.ts';
import { makeInterval } from '../../../core/datetime/interval.ts';
import {
  atTime,
  checkTimestamp,
  datetimeOverflow,
  dayOf,
  HOUR,
  isFiniteTimestamp,
  MINUTE,
  SECOND,
  timeOf,
} from '../../../core/datetime/timestamp.ts';
import { type Unit, unitNamed } from '../../../core/datetime/units.ts';
import { sessionZone, toInstant, toLocal, UTC, type Zone, zoneNamed } from '../../../core/datetime/zone.ts';
import { SqlError } from '../../../core/errors.ts';
import { addExact, divideExact, multiplyExact, remainderExact, subtractExact } from '../../../core/numeric/exact.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { INTERVAL, type SqlType, TEXT, TIMESTAMP, TIMESTAMPTZ } from '../../../core/types/sql-type.ts';
import type { Exact, Interval } from '../../../core/values.ts';
import type { Family } from '../declaration.ts';
import { STABLE, strict, strictAt } from '../define.ts';
import { rememberLast } from '../remember-last.ts';
import { badUnit } from './fields.ts';

const MICROS_IN: Partial<Record<Unit, number>> = {
  microsecond: 1,
  millisecond: 1000,
  second: SECOND,
  minute: MINUTE,
  hour: HOUR,
};
const MONTHS_IN: Partial<Record<Unit, number>> = {
  month: 1,
  quarter: 3,
  year: 12,
  decade: 120,
  century: 1200,
  millennium: 12_000,
};

function unitFor(name: string, type: SqlType): Unit {
  const unit = unitNamed(name.toLowerCase());
  if (unit === undefined) throw badUnit(name, type, name.toLowerCase().startsWith('timezone'));
  return unit;
}

function firstDayOf(unit: Unit): (days: number) => number {
  const length = MONTHS_IN[unit];
  if (length === undefined) return unit === 'week' ? mondayOf : (days) => days;
  // Centuries and millennia start with their year 1, and decades with their year 0.
  const origin = unit === 'century' || unit === 'millennium' ? 12 : 0;
  return (days) => {
    const { year, month } = toCivil(days);
    const months = origin + Math.floor((year * 12 + month - 1 - origin) / length) * length;
    const firstYear = Math.floor(months / 12);
    return toDays(firstYear, months - firstYear * 12 + 1, 1);
  };
}

/** Within a day the offset is kept, so that the two runs of a repeated hour stay apart. */
function truncation(unit: Unit): (value: Exact, zone: Zone) => Exact {
  const micros = MICROS_IN[unit];
  if (micros !== undefined) return (value, zone) => subtractExact(value, timeOf(toLocal(value, zone)) % micros);
  const firstDay = firstDayOf(unit);
  return (value, zone) => toInstant(atTime(firstDay(dayOf(toLocal(value, zone))), 0), zone);
}

function truncator(type: SqlType): (name: string, value: Exact, zone: Zone) => Exact {
  const truncationOf = rememberLast((name) => truncation(unitFor(name, type)));
  return (name, value, zone) => (isFiniteTimestamp(value) ? truncationOf(name)(value, zone) : value);
}

function truncateInterval(name: string, { months, days, micros }: Interval): Interval {
  const unit = unitFor(name, INTERVAL);
  if (unit === 'week') throw badUnit(name, INTERVAL, true).with({ detail: 'Months usually have fractional weeks.' });
  const length = MONTHS_IN[unit];
  if (length !== undefined) return makeInterval(months - (months % length), 0, 0);
  const size = MICROS_IN[unit];
  return makeInterval(months, days, size === undefined ? 0 : subtractExact(micros, remainderExact(micros, size)));
}

function bin(stride: Interval, value: Exact, origin: Exact): Exact {
  if (!isFiniteTimestamp(value)) return value;
  if (!isFiniteTimestamp(origin)) throw datetimeOverflow('origin out of range');
  if (stride.months !== 0) {
    throw new SqlError(
      SqlState.FeatureNotSupported,
      'timestamps cannot be binned into intervals containing months or years',
    );
  }
  const width = atTime(stride.days, stride.micros);
  if (width <= 0) throw datetimeOverflow('stride must be greater than zero');
  return checkTimestamp(
    addExact(origin, multiplyExact(divideExact(subtractExact(value, origin), width, 'floor'), width)),
  );
}

export const truncatingFunctions: Family = {
  title: 'Truncating times',
  functions: [
    {
      name: 'date_trunc',
      summary: 'Cuts a value back to the start of a unit, in the connection’s zone or in one that is given.',
      examples: [
        { sql: "date_trunc('quarter', TIMESTAMP '2024-05-17 09:30')", result: '2024-04-01 00:00:00' },
        { sql: "date_trunc('day', TIMESTAMPTZ '2024-05-17 20:00Z', 'Asia/Tokyo')", result: '2024-05-17 15:00:00+00' },
      ],
      overloads: [
        strictAt([TEXT, TIMESTAMP], TIMESTAMP, () => {
          const truncate = truncator(TIMESTAMP);
          return (unit, value) => truncate(unit, value, UTC);
        }),
        strictAt(
          [TEXT, TIMESTAMPTZ],
          TIMESTAMPTZ,
          ({ settings }) => {
            const truncate = truncator(TIMESTAMPTZ);
            const zone = sessionZone(settings);
            return (unit, value) => truncate(unit, value, zone);
          },
          STABLE,
        ),
        strictAt([TEXT, TIMESTAMPTZ, TEXT], TIMESTAMPTZ, () => {
          const truncate = truncator(TIMESTAMPTZ);
          const zoneOf = rememberLast(zoneNamed);
          return (unit, value, zone) => truncate(unit, value, zoneOf(zone));
        }),
        strict([TEXT, INTERVAL], INTERVAL, truncateInterval),
      ],
    },
    {
      name: 'date_bin',
      summary: 'Cuts a time back to a whole number of strides from an origin.',
      examples: [
        {
          sql: "date_bin('15 minutes', TIMESTAMP '2024-05-17 09:44', TIMESTAMP '2000-01-01')",
          result: '2024-05-17 09:30:00',
        },
      ],
      overloads: [TIMESTAMP, TIMESTAMPTZ].map((type) => strict([INTERVAL, type, type], type, bin)),
    },
  ],
};
