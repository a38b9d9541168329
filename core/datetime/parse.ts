/** The input functions of date, time and timestamp. The forms that programs write skip the general reader. */
import { addExact } from '../numeric/exact.ts';
import type { TextSettings } from '../types/codec.ts';
import type { Exact } from '../values.ts';
import { isValidDate, toDays } from './calendar.ts';
import { type DatetimeFields, FieldReader, fractionMicros, invalidDatetime } from './field-reader.ts';
import {
  atTime,
  DATE_INFINITY,
  DATE_NEGATIVE_INFINITY,
  datetimeOverflow,
  isDateInRange,
  isTimestampInRange,
  SECOND,
  timeOfDay,
} from './timestamp.ts';
import { fixedZone, offsetOfLocal, sessionZone, UTC } from './zone.ts';

const ISO = /^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d:\d\d(\.\d{1,9})?(?:(Z)|([+-])(0\d|1[0-5])(?::?([0-5]\d))?)?)?$/;

function twoDigitsAt(text: string, index: number): number {
  return (text.charCodeAt(index) - 0x30) * 10 + text.charCodeAt(index + 1) - 0x30;
}

/** Undefined for all but a valid value in the usual form. */
function readIso(text: string): DatetimeFields | undefined {
  const match = ISO.exec(text);
  if (match === null) return undefined;
  const year = twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2);
  const month = twoDigitsAt(text, 5);
  const day = twoDigitsAt(text, 8);
  if (year === 0 || !isValidDate(year, month, day)) return undefined;
  const days = toDays(year, month, day);
  if (text.length === 10) return { days, micros: 0, zone: undefined };
  const [, fraction, zulu, sign, hours, minutes = 0] = match;
  const seconds = twoDigitsAt(text, 17) * SECOND + (fraction === undefined ? 0 : fractionMicros(fraction));
  const micros = timeOfDay(twoDigitsAt(text, 11), twoDigitsAt(text, 14), seconds);
  if (micros === undefined) return undefined;
  if (sign === undefined) return { days, micros, zone: zulu === undefined ? undefined : UTC };
  return { days, micros, zone: fixedZone((sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes))) };
}

function read(text: string, typeName: string, settings: TextSettings): DatetimeFields {
  return readIso(text) ?? new FieldReader(text, typeName, settings).read();
}

export function parseDate(text: string, settings: TextSettings): number {
  const { days } = read(text, 'date', settings);
  if (days === undefined) throw invalidDatetime('date', text);
  if (isDateInRange(days)) return days;
  if (Number.isFinite(days)) throw datetimeOverflow(`date out of range: "${text}"`);
  return days > 0 ? DATE_INFINITY : DATE_NEGATIVE_INFINITY;
}

export function parseTime(text: string, settings: TextSettings): number {
  const { micros } = new FieldReader(text, 'time', settings).read();
  if (micros === undefined) throw invalidDatetime('time', text);
  return micros;
}

/** Without `zoned`, a zone in the text is checked and then dropped. */
export function parseTimestamp(text: string, zoned: boolean, settings: TextSettings): Exact {
  const typeName = zoned ? 'timestamp with time zone' : 'timestamp';
  const { days, micros = 0, zone } = read(text, typeName, settings);
  if (days === undefined) throw invalidDatetime(typeName, text);
  if (!Number.isFinite(days)) return days;
  const local = atTime(days, micros);
  const value = zoned ? addExact(local, -offsetOfLocal(local, zone ?? sessionZone(settings)) * SECOND) : local;
  if (isTimestampInRange(value)) return value;
  throw datetimeOverflow(`timestamp out of range: "${text}"`);
}
