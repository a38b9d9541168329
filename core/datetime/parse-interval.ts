/** Reads an interval in PostgreSQL's own form, the SQL standard's or ISO 8601's. */
import { SqlError } from '../errors.ts';
import { addExact, multiplyExact, negateExact, parseExact } from '../numeric/exact.ts';
import { roundHalfEven } from '../numeric/float-text.ts';
import { SqlState } from '../sql-state.ts';
import type { IntervalFields } from '../types/sql-type.ts';
import type { Exact, Interval } from '../values.ts';
import { fractionMicros, invalidDatetime } from './field-reader.ts';
import { DAYS_PER_MONTH, fitsInterval, makeInterval, negateInterval } from './interval.ts';
import { DAY, HOUR, MINUTE, SECOND } from './timestamp.ts';
import { type Token, tokenize } from './tokens.ts';
import { type Unit, unitNamed } from './units.ts';

type WrittenUnit = Exclude<Unit, 'quarter'>;

const SIZES: Readonly<Record<WrittenUnit, readonly ['micros' | 'days' | 'months' | 'years', number]>> = {
  microsecond: ['micros', 1],
  millisecond: ['micros', 1000],
  second: ['micros', SECOND],
  minute: ['micros', MINUTE],
  hour: ['micros', HOUR],
  day: ['days', 1],
  week: ['days', 7],
  month: ['months', 1],
  year: ['years', 1],
  decade: ['years', 10],
  century: ['years', 100],
  millennium: ['years', 1000],
};

const SECOND_UNITS = ['second', 'millisecond', 'microsecond'] as const;

/** The running total of an interval's parts. */
class Total {
  readonly #text: string;
  readonly #seen = new Set<Unit>();
  #years = 0;
  #months = 0;
  #days = 0;
  #micros: Exact = 0;

  constructor(text: string) {
    this.#text = text;
  }

  invalid(): never {
    throw invalidDatetime('interval', this.#text);
  }

  outOfRange(): never {
    throw new SqlError(SqlState.IntervalFieldOverflow, `interval field value out of range: "${this.#text}"`);
  }

  /** Each unit may be given once. */
  claim(...units: readonly Unit[]): void {
    if (units.some((unit) => this.#seen.has(unit))) this.invalid();
    for (const unit of units) this.#seen.add(unit);
  }

  /** A fraction spills into the smaller fields, though that of a year goes no further than months. */
  add(unit: WrittenUnit, whole: Exact, fraction = 0): void {
    const [field, size] = SIZES[unit];
    if (field === 'micros') {
      this.#micros = addExact(this.#micros, multiplyExact(whole, size));
      this.#addMicros(fraction * size);
    } else if (field === 'years') {
      this.#years += Number(whole) * size;
      this.#months += roundHalfEven(fraction * size * 12);
    } else {
      const days = fraction * (field === 'months' ? DAYS_PER_MONTH : size);
      if (field === 'months') this.#months += Number(whole);
      this.#days += Math.trunc(days) + (field === 'days' ? Number(whole) * size : 0);
      this.#addMicros((days % 1) * DAY);
    }
    if (!fitsInterval(this.#months, this.#days, this.#micros) || !fitsInterval(this.#years, 0, 0)) this.outOfRange();
  }

  /** A half is dropped. */
  #addMicros(micros: number): void {
    this.#micros = addExact(this.#micros, Math.sign(micros) * Math.ceil(Math.abs(micros) - 0.5));
  }

  finish(): Interval {
    return makeInterval(this.#years * 12 + this.#months, this.#days, this.#micros);
  }
}

export function parseInterval(text: string, fields?: IntervalFields): Interval {
  const total = new Total(text);
  if (text.startsWith('P')) return readIso(text, total);
  return readTokens(tokenize(text) ?? total.invalid(), fields, total);
}

function writtenUnit(word: string, total: Total): WrittenUnit {
  const unit = unitNamed(word);
  return unit === undefined || unit === 'quarter' ? total.invalid() : unit;
}

/** From the right, so that a unit is known before its number. A bare number before hours counts days. */
function readTokens(tokens: readonly Token[], fields: IntervalFields | undefined, total: Total): Interval {
  if (tokens.every(({ kind }) => kind === 'word')) total.invalid();
  let unit: WrittenUnit | null = writtenUnit(fields?.split(' ').at(-1) ?? 'second', total);
  let ago = false;
  for (const { kind, text } of tokens.toReversed()) {
    if (kind === 'word') {
      ago ||= text === 'ago';
      unit = text === 'ago' ? null : writtenUnit(text, total);
    } else if (text.includes(':')) {
      readClock(text, fields === 'minute to second', total);
      unit = 'day';
    } else if (/^[+-]?\d+-/.test(text)) {
      readYearsAndMonths(text, total);
      unit = 'month';
    } else {
      readQuantity(text, unit ?? total.invalid(), total);
      if (unit === 'hour') unit = 'day';
    }
  }
  return ago ? negateInterval(total.finish()) : total.finish();
}

function readQuantity(text: string, unit: WrittenUnit, total: Total): void {
  const [, sign, whole, fraction = ''] = /^([+-]?)(\d*)(\.\d*)?$/.exec(text) ?? total.invalid();
  const part = Number(`${sign}0${fraction}`);
  total.add(unit, parseExact(`${sign}0${whole}`), part);
  total.claim(...(unit === 'second' && part !== 0 ? SECOND_UNITS : [unit]));
}

function readYearsAndMonths(text: string, total: Total): void {
  const [, sign, years, months] = /^([+-]?)(\d+)-(\d*)$/.exec(text) ?? total.invalid();
  if (Number(months) > 11) total.outOfRange();
  total.add('month', (sign === '-' ? -1 : 1) * (Number(years) * 12 + Number(months)));
  total.claim('month');
}

/** Two numbers are hours and minutes, unless a fraction or the type's fields say that they end in seconds. */
function readClock(text: string, endsInSeconds: boolean, total: Total): void {
  const [, sign, first, second, third, fraction] =
    /^([+-]?)(\d+):(\d*)(?::(\d*))?(\.\d*)?$/.exec(text) ?? total.invalid();
  const short = third === undefined && (endsInSeconds || fraction !== undefined);
  const [hours, minutes, seconds] = short ? ['0', first, second] : [first, second, third ?? '0'];
  if (Number(minutes) > 59 || Number(seconds) > 60) total.outOfRange();
  const rest = Number(minutes) * MINUTE + Number(seconds) * SECOND + fractionMicros(fraction);
  const micros = addExact(multiplyExact(parseExact(hours), HOUR), rest);
  total.add('microsecond', sign === '-' ? negateExact(micros) : micros);
  total.claim('hour', 'minute', ...SECOND_UNITS);
}

const ISO_NUMBER = String.raw`-?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const ISO_DESIGNATED = new RegExp(`(${ISO_NUMBER})([A-Z])`, 'gy');
const ISO_MAX_LENGTH = 400;

interface IsoHalf {
  readonly designators: ReadonlyMap<string, WrittenUnit>;
  /** The alternative forms, as `0001-02-03` and `00010203`, and the units of their three numbers. */
  readonly positional: readonly RegExp[];
  readonly units: readonly WrittenUnit[];
}

function separatedBy(separator: string): RegExp {
  return new RegExp(`^(${ISO_NUMBER})(?:${separator}(${ISO_NUMBER})(?:${separator}(${ISO_NUMBER}))?)?$`);
}

const ISO_HALVES: readonly IsoHalf[] = [
  {
    designators: new Map(Object.entries({ Y: 'year', M: 'month', W: 'week', D: 'day' } as const)),
    positional: [/^(\d{4})(\d\d)(\d\d)$/, separatedBy('-')],
    units: ['year', 'month', 'day'],
  },
  {
    designators: new Map(Object.entries({ H: 'hour', M: 'minute', S: 'second' } as const)),
    positional: [/^(\d\d)(\d\d)(\d\d)$/, separatedBy(':')],
    units: ['hour', 'minute', 'second'],
  },
];

function readIso(text: string, total: Total): Interval {
  const halves = text.slice(1).split('T');
  if (text === 'P' || halves.length > 2 || text.length > ISO_MAX_LENGTH) total.invalid();
  for (const [index, half] of halves.entries()) {
    for (const [number, unit] of isoParts(half, ISO_HALVES[index]) ?? total.invalid()) {
      const value = Number(number);
      if (Math.abs(value) > 1e15) total.outOfRange();
      total.add(unit ?? total.invalid(), Math.trunc(value), value % 1);
    }
  }
  return total.finish();
}

function isoParts(text: string, half: IsoHalf): [string, WrittenUnit | undefined][] | undefined {
  const positional = half.positional.map((pattern) => pattern.exec(text)).find((match) => match !== null);
  if (positional !== undefined) return half.units.map((unit, index) => [positional[index + 1] ?? '0', unit]);
  const matches = [...text.matchAll(ISO_DESIGNATED)];
  if (matches.map(([whole]) => whole).join('') !== text) return undefined;
  return matches.map(([, number, letter]) => [number, half.designators.get(letter)]);
}
