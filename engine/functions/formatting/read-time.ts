/** The second half of `to_timestamp`: makes a date and a time of the fields found. A field that is 0 counts as absent. */
import {
  dayOfYear,
  isoYearStart,
  isValidDate,
  JULIAN_EPOCH,
  toCivil,
  toDays,
} from '../../../core/datetime/calendar.ts';
import { fieldOutOfRange, offsetOutOfRange } from '../../../core/datetime/field-reader.ts';
import {
  atTime,
  datetimeOverflow,
  HOUR,
  isDateInRange,
  MINUTE,
  roundTimestamp,
  SECOND,
} from '../../../core/datetime/timestamp.ts';
import { fixedZone, toInstant, type Zone } from '../../../core/datetime/zone.ts';
import type { Exact } from '../../../core/values.ts';
import { badFormat, type ScannedTime, TimeScanner } from './scan-time.ts';
import type { TimeNode } from './time-template.ts';

function yearOf({ values: { year = 0, century = 0, bc }, yearDigits = 0 }: ScannedTime): number {
  const sign = bc ? -1 : 1;
  if (century === 0 || (year !== 0 && yearDigits > 2)) return year * sign < 0 ? year * sign + 1 : year * sign;
  const signed = century * sign;
  const inCentury = year === 0 ? 1 : year % 100 || 100;
  if (signed > 0) return (signed - 1) * 100 + inCentury;
  return year === 0 ? signed * 100 + 1 : (signed + 1) * 100 - inCentury + 1;
}

/** Undefined when there is no such date. */
function dateOf(found: ScannedTime): number | undefined {
  const { julian, week, weekday, weekOfMonth, bc } = found.values;
  let base = julian ? toCivil(julian - JULIAN_EPOCH) : { year: yearOf(found), month: 1, day: 1 };
  const iso = found.calendar === 'iso';
  if (week && iso)
    base = toCivil(isoYearStart(base.year) + (week - 1) * 7 + (weekday ? (weekday > 1 ? weekday - 2 : 6) : 0));
  const { year } = base;
  let month = found.values.month || base.month;
  let day = weekOfMonth ? (weekOfMonth - 1) * 7 + 1 : found.values.day || base.day;
  const yearDay = week && !iso ? (week - 1) * 7 + 1 : found.values.yearDay;
  if (yearDay && (month <= 1 || day <= 1)) {
    if (year === 0 && !bc) throw badFormat('cannot calculate day of year without year information');
    if (iso) return isoYearStart(year) + yearDay - 1;
    if (yearDay < 0 || yearDay > dayOfYear(toDays(year, 12, 31))) return undefined;
    const date = toCivil(toDays(year, 1, yearDay));
    if (month <= 1) month = date.month;
    if (day <= 1) day = date.day;
  }
  return isValidDate(year, month, day) ? toDays(year, month, day) : undefined;
}

/** Undefined when there is no such time. */
function timeOf({ values, twelveHour }: ScannedTime): number | undefined {
  const { secondOfDay = 0, milli = 0, micro = 0, pm } = values;
  let hour = values.hour || Math.trunc(secondOfDay / 3600);
  const minute = values.minute || Math.trunc(secondOfDay / 60) % 60;
  const second = values.second || secondOfDay % 60;
  const fraction = milli * 1000 + micro;
  if (twelveHour) {
    if (hour < 1 || hour > 12) {
      throw badFormat(`hour "${hour}" is invalid for the 12-hour clock`, {
        hint: 'Use the 24-hour clock, or give an hour between 1 and 12.',
      });
    }
    hour = (hour % 12) + (pm ? 12 : 0);
  }
  const valid =
    Math.min(hour, minute, second, fraction) >= 0 && hour < 24 && minute < 60 && second < 60 && fraction < SECOND;
  return valid ? hour * HOUR + minute * MINUTE + second * SECOND + fraction : undefined;
}

function read(
  text: string,
  nodes: readonly TimeNode[],
): { days: number; micros: number; zone?: Zone; precision?: number } {
  const found = new TimeScanner(text).scan(nodes);
  const micros = timeOf(found);
  const days = dateOf(found);
  if (days === undefined || micros === undefined) throw fieldOutOfRange(text);
  const { offsetHour = 0, offsetMinute = 0 } = found.values;
  if (offsetHour < 0 || offsetHour > 15 || offsetMinute < 0 || offsetMinute > 59) throw offsetOutOfRange(text);
  const zone =
    found.offsetSign === undefined ? undefined : fixedZone(found.offsetSign * (offsetHour * 3600 + offsetMinute * 60));
  return { days, micros, zone, precision: found.precision };
}

export function readDate(text: string, nodes: readonly TimeNode[]): number {
  const { days } = read(text, nodes);
  if (isDateInRange(days)) return days;
  throw datetimeOverflow(`date out of range: "${text}"`);
}

export function readInstant(text: string, nodes: readonly TimeNode[], defaultZone: Zone): Exact {
  const { days, micros, zone = defaultZone, precision } = read(text, nodes);
  return roundTimestamp(toInstant(atTime(days, micros), zone), precision);
}
