import {
  checkTimestamp,
  dateToTimestamp,
  isFiniteTimestamp,
  timeOf,
  timestampToDate,
} from '../../datetime/timestamp.ts';
import { sessionZone, toInstant, toLocal } from '../../datetime/zone.ts';
import type { Exact } from '../../values.ts';
import type { TextSettings } from '../codec.ts';
import { type Cast, casts } from './cast.ts';

function local(instant: Exact, settings: TextSettings): Exact {
  return isFiniteTimestamp(instant) ? checkTimestamp(toLocal(instant, sessionZone(settings))) : instant;
}

function instant(timestamp: Exact, settings: TextSettings): Exact {
  return toInstant(timestamp, sessionZone(settings));
}

function timePart(timestamp: Exact): number | null {
  return isFiniteTimestamp(timestamp) ? timeOf(timestamp) : null;
}

export const DATETIME_CASTS: readonly Cast[] = [
  casts(['date'], 'timestamp', 'implicit', dateToTimestamp),
  casts(['date'], 'timestamptz', 'implicit', (days, settings) => instant(dateToTimestamp(days), settings), 'stable'),
  casts(['timestamp'], 'timestamptz', 'implicit', instant, 'stable'),
  casts(['timestamp'], 'date', 'assignment', timestampToDate),
  casts(['timestamp'], 'time', 'assignment', timePart),
  casts(['timestamptz'], 'timestamp', 'assignment', local, 'stable'),
  casts(['timestamptz'], 'date', 'assignment', (value, settings) => timestampToDate(local(value, settings)), 'stable'),
  casts(['timestamptz'], 'time', 'assignment', (value, settings) => timePart(local(value, settings)), 'stable'),
  casts(['time'], 'interval', 'implicit', (micros) => ({ months: 0, days: 0, micros })),
  casts(['interval'], 'time', 'assignment', ({ micros }) => timeOf(micros)),
].flat();
