import { parseJson } from '../../../core/json/parse.ts';
import { asText, elementsOf, kindOf, membersOf } from '../../../core/json/scan.ts';
import { isContainer, isJsonNumber, type Json, printJsonb } from '../../../core/json/tree.ts';
import { trimScale } from '../../../core/numeric/decimal.ts';
import { arrayOf, BOOL, JSONB, TEXT } from '../../../core/types/sql-type.ts';
import type { SqlArray } from '../../../core/values.ts';
import type { Family } from '../declaration.ts';
import { strict, strictAt } from '../define.ts';
import { rememberLast } from '../remember-last.ts';
import { jsonpathRefusal } from './jsonpath.ts';

/** Text that is equal for equal scalars. */
function scalarKey(scalar: Json): string {
  return printJsonb(isJsonNumber(scalar) ? trimScale(scalar) : scalar);
}

function contains(whole: Json | undefined, part: Json): boolean {
  if (part instanceof Map)
    return whole instanceof Map && [...part].every(([key, value]) => contains(whole.get(key), value));
  if (!Array.isArray(part)) return whole !== undefined && !isContainer(whole) && scalarKey(whole) === scalarKey(part);
  if (!Array.isArray(whole)) return false;
  const scalars = new Set(whole.filter((element) => !isContainer(element)).map(scalarKey));
  return part.every((wanted) =>
    isContainer(wanted) ? whole.some((element) => contains(element, wanted)) : scalars.has(scalarKey(wanted)),
  );
}

/** At the top only, an array also contains a bare scalar that is among its elements. */
function containment(): (whole: string, part: string) => boolean {
  const [wholeOf, partOf] = [rememberLast(parseJson), rememberLast(parseJson)];
  return (wholeText, partText) => {
    const whole = wholeOf(wholeText);
    const part = partOf(partText);
    return contains(whole, Array.isArray(whole) && !isContainer(part) ? [part] : part);
  };
}

/** The keys of an object, or the strings of an array. */
function topStrings(json: string): Set<string | null> {
  const kind = kindOf(json);
  if (kind === 'object') return new Set(membersOf(json).map(([key]) => key));
  return new Set(
    (kind === 'array' ? elementsOf(json) : [json]).filter((item) => kindOf(item) === 'string').map(asText),
  );
}

function hasKeys(json: string, keys: SqlArray<string>, quantifier: 'some' | 'every'): boolean {
  const present = topStrings(json);
  return keys.elements.filter((key) => key !== null)[quantifier]((key) => present.has(key));
}

export const jsonSearching: Family = {
  title: 'Searching JSON',
  functions: [
    {
      name: '@>',
      summary: 'Whether the left value has all of the right one’s members and elements, at the same depths.',
      examples: [{ sql: `'{"a": [1, 2], "b": 3}'::jsonb @> '{"a": [2]}'`, result: 't' }],
      overloads: [strictAt([JSONB, JSONB], BOOL, containment)],
    },
    {
      name: '<@',
      summary: 'The same, with the sides changed.',
      examples: [{ sql: `'[3]'::jsonb <@ '[1, 2]'`, result: 'f' }],
      overloads: [
        strictAt([JSONB, JSONB], BOOL, () => {
          const test = containment();
          return (part, whole) => test(whole, part);
        }),
      ],
    },
    {
      name: '?',
      aliases: ['jsonb_exists'],
      summary: 'Whether the text is a key of the object, or a string in the array.',
      examples: [{ sql: `'{"a": null}'::jsonb ? 'a'`, result: 't' }],
      overloads: [strict([JSONB, TEXT], BOOL, (json, key) => topStrings(json).has(key))],
    },
    {
      name: '?|',
      aliases: ['jsonb_exists_any'],
      summary: 'Whether any of the texts is.',
      examples: [{ sql: `'["a", "b"]'::jsonb ?| ARRAY['b', 'c']`, result: 't' }],
      overloads: [strict([JSONB, arrayOf(TEXT)], BOOL, (json, keys) => hasKeys(json, keys, 'some'))],
    },
    {
      name: '?&',
      aliases: ['jsonb_exists_all'],
      summary: 'Whether all of the texts are.',
      examples: [{ sql: `'["a", "b"]'::jsonb ?& ARRAY['b', 'c']`, result: 'f' }],
      overloads: [strict([JSONB, arrayOf(TEXT)], BOOL, (json, keys) => hasKeys(json, keys, 'every'))],
    },
    jsonpathRefusal,
  ],
};
