/** `to_char` of timestamps and intervals. */
import {
  type CivilDate,
  dayOfYear,
  floorModulo,
  isoWeek,
  isoWeekday,
  isoYear,
  isoYearStart,
  JULIAN_EPOCH,
  MONTH_NAMES,
  toCivil,
  toDays,
  WEEKDAY_NAMES,
  weekday,
} from '../../../core/datetime/calendar.ts';
import { type Clock, dayOf, timeOf, toClock } from '../../../core/datetime/timestamp.ts';
import { formatOffset, offsetAt, secondsOf, toLocal, type Zone } from '../../../core/datetime/zone.ts';
import { SqlError, unreachable } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { Exact, Interval } from '../../../core/values.ts';
import { inCaseOf, ordinalSuffix, romanNumeral } from './template.ts';
import type { TimeField, TimeKeyword, TimeNode } from './time-template.ts';

interface Parts extends CivilDate, Clock {
  readonly isInterval: boolean;
  readonly days: number;
  readonly yearDay: number;
  readonly offset: number;
  zoneName(): string;
}

export function timestampParts(value: Exact, zone: Zone | null): Parts {
  const local = zone === null ? value : toLocal(value, zone);
  const offset = zone === null ? 0 : offsetAt(value, zone);
  const days = dayOf(local);
  const { year, month, day } = toCivil(days);
  const { hour, minute, second, micro } = toClock(timeOf(local));
  const zoneName = () =>
    zone === null ? '' : (zone.abbreviationAt(secondsOf(value)) ?? formatOffset(offset).replaceAll(':', ''));
  return {
    year,
    month,
    day,
    hour,
    minute,
    second,
    micro,
    isInterval: false,
    days,
    yearDay: dayOfYear(days),
    offset,
    zoneName,
  };
}

export function intervalParts({ months, days: day, micros }: Interval): Parts {
  const year = Math.trunc(months / 12);
  const month = months % 12;
  const days = toDays(Math.floor((months - 1) / 12), floorModulo(months - 1, 12) + 1, day);
  return {
    year,
    month,
    day,
    ...toClock(micros),
    isInterval: true,
    days,
    yearDay: months * 30 + day,
    offset: 0,
    zoneName: () => '',
  };
}

const CALENDAR_ONLY: readonly TimeKeyword[] = [
  'A.D.',
  'AD',
  'B.C.',
  'BC',
  'DAY',
  'DY',
  'D',
  'ID',
  'MONTH',
  'MON',
  'OF',
  'TZ',
  'TZH',
  'TZM',
];

export function writeTime(parts: Parts, nodes: readonly TimeNode[]): string {
  let text = '';
  for (const node of nodes) text += node.kind === 'field' ? writeField(parts, node) : node.text;
  return text;
}

function writeField(parts: Parts, field: TimeField): string {
  if (parts.isInterval && CALENDAR_ONLY.includes(field.keyword)) {
    throw new SqlError(SqlState.InvalidDatetimeFormat, 'invalid format specification for an interval value', {
      hint: 'Intervals are not tied to specific calendar dates.',
    });
  }
  const value = fieldValue(parts, field);
  if (typeof value === 'string') return value;
  const [number, width] = value;
  const digits = (number < 0 ? '-' : '') + String(Math.abs(number)).padStart(field.compact ? 0 : width, '0');
  return withOrdinal(digits, field);
}

function withOrdinal(digits: string, { ordinal }: TimeField): string {
  return ordinal === '' ? digits : digits + inCaseOf(ordinal, ordinalSuffix(digits));
}

function name(text: string, { written, compact, translated }: TimeField, width = 0): string {
  return inCaseOf(written, text).padEnd(compact || translated ? 0 : width);
}

function shownYear(year: number, { isInterval }: Parts): number {
  return isInterval || year > 0 ? year : 1 - year;
}

/** The last digits of a year, as many as the keyword has letters. Four letters mean all of them. */
function yearDigits(year: number, { keyword: { length } }: TimeField): [number, number] {
  return [length === 4 ? year : year % 10 ** length, length];
}

function century({ year, isInterval }: Parts): number {
  if (isInterval) return Math.trunc(year / 100);
  return year > 0 ? Math.ceil(year / 100) : Math.trunc(year / 100) - 1;
}

function fraction({ micro }: Parts, places: number, field: TimeField): string {
  const digits = Math.trunc(micro / 10 ** (6 - places));
  return withOrdinal(
    digits < 0 ? `-${String(-digits).padStart(places - 1, '0')}` : String(digits).padStart(places, '0'),
    field,
  );
}

function romanMonth({ year, month }: Parts, field: TimeField): string {
  if (month === 0 && year === 0) return '';
  const shown = month === 0 ? (year > 0 ? 12 : 1) : month + (month < 0 ? 13 : 0);
  return inCaseOf(field.written, romanNumeral(shown)).padEnd(field.compact ? 0 : 4);
}

/** The finished text, or a number and the width that it is padded to. */
function fieldValue(parts: Parts, field: TimeField): string | [number, number] {
  const { year, month, day, hour, minute, second, days, yearDay, offset } = parts;
  const { keyword } = field;
  switch (keyword) {
    case 'AM':
    case 'PM':
      return name(hour % 24 >= 12 ? 'PM' : 'AM', field);
    case 'A.M.':
    case 'P.M.':
      return name(hour % 24 >= 12 ? 'P.M.' : 'A.M.', field);
    case 'AD':
    case 'BC':
      return name(year > 0 ? 'AD' : 'BC', field);
    case 'A.D.':
    case 'B.C.':
      return name(year > 0 ? 'A.D.' : 'B.C.', field);
    case 'HH':
    case 'HH12':
      return [hour % 12 || 12, 2];
    case 'HH24':
      return [hour, 2];
    case 'MI':
      return [minute, 2];
    case 'SS':
      return [second, 2];
    case 'SSSS':
    case 'SSSSS':
      return [hour * 3600 + minute * 60 + second, 1];
    case 'FF1':
    case 'FF2':
    case 'FF3':
    case 'FF4':
    case 'FF5':
    case 'FF6':
      return fraction(parts, Number(keyword[2]), field);
    case 'MS':
    case 'US':
      return fraction(parts, keyword === 'MS' ? 3 : 6, field);
    case 'TZ':
      return inCaseOf(field.written, parts.zoneName());
    case 'TZH':
      return formatOffset(offset).split(':')[0];
    case 'TZM':
      return formatOffset(offset, 2).split(':')[1];
    case 'OF':
      return formatOffset(offset)
        .split(':', 2)
        .join(':')
        .replace(/^(.)0/, field.compact ? '$1' : '$&');
    case 'MONTH':
      return name(MONTH_NAMES[month - 1], field, 9);
    case 'MON':
      return name(MONTH_NAMES[month - 1].slice(0, 3), field);
    case 'MM':
      return [month, 2];
    case 'RM':
      return romanMonth(parts, field);
    case 'DAY':
      return name(WEEKDAY_NAMES[weekday(days)], field, 9);
    case 'DY':
      return name(WEEKDAY_NAMES[weekday(days)].slice(0, 3), field);
    case 'DDD':
      return [yearDay, yearDay < 0 ? 2 : 3];
    case 'IDDD':
      return [days - isoYearStart(isoYear(days)) + 1, 3];
    case 'DD':
      return [day, day < 0 ? 1 : 2];
    case 'D':
      return [weekday(days) + 1, 1];
    case 'ID':
      return [isoWeekday(days), 1];
    case 'WW':
      return [Math.trunc((yearDay - 1) / 7) + 1, yearDay < -12 ? 1 : 2];
    case 'IW':
      return [isoWeek(days), 2];
    case 'W':
      return [Math.trunc((day - 1) / 7) + 1, 1];
    case 'Q':
      return month === 0 ? '' : [Math.trunc((month - 1) / 3) + 1, 1];
    case 'CC':
      return [century(parts), 2];
    case 'J':
      return [days + JULIAN_EPOCH, 1];
    case 'Y,YYY':
      return withOrdinal(
        String(shownYear(year, parts))
          .padStart(4, '0')
          .replace(/\d{3}$/, ',$&'),
        field,
      );
    case 'YYYY':
    case 'YYY':
    case 'YY':
    case 'Y':
      return yearDigits(shownYear(year, parts), field);
    case 'IYYY':
    case 'IYY':
    case 'IY':
    case 'I':
      return yearDigits(shownYear(isoYear(days), parts), field);
    case 'FX':
      return '';
    default:
      return unreachable(keyword);
  }
}
