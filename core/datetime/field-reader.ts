/** Reads dates and times in all of PostgreSQL's free forms. An ambiguous date is month, day, year. */
import { SqlError } from '../errors.ts';
import { roundHalfEven } from '../numeric/float-text.ts';
import { SqlState } from '../sql-state.ts';
import type { TextSettings } from '../types/codec.ts';
import { daysInMonth, JULIAN_EPOCH, toDays } from './calendar.ts';
import { DAY, dayOf, HOUR, SECOND, timeOf, timeOfDay } from './timestamp.ts';
import { MONTHS, type Token, tokenize, WEEKDAYS } from './tokens.ts';
import { findZone, fixedZone, offsetAt, sessionZone, toLocal, UTC, unknownZone, type Zone } from './zone.ts';
import { abbreviationOffset } from './zone-abbreviations.ts';

/** What a text gave. `days` is infinite for the infinities. */
export interface DatetimeFields {
  readonly days?: number;
  readonly micros?: number;
  readonly zone?: Zone;
}

interface Found {
  year?: number;
  month?: number;
  day?: number;
  dayOfYear?: number;
  /** A whole date given at once, as `today` or a Julian day is. */
  days?: number;
  micros?: number;
  zone?: Zone;
  era?: string;
  meridiem?: string;
  weekday?: string;
}

const RELATIVE_DAYS = new Map(Object.entries({ yesterday: -1, today: 0, tomorrow: 1 }));
const CONSTANT_DAYS = new Map(Object.entries({ epoch: 0, infinity: Infinity, '-infinity': -Infinity }));
const MAX_OFFSET_HOURS = 15;

export function invalidDatetime(typeName: string, text: string): SqlError {
  return new SqlError(SqlState.InvalidDatetimeFormat, `invalid input syntax for type ${typeName}: "${text}"`);
}

export function fieldOutOfRange(text: string, hint?: string): SqlError {
  return new SqlError(SqlState.DatetimeFieldOverflow, `date/time field value out of range: "${text}"`, { hint });
}

export function offsetOutOfRange(text: string): SqlError {
  return new SqlError(SqlState.InvalidTimeZoneDisplacementValue, `time zone displacement out of range: "${text}"`);
}

/** Seconds written as `.25`, in microseconds. */
export function fractionMicros(fraction = ''): number {
  return roundHalfEven(Number(`0${fraction}`) * SECOND);
}

export class FieldReader {
  readonly #text: string;
  readonly #typeName: string;
  readonly #settings: TextSettings;
  readonly #found: Found = {};
  #monthIsNamed = false;
  #yearIsShort = false;
  /** Set by a `T` or a `J`, which says what the next token is. */
  #expected: 'time' | 'julian' | null = null;

  constructor(text: string, typeName: string, settings: TextSettings) {
    this.#text = text;
    this.#typeName = typeName;
    this.#settings = settings;
  }

  read(): DatetimeFields {
    const tokens = tokenize(this.#text) ?? this.#invalid();
    const dateMayLead = tokens.length > 1 && (tokens[1].kind === 'clock' || tokens.at(-1)?.kind === 'compound');
    for (const [index, token] of tokens.entries()) this.#token(token, index === 0 && dateMayLead);
    if (this.#expected !== null) this.#invalid();
    return { days: this.#days(), micros: this.#micros(), zone: this.#found.zone };
  }

  get #wantsTime(): boolean {
    return this.#typeName === 'time';
  }

  get #hasDate(): boolean {
    const { year, month, day, dayOfYear, days } = this.#found;
    return (days ?? dayOfYear) !== undefined || (year !== undefined && month !== undefined && day !== undefined);
  }

  #invalid(): never {
    throw invalidDatetime(this.#typeName, this.#text);
  }

  #outOfRange(hint?: string): never {
    throw fieldOutOfRange(this.#text, hint);
  }

  #set<Field extends keyof Found>(field: Field, value: Found[Field]): void {
    if (this.#found[field] !== undefined) this.#invalid();
    this.#found[field] = value;
  }

  #token({ kind, text }: Token, leads: boolean): void {
    const expected = this.#expected;
    this.#expected = null;
    if (expected === 'julian') this.#julian(text);
    else if (kind === 'clock') this.#clock(text);
    else if (expected === 'time') this.#packedTime(text);
    else if (kind === 'signed') this.#offset(text);
    else if (kind === 'word') this.#word(text);
    else if (kind === 'number') this.#number(text);
    else if (this.#wantsTime ? leads : this.#found.day === undefined && !this.#hasDate) this.#date(text);
    else if (/^\d/.test(text)) this.#packedTime(text);
    else this.#zoneName(text);
  }

  #zoneName(name: string): void {
    const zone = findZone(name);
    if (zone === undefined) throw unknownZone(name);
    // Without a date, a place does not say which offset is meant.
    if (this.#wantsTime && !this.#hasDate && name.includes('/')) this.#invalid();
    this.#set('zone', zone);
  }

  #clock(text: string): void {
    const [, first, second, third, fraction] = /^(\d+):(\d*)(?::(\d*))?(\.\d*)?$/.exec(text) ?? this.#invalid();
    const parts = third === undefined && fraction !== undefined ? [0, first, second] : [first, second, third ?? 0];
    this.#time(parts.map(Number), fraction);
  }

  #time([hour, minute, second]: readonly number[], fraction: string | undefined): void {
    this.#set('micros', timeOfDay(hour, minute, second * SECOND + fractionMicros(fraction)) ?? this.#outOfRange());
  }

  /** `hhmmss` or `hhmm`. A negative offset is in the same token. */
  #packedTime(text: string): void {
    const [, hour, minute, second = '0', fraction, offset] =
      /^(\d\d)(\d\d)(\d\d)?(\.\d*)?(-.*)?$/.exec(text) ?? this.#invalid();
    if (offset !== undefined) this.#offset(offset);
    this.#time([hour, minute, second].map(Number), fraction);
  }

  #offset(text: string): void {
    const match = /^([+-])(?:(\d+)(\d\d)|(\d+)(?::(\d*)(?::(\d*))?)?)$/.exec(text) ?? this.#invalid();
    const [hours, minutes, seconds] = [match[2] ?? match[4], match[3] ?? match[5] ?? 0, match[6] ?? 0].map(Number);
    if (hours > MAX_OFFSET_HOURS || minutes > 59 || seconds > 59) throw offsetOutOfRange(this.#text);
    const size = hours * 3600 + minutes * 60 + seconds;
    this.#set('zone', fixedZone(match[1] === '-' ? -size : size));
  }

  #julian(text: string): void {
    const [, day, fraction, offset] = /^(\d+)(\.\d*)?(-.*)?$/.exec(text) ?? this.#invalid();
    this.#set('days', this.#integer(day) - JULIAN_EPOCH);
    if (fraction !== undefined) this.#set('micros', Math.trunc(Number(`0${fraction}`) * DAY));
    if (offset !== undefined) this.#offset(offset);
  }

  #word(word: string): void {
    const offset = abbreviationOffset(word);
    if (offset !== undefined) this.#set('zone', fixedZone(offset));
    else if (MONTHS.has(word) && !this.#wantsTime) this.#monthName(word);
    else if (WEEKDAYS.has(word) && !this.#wantsTime) this.#set('weekday', word);
    else if (word === 'am' || word === 'pm') this.#set('meridiem', word);
    else if (word === 'ad' || word === 'bc') this.#set('era', word);
    else if (word === 't' && (this.#hasDate || this.#wantsTime)) this.#expected = 'time';
    else if (word === 'j' || word === 'jd' || word === 'julian') this.#expected = 'julian';
    else if (word !== 'at' && word !== 'on') this.#special(word);
  }

  #special(word: string): void {
    const { transactionTime } = this.#settings;
    const zone = sessionZone(this.#settings);
    const now = toLocal(transactionTime, zone);
    const relative = RELATIVE_DAYS.get(word);
    const constant = CONSTANT_DAYS.get(word);
    if (relative !== undefined) this.#set('days', dayOf(now) + relative);
    else if (word === 'now') this.#setAll(dayOf(now), timeOf(now), fixedZone(offsetAt(transactionTime, zone)));
    else if (constant !== undefined && !this.#wantsTime) this.#setAll(constant, 0, UTC);
    else if (word === 'allballs') this.#setAll(undefined, 0, UTC);
    else this.#set('zone', findZone(word) ?? this.#invalid());
  }

  #setAll(days: number | undefined, micros: number, zone: Zone): void {
    if (days !== undefined) this.#set('days', days);
    this.#set('micros', micros);
    this.#set('zone', zone);
  }

  #monthName(word: string): void {
    const found = this.#found;
    // In "9 April", the number was taken for the month.
    if (found.month !== undefined && found.month >= 1 && found.month <= 31 && !this.#monthIsNamed) {
      this.#set('day', found.month);
      found.month = undefined;
    }
    this.#set('month', MONTHS.get(word));
    this.#monthIsNamed = true;
  }

  #date(text: string): void {
    const parts = text.match(/\d+|[a-z]+/g) ?? [];
    const { micros, weekday, meridiem, era } = this.#found;
    if ((micros ?? weekday ?? meridiem ?? era) !== undefined) this.#invalid();
    for (const part of parts.filter((part) => part >= 'a')) {
      this.#set('month', MONTHS.get(part) ?? this.#invalid());
      this.#monthIsNamed = true;
    }
    for (const part of parts.filter((part) => part < 'a')) {
      if (this.#hasDate) this.#invalid();
      this.#datePart(part);
    }
    if (!this.#hasDate) this.#invalid();
  }

  #number(text: string): void {
    const { year, month, day, micros } = this.#found;
    const hasNoDate = (year ?? month ?? day) === undefined;
    if (this.#wantsTime || this.#hasDate) this.#packedTime(text);
    else if (text.includes('.')) this.#date(hasNoDate ? text : this.#invalid());
    else if (text.length >= 6 && (hasNoDate || micros === undefined)) {
      this.#year(text.slice(0, -4));
      this.#set('month', Number(text.slice(-4, -2)));
      this.#set('day', Number(text.slice(-2)));
    } else this.#datePart(text);
  }

  /** Which field a number is depends on its length and on those found so far. */
  #datePart(digits: string): void {
    const { year, month, day } = this.#found;
    const value = this.#integer(digits);
    const long = digits.length > 2;
    if (year !== undefined) {
      if (month !== undefined) this.#set('day', value);
      else this.#set(digits.length === 3 && value >= 1 && value <= 366 ? 'dayOfYear' : 'month', value);
    } else if (month === undefined) {
      if (long) this.#year(digits);
      else this.#set('month', value);
    } else if (day !== undefined || (long && this.#monthIsNamed)) this.#year(digits);
    else this.#set('day', value);
  }

  #year(digits: string): void {
    this.#set('year', this.#integer(digits));
    this.#yearIsShort = digits.length <= 2;
  }

  #integer(digits: string): number {
    return Number(digits) <= 0x7fff_ffff ? Number(digits) : this.#outOfRange();
  }

  #fullYear(year: number): number {
    if (this.#yearIsShort && this.#found.era !== 'bc') return year + (year < 70 ? 2000 : 1900);
    if (year === 0) this.#outOfRange();
    return this.#found.era === 'bc' ? 1 - year : year;
  }

  #days(): number | undefined {
    const { year: written, month, day, dayOfYear, days } = this.#found;
    if ((written ?? month ?? day) === undefined) return days;
    if (days !== undefined) this.#invalid();
    const year = written === undefined ? undefined : this.#fullYear(written);
    if ((month !== undefined && (month < 1 || month > 12)) || (day !== undefined && (day < 1 || day > 31))) {
      this.#outOfRange('Perhaps you need a different "datestyle" setting.');
    }
    if (year !== undefined && dayOfYear !== undefined) return toDays(year, 1, dayOfYear);
    if (year === undefined || month === undefined || day === undefined) this.#invalid();
    return day <= daysInMonth(year, month) ? toDays(year, month, day) : this.#outOfRange();
  }

  #micros(): number | undefined {
    const { micros, meridiem } = this.#found;
    if (micros === undefined || meridiem === undefined) return micros;
    if (micros >= 13 * HOUR) this.#outOfRange();
    return (micros % (12 * HOUR)) + (meridiem === 'pm' ? 12 * HOUR : 0);
  }
}
