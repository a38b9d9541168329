/** The kernels of the string functions. Positions count code points, from 1. */
import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { checkTextLength, invalidParameter, outOfRange } from '../errors.ts';
import { lengthOf, sliceOf, widthAt, widthBefore } from './code-points.ts';
import { mapCharacters } from './text-builder.ts';

export function concatenate(left: string, right: string): string {
  checkTextLength(left.length + right.length);
  return left + right;
}

export function substring(text: string, start: number, count = Number.POSITIVE_INFINITY): string {
  if (count < 0) throw new SqlError(SqlState.SubstringError, 'negative substring length not allowed');
  return sliceOf(text, start - 1, start - 1 + count);
}

export function overlay(text: string, insert: string, start: number, count = lengthOf(insert)): string {
  if (start + count > 0x7fffffff) throw outOfRange('integer out of range');
  return concatenate(concatenate(substring(text, 1, start - 1), insert), substring(text, start + count));
}

export function left(text: string, count: number): string {
  return sliceOf(text, 0, count < 0 ? lengthOf(text) + count : count);
}

export function right(text: string, count: number): string {
  return sliceOf(text, count < 0 ? -count : lengthOf(text) - count, text.length);
}

export function position(text: string, sought: string): number {
  const offset = text.indexOf(sought);
  return offset < 0 ? 0 : lengthOf(text.slice(0, offset)) + 1;
}

export function trimStart(text: string, characters = ' '): string {
  let start = 0;
  while (start < text.length) {
    const next = start + widthAt(text, start);
    if (!characters.includes(text.slice(start, next))) break;
    start = next;
  }
  return text.slice(start);
}

export function trimEnd(text: string, characters = ' '): string {
  let end = text.length;
  while (end > 0) {
    const previous = end - widthBefore(text, end);
    if (!characters.includes(text.slice(previous, end))) break;
    end = previous;
  }
  return text.slice(0, end);
}

export function trim(text: string, characters = ' '): string {
  return trimEnd(trimStart(text, characters), characters);
}

export function repeat(text: string, count: number): string {
  const copies = Math.max(count, 0);
  checkTextLength(text.length * copies);
  return text.repeat(copies);
}

function padding(text: string, length: number, fill: string): string {
  const missing = length - lengthOf(text);
  if (missing <= 0 || fill === '') return '';
  const fillLength = lengthOf(fill);
  return repeat(fill, Math.floor(missing / fillLength)) + sliceOf(fill, 0, missing % fillLength);
}

export function padStart(text: string, length: number, fill = ' '): string {
  return concatenate(padding(text, length, fill), sliceOf(text, 0, length));
}

export function padEnd(text: string, length: number, fill = ' '): string {
  return concatenate(sliceOf(text, 0, length), padding(text, length, fill));
}

export function reverse(text: string): string {
  const units = Buffer.allocUnsafe(text.length * 2);
  for (let offset = 0; offset < text.length; ) {
    const width = widthAt(text, offset);
    const target = text.length - offset - width;
    for (let unit = 0; unit < width; unit++) units.writeUInt16LE(text.charCodeAt(offset++), (target + unit) * 2);
  }
  return units.toString('utf16le');
}

export function translator(from: string, to: string): (text: string) => string {
  const replacements = new Map<string, string>();
  const targets = to[Symbol.iterator]();
  for (const character of from) {
    const target = targets.next().value ?? '';
    if (!replacements.has(character)) replacements.set(character, target);
  }
  return (text) => mapCharacters(text, (character) => replacements.get(character) ?? character);
}

/** The fields between delimiters. An empty delimiter never occurs. */
export function* fieldsOf(text: string, delimiter: string): Generator<string> {
  let start = 0;
  for (let end = delimiter === '' ? -1 : text.indexOf(delimiter); end >= 0; end = text.indexOf(delimiter, start)) {
    yield text.slice(start, end);
    start = end + delimiter.length;
  }
  yield text.slice(start);
}

export function splitPart(text: string, delimiter: string, field: number): string {
  if (field === 0) throw invalidParameter('field position must not be zero');
  let wanted = field;
  if (field < 0) {
    wanted++;
    for (const _ of fieldsOf(text, delimiter)) wanted++;
  }
  for (const part of fieldsOf(text, delimiter)) if (--wanted === 0) return part;
  return '';
}

export function characterOf(code: number): string {
  if (code < 0) throw invalidParameter('character number must be positive');
  if (code === 0) throw new SqlError(SqlState.ProgramLimitExceeded, 'null character not permitted');
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
    const fault = code > 0x10ffff ? 'too large' : 'not valid';
    throw new SqlError(SqlState.ProgramLimitExceeded, `requested character ${fault} for encoding: ${code}`);
  }
  return String.fromCodePoint(code);
}

export function normalize(text: string, form = 'NFC'): string {
  const name = form.toUpperCase();
  if (!/^NFK?[CD]$/.test(name)) throw invalidParameter(`invalid normalization form: ${form}`);
  // One character can become 18.
  checkTextLength(text.length * 18);
  return text.normalize(name);
}
