import { formatTime, formatTimestamp } from '../datetime/format.ts';
import { atTime, dayOf, isFiniteTimestamp, SECOND, timeOf } from '../datetime/timestamp.ts';
import { sessionZone, toLocal } from '../datetime/zone.ts';
import { negateExact } from '../numeric/exact.ts';
import type { Exact, Interval, Present } from '../values.ts';
import type { TextSettings } from './codec.ts';
import { plainText } from './nested/plain-text.ts';
import type { SqlType } from './sql-type.ts';

/** How the Lakehouse dialect shows a value as a string. */
export function lakehouseText(type: SqlType, settings: TextSettings): (value: Present) => string {
  const plain = plainText(type, settings);
  if (type.kind === 'interval') return (value) => intervalText(value as Interval, type.fields) ?? plain(value);
  if (type.kind !== 'timestamptz') return plain;
  return (value) =>
    isFiniteTimestamp(value as Exact)
      ? formatTimestamp(toLocal(value as Exact, sessionZone(settings)), null)
      : plain(value);
}

/** `2-6` or `3 04:00:00.000000000`. Null for a mixture of months and time, which the dialect does not have. */
function intervalText({ months, days, micros }: Interval, fields = ''): string | null {
  const length = atTime(days, micros);
  if (months !== 0 || /year|month/.test(fields)) {
    return length === 0
      ? `${months < 0 ? '-' : ''}${Math.trunc(Math.abs(months) / 12)}-${Math.abs(months) % 12}`
      : null;
  }
  const size = length < 0 ? negateExact(length) : length;
  const fraction = timeOf(size) % SECOND;
  return `${length < 0 ? '-' : ''}${dayOf(size)} ${formatTime(timeOf(size) - fraction)}.${String(fraction).padStart(6, '0')}000`;
}
