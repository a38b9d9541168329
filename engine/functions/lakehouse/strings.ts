import { notSupported } from '../../../core/errors.ts';
import { BOOL, BYTEA, INT4, INT8, TEXT } from '../../../core/types/sql-type.ts';
import type { SqlArray, Value } from '../../../core/values.ts';
import { collect } from '../arrays/shape.ts';
import { nullable, nullableAt, STABLE, strict, variadic, withOptional } from '../define.ts';
import { invalidParameter } from '../errors.ts';
import { joinBytes } from '../strings/bytes.ts';
import { advance, lengthOf } from '../strings/code-points.ts';
import { characterOf, left, position, repeat, right, substring } from '../strings/editing.ts';
import { lower, upper } from '../strings/letter-case.ts';
import { joinTexts, replaceText } from '../strings/text-builder.ts';
import { declared, lakehouseFamily } from './family.ts';
import { printf } from './printf.ts';

/** Where a part starts, counted from 1. A negative start counts from the end, and 0 acts as 1. */
function startIn(length: () => number, start: number): number {
  return start < 0 ? length() + start + 1 : Math.max(start, 1);
}

function substringOfBytes(bytes: Uint8Array, start: number, count = Number.POSITIVE_INFINITY): Uint8Array {
  const first = startIn(() => bytes.length, start) - 1;
  return bytes.subarray(Math.max(first, 0), Math.max(first + Math.max(count, 0), 0));
}

function locate(sought: string, text: string, start = 1): number {
  if (start < 1 || start > lengthOf(text) + 1) return 0;
  const found = position(text.slice(advance(text, 0, start - 1)), sought);
  return found === 0 ? 0 : found + start - 1;
}

/** The offset of the nth occurrence, from the end for a negative n, or -1. Occurrences may overlap. */
function nthOffset(text: string, sought: string, n: number): number {
  let offset = n > 0 ? -1 : text.length;
  for (let remaining = Math.abs(n); remaining > 0; remaining--) {
    if (offset === (n > 0 ? text.length : 0)) return -1;
    offset = n > 0 ? text.indexOf(sought, offset + 1) : text.lastIndexOf(sought, offset - 1);
    if (offset < 0) break;
  }
  return offset;
}

function nthPosition(text: string, sought: string, n: number): number {
  if (n < 1) throw invalidParameter('the occurrence to find must be greater than zero');
  const offset = nthOffset(text, sought, n);
  return offset < 0 ? 0 : lengthOf(text.slice(0, offset)) + 1;
}

function substringIndex(text: string, separator: string, n: number): string {
  if (n === 0 || separator === '') return '';
  const offset = nthOffset(text, separator, n);
  if (offset < 0) return text;
  return n > 0 ? text.slice(0, offset) : text.slice(offset + separator.length);
}

/** The binder has made every argument a string, or an array of them. */
function joinPresent(separator: string | null, ...parts: Value[]): string | null {
  const pieces = parts.flatMap((part) =>
    part === null || typeof part === 'string' ? part : (part as SqlArray).elements,
  );
  return separator === null
    ? null
    : joinTexts(
        pieces.filter((piece) => typeof piece === 'string'),
        separator,
      );
}

function* elementsOf(arrays: readonly SqlArray[]): Generator<Value> {
  for (const array of arrays) yield* flatElements(array);
}

function flatElements({ dimensions, elements }: SqlArray): readonly Value[] {
  if (dimensions.length > 1) throw notSupported('this function on an array of several dimensions');
  return elements;
}

export const lakehouseStrings = lakehouseFamily('Lakehouse strings', 'Positions count characters, from 1.', [
  declared(
    'concat',
    'Joins strings, binaries or arrays. It is NULL if any of them is.',
    ["concat('a', NULL)", null],
    strict([variadic(TEXT)], TEXT, (...texts) => joinTexts(texts, '')),
    strict([variadic(BYTEA)], BYTEA, (...pieces) => joinBytes(pieces)),
    strict([variadic('anycompatiblearray')], 'anycompatiblearray', (...arrays) => collect(elementsOf(arrays))),
  ),
  declared(
    'concat_ws',
    'Joins strings, and the elements of arrays, with a separator. It skips NULLs.',
    ["concat_ws('-', 'a', NULL, ARRAY['b', 'c'])", 'a-b-c'],
    nullable([TEXT, variadic('any')], TEXT, joinPresent),
  ),
  declared(
    'substring substr',
    'Gives a part. A negative start counts from the end, and 0 acts as 1.',
    ["substr('planet', -3)", 'net'],
    ...withOptional(
      1,
      strict([TEXT, INT4, INT4], TEXT, (text, start, count = Number.POSITIVE_INFINITY) =>
        substring(
          text,
          startIn(() => lengthOf(text), start),
          Math.max(count, 0),
        ),
      ),
    ),
    ...withOptional(1, strict([BYTEA, INT4, INT4], BYTEA, substringOfBytes)),
  ),
  declared(
    'left',
    'Gives the first n characters, or none for a negative n.',
    ["left('planet', -2)", ''],
    strict([TEXT, INT4], TEXT, (text, count) => left(text, Math.max(count, 0))),
  ),
  declared(
    'right',
    'Gives the last n characters, or none for a negative n.',
    ["right('planet', -2)", ''],
    strict([TEXT, INT4], TEXT, (text, count) => right(text, Math.max(count, 0))),
  ),
  declared(
    'reverse',
    'Reverses an array.',
    ['string(reverse([1, 2]))', '[2, 1]'],
    strict(['anyarray'], 'anyarray', (array) => collect(flatElements(array).toReversed())),
  ),
  declared('len', 'As `length`.', ["len('Oslo')", '4'], strict([TEXT], INT4, lengthOf)),
  declared('lcase', 'As `lower`.', ["lcase('Oslo')", 'oslo'], strict([TEXT], TEXT, lower)),
  declared('ucase', 'As `upper`.', ["ucase('Oslo')", 'OSLO'], strict([TEXT], TEXT, upper)),
  declared(
    'space',
    'Gives n spaces.',
    ['length(space(3))', '3'],
    strict([INT4], TEXT, (count) => repeat(' ', count)),
  ),
  declared('char', 'As `chr`.', ['char(65)', 'A'], strict([INT4], TEXT, characterOf)),
  declared(
    'instr',
    'Finds the second string in the first, or gives 0.',
    ["instr('planet', 'net')", '4'],
    strict([TEXT, TEXT], INT4, position),
  ),
  declared(
    'strpos',
    'Finds the nth occurrence, or gives 0.',
    ["strpos('banana', 'an', 2)", '4'],
    strict([TEXT, TEXT, INT4], INT4, nthPosition),
  ),
  declared(
    'locate',
    'Finds the first string in the second, from a start. `position(part, text, start)` is the same.',
    ["locate('an', 'banana', 3)", '4'],
    ...withOptional(1, strict([TEXT, TEXT, INT4], INT4, locate)),
  ),
  declared(
    'contains',
    'Tells whether the first string holds the second.',
    ["contains('planet', 'lan')", 't'],
    strict([TEXT, TEXT], BOOL, (text, part) => text.includes(part)),
  ),
  declared(
    'startswith',
    'As `starts_with`.',
    ["startswith('planet', 'plan')", 't'],
    strict([TEXT, TEXT], BOOL, (text, part) => text.startsWith(part)),
  ),
  declared(
    'endswith',
    'Tells whether the first string ends with the second.',
    ["endswith('planet', 'net')", 't'],
    strict([TEXT, TEXT], BOOL, (text, part) => text.endsWith(part)),
  ),
  declared(
    'find_in_set',
    'Finds a string in a list with commas, or gives 0.',
    ["find_in_set('b', 'a,b,c')", '2'],
    strict([TEXT, TEXT], INT4, (item, list) => {
      const offset = item.includes(',') ? -1 : `,${list},`.indexOf(`,${item},`);
      return offset < 0 ? 0 : offset - list.slice(0, offset).replaceAll(',', '').length + 1;
    }),
  ),
  declared(
    'replace',
    'With no replacement, removes.',
    ["replace('banana', 'an')", 'ba'],
    strict([TEXT, TEXT], TEXT, (text, part) => replaceText(text, part, '')),
  ),
  declared(
    'substring_index',
    'Gives what precedes the nth separator, or for a negative n what follows the nth from the end.',
    ["substring_index('a.b.c', '.', -2)", 'b.c'],
    strict([TEXT, TEXT, INT4], TEXT, substringIndex),
  ),
  declared(
    'elt',
    'Gives the nth of the strings that follow, or NULL.',
    ["elt(2, 'a', 'b')", 'b'],
    nullable([INT8, variadic(TEXT)], TEXT, (n, ...texts) => texts[Number(n) - 1] ?? null),
  ),
  declared(
    'format_string printf',
    'Fills in `%s %d %x %o %c %b %f %e`, with the flags `- + 0 ,` and space, a width and a precision.',
    ["format_string('%s: %05.1f%%', 'load', 7.25)", 'load: 007.3%'],
    strict([TEXT], TEXT, (template) => printf(template, [])),
    nullableAt(
      [TEXT, variadic('any')],
      TEXT,
      ({ argTypes, settings }) => {
        const types = argTypes.slice(1);
        return (template, ...values) =>
          template === null
            ? null
            : printf(
                template,
                values.map((value, at) => ({ value, type: types[at], settings })),
              );
      },
      STABLE,
    ),
  ),
]);
