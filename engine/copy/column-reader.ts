import { isValidDate, toDays } from '../../core/datetime/calendar.ts';
import type { Codec, TextSettings } from '../../core/types/codec.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { fixedScale, type SqlType } from '../../core/types/sql-type.ts';
import { VectorBuilder } from '../../core/vectors/builder.ts';
import { PERIOD } from './format.ts';

const ZERO = 0x30;
const MINUS = 0x2d;
const COLON = 0x3a;
const SPACE = 0x20;
const PLUS = 0x2b;
const LETTER_T = 0x54;
const LETTER_Z = 0x5a;

/** Every integer of this many digits is exact in a double. */
const SAFE_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: SAFE_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const INTEGER_LIMITS = new Map([
  ['int2', 2 ** 15],
  ['int4', 2 ** 31],
  ['int8', Number.MAX_SAFE_INTEGER],
]);
const LONGEST_PADDED = 256;
const MOST_COMPARED_LABELS = 16;
const DATE_LENGTH = 'YYYY-MM-DD'.length;
const TIMESTAMP_LENGTH = 'YYYY-MM-DD HH:MM:SS'.length;

/**
 * Reads the fields of one column. The usual spellings of the commonest types go from bytes to the vector with no
 * string in between. All else, every error included, is left to the type's codec.
 */
export class ColumnReader {
  readonly builder: VectorBuilder;
  readonly #kind: SqlType['kind'];
  readonly #codec: Codec;
  readonly #settings: TextSettings;
  readonly #scale: number;
  /** A number, once scaled, must be smaller than this, and a text no longer. */
  readonly #limit: number;
  readonly #padded: Buffer | null;
  readonly #labels: readonly { readonly id: number; readonly bytes: Buffer }[];

  constructor(type: SqlType, settings: TextSettings, capacity: number) {
    this.builder = new VectorBuilder(type, capacity);
    this.#kind = type.kind;
    this.#codec = codecOf(type);
    this.#settings = settings;
    this.#scale = fixedScale(type) ?? 0;
    this.#limit = limitOf(type);
    this.#padded = type.kind === 'bpchar' && this.#limit <= LONGEST_PADDED ? Buffer.alloc(this.#limit) : null;
    const labels = type.kind === 'enum' ? type.labels.slice(0, MOST_COMPARED_LABELS) : [];
    this.#labels = labels.map(({ id, label }) => ({ id, bytes: Buffer.from(label) }));
  }

  /** The bytes are valid UTF-8. */
  read(bytes: Buffer, start: number, end: number): void {
    if (this.#readDirectly(bytes, start, end)) return;
    this.builder.append(this.#codec.parse(bytes.toString('utf8', start, end), this.#settings));
  }

  #readDirectly(bytes: Buffer, start: number, end: number): boolean {
    switch (this.#kind) {
      case 'int2':
      case 'int4':
      case 'int8':
      case 'numeric':
        return this.#number(scaledAt(bytes, start, end, this.#scale));
      case 'float8':
        return this.#number(floatAt(bytes, start, end));
      case 'date':
        return end - start === DATE_LENGTH && this.#number(dateAt(bytes, start));
      case 'timestamp':
        return this.#number(timestampAt(bytes, start, bytes[end - 1] === LETTER_Z ? end - 1 : end));
      case 'timestamptz':
        return this.#number(timestampAt(bytes, start, utcMarkIn(bytes, end)));
      case 'enum':
        return this.#label(bytes, start, end);
      case 'text':
      case 'varchar':
        if (end - start > this.#limit) return false;
        this.builder.appendBytes(bytes, start, end);
        return true;
      case 'bpchar':
        return this.#paddedText(bytes, start, end);
      default:
        return false;
    }
  }

  /** NaN stands for a spelling that is not one of the usual. */
  #number(value: number): boolean {
    if (!(Math.abs(value) < this.#limit)) return false;
    this.builder.appendNumber(value);
    return true;
  }

  #label(bytes: Buffer, start: number, end: number): boolean {
    for (const label of this.#labels) {
      if (label.bytes.length !== end - start) continue;
      let at = start;
      while (at < end && bytes[at] === label.bytes[at - start]) at++;
      if (at === end) return this.#number(label.id);
    }
    return false;
  }

  #paddedText(bytes: Buffer, start: number, end: number): boolean {
    const padded = this.#padded;
    if (padded === null || end - start > padded.length) return false;
    let written = 0;
    for (let at = start; at < end; at++) {
      if (bytes[at] > 0x7f) return false;
      padded[written++] = bytes[at];
    }
    while (written < padded.length) padded[written++] = SPACE;
    this.builder.appendBytes(padded, 0, written);
    return true;
  }
}

function limitOf(type: SqlType): number {
  if (type.kind === 'int2' && type.tiny) return 2 ** 7;
  switch (type.kind) {
    case 'numeric':
      return fixedScale(type) === undefined ? 0 : POWERS_OF_TEN[Math.min(type.precision ?? SAFE_DIGITS, SAFE_DIGITS)];
    case 'varchar':
    case 'bpchar':
      return type.length ?? Infinity;
    case 'timestamp':
    case 'timestamptz':
      return (type.precision ?? 6) === 6 ? Number.MAX_SAFE_INTEGER : 0;
    default:
      return INTEGER_LIMITS.get(type.kind) ?? Infinity;
  }
}

/** At least one digit and nothing else, or NaN. */
function digitsAt(bytes: Buffer, start: number, end: number): number {
  let value = start < end ? 0 : Number.NaN;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

function periodIn(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] !== PERIOD) at++;
  return at;
}

/** `-12.5` times ten to the `scale`, if that takes no rounding. A result past the safe integers may be inexact. */
function scaledAt(bytes: Buffer, start: number, end: number, scale: number): number {
  const negative = bytes[start] === MINUS;
  const period = scale === 0 ? end : periodIn(bytes, start, end);
  const places = end - period - 1;
  if (places > scale || scale > SAFE_DIGITS) return Number.NaN;
  const whole = digitsAt(bytes, negative ? start + 1 : start, period) * POWERS_OF_TEN[scale];
  const value = period === end ? whole : whole + digitsAt(bytes, period + 1, end) * POWERS_OF_TEN[scale - places];
  return negative ? 0 - value : value;
}

/** Dividing one exact double by another rounds correctly. */
function floatAt(bytes: Buffer, start: number, end: number): number {
  if (end - start > SAFE_DIGITS) return Number.NaN;
  const places = Math.max(end - periodIn(bytes, start, end) - 1, 0);
  const value = scaledAt(bytes, start, end, places) / POWERS_OF_TEN[places];
  return value === 0 && bytes[start] === MINUS ? -0 : value;
}

function dateAt(bytes: Buffer, start: number): number {
  if (bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return Number.NaN;
  const year = digitsAt(bytes, start, start + 4);
  const month = digitsAt(bytes, start + 5, start + 7);
  const day = digitsAt(bytes, start + 8, start + 10);
  return year > 0 && isValidDate(year, month, day) ? toDays(year, month, day) : Number.NaN;
}

/** Where a final `Z` or `+00` starts, or 0. */
function utcMarkIn(bytes: Buffer, end: number): number {
  if (bytes[end - 1] === LETTER_Z) return end - 1;
  return bytes[end - 3] === PLUS && bytes[end - 2] === ZERO && bytes[end - 1] === ZERO ? end - 3 : 0;
}

function timestampAt(bytes: Buffer, start: number, end: number): number {
  const secondsEnd = start + TIMESTAMP_LENGTH;
  if (
    end < secondsEnd ||
    (bytes[start + 10] !== SPACE && bytes[start + 10] !== LETTER_T) ||
    bytes[start + 13] !== COLON ||
    bytes[start + 16] !== COLON
  ) {
    return Number.NaN;
  }
  const hour = digitsAt(bytes, start + 11, start + 13);
  const minute = digitsAt(bytes, start + 14, start + 16);
  const micros = scaledAt(bytes, start + 17, end, 6);
  const isPlain = bytes[start + 17] !== MINUS && (end === secondsEnd || bytes[secondsEnd] === PERIOD);
  if (!(isPlain && hour < 24 && minute < 60 && micros < 60e6)) return Number.NaN;
  const minuteStart = ((dateAt(bytes, start) * 24 + hour) * 60 + minute) * 60e6;
  return Number.isSafeInteger(minuteStart) ? minuteStart + micros : Number.NaN;
}
