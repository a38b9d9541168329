import { castFunction } from '../../../core/types/casts.ts';
import { checkInt4 } from '../../../core/types/scalars/integer.ts';
import { BOOL, BPCHAR, INT4, INT8, TEXT } from '../../../core/types/sql-type.ts';
import type { Present } from '../../../core/values.ts';
import type { CallSite, Family } from '../declaration.ts';
import { STABLE, strict, strictAt, withOptional } from '../define.ts';
import { rememberLast } from '../remember-last.ts';
import { lengthOf } from './code-points.ts';
import * as editing from './editing.ts';
import { initcap, lower, upper } from './letter-case.ts';
import { replaceText } from './text-builder.ts';

function concatenateAsText({ argTypes, settings }: CallSite) {
  const [castLeft, castRight] = argTypes.map((type) => castFunction(type, TEXT, true, settings));
  return (left: Present, right: Present) => editing.concatenate(String(castLeft(left)), String(castRight(right)));
}

export const stringFunctions: Family = {
  title: 'Strings',
  functions: [
    {
      name: '||',
      summary: 'Joins two strings. One side may be of another type, and is cast to text.',
      examples: [{ sql: "'page ' || 7", result: 'page 7' }],
      overloads: [
        strict([TEXT, TEXT], TEXT, editing.concatenate),
        strictAt([TEXT, 'anynonarray'], TEXT, concatenateAsText, STABLE),
        strictAt(['anynonarray', TEXT], TEXT, concatenateAsText, STABLE),
      ],
    },
    {
      name: 'length',
      aliases: ['char_length', 'character_length'],
      summary: 'Counts characters.',
      examples: [{ sql: "length('naïve')", result: '5' }],
      overloads: [strict([TEXT], INT4, lengthOf)],
    },
    {
      name: 'octet_length',
      summary: 'Counts the bytes of the UTF-8 form.',
      examples: [{ sql: "octet_length('naïve')", result: '6' }],
      overloads: [TEXT, BPCHAR].map((type) => strict([type], INT4, (text) => Buffer.byteLength(text))),
    },
    {
      name: 'bit_length',
      summary: 'Counts the bits of the UTF-8 form.',
      examples: [{ sql: "bit_length('ab')", result: '16' }],
      overloads: [strict([TEXT], INT4, (text) => checkInt4(Buffer.byteLength(text) * 8))],
    },
    {
      name: 'lower',
      summary: 'Changes to lower case.',
      examples: [{ sql: "lower('ÉCOLE')", result: 'école' }],
      overloads: [strict([TEXT], TEXT, lower)],
    },
    {
      name: 'upper',
      summary: 'Changes to upper case, one character at a time.',
      examples: [{ sql: "upper('straße')", result: 'STRAßE' }],
      overloads: [strict([TEXT], TEXT, upper)],
    },
    {
      name: 'initcap',
      summary: 'Gives each run of letters and digits a capital first and small letters after.',
      examples: [{ sql: "initcap('lake GENEVA')", result: 'Lake Geneva' }],
      overloads: [strict([TEXT], TEXT, initcap)],
    },
    {
      name: 'substring',
      aliases: ['substr'],
      summary: 'Takes the characters from a position, counted from 1, to the end or for a given count.',
      examples: [{ sql: "substring('lakehouse' from 5 for 3)", result: 'hou' }],
      overloads: withOptional(1, strict([TEXT, INT4, INT4], TEXT, editing.substring)),
    },
    {
      name: 'left',
      summary: 'Takes the first n characters. A negative n drops that many from the end.',
      examples: [{ sql: "left('lakehouse', 4)", result: 'lake' }],
      overloads: [strict([TEXT, INT4], TEXT, editing.left)],
    },
    {
      name: 'right',
      summary: 'Takes the last n characters. A negative n drops that many from the start.',
      examples: [{ sql: "right('lakehouse', -4)", result: 'house' }],
      overloads: [strict([TEXT, INT4], TEXT, editing.right)],
    },
    {
      name: 'overlay',
      summary: 'Puts a string in place of some characters: by default, as many as it has.',
      examples: [{ sql: "overlay('lakehouse' placing 'ware' from 1)", result: 'warehouse' }],
      overloads: withOptional(1, strict([TEXT, TEXT, INT4, INT4], TEXT, editing.overlay)),
    },
    {
      name: 'position',
      aliases: ['strpos'],
      summary: 'Finds where a substring first occurs, counted from 1. It gives 0 if there is none.',
      examples: [
        { sql: "position('h' in 'lakehouse')", result: '5' },
        { sql: "strpos('lakehouse', 'z')", result: '0' },
      ],
      overloads: [strict([TEXT, TEXT], INT4, editing.position)],
    },
    {
      name: 'starts_with',
      aliases: ['^@'],
      summary: 'Tells whether the first string begins with the second.',
      examples: [{ sql: "starts_with('lakehouse', 'lake')", result: 't' }],
      overloads: [strict([TEXT, TEXT], BOOL, (text, prefix) => text.startsWith(prefix))],
    },
    {
      name: 'btrim',
      summary: 'Removes spaces, or any of the given characters, from both ends. It is also written `trim`.',
      examples: [{ sql: "trim(both '-=' from '=-a-b-')", result: 'a-b' }],
      overloads: withOptional(1, strict([TEXT, TEXT], TEXT, editing.trim)),
    },
    {
      name: 'ltrim',
      summary: 'Removes spaces, or any of the given characters, from the start.',
      examples: [{ sql: "ltrim('00700', '0')", result: '700' }],
      overloads: withOptional(1, strict([TEXT, TEXT], TEXT, editing.trimStart)),
    },
    {
      name: 'rtrim',
      summary: 'Removes spaces, or any of the given characters, from the end.',
      examples: [{ sql: "rtrim('00700', '0')", result: '007' }],
      overloads: withOptional(1, strict([TEXT, TEXT], TEXT, editing.trimEnd)),
    },
    {
      name: 'lpad',
      summary: 'Fills on the left up to a length, with spaces by default. Longer text is cut.',
      examples: [{ sql: "lpad('7', 3, '0')", result: '007' }],
      overloads: withOptional(1, strict([TEXT, INT4, TEXT], TEXT, editing.padStart)),
    },
    {
      name: 'rpad',
      summary: 'Fills on the right up to a length, with spaces by default. Longer text is cut.',
      examples: [{ sql: "rpad('a', 4, '.-')", result: 'a.-.' }],
      overloads: withOptional(1, strict([TEXT, INT4, TEXT], TEXT, editing.padEnd)),
    },
    {
      name: 'repeat',
      summary: 'Joins n copies of a string.',
      examples: [{ sql: "repeat('ab', 2)", result: 'abab' }],
      overloads: [strict([TEXT, INT4], TEXT, editing.repeat)],
    },
    {
      name: 'replace',
      summary: 'Replaces every occurrence of the second string with the third.',
      examples: [{ sql: "replace('a.b.c', '.', '::')", result: 'a::b::c' }],
      overloads: [strict([TEXT, TEXT, TEXT], TEXT, (text, from, to) => (from ? replaceText(text, from, to) : text))],
    },
    {
      name: 'translate',
      summary: 'Replaces each character of the second string with its partner in the third, or drops one with none.',
      examples: [{ sql: "translate('1,234.5', '.,', ',')", result: '1234,5' }],
      overloads: [
        strictAt([TEXT, TEXT, TEXT], TEXT, () => {
          const translatorFor = rememberLast(editing.translator);
          return (text, from, to) => translatorFor(from, to)(text);
        }),
      ],
    },
    {
      name: 'reverse',
      summary: 'Reverses the characters.',
      examples: [{ sql: "reverse('lake')", result: 'ekal' }],
      overloads: [strict([TEXT], TEXT, editing.reverse)],
    },
    {
      name: 'split_part',
      summary: 'Takes the nth field between delimiters. A negative n counts from the end.',
      examples: [{ sql: "split_part('usr/local/bin', '/', -1)", result: 'bin' }],
      overloads: [strict([TEXT, TEXT, INT4], TEXT, editing.splitPart)],
    },
    {
      name: 'ascii',
      summary: 'Gives the code point of the first character.',
      examples: [{ sql: "ascii('é')", result: '233' }],
      overloads: [strict([TEXT], INT4, (text) => text.codePointAt(0) ?? 0)],
    },
    {
      name: 'chr',
      summary: 'Gives the character with a code point.',
      examples: [{ sql: 'chr(233)', result: 'é' }],
      overloads: [strict([INT4], TEXT, editing.characterOf)],
    },
    {
      name: 'to_hex',
      summary: "Writes an integer in hexadecimal, a negative one in two's complement.",
      examples: [{ sql: 'to_hex(255)', result: 'ff' }],
      overloads: [
        strict([INT4], TEXT, (integer) => (integer >>> 0).toString(16)),
        strict([INT8], TEXT, (integer) => BigInt.asUintN(64, BigInt(integer)).toString(16)),
      ],
    },
    {
      name: 'normalize',
      summary: 'Converts to a Unicode normal form, NFC by default.',
      examples: [{ sql: "length(normalize('e' || chr(769)))", result: '1' }],
      overloads: withOptional(1, strict([TEXT, TEXT], TEXT, editing.normalize)),
    },
    {
      name: 'is_normalized',
      summary: 'Tells whether text is in a Unicode normal form, NFC by default.',
      examples: [{ sql: "'é' IS NFD NORMALIZED", result: 'f' }],
      overloads: withOptional(
        1,
        strict([TEXT, TEXT], BOOL, (text, form) => editing.normalize(text, form) === text),
      ),
    },
  ],
};
