/** Output in the ISO date style. */
import type { TextSettings } from '../types/codec.ts';
import type { Exact, Interval } from '../values.ts';
import { type CivilDate, toCivil } from './calendar.ts';
import { dayOf, isFiniteDate, isFiniteTimestamp, timeOf, toClock } from './timestamp.ts';
import { formatOffset, offsetAt, toLocal, type Zone } from './zone.ts';

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : String(value);
}

function infinity(value: Exact): string {
  return value > 0 ? 'infinity' : '-infinity';
}

function datePart({ year, month, day }: CivilDate): string {
  return `${String(year > 0 ? year : 1 - year).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(day)}`;
}

function era({ year }: CivilDate): string {
  return year > 0 ? '' : ' BC';
}

function fraction(micro: number): string {
  return micro === 0 ? '' : `.${String(micro).padStart(6, '0').replace(/0+$/, '')}`;
}

export function formatDate(days: number): string {
  if (!isFiniteDate(days)) return infinity(days);
  const date = toCivil(days);
  return datePart(date) + era(date);
}

export function formatTime(micros: Exact): string {
  const { hour, minute, second, micro } = toClock(micros);
  return `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}${fraction(micro)}`;
}

/** With a zone, the time there and its offset. JSON has a `T` before the time, and always the offset's minutes. */
export function formatTimestamp(value: Exact, zone: Zone | null, style: 'sql' | 'json' = 'sql'): string {
  if (!isFiniteTimestamp(value)) return infinity(value);
  const local = zone === null ? value : toLocal(value, zone);
  const offset = zone === null ? '' : formatOffset(offsetAt(value, zone), style === 'json' ? 2 : 1);
  const date = toCivil(dayOf(local));
  return `${datePart(date)}${style === 'json' ? 'T' : ' '}${formatTime(timeOf(local))}${offset}${era(date)}`;
}

export function formatInterval(value: Interval, style: TextSettings['intervalStyle']): string {
  return style === 'iso_8601' ? isoInterval(value) : postgresInterval(value);
}

/** A positive part that follows a negative one shows its sign. */
function postgresInterval({ months, days, micros }: Interval): string {
  const parts: string[] = [];
  let plus = '';
  for (const [unit, count] of Object.entries({ year: Math.trunc(months / 12), mon: months % 12, day: days })) {
    if (count === 0) continue;
    parts.push(`${count > 0 ? plus : ''}${count} ${unit}${count === 1 ? '' : 's'}`);
    plus = count < 0 ? '+' : '';
  }
  if (micros < 0) parts.push(`-${formatTime(-micros)}`);
  else if (micros > 0 || parts.length === 0) parts.push(plus + formatTime(micros));
  return parts.join(' ');
}

function isoInterval({ months, days, micros }: Interval): string {
  const part = (count: number, unit: string) => (count === 0 ? '' : `${count}${unit}`);
  const date = part(Math.trunc(months / 12), 'Y') + part(months % 12, 'M') + part(days, 'D');
  if (micros === 0) return date === '' ? 'PT0S' : `P${date}`;
  const { hour, minute, second, micro } = toClock(micros);
  const seconds = `${micros < 0 ? '-' : ''}${Math.abs(second)}${fraction(Math.abs(micro))}S`;
  return `P${date}T${part(hour, 'H')}${part(minute, 'M')}${second === 0 && micro === 0 ? '' : seconds}`;
}
