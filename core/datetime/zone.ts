/** Time zones. The rules come from the runtime's copy of the IANA database, by way of Intl. */
import { SqlError } from '../errors.ts';
import { addExact, divideExact } from '../numeric/exact.ts';
import { SqlState } from '../sql-state.ts';
import type { Exact } from '../values.ts';
import { DAYS_PER_CYCLE, toDays } from './calendar.ts';
import { checkTimestamp, isFiniteTimestamp, SECOND } from './timestamp.ts';
import { abbreviationOffset, commonAbbreviation } from './zone-abbreviations.ts';

/** Instants are in seconds since 1970, and offsets in seconds east of Greenwich. */
export interface Zone {
  offsetAt(instant: number): number;
  /** Its short name in letters, where it has one. */
  abbreviationAt(instant: number): string | undefined;
}

const DAY_SECONDS = 86_400;

export function fixedZone(offset: number, abbreviation?: string): Zone {
  return { offsetAt: () => offset, abbreviationAt: () => abbreviation };
}

export const UTC = fixedZone(0, 'UTC');

/** No zone has changed its offset twice within this time. */
const SPAN = 4 * DAY_SECONDS;
const MAX_CACHED_SPANS = 50_000;
/** Nothing changes before the first of these, and after the second the rules only repeat. */
const HISTORY_START = toDays(1800, 1, 1) * DAY_SECONDS;
const HISTORY_END = toDays(2100, 1, 1) * DAY_SECONDS;

function withinHistory(instant: number): number {
  if (instant < HISTORY_END) return Math.max(instant, HISTORY_START);
  return HISTORY_END + ((instant - HISTORY_END) % (DAYS_PER_CYCLE * DAY_SECONDS));
}

interface Span {
  readonly before: number;
  readonly changesAt: number;
  readonly after: number;
}

/** Asking Intl takes microseconds, so each span of time is asked about once. */
class IanaZone implements Zone {
  readonly name: string;
  readonly #format: Intl.DateTimeFormat;
  readonly #spans = new Map<number, Span>();

  constructor(name: string) {
    this.#format = new Intl.DateTimeFormat('en-US', { timeZone: name, year: 'numeric', timeZoneName: 'longOffset' });
    this.name = this.#format.resolvedOptions().timeZone;
  }

  offsetAt(instant: number): number {
    const known = withinHistory(instant);
    const index = Math.floor(known / SPAN);
    const span = this.#spans.get(index) ?? this.#load(index);
    return known < span.changesAt ? span.before : span.after;
  }

  abbreviationAt(instant: number): string | undefined {
    return commonAbbreviation(this.name, withinHistory(instant), this.offsetAt(instant));
  }

  #load(index: number): Span {
    let low = index * SPAN;
    let high = low + SPAN;
    const before = this.#ask(low);
    const after = this.#ask(high);
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.#ask(middle) === before) low = middle;
      else high = middle;
    }
    if (this.#spans.size >= MAX_CACHED_SPANS) this.#spans.clear();
    const span = { before, changesAt: high, after };
    this.#spans.set(index, span);
    return span;
  }

  #ask(instant: number): number {
    const match = /GMT(.)(\d\d):(\d\d)(?::(\d\d))?/.exec(this.#format.format(instant * 1000));
    return match === null ? 0 : offsetOf(match[1] === '+', match.slice(2));
  }
}

function offsetOf(east: boolean, [hours, minutes = '0', seconds = '0']: readonly string[]): number {
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return east ? size : 0 - size;
}

/** `UTC+3` or `<+0530>-05:30`. POSIX counts hours west of Greenwich, against the custom elsewhere. */
const POSIX_ZONE = /^(?:<([^<>]*)>|([a-z]*))([+-]?)(\d{1,3})(?::([0-5]?\d)(?::([0-5]?\d))?)?$/i;
/** Intl also takes short names of its own, such as BST for Bangladesh, which would mislead. */
const SHORT_IANA_NAMES = /^(?:cet|eet|est|gmt|hst|met|mst|prc|rok|roc|uct|utc|wet)$/;
const MAX_NAME_LENGTH = 64;

function loadZone(name: string): Zone | undefined {
  if (name === 'utc') return UTC;
  if (name === 'gmt') return fixedZone(0, 'GMT');
  const posix = POSIX_ZONE.exec(name);
  if (posix !== null) {
    const offset = offsetOf(posix[3] === '-', posix.slice(4));
    return Math.abs(offset) < 7 * DAY_SECONDS ? fixedZone(offset, (posix[1] ?? posix[2]).toUpperCase()) : undefined;
  }
  if (name.length > MAX_NAME_LENGTH || !/^[a-z]/.test(name)) return undefined;
  if (name.length === 3 && !SHORT_IANA_NAMES.test(name)) return undefined;
  try {
    return new IanaZone(name);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

const MAX_CACHED_ZONES = 2000;
const zones = new Map<string, Zone>();

/** By its IANA or POSIX name, in any case. */
export function findZone(name: string): Zone | undefined {
  const cached = zones.get(name);
  if (cached !== undefined) return cached;
  const lower = name.toLowerCase();
  const zone = lower === name ? loadZone(name) : findZone(lower);
  if (zones.size >= MAX_CACHED_ZONES) zones.clear();
  if (zone !== undefined) zones.set(name, zone);
  return zone;
}

export function unknownZone(name: string): SqlError {
  return new SqlError(SqlState.InvalidParameterValue, `time zone "${name}" not recognized`);
}

/** The zone of a connection's `TimeZone` setting. */
export function sessionZone({ timeZone }: { readonly timeZone: string }): Zone {
  const zone = findZone(timeZone);
  if (zone === undefined) throw unknownZone(timeZone);
  return zone;
}

/** A zone as `AT TIME ZONE` names it, where an abbreviation such as `PST` or `CET` is a fixed offset. */
export function zoneNamed(name: string): Zone {
  const offset = abbreviationOffset(name.toLowerCase());
  return offset === undefined ? sessionZone({ timeZone: name }) : fixedZone(offset);
}

/** What `SET TimeZone` to this text reads back as, or undefined if it is no zone. A number is hours east. */
export function canonicalZoneName(text: string): string | undefined {
  if (/^[+-]?\d+(?:\.\d+)?$/.test(text)) {
    const offset = Math.trunc(Number(text) * 3600);
    const name = `<${formatOffset(offset)}>${offset < 0 ? '+' : '-'}${formatOffset(offset).slice(1)}`;
    return findZone(name) === undefined ? undefined : name;
  }
  const zone = findZone(text);
  if (!(zone instanceof IanaZone)) return zone === undefined ? undefined : text.toUpperCase();
  // Intl answers with the oldest name of a zone, which need not be the one that was asked for.
  return zone.name.toLowerCase() === text.toLowerCase() ? zone.name : text;
}

/** `+05`, `+05:30` or `-04:56:02`: as many parts as it takes, and at least `parts`. */
export function formatOffset(offset: number, parts = 1): string {
  const size = Math.abs(offset);
  const all = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
  const shown = all.slice(0, Math.max(parts, all.findLastIndex((part) => part !== 0) + 1));
  return (offset < 0 ? '-' : '+') + shown.map((part) => String(part).padStart(2, '0')).join(':');
}

export function secondsOf(timestamp: Exact): number {
  return Number(divideExact(timestamp, SECOND, 'floor'));
}

export function offsetAt(instant: Exact, zone: Zone): number {
  return zone === UTC ? 0 : zone.offsetAt(secondsOf(instant));
}

/** What the zone's clocks show at an instant. */
export function toLocal(instant: Exact, zone: Zone): Exact {
  return zone === UTC || !isFiniteTimestamp(instant) ? instant : addExact(instant, offsetAt(instant, zone) * SECOND);
}

/** A time that the clocks skip is read with the offset before the change, and one they repeat with the offset after. */
export function offsetOfLocal(local: Exact, zone: Zone): number {
  if (zone === UTC) return 0;
  const seconds = secondsOf(local);
  const after = zone.offsetAt(seconds + DAY_SECONDS);
  return zone.offsetAt(seconds - after) === after ? after : zone.offsetAt(seconds - DAY_SECONDS);
}

/** The instant at which the zone's clocks show `local`. */
export function toInstant(local: Exact, zone: Zone): Exact {
  return isFiniteTimestamp(local) ? checkTimestamp(addExact(local, -offsetOfLocal(local, zone) * SECOND)) : local;
}
