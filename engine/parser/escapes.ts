import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { readUtf8 } from '../../core/types/input.ts';
import { syntaxError } from './errors.ts';

const CONTROL_ESCAPES = new Map([
  ['b', '\b'],
  ['f', '\f'],
  ['n', '\n'],
  ['r', '\r'],
  ['t', '\t'],
]);

const BYTE_ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2}))/g;
/** Byte escapes are taken in runs, as it takes several to spell one character. */
const BACKSLASH_ESCAPE = /((?:\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}))+)|\\(u[\da-fA-F]{4}|U[\da-fA-F]{8})|\\(.)|''/gs;

/** The value of the text between the quotes of `E'...'`, which starts at `position`. */
export function decodeBackslashes(body: string, position: number): string {
  const replace = (_: string, bytes?: string, unicode?: string, other?: string, offset = 0): string => {
    if (bytes !== undefined) return decodeByteEscapes(bytes);
    if (unicode !== undefined) return codePoint(unicode.slice(1), position + offset);
    if (other === 'u' || other === 'U') {
      throw new SqlError(SqlState.InvalidEscapeSequence, 'invalid Unicode escape', {
        position: position + offset,
        hint: 'Unicode escapes must be \\uXXXX or \\UXXXXXXXX.',
      });
    }
    return other === undefined ? "'" : (CONTROL_ESCAPES.get(other) ?? other);
  };
  return checkSurrogates(body.replace(BACKSLASH_ESCAPE, replace), position);
}

const LAKEHOUSE_ESCAPES = new Map(
  Object.entries({ b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a', '%': '\\%', _: '\\_' }),
);

/** As `decodeBackslashes`, by the Lakehouse rules: before a character with no meaning, a backslash is dropped. */
export function decodeLakehouseEscapes(body: string, position: number, quote = "'"): string {
  return body.replace(/\\(.)|''|""/gs, (doubled, escaped: string | undefined, offset: number) => {
    if (escaped === undefined) return doubled[0] === quote ? quote : doubled;
    if (escaped !== '0') return LAKEHOUSE_ESCAPES.get(escaped) ?? escaped;
    throw new SqlError(SqlState.CharacterNotInRepertoire, 'a string cannot hold the character NUL', {
      position: position + offset,
      hint: "Use a binary, such as X'00'.",
    });
  });
}

function decodeByteEscapes(run: string): string {
  const bytes = Array.from(run.matchAll(BYTE_ESCAPE), ([, octal, hex]) =>
    octal === undefined ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8),
  );
  return readUtf8(Buffer.from(bytes));
}

/** The value of `U&'...'` or `U&"..."`, given the text between its quotes. */
export function decodeUnicodeEscapes(body: string, marker: string, position: number): string {
  let value = '';
  let from = 0;
  for (let at = body.indexOf(marker); at >= 0; at = body.indexOf(marker, from)) {
    const digits = /^(?:[\da-f]{4}|\+[\da-f]{6})/i.exec(body.slice(at + 1, at + 8))?.[0];
    if (digits === undefined && body[at + 1] !== marker) {
      throw syntaxError('invalid Unicode escape', position + at, 'Unicode escapes must be \\XXXX or \\+XXXXXX.');
    }
    value += body.slice(from, at) + (digits === undefined ? marker : codePoint(digits, position + at));
    from = at + 1 + (digits?.length ?? 1);
  }
  return checkSurrogates(value + body.slice(from), position);
}

function codePoint(hex: string, position: number): string {
  const code = Number.parseInt(hex, 16);
  if (code === 0 || code > 0x10ffff) throw syntaxError('invalid Unicode escape value', position);
  return String.fromCodePoint(code);
}

function checkSurrogates(value: string, position: number): string {
  if (/\p{Surrogate}/u.test(value)) throw syntaxError('invalid Unicode surrogate pair', position);
  return value;
}
