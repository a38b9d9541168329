/** The parts of a PostgreSQL regular expression that stand for one character, in RE2's spelling. */
import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';

export function invalidRegex(reason: string): SqlError {
  return new SqlError(SqlState.InvalidRegularExpression, `invalid regular expression: ${reason}`);
}

export class PatternReader {
  readonly #pattern: string;
  #offset = 0;

  constructor(pattern: string) {
    this.#pattern = pattern;
  }

  get done(): boolean {
    return this.#offset === this.#pattern.length;
  }

  /** Consumes what a sticky expression matches here. */
  take(expected: RegExp): RegExpExecArray | null {
    expected.lastIndex = this.#offset;
    const match = expected.exec(this.#pattern);
    if (match) this.#offset = expected.lastIndex;
    return match;
  }

  next(): string | undefined {
    return this.take(/./suy)?.[0];
  }
}

/** In the locale C.UTF-8 the digits of other scripts count as letters. */
const WORD = '\\p{L}\\p{Nd}\\p{Nl}_';
const SPACE = '\\t-\\r \\x{1680}\\x{2000}-\\x{2006}\\x{2008}-\\x{200a}\\x{2028}\\x{2029}\\x{205f}\\x{3000}';
const GRAPHIC = '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}';

const NAMED_CLASSES = new Map([
  ['alnum', '\\p{L}\\p{Nd}\\p{Nl}'],
  ['alpha', '\\p{L}\\p{Nl}'],
  ['ascii', '\\x00-\\x7f'],
  ['blank', ' \\t'],
  ['cntrl', '\\p{Cc}'],
  ['digit', '0-9'],
  ['graph', GRAPHIC],
  ['lower', '\\p{Ll}'],
  ['print', `${GRAPHIC}\\p{Zs}`],
  ['punct', '\\p{P}\\p{S}'],
  ['space', SPACE],
  ['upper', '\\p{Lu}'],
  ['word', WORD],
  ['xdigit', '0-9A-Fa-f'],
]);

/** Each is written to stand between brackets, where RE2 cannot negate a part. */
const SHORTHANDS = new Map([
  ['d', '0-9'],
  ['D', '\\D'],
  ['s', SPACE],
  [
    'S',
    '\\x00-\\x08\\x0e-\\x1f!-\\x{167f}\\x{1681}-\\x{1fff}\\x{2007}\\x{200b}-\\x{2027}\\x{202a}-\\x{205e}\\x{2060}-\\x{2fff}\\x{3001}-\\x{10ffff}',
  ],
  ['w', WORD],
  [
    'W',
    '\\x00-/:-@\\[-\\^`{-\\xa9\\xab-\\xb4\\xb6-\\xb9\\xbb-\\xbf\\p{M}\\p{No}\\p{S}\\p{Z}\\p{C}\\p{Pd}\\p{Ps}\\p{Pe}\\p{Pi}\\p{Pf}\\p{Po}\\x{203f}\\x{2040}',
  ],
]);

const CONTROLS = new Map(Object.entries({ a: 7, b: 8, B: 0x5c, e: 0x1b, f: 12, n: 10, r: 13, t: 9, v: 11 }));

/** One code point, or a set in the form it takes between brackets. */
type Member = number | string;

function spell(member: Member): string {
  return typeof member === 'string' ? member : `\\x{${member.toString(16)}}`;
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

export function literalAtom(character: string): string {
  return spell(codeOf(character));
}

/** Reads what follows a backslash. */
export function escapeAtom(reader: PatternReader): string {
  const member = readEscape(reader);
  return typeof member === 'string' ? `[${member}]` : spell(member);
}

function readEscape(reader: PatternReader): Member {
  const hexadecimal = reader.take(/u[\da-fA-F]{4}|U[\da-fA-F]{8}|x[\da-fA-F]+/y);
  const code = hexadecimal && Number.parseInt(hexadecimal[0].slice(1), 16);
  if (code !== null && code <= 0x10ffff) return code;
  const octal = reader.take(/0[0-7]{0,2}|[1-3][0-7]{2}/y);
  if (octal) return Number.parseInt(octal[0], 8);
  if (reader.take(/[1-9]/y)) {
    throw notSupported('a back-reference in a regular expression', {
      hint: 'Patterns run in linear time, which rules back-references out. Capture the parts and compare them in SQL.',
    });
  }
  const control = reader.take(/c(.)/suy);
  if (control) return codeOf(control[1]) & 0x1f;

  const character = (code === null && reader.next()) || '';
  const known = SHORTHANDS.get(character) ?? CONTROLS.get(character);
  if (known !== undefined) return known;
  if (/^[\da-zA-Z]?$/.test(character)) throw invalidRegex('invalid escape \\ sequence');
  return codeOf(character);
}

/** Reads what follows an opening bracket. */
export function bracketAtom(reader: PatternReader, negationSkipsNewline: boolean): string {
  let body = '';
  if (reader.take(/\^/y)) body = negationSkipsNewline ? '^\\n' : '^';
  do {
    const first = readMember(reader);
    body += spell(first);
    if (reader.take(/-(?!\])/y)) {
      const last = readMember(reader);
      if (typeof first === 'string' || typeof last === 'string' || first > last || reader.take(/-(?!\])/y)) {
        throw invalidRegex('invalid character range');
      }
      body += `-${spell(last)}`;
    }
  } while (!reader.take(/\]/y));
  return `[${body}]`;
}

function readMember(reader: PatternReader): Member {
  if (reader.take(/\\/y)) return readEscape(reader);
  const single = reader.take(/\[([.=])(.)\1\]/suy);
  if (single) return codeOf(single[2]);
  if (reader.take(/\[[.=]/y)) throw notSupported('a named collating element in a regular expression');
  if (reader.take(/\[:/y)) {
    const members = NAMED_CLASSES.get(reader.take(/(\w*):\]/y)?.[1] ?? '');
    if (members === undefined) throw invalidRegex('invalid character class');
    return members;
  }
  const character = reader.next();
  if (character === undefined) throw invalidRegex('brackets [] not balanced');
  return codeOf(character);
}
