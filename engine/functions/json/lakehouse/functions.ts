import { compactJson, readJson } from '../../../../core/json/cursor.ts';
import { parseJson } from '../../../../core/json/parse.ts';
import { kindOf } from '../../../../core/json/scan.ts';
import { quoteJson } from '../../../../core/json/tree.ts';
import { enclose } from '../../../../core/types/nested/json-output.ts';
import { plainText } from '../../../../core/types/nested/plain-text.ts';
import * as types from '../../../../core/types/sql-type.ts';
import type { Value } from '../../../../core/values.ts';
import type { CallSite, Family, FunctionDeclaration, Overload, ScalarOverload } from '../../declaration.ts';
import { boundByForm, internal, nullableAt, STABLE, strict, strictAt, variadic, withOptional } from '../../define.ts';
import { invalidParameter } from '../../errors.ts';
import { rememberLast } from '../../remember-last.ts';
import { castStyle, documentReader, jsonCast, textStyle, writerIn } from './conversions.ts';
import { contains, isJsonInteger, normalize, without } from './documents.ts';
import { extract, isWildcard, jsonAsString, parsePath } from './paths.ts';
import { schemaOf } from './schema.ts';

const { BOOL, INT4, JSON_TYPE, JSONB, TEXT } = types;

/** All three are text, and a path checks what it reads. */
const DOCUMENTS = [JSON_TYPE, JSONB, TEXT] as const;

/** The binder picks `stable_…` when the settings can change the result, so that the other may define a column. */
function inBothVolatilities(name: string, summary: string, overload: ScalarOverload): FunctionDeclaration[] {
  return [
    internal(name, summary, overload),
    internal(`stable_${name}`, summary, { ...overload, volatility: 'stable' }),
  ];
}

function extracting(type: types.SqlType, finish: (site: CallSite) => (match: string) => Value): Overload[] {
  const prepare = (site: CallSite) => {
    const [steps, convert] = [rememberLast(parsePath), finish(site)];
    return (json: string, path: string) => {
      const match = extract(json, steps(path));
      return match === null ? null : convert(match);
    };
  };
  const options = type.kind === 'date' || type.kind === 'timestamptz' ? STABLE : undefined;
  return DOCUMENTS.map((document) => strictAt([document, TEXT], type, prepare, options));
}

const EXTRACTIONS = [
  ['string', TEXT, '"tin"', 'tin'],
  ['boolean', BOOL, 'true', 't'],
  ['int', INT4, '7.9', '7'],
  ['bigint', types.INT8, '9007199254740993', '9007199254740993'],
  ['float', types.FLOAT4, '0.1', '0.1'],
  ['double', types.FLOAT8, '1e3', '1000'],
  ['date', types.DATE, '"2031-04-09"', '2031-04-09'],
  ['timestamp', types.TIMESTAMPTZ, '"2031-04-09T07:30:00Z"', '2031-04-09 07:30:00+00'],
] as const;

function jsonType(json: string): string {
  const kind = kindOf(json);
  if (kind !== 'number') return `JSON_${kind.toUpperCase()}`;
  return isJsonInteger(json.trim()) ? 'JSON_INTEGER' : 'JSON_DOUBLE';
}

function containsAt() {
  const [steps, tree] = [rememberLast(parsePath), rememberLast(parseJson)];
  return (json: string, part: string, path = '$') => {
    const whole = extract(json, steps(path));
    return whole === null ? null : contains(parseJson(whole), tree(part));
  };
}

function remove(json: string, path: string): string {
  const steps = parsePath(path);
  if (steps.length > 0 && !steps.some(isWildcard)) return without(compactJson(json), steps);
  throw invalidParameter(`the path of json_remove must name one member or element, which "${path}" does not`);
}

function builders(prepare: (site: CallSite) => (...values: Value[]) => string | null): Overload[] {
  return [nullableAt([], JSON_TYPE, prepare, STABLE), nullableAt([variadic('any')], JSON_TYPE, prepare, STABLE)];
}

function arrayAt({ argTypes, settings }: CallSite) {
  const writers = argTypes.map((type) => writerIn(castStyle, type, settings));
  const item = (value: Value, index: number) => writers[index](value);
  return (...values: Value[]) => normalize(enclose('[', values.map(item), ',', ']'));
}

function objectAt({ argTypes, settings }: CallSite) {
  if (argTypes.length % 2 === 1) throw invalidParameter('json_object needs an even number of arguments');
  const writers = argTypes.map((type, at) =>
    at % 2 ? writerIn(castStyle, type, settings) : plainText(type, settings),
  );
  return (...values: Value[]) => {
    const members: string[] = [];
    for (let at = 0; at < values.length; at += 2) {
      if (values[at] === null) throw invalidParameter('a key of json_object must not be null');
      members.push(`${quoteJson(writers[at](values[at]))}:${writers[at + 1](values[at + 1])}`);
    }
    return normalize(enclose('{', members, ',', '}'));
  };
}

const minify = (text: string) => readJson(text, (cursor) => compactJson(cursor.value())) ?? null;

export const lakehouseJson: Family = {
  title: 'Lakehouse JSON',
  notes:
    "A path is `$` and then any of `.key`, `['key']`, `[0]`, `.*` and `[*]`. With a wildcard it gives an array of its " +
    'matches. No match gives NULL, as does text that is not JSON. Text of more than 16 MB is error 54000, and text ' +
    'nested more than 1,000 levels deep is error 54001.',
  functions: [
    {
      name: 'from_json',
      summary:
        'Reads JSON text as the type that a constant spells out. See [nested-types.md](nested-types.md#from_json).',
      examples: [{ sql: `from_json('{"n": 4, "x": 0}', 'struct<n:int, w:float>')`, result: '{"n":4,"w":null}' }],
      overloads: [boundByForm([TEXT, TEXT], 'that type')],
    },
    ...inBothVolatilities(
      'read_json',
      '`from_json`. The binder gives the call its type.',
      strictAt([TEXT], 'any', ({ resultType, settings }) => documentReader(resultType, settings)),
    ),
    ...inBothVolatilities(
      'cast_from_json',
      'A cast, which is tolerant if the second argument is true. The binder gives the call its type.',
      strictAt([JSON_TYPE, BOOL], 'any', ({ resultType, settings }) => {
        const [exacting, tolerant] = [false, true].map((mode) => jsonCast(resultType, mode, settings));
        return (json, isTolerant) => (isTolerant ? tolerant : exacting)(json);
      }),
    ),
    ...inBothVolatilities(
      'cast_to_json',
      'A cast that parses nothing.',
      strictAt(['any'], JSON_TYPE, ({ argTypes, settings }) => {
        const write = writerIn(castStyle, argTypes[0], settings);
        return (value) => normalize(write(value));
      }),
    ),
    internal(
      'json_subscript',
      "`j['key']` and `j[0]`",
      strict([JSON_TYPE, TEXT], JSON_TYPE, (json, key) => extract(json, [key])),
      strict([JSON_TYPE, INT4], JSON_TYPE, (json, index) => extract(json, [index])),
    ),
    {
      name: 'parse_json',
      aliases: ['json_parse'],
      summary: 'Makes a JSON value: compact, with sorted keys, and with every digit of its numbers.',
      examples: [{ sql: `parse_json('{"q": 6, "Q": 5}')['Q']`, result: '5' }],
      overloads: [strict([TEXT], JSON_TYPE, normalize)],
    },
    {
      name: 'to_json',
      dialect: 'lakehouse',
      summary: 'Writes a value as JSON, in a string.',
      examples: [{ sql: 'to_json(map(1, [2.50]))', result: '{"1":[2.5]}' }],
      overloads: [
        strictAt(['any'], TEXT, ({ argTypes, settings }) => writerIn(textStyle, argTypes[0], settings), STABLE),
      ],
    },
    {
      name: 'json_extract',
      summary: 'Gives the match of a path.',
      examples: [{ sql: `json_extract('[{"k": 1}, {"k": 2}]', '$[*].k')`, result: '[1,2]' }],
      overloads: extracting(JSON_TYPE, () => (match) => match),
    },
    ...EXTRACTIONS.map(([name, type, json, result]) => ({
      name: `json_extract_${name}`,
      summary: `Gives the match of a path, cast to \`${name}\`. NULL if it does not convert.`,
      examples: [{ sql: `json_extract_${name}('{"k": ${json}}', '$.k')`, result }],
      overloads: extracting(type, ({ settings }) => jsonCast(type, true, settings)),
    })),
    {
      name: 'get_json_object',
      summary: 'Gives the match of a path as text. A string loses its quotes.',
      examples: [{ sql: `get_json_object('{"a": {"b": [1, 2]}}', '$.a')`, result: '{"b":[1,2]}' }],
      overloads: extracting(TEXT, () => jsonAsString),
    },
    {
      name: 'json_array',
      summary: 'Makes an array of the arguments, each converted as by a cast.',
      examples: [{ sql: "json_array(1, 'a', NULL, 2.5)", result: '[1,"a",null,"2.5"]' }],
      overloads: builders(arrayAt),
    },
    {
      name: 'json_object',
      dialect: 'lakehouse',
      summary: 'Makes an object from keys and values in turn.',
      examples: [{ sql: "json_object('b', 1, 'a', true)", result: '{"a":true,"b":1}' }],
      overloads: builders(objectAt),
    },
    {
      name: 'json_valid',
      summary: 'Tells whether text is JSON.',
      examples: [{ sql: `json_valid('{"k":')`, result: 'f' }],
      overloads: [strict([TEXT], BOOL, (text) => readJson(text, (cursor) => cursor.value()) !== undefined)],
    },
    {
      name: 'json_type',
      summary: 'Names the kind of a value: `JSON_` and then NULL, BOOLEAN, INTEGER, DOUBLE, STRING, ARRAY or OBJECT.',
      examples: [{ sql: "json_type('2.0')", result: 'JSON_DOUBLE' }],
      overloads: [strict([JSON_TYPE], TEXT, jsonType)],
    },
    {
      name: 'json_contains',
      summary: 'Tells whether a value, or the match of a path in it, has all the members or elements of another.',
      examples: [{ sql: `json_contains('{"k": [1, 2, 3]}', '[3, 1]', '$.k')`, result: 't' }],
      overloads: withOptional(1, strictAt([JSON_TYPE, JSON_TYPE, TEXT], BOOL, containsAt)),
    },
    {
      name: 'json_remove',
      summary: 'Drops the member or element that a path names, if there is one.',
      examples: [{ sql: `json_remove('{"k": [1, 2]}', '$.k[0]')`, result: '{"k":[2]}' }],
      overloads: [strict([JSON_TYPE, TEXT], JSON_TYPE, remove)],
    },
    {
      name: 'json_minify',
      summary: 'Drops the white space between tokens.',
      examples: [{ sql: `json_minify('{ "b": 1, "a": "x y" }')`, result: '{"b":1,"a":"x y"}' }],
      overloads: [strict([TEXT], TEXT, minify)],
    },
    {
      name: 'json_normalize',
      summary: 'Minifies, and sorts the keys at every depth.',
      examples: [{ sql: `json_normalize('{ "b": 1, "a": 2 }')`, result: '{"a":2,"b":1}' }],
      overloads: [strict([TEXT], TEXT, normalize)],
    },
    {
      name: 'schema_of_json',
      summary: 'Gives a schema with which `from_json` can read the text.',
      examples: [{ sql: `schema_of_json('{"k": 3, "w": [0.5]}')`, result: 'struct<k:bigint,w:array<double>>' }],
      overloads: [strict([TEXT], TEXT, schemaOf)],
    },
  ],
};
