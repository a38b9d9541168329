/** Date patterns such as `yyyy-MM-dd HH:mm:ss`, in which a run of one letter is a field. */
import {
  type CivilDate,
  dayOfYear,
  isoWeek,
  isoYear,
  isValidDate,
  MONTH_NAMES,
  toCivil,
  toDays,
  WEEKDAY_NAMES,
  weekday,
} from '../../../core/datetime/calendar.ts';
import { atTime, type Clock, dayOf, HOUR, MINUTE, SECOND, timeOf, toClock } from '../../../core/datetime/timestamp.ts';
import { formatOffset } from '../../../core/datetime/zone.ts';
import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { Exact } from '../../../core/values.ts';
import { checkTextLength, invalidParameter } from '../errors.ts';
import { ordinalSuffix } from '../formatting/template.ts';

/** A reading of the clock, and how many seconds that clock is ahead of UTC. */
export interface Moment extends Clock, CivilDate {
  readonly days: number;
  readonly offset: number;
}

export function momentOf(local: Exact, offset: number): Moment {
  const days = dayOf(local);
  const { year, month, day } = toCivil(days);
  const { hour, minute, second, micro } = toClock(timeOf(local));
  return { year, month, day, hour, minute, second, micro, days, offset };
}

type Piece = string | { readonly letter: string; readonly width: number };

const MAX_PATTERN_LENGTH = 1000;

/** Brackets mark a part as optional, which means nothing to a writer. */
function piecesOf(pattern: string): Piece[] {
  if (pattern.length > MAX_PATTERN_LENGTH)
    throw invalidParameter(`date pattern is longer than ${MAX_PATTERN_LENGTH} characters`);
  return Array.from(pattern.matchAll(/([A-Za-z])\1*|'((?:[^']|'')*)'|[^A-Za-z]/gs), ([text, letter, quoted]) => {
    if (letter !== undefined) return { letter, width: text.length };
    if (text === "'") throw invalidParameter('unterminated quote in date pattern');
    if (quoted !== undefined) return quoted === '' ? "'" : quoted.replaceAll("''", "'");
    return text === '[' || text === ']' ? { letter: text, width: 1 } : text;
  });
}

function unknownLetter(letter: string, use: string): SqlError {
  return invalidParameter(
    `"${letter}" is not a field of a date pattern for ${use}`,
    'Put plain text in single quotes.',
  );
}

function padded(value: number, width: number): string {
  return (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, '0');
}

function named(name: string, width: number): string {
  return width < 4 ? name.slice(0, 3) : name;
}

type Write = (moment: Moment, width: number) => string;

function numeric(read: (moment: Moment) => number): Write {
  return (moment, width) => padded(read(moment), width);
}

const writeMonth: Write = ({ month }, width) =>
  width < 3 ? padded(month, width) : named(MONTH_NAMES[month - 1], width);

const writeQuarter: Write = ({ month }, width) => {
  const quarter = String(Math.ceil(month / 3));
  if (width < 3) return quarter.padStart(width, '0');
  return width === 3 ? `Q${quarter}` : `${quarter}${ordinalSuffix(quarter).toLowerCase()} quarter`;
};

function writeOffset(offset: number, width: number): string {
  return width < 3 ? formatOffset(offset, width).replaceAll(':', '') : formatOffset(offset, 2);
}

const WRITERS = new Map(
  Object.entries<Write>({
    G: ({ year }, width) => (width < 4 ? ['BC', 'AD'] : ['Before Christ', 'Anno Domini'])[Number(year > 0)],
    y: ({ year }, width) => padded(width === 2 ? year % 100 : year, width),
    Q: writeQuarter,
    q: writeQuarter,
    M: writeMonth,
    L: writeMonth,
    d: numeric(({ day }) => day),
    D: numeric(({ days }) => dayOfYear(days)),
    E: ({ days }, width) => named(WEEKDAY_NAMES[weekday(days)], width),
    F: numeric(({ day }) => ((day - 1) % 7) + 1),
    a: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
    H: numeric(({ hour }) => hour),
    k: numeric(({ hour }) => hour || 24),
    h: numeric(({ hour }) => hour % 12 || 12),
    K: numeric(({ hour }) => hour % 12),
    m: numeric(({ minute }) => minute),
    s: numeric(({ second }) => second),
    S: ({ micro }, width) => padded(micro, 6).padEnd(width, '0').slice(0, width),
    X: ({ offset }, width) => (offset === 0 ? 'Z' : writeOffset(offset, width)),
    x: ({ offset }, width) => writeOffset(offset, width),
    Z: ({ offset }) => writeOffset(offset, 2),
    '[': () => '',
    ']': () => '',
  }),
);

export function patternWriter(pattern: string): (moment: Moment) => string {
  const writers = piecesOf(pattern).map((piece): ((moment: Moment) => string) => {
    if (typeof piece === 'string') return () => piece;
    const write = WRITERS.get(piece.letter);
    if (!write) throw unknownLetter(piece.letter, 'writing');
    return (moment) => write(moment, piece.width);
  });
  return (moment) => writers.reduce((text, write) => text + write(moment), '');
}

/** Every field has a bounded length, so that matching cannot take long. */
function fieldSource(letter: string, width: number): string {
  if (letter === 'y') return width === 1 ? '\\d{1,4}' : `\\d{${width === 2 ? 2 : 4}}`;
  if (letter === 'E' || (letter === 'M' && width > 2)) {
    return (letter === 'E' ? WEEKDAY_NAMES : MONTH_NAMES).map((name) => named(name, width)).join('|');
  }
  if ('MdHhms'.includes(letter)) return width === 1 ? '\\d\\d?' : '\\d\\d';
  if (letter === 'D') return `\\d{${Math.min(width, 3)},3}`;
  if (letter === 'S') return `\\d{1,${width}}`;
  if (letter === 'a') return 'AM|PM';
  if ('XxZ'.includes(letter)) return 'Z|[-+](?:0\\d|1[0-8])(?::?[0-5]\\d)?';
  throw unknownLetter(letter, 'reading');
}

/** A reading of the clock, and its offset in seconds if the text had one. */
export interface ReadTime {
  readonly local: Exact;
  readonly offset: number | undefined;
}

export function patternReader(pattern: string): (text: string) => ReadTime {
  const letters: string[] = [];
  const sources = piecesOf(pattern).map((piece) => {
    if (typeof piece === 'string') return piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    if (letters.includes(piece.letter)) throw invalidParameter(`date pattern has the field "${piece.letter}" twice`);
    letters.push(piece.letter);
    return `(${fieldSource(piece.letter, piece.width)})`;
  });
  const regex = new RegExp(`^${sources.join('')}$`, 'i');
  return (text) => {
    const match = regex.exec(text);
    const time =
      match && assemble((letter) => (letters.includes(letter) ? match[letters.indexOf(letter) + 1] : undefined));
    if (time) return time;
    throw new SqlError(SqlState.InvalidDatetimeFormat, `"${text}" does not fit the date pattern "${pattern}"`);
  };
}

type Fields = (letter: string) => string | undefined;

/** Null for a date or a time that does not exist. */
function assemble(field: Fields): ReadTime | null {
  const [hour24, hour12, minute, second] = [...'Hhms'].map((letter) => Number(field(letter) ?? 0));
  const days = daysOf(field);
  if (days === null || hour24 > 23 || hour12 > 12 || minute > 59 || second > 59) return null;
  const hour = field('H') ? hour24 : (hour12 % 12) + (field('a')?.toUpperCase() === 'PM' ? 12 : 0);
  const micro = Number((field('S') ?? '').padEnd(6, '0').slice(0, 6));
  const zone = field('X') ?? field('x') ?? field('Z');
  const hhmm = Number(zone?.replace(/z/i, '').replace(':', '').padEnd(5, '0'));
  return {
    local: atTime(days, hour * HOUR + minute * MINUTE + second * SECOND + micro),
    offset: zone === undefined ? undefined : Math.trunc(hhmm / 100) * 3600 + (hhmm % 100) * 60,
  };
}

function daysOf(field: Fields): number | null {
  const [writtenYear = '1970', writtenMonth = '1', day = '1', ordinal] = [...'yMdD'].map(field);
  const year = Number(writtenYear) + (writtenYear.length === 2 ? 2000 : 0);
  const month =
    MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(writtenMonth.toLowerCase())) + 1 ||
    Number(writtenMonth);
  if (!isValidDate(year, month, Number(day))) return null;
  const days = ordinal === undefined ? toDays(year, month, Number(day)) : toDays(year, 1, 1) + Number(ordinal) - 1;
  return toCivil(days).year === year ? days : null;
}

const MYSQL_FIELDS = new Map(
  Object.entries({
    Y: 'yyyy',
    y: 'yy',
    m: 'MM',
    c: 'M',
    b: 'MMM',
    M: 'MMMM',
    d: 'dd',
    e: 'd',
    j: 'DDD',
    a: 'EEE',
    W: 'EEEE',
    H: 'HH',
    k: 'H',
    h: 'hh',
    I: 'hh',
    l: 'h',
    i: 'mm',
    s: 'ss',
    S: 'ss',
    f: 'SSSSSS',
    p: 'a',
    T: 'HH:mm:ss',
    r: 'hh:mm:ss a',
  }).map(([letter, pattern]): [string, (moment: Moment) => string] => [letter, patternWriter(pattern)]),
)
  .set('D', ({ day }) => day + ordinalSuffix(String(day)).toLowerCase())
  .set('w', ({ days }) => String(weekday(days)))
  .set('v', ({ days }) => padded(isoWeek(days), 2))
  .set('x', ({ days }) => padded(isoYear(days), 4));

export function writeMysqlPattern(moment: Moment, pattern: string): string {
  checkTextLength(pattern.length * 6);
  return pattern.replace(/%(.)/gs, (written, letter: string) => {
    if ('UuVX'.includes(letter)) throw notSupported(`the week number ${written}`, { hint: 'Use %v and %x.' });
    return MYSQL_FIELDS.get(letter)?.(moment) ?? letter;
  });
}
