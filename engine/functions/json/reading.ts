import { asText, elementsOf, type JsonKind, kindOf, membersOf } from '../../../core/json/scan.ts';
import { arrayOf, INT4, JSONB, type RecordType, type SqlType, TEXT } from '../../../core/types/sql-type.ts';
import type { Family, FunctionDeclaration } from '../declaration.ts';
import { setOf, strict, variadic } from '../define.ts';
import { invalidParameter } from '../errors.ts';
import { FLAVORS, type Flavor, inBothFlavors } from './flavors.ts';
import { atPath, elementOf, memberOf } from './paths.ts';

/** Most functions give a part either as JSON, or as text. */
interface Form {
  readonly operatorSuffix: string;
  readonly nameSuffix: string;
  readonly phrase: string;
  /** How the string `x` looks in this form, for the examples. */
  readonly x: string;
  type(flavor: Flavor): Flavor['type'] | typeof TEXT;
  of(part: string | null): string | null;
}

const FORMS: readonly Form[] = [
  { operatorSuffix: '>', nameSuffix: '', phrase: 'as JSON', x: '"x"', type: ({ type }) => type, of: (part) => part },
  {
    operatorSuffix: '>>',
    nameSuffix: '_text',
    phrase: 'as text',
    x: 'x',
    type: () => TEXT,
    of: (part) => (part === null ? null : asText(part)),
  },
];

function isScalar(kind: JsonKind): boolean {
  return kind !== 'array' && kind !== 'object';
}

/** To a subscript, a `jsonb` scalar is an array of one element. */
function subscript(json: string, index: number, { type }: Flavor): string | null {
  return elementOf(type === JSONB && isScalar(kindOf(json)) ? `[${json}]` : json, index);
}

/** `refusal` is given "a scalar", "an array" or "an object". */
function expectKind(json: string, expected: JsonKind, refusal: (found: string) => string): string {
  const kind = kindOf(json);
  if (kind !== expected) throw invalidParameter(refusal(isScalar(kind) ? 'a scalar' : `an ${kind}`));
  return json;
}

function columns(types: Readonly<Record<string, SqlType>>): RecordType {
  return { kind: 'record', fields: Object.entries(types).map(([name, type]) => ({ name, type })) };
}

function operators({ operatorSuffix, phrase, x, type, of }: Form): FunctionDeclaration[] {
  return [
    {
      name: `-${operatorSuffix}`,
      summary: `Gives a member, or an element counted from 0 or back from the end, ${phrase}.`,
      examples: [{ sql: `'{"a": "x"}'::jsonb -${operatorSuffix} 'a'`, result: x }],
      overloads: FLAVORS.flatMap((flavor) => [
        strict([flavor.type, TEXT], type(flavor), (json, key) => of(memberOf(json, key))),
        strict([flavor.type, INT4], type(flavor), (json, index) => of(subscript(json, index, flavor))),
      ]),
    },
    {
      name: `#${operatorSuffix}`,
      summary: `Gives the part at a path, ${phrase}.`,
      examples: [{ sql: `'{"a": [1, "x"]}'::jsonb #${operatorSuffix} '{a,1}'`, result: x }],
      overloads: FLAVORS.map((flavor) =>
        strict([flavor.type, arrayOf(TEXT)], type(flavor), (json, path) => of(atPath(json, path.elements))),
      ),
    },
  ];
}

function functions({ nameSuffix, phrase, x, type, of }: Form): FunctionDeclaration[] {
  return [
    ...inBothFlavors(
      `jsonb_extract_path${nameSuffix}`,
      `Gives the part that the other arguments lead to, ${phrase}.`,
      { sql: `jsonb_extract_path${nameSuffix}('{"a": [1, "x"]}', 'a', '1')`, result: x },
      (flavor) => [strict([flavor.type, variadic(TEXT)], type(flavor), (json, ...path) => of(atPath(json, path)))],
    ),
    ...inBothFlavors(
      `jsonb_array_elements${nameSuffix}`,
      `Gives a row for each element, ${phrase}, in the column \`value\`.`,
      { sql: `value FROM jsonb_array_elements${nameSuffix}('[1, "x"]')`, result: `1\n${x}` },
      (flavor, name) => {
        const refusal = (found: string) =>
          flavor.type === JSONB
            ? `cannot extract elements from ${found}`
            : `cannot call ${name} on ${found.replace('an object', 'a non-array')}`;
        const rows = (json: string) => elementsOf(expectKind(json, 'array', refusal)).map((element) => [of(element)]);
        return [setOf([flavor.type], columns({ value: type(flavor) }), () => rows)];
      },
    ),
    ...inBothFlavors(
      `jsonb_each${nameSuffix}`,
      `Gives a row for each member, with its \`key\` and its \`value\` ${phrase}.`,
      { sql: `key || '=' || value::text FROM jsonb_each${nameSuffix}('{"a": "x"}')`, result: `a=${x}` },
      (flavor, name) => {
        const refusal = (found: string) =>
          flavor.type === JSONB
            ? `cannot call ${name} on a non-object`
            : `cannot deconstruct ${found.replace('array', 'array as an object')}`;
        const rows = (json: string) =>
          membersOf(expectKind(json, 'object', refusal)).map(([key, value]) => [key, of(value)]);
        return [setOf([flavor.type], columns({ key: TEXT, value: type(flavor) }), () => rows)];
      },
    ),
  ];
}

function lengthOf(json: string): number {
  const refusal = (found: string) => `cannot get array length of ${found.replace('an object', 'a non-array')}`;
  return elementsOf(expectKind(json, 'array', refusal)).length;
}

export const jsonReading: Family = {
  title: 'Reading JSON',
  functions: [
    ...FORMS.flatMap(operators),
    ...FORMS.flatMap(functions),
    ...inBothFlavors(
      'jsonb_object_keys',
      'Gives a row for each key.',
      { sql: `jsonb_object_keys('{"b": 1, "a": 2}')`, result: 'a\nb' },
      ({ type }, name) => [
        setOf(
          [type],
          TEXT,
          () => (json) =>
            membersOf(expectKind(json, 'object', (found) => `cannot call ${name} on ${found}`)).map(([key]) => key),
        ),
      ],
    ),
    ...inBothFlavors(
      'jsonb_array_length',
      'Counts the elements.',
      { sql: "jsonb_array_length('[1, [2, 3]]')", result: '2' },
      ({ type }) => [strict([type], INT4, lengthOf)],
    ),
    ...inBothFlavors(
      'jsonb_typeof',
      'Gives `object`, `array`, `string`, `number`, `boolean` or `null`.',
      { sql: "jsonb_typeof('1.5')", result: 'number' },
      ({ type }) => [strict([type], TEXT, kindOf)],
    ),
  ],
};
