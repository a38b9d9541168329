/** Arithmetic on intervals. Months, days and time are kept apart, as their lengths depend on where they are added. */
import { divisionByZero } from '../numeric/decimal.ts';
import { addExact, divideExact, multiplyExact, negateExact, subtractExact } from '../numeric/exact.ts';
import { roundHalfEven } from '../numeric/float-text.ts';
import { INT8_MAX, INT8_MIN } from '../types/scalars/integer.ts';
import type { IntervalType } from '../types/sql-type.ts';
import { type Exact, type Interval, toExact } from '../values.ts';
import { addMonths } from './calendar.ts';
import {
  atTime,
  checkTimestamp,
  datetimeOverflow,
  dayOf,
  HOUR,
  isFiniteTimestamp,
  MINUTE,
  roundMicros,
  SECOND,
  timeOf,
} from './timestamp.ts';
import { toInstant, toLocal, type Zone } from './zone.ts';

export const DAYS_PER_MONTH = 30;

export function fitsInterval(months: number, days: number, micros: Exact): boolean {
  const microsFit = typeof micros === 'number' ? Number.isFinite(micros) : micros >= INT8_MIN && micros <= INT8_MAX;
  return microsFit && (months | 0) === months && (days | 0) === days;
}

export function makeInterval(months: number, days: number, micros: Exact): Interval {
  if (!fitsInterval(months, days, micros)) throw datetimeOverflow('interval out of range');
  return { months: months | 0, days: days | 0, micros: micros === 0 ? 0 : micros };
}

/** Its length with months of 30 days and days of 24 hours, by which intervals are compared. */
export function intervalLength({ months, days, micros }: Interval): Exact {
  return atTime(months * DAYS_PER_MONTH + days, micros);
}

export function negateInterval({ months, days, micros }: Interval): Interval {
  return makeInterval(-months, -days, negateExact(micros));
}

export function addIntervals(a: Interval, b: Interval): Interval {
  return makeInterval(a.months + b.months, a.days + b.days, addExact(a.micros, b.micros));
}

export function subtractIntervals(a: Interval, b: Interval): Interval {
  return makeInterval(a.months - b.months, a.days - b.days, subtractExact(a.micros, b.micros));
}

export function multiplyInterval(value: Interval, factor: number): Interval {
  return scaleInterval(value, (part) => part * factor);
}

export function divideInterval(value: Interval, divisor: number): Interval {
  if (divisor === 0) throw divisionByZero();
  return scaleInterval(value, (part) => part / divisor);
}

/** A fraction of a month spills into days, and a fraction of a day into time. Nothing is carried upwards. */
function scaleInterval(value: Interval, scale: (part: number) => number): Interval {
  const toMillionths = (part: number) => roundHalfEven(part * 1e6) / 1e6;
  const months = scale(value.months);
  const days = scale(value.days);
  const spilledDays = toMillionths((months % 1) * DAYS_PER_MONTH);
  const spilledSeconds = toMillionths(((days % 1) + spilledDays - Math.trunc(spilledDays)) * 86_400);
  return makeInterval(
    Math.trunc(months),
    Math.trunc(days) + Math.trunc(spilledDays) + Math.trunc(spilledSeconds / 86_400),
    floatToMicros(scale(Number(value.micros)) + (spilledSeconds % 86_400) * SECOND),
  );
}

/** Rounds. NaN and the infinities stay, for the range check that follows. */
export function floatToMicros(micros: number): Exact {
  const rounded = roundHalfEven(micros);
  return Number.isFinite(rounded) && !Number.isSafeInteger(rounded) ? toExact(BigInt(rounded)) : rounded;
}

/** Drops what is finer than the type's last field, and rounds to its precision. */
export function fitInterval(value: Interval, { fields, precision }: IntervalType): Interval {
  const { months, days, micros } = value;
  const whole = (unit: number) => multiplyExact(divideExact(micros, unit, 'truncate'), unit);
  switch (fields?.split(' ').at(-1)) {
    case 'year':
      return makeInterval(months - (months % 12), 0, 0);
    case 'month':
      return makeInterval(months, 0, 0);
    case 'day':
      return makeInterval(months, days, 0);
    case 'hour':
      return makeInterval(months, days, whole(HOUR));
    case 'minute':
      return makeInterval(months, days, whole(MINUTE));
    default:
      return precision === undefined ? value : makeInterval(months, days, roundMicros(micros, precision));
  }
}

/** Months and then days are added on the zone's calendar, keeping the time on the clock. The rest is elapsed time. */
export function addToTimestamp(timestamp: Exact, { months, days, micros }: Interval, zone: Zone): Exact {
  if (!isFiniteTimestamp(timestamp)) return timestamp;
  let result = timestamp;
  if (months !== 0) {
    const local = toLocal(result, zone);
    result = toInstant(atTime(addMonths(dayOf(local), months), timeOf(local)), zone);
  }
  if (days !== 0) result = toInstant(atTime(days, toLocal(result, zone)), zone);
  return checkTimestamp(addExact(result, micros));
}
