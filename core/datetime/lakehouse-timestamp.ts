import { tolerating } from '../tolerance.ts';
import type { Exact } from '../values.ts';
import { isValidDate, toDays } from './calendar.ts';
import { fieldOutOfRange, invalidDatetime } from './field-reader.ts';
import { fromIsoZone } from './iso-zone.ts';
import { atTime, HOUR, MINUTE, SECOND } from './timestamp.ts';
import { type Zone, zoneNamed } from './zone.ts';

const FORM =
  /^(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d{0,9}))?)?)? ?([-+A-Za-z][-+\w/:]{0,63})?)?)?)?$/;

/** Reads `yyyy[-M[-d[ H[:m[:s[.f]]][zone]]]]`, the one form of the Lakehouse dialect. Nanoseconds are cut. */
export function parseLakehouseTimestamp(
  text: string,
  typeName = 'timestamp',
): { local: Exact; zone: Zone | undefined } {
  const match = FORM.exec(text.trim());
  if (match === null) throw invalidDatetime(typeName, text);
  const [year, month, day] = [Number(match[1]), Number(match[2] ?? 1), Number(match[3] ?? 1)];
  const [hour, minute, second] = [Number(match[4] ?? 0), Number(match[5] ?? 0), Number(match[6] ?? 0)];
  if (year === 0 || !isValidDate(year, month, day) || hour > 23 || minute > 59 || second > 59)
    throw fieldOutOfRange(text);
  const zone = match[8] === undefined ? undefined : tolerating(zoneNamed)(fromIsoZone(match[8]));
  if (zone === null) throw invalidDatetime(typeName, text);
  const micro = match[7] ? Number(match[7].padEnd(6, '0').slice(0, 6)) : 0;
  return {
    local: atTime(toDays(year, month, day), hour * HOUR + minute * MINUTE + second * SECOND + micro),
    zone,
  };
}
