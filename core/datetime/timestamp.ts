/** Dates and timestamps as numbers: their limits, and the way between a timestamp and its day and time. */
import { SqlError } from '../errors.ts';
import { addExact, divideExact, multiplyExact, powerOfTen, remainderExact, subtractExact } from '../numeric/exact.ts';
import { SqlState } from '../sql-state.ts';
import type { Exact } from '../values.ts';
import { JULIAN_EPOCH, toDays } from './calendar.ts';

export const SECOND = 1_000_000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const MAX_PRECISION = 6;

export const DATE_INFINITY = 0x7fff_ffff;
export const DATE_NEGATIVE_INFINITY = -0x8000_0000;

/** PostgreSQL counts from 2000-01-01, which shows on the wire and in the way it rounds. */
export const POSTGRES_EPOCH_DAYS = 10_957;
export const POSTGRES_EPOCH = POSTGRES_EPOCH_DAYS * DAY;

const FIRST_DAY = -JULIAN_EPOCH;
const DATE_END = toDays(5_874_898, 1, 1);
const TIMESTAMP_START = multiplyExact(FIRST_DAY, DAY);
const TIMESTAMP_END = multiplyExact(toDays(294_277, 1, 1), DAY);

export function datetimeOverflow(message: string): SqlError {
  return new SqlError(SqlState.DatetimeFieldOverflow, message);
}

export function isFiniteDate(days: number): boolean {
  return days !== DATE_INFINITY && days !== DATE_NEGATIVE_INFINITY;
}

export function isFiniteTimestamp(value: Exact): boolean {
  return value !== Infinity && value !== -Infinity;
}

export function isDateInRange(days: number): boolean {
  return days >= FIRST_DAY && days < DATE_END;
}

export function isTimestampInRange(value: Exact): boolean {
  return typeof value === 'number' ? Number.isFinite(value) : value >= TIMESTAMP_START && value < TIMESTAMP_END;
}

export function checkDate(days: number): number {
  if (isDateInRange(days)) return days;
  throw datetimeOverflow('date out of range');
}

export function checkTimestamp(value: Exact): Exact {
  if (isTimestampInRange(value)) return value;
  throw datetimeOverflow('timestamp out of range');
}

export function atTime(days: number, micros: Exact): Exact {
  return addExact(multiplyExact(days, DAY), micros);
}

export function dayOf(timestamp: Exact): number {
  return Number(divideExact(timestamp, DAY, 'floor'));
}

export function timeOf(timestamp: Exact): number {
  const rest = Number(remainderExact(timestamp, DAY));
  return rest < 0 ? rest + DAY : rest;
}

/** Dates reach further than timestamps, so this may be good only for comparing. */
export function midnightOf(days: number): Exact {
  return isFiniteDate(days) ? atTime(days, 0) : days * Infinity;
}

export function dateToTimestamp(days: number): Exact {
  const midnight = midnightOf(days);
  if (!isFiniteDate(days) || isTimestampInRange(midnight)) return midnight;
  throw datetimeOverflow('date out of range for timestamp');
}

export function timestampToDate(timestamp: Exact): number {
  if (isFiniteTimestamp(timestamp)) return dayOf(timestamp);
  return timestamp > 0 ? DATE_INFINITY : DATE_NEGATIVE_INFINITY;
}

export interface Clock {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly micro: number;
}

/** A time of day, or a span of any length. Every part has the sign of the whole. */
export function toClock(micros: Exact): Clock {
  const inHour = Number(remainderExact(micros, HOUR));
  return {
    hour: Number(divideExact(micros, HOUR, 'truncate')),
    minute: Math.trunc(inHour / MINUTE) + 0,
    second: Math.trunc((inHour % MINUTE) / SECOND) + 0,
    micro: (inHour % SECOND) + 0,
  };
}

/** The microseconds since midnight, if that is a time of day. A leap second and 24:00:00 are. */
export function timeOfDay(hour: number, minute: number, secondMicros: number): number | undefined {
  if (hour < 0 || minute < 0 || minute > 59 || !(secondMicros >= 0 && secondMicros <= MINUTE)) return undefined;
  const micros = hour * HOUR + minute * MINUTE + secondMicros;
  return micros <= DAY ? micros : undefined;
}

/** Keeps `precision` places of the seconds. */
export function roundMicros(micros: Exact, precision = MAX_PRECISION): Exact {
  if (precision >= MAX_PRECISION) return micros;
  const unit = powerOfTen(MAX_PRECISION - precision);
  return multiplyExact(divideExact(micros, unit, 'nearest'), unit);
}

export function roundTimestamp(value: Exact, precision: number | undefined): Exact {
  if (precision === undefined || !isFiniteTimestamp(value)) return value;
  return checkTimestamp(addExact(roundMicros(subtractExact(value, POSTGRES_EPOCH), precision), POSTGRES_EPOCH));
}
