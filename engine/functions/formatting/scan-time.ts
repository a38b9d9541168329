/** The first half of `to_timestamp`: finds the value of each field of a template in a text. */
import { MONTH_NAMES, WEEKDAY_NAMES } from '../../../core/datetime/calendar.ts';
import { type ErrorFields, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { isSpace } from '../../../core/types/input.ts';
import { romanNumeral } from './template.ts';
import type { TimeField, TimeKeyword, TimeNode } from './time-template.ts';

type Slot =
  | 'year'
  | 'century'
  | 'month'
  | 'week'
  | 'weekOfMonth'
  | 'day'
  | 'yearDay'
  | 'weekday'
  | 'julian'
  | 'quarter'
  | 'bc'
  | 'hour'
  | 'minute'
  | 'second'
  | 'secondOfDay'
  | 'milli'
  | 'micro'
  | 'pm'
  | 'offsetHour'
  | 'offsetMinute';

export interface ScannedTime {
  readonly values: Partial<Record<Slot, number>>;
  calendar?: 'gregorian' | 'iso';
  twelveHour?: boolean;
  /** How many digits of the year the template has. */
  yearDigits?: number;
  offsetSign?: number;
  /** The places of seconds that `FF1` to `FF6` ask for. */
  precision?: number;
}

type Reading = { readonly slot: Slot; readonly calendar?: ScannedTime['calendar'] } & (
  | { readonly width: number }
  /** The value is the place of the name, counting from `first`. */
  | { readonly names: readonly string[]; readonly first: number }
);

const shortNames = (names: readonly string[]) => names.map((name) => name.slice(0, 3));
const calendar = 'gregorian';

function each(keywords: readonly TimeKeyword[], reading: (keyword: TimeKeyword) => Reading): [TimeKeyword, Reading][] {
  return keywords.map((keyword) => [keyword, reading(keyword)]);
}

const READINGS = new Map<TimeKeyword, Reading>([
  ...each(['AD', 'BC'], () => ({ slot: 'bc', names: ['AD', 'BC'], first: 0 })),
  ...each(['A.D.', 'B.C.'], () => ({ slot: 'bc', names: ['A.D.', 'B.C.'], first: 0 })),
  ...each(['AM', 'PM'], () => ({ slot: 'pm', names: ['AM', 'PM'], first: 0 })),
  ...each(['A.M.', 'P.M.'], () => ({ slot: 'pm', names: ['A.M.', 'P.M.'], first: 0 })),
  ...each(['YYYY', 'YYY', 'YY', 'Y'], ({ length }) => ({ slot: 'year', width: length, calendar })),
  ...each(['IYYY', 'IYY', 'IY', 'I'], ({ length }) => ({ slot: 'year', width: length, calendar: 'iso' })),
  ...each(['HH', 'HH12', 'HH24'], () => ({ slot: 'hour', width: 2 })),
  ...each(['SSSS', 'SSSSS'], ({ length }) => ({ slot: 'secondOfDay', width: length })),
  ...each(['FF1', 'FF2', 'FF3', 'FF4', 'FF5', 'FF6'], (keyword) => ({ slot: 'micro', width: Number(keyword[2]) })),
  ['Y,YYY', { slot: 'year', width: 4, calendar }],
  ['CC', { slot: 'century', width: 2 }],
  ['Q', { slot: 'quarter', width: 1 }],
  ['MONTH', { slot: 'month', names: MONTH_NAMES, first: 1, calendar }],
  ['MON', { slot: 'month', names: shortNames(MONTH_NAMES), first: 1, calendar }],
  ['RM', { slot: 'month', names: MONTH_NAMES.map((_, index) => romanNumeral(index + 1)), first: 1, calendar }],
  ['MM', { slot: 'month', width: 2, calendar }],
  ['WW', { slot: 'week', width: 2, calendar }],
  ['IW', { slot: 'week', width: 2, calendar: 'iso' }],
  ['W', { slot: 'weekOfMonth', width: 1, calendar }],
  ['DD', { slot: 'day', width: 2, calendar }],
  ['DDD', { slot: 'yearDay', width: 3, calendar }],
  ['IDDD', { slot: 'yearDay', width: 3, calendar: 'iso' }],
  ['DAY', { slot: 'weekday', names: WEEKDAY_NAMES, first: 1 }],
  ['DY', { slot: 'weekday', names: shortNames(WEEKDAY_NAMES), first: 1 }],
  ['D', { slot: 'weekday', width: 1, calendar }],
  ['ID', { slot: 'weekday', width: 1, calendar: 'iso' }],
  ['J', { slot: 'julian', width: 1 }],
  ['MI', { slot: 'minute', width: 2 }],
  ['SS', { slot: 'second', width: 2 }],
  ['MS', { slot: 'milli', width: 3 }],
  ['US', { slot: 'micro', width: 6 }],
  ['TZH', { slot: 'offsetHour', width: 2 }],
  ['TZM', { slot: 'offsetMinute', width: 2 }],
]);

export function badFormat(message: string, fields?: ErrorFields): SqlError {
  return new SqlError(SqlState.InvalidDatetimeFormat, message, fields);
}

function isSeparator(character: string | undefined): boolean {
  return character !== undefined && /[\t-\r -/:-@[-`{-~]/.test(character);
}

/** Whether a number here runs straight into the next, so that only its width can end it. */
function runsIntoDigits(field: TimeField, next: TimeNode | undefined): boolean {
  if (field.compact || field.ordinal !== '' || next === undefined) return false;
  return next.kind === 'field'
    ? 'width' in (READINGS.get(next.keyword) ?? {}) && next.keyword !== 'TZH'
    : /\d/.test(next.text);
}

/** A year of fewer than four digits is the nearest such year to 2020. */
function nearestYear(digits: number): number {
  if (digits < 100) return digits + (digits < 70 ? 2000 : 1900);
  return digits < 1000 ? digits + (digits < 520 ? 2000 : 1000) : digits;
}

export class TimeScanner {
  readonly #text: string;
  readonly #found: ScannedTime = { values: {} };
  #position = 0;
  /** After `FX`, white space is no longer skipped. */
  #exact = false;
  /** How many more characters have been skipped than the template has had since the last field. */
  #surplus = 0;

  constructor(text: string) {
    this.#text = text;
  }

  scan(nodes: readonly TimeNode[]): ScannedTime {
    for (const [index, node] of nodes.entries()) {
      if (this.#position >= this.#text.length) break;
      if (node.kind === 'field' && node.keyword === 'FX') this.#exact = true;
      if (node.kind === 'field' || index === 0) this.#skipSpace();
      if (node.kind === 'field') this.#field(node, nodes[index + 1]);
      else this.#literal(node.kind === 'plain' && isSeparator(node.text));
    }
    return this.#found;
  }

  #skipSpace(): void {
    for (; !this.#exact && isSpace(this.#text.charCodeAt(this.#position)); this.#position++) this.#surplus++;
  }

  #skipCharacter(): void {
    this.#position += (this.#text.codePointAt(this.#position) ?? 0) > 0xffff ? 2 : 1;
  }

  #literal(separator: boolean): void {
    if (this.#exact) this.#skipCharacter();
    else if (separator ? !isSeparator(this.#text[this.#position]) : this.#surplus > 0) this.#surplus--;
    else this.#skipCharacter();
  }

  #field(field: TimeField, next: TimeNode | undefined): void {
    const { keyword, written } = field;
    if (keyword === 'FX') return;
    const reading = READINGS.get(keyword);
    if (reading === undefined) {
      throw new SqlError(SqlState.FeatureNotSupported, `formatting field "${written}" is only supported in to_char`);
    }
    this.#note(keyword, reading);
    const value =
      'names' in reading ? this.#name(written, reading.names) + reading.first : this.#number(field, reading, next);
    const earlier = this.#found.values[reading.slot];
    if (earlier && earlier !== value && reading.slot !== 'quarter') {
      throw badFormat(`conflicting values for "${written}" field in formatting string`, {
        detail: 'This value contradicts a previous setting for the same field type.',
      });
    }
    this.#found.values[reading.slot] = value;
    this.#surplus = 0;
    this.#skipSpace();
  }

  /** Records what a keyword says beside its value. */
  #note(keyword: TimeKeyword, { slot, calendar }: Reading): void {
    const found = this.#found;
    found.calendar ??= calendar;
    if (calendar !== undefined && calendar !== found.calendar) {
      throw badFormat('invalid combination of date conventions', {
        hint: 'Do not mix Gregorian and ISO week date conventions in a formatting template.',
      });
    }
    if (slot === 'pm' || keyword === 'HH' || keyword === 'HH12') found.twelveHour = true;
    if (slot === 'year') found.yearDigits = keyword.length;
    if (keyword.startsWith('FF')) found.precision = Number(keyword[2]);
    if (slot === 'offsetMinute') found.offsetSign ??= 1;
    if (slot === 'offsetHour') found.offsetSign = this.#offsetSign();
  }

  /** A minus may already have been skipped as a separator. */
  #offsetSign(): number {
    const next = this.#text[this.#position];
    if (next !== '+' && next !== '-' && next !== ' ')
      return this.#surplus > 0 && this.#text[this.#position - 1] === '-' ? -1 : 1;
    this.#position++;
    return next === '-' ? -1 : 1;
  }

  #name(written: string, names: readonly string[]): number {
    const rest = this.#text.slice(this.#position);
    const [match] = names
      .filter((name) => rest.slice(0, name.length).toLowerCase() === name.toLowerCase())
      .sort((a, b) => b.length - a.length);
    if (match === undefined) {
      throw badFormat(`invalid value "${rest.split(/\s/, 1)[0]}" for "${written}"`, {
        detail: 'The given value did not match any of the allowed values for this field.',
      });
    }
    this.#position += match.length;
    return names.indexOf(match);
  }

  #number(field: TimeField, { slot, width }: Reading & { width: number }, next: TimeNode | undefined): number {
    const start = this.#position;
    const value =
      field.keyword === 'Y,YYY'
        ? this.#yearWithComma()
        : this.#integer(field.written, width, runsIntoDigits(field, next));
    const length = this.#position - start;
    if (field.ordinal !== '') this.#position += 2;
    if (slot === 'milli' || slot === 'micro') return value * 10 ** Math.max((slot === 'milli' ? 3 : 6) - length, 0);
    if (slot === 'year' && width < 4 && length < 4) return nearestYear(value);
    return field.keyword === 'ID' ? (value >= 7 ? 1 : value + 1) : value;
  }

  #yearWithComma(): number {
    const match = /^(\d{1,6}),(\d{1,3})/.exec(this.#text.slice(this.#position));
    if (match === null) throw badFormat('invalid input string for "Y,YYY"');
    this.#position += match[0].length;
    return Number(match[1]) * 1000 + Number(match[2]);
  }

  #integer(written: string, width: number, fixed: boolean): number {
    while (isSpace(this.#text.charCodeAt(this.#position))) this.#position++;
    const field = this.#text.slice(this.#position, this.#position + width);
    const digits = /^[+-]?\d+/.exec(fixed ? field : this.#text.slice(this.#position))?.[0] ?? '';
    const hint = 'If your source string is not fixed-width, try using the "FM" modifier.';
    if (fixed && field.length < width) {
      throw badFormat(`source string too short for "${written}" formatting field`, {
        detail: `Field requires ${width} characters, but only ${field.length} remain.`,
        hint,
      });
    }
    if (digits === '')
      throw badFormat(`invalid value "${field}" for "${written}"`, { detail: 'Value must be an integer.' });
    if (fixed && digits.length < width) {
      throw badFormat(`invalid value "${field}" for "${written}"`, {
        detail: `Field requires ${width} characters, but only ${digits.length} could be parsed.`,
        hint,
      });
    }
    const value = Number(digits);
    if ((value | 0) !== value) {
      throw new SqlError(SqlState.DatetimeFieldOverflow, `value for "${written}" in source string is out of range`);
    }
    this.#position += digits.length;
    return value;
  }
}
