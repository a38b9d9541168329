import { SqlError } from '../../../core/errors.ts';
import { quoteJson } from '../../../core/json/tree.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { TextSettings } from '../../../core/types/codec.ts';
import { enclose } from '../../../core/types/nested/json-output.ts';
import { arrayOf, BOOL, JSON_TYPE, type SqlType, TEXT } from '../../../core/types/sql-type.ts';
import { typeName } from '../../../core/types/type-info.ts';
import type { Present, SqlArray, Value } from '../../../core/values.ts';
import { subscriptError } from '../arrays/shape.ts';
import type { CallSite, Family, Overload } from '../declaration.ts';
import { nullableAggregate, nullableAt, STABLE, strict, strictAt, variadic, withOptional } from '../define.ts';
import { checkTextLength, invalidParameter } from '../errors.ts';
import { inBothFlavors } from './flavors.ts';
import { jsonWriter } from './to-json.ts';

function nullKey(): SqlError {
  return new SqlError(SqlState.NullValueNotAllowed, 'null value not allowed for object key');
}

function keyWriter(type: SqlType, settings: TextSettings): (key: Value) => string {
  const write = jsonWriter(type, settings);
  const scalar = !['array', 'map', 'struct', 'record', 'json', 'jsonb'].includes(type.kind);
  return (key) => {
    if (key === null) throw nullKey();
    if (!scalar) throw invalidParameter('key value must be scalar, not array, composite, or json');
    const text = write(key);
    return text.startsWith('"') ? text : `"${text}"`;
  };
}

function arrayBuilder({ argTypes, settings }: CallSite): (values: readonly Value[]) => string {
  const writers = argTypes.map((type) => jsonWriter(type, settings));
  return (values) =>
    enclose(
      '[',
      values.map((value, index) => writers[index](value)),
      ', ',
      ']',
    );
}

function objectBuilder(
  { argTypes, resultType, settings }: CallSite,
  name: string,
): (values: readonly Value[]) => string {
  const nullKeyRule = resultType.kind === 'json' ? ' cannot be null' : ': key must not be null';
  const writers = argTypes.map((type, index) => (index % 2 === 0 ? keyWriter : jsonWriter)(type, settings));
  return (values) => {
    if (values.length % 2 !== 0) {
      throw invalidParameter(
        'argument list must have even number of elements',
        `The arguments of ${name}() must consist of alternating keys and values.`,
      );
    }
    const members = [];
    for (let index = 0; index < values.length; index += 2) {
      if (values[index] === null) throw invalidParameter(`argument ${index + 1}${nullKeyRule}`);
      members.push(`${writers[index](values[index])} : ${writers[index + 1](values[index + 1])}`);
    }
    return enclose('{', members, ', ', '}');
  };
}

function objectOf(keys: readonly (string | null)[], values: readonly (string | null)[]): string {
  const members = keys.map((key, index) => {
    if (key === null) throw nullKey();
    const value = values[index];
    return `${quoteJson(key)} : ${value === null ? 'null' : quoteJson(value)}`;
  });
  return enclose('{', members, ', ', '}');
}

function objectOfPairs({ dimensions, elements }: SqlArray<string>): string {
  if (dimensions.length > 2) throw subscriptError('wrong number of array subscripts');
  if (dimensions.length === 2 && dimensions[1].length !== 2) throw subscriptError('array must have two columns');
  if (elements.length % 2 !== 0) throw subscriptError('array must have even number of elements');
  const [keys, values] = [0, 1].map((side) => elements.filter((_, index) => index % 2 === side));
  return objectOf(keys, values);
}

function objectOfLists(keys: SqlArray<string>, values: SqlArray<string>): string {
  if (keys.dimensions.length > 1 || keys.dimensions.length !== values.dimensions.length)
    throw subscriptError('wrong number of array subscripts');
  if (keys.elements.length !== values.elements.length) throw subscriptError('mismatched array dimensions');
  return objectOf(keys.elements, values.elements);
}

/** With no arguments too. */
function builderOverloads(
  type: SqlType,
  builder: (site: CallSite) => (values: readonly Value[]) => string,
  finish: (text: string) => string,
): Overload[] {
  const prepare = (site: CallSite) => {
    const build = builder(site);
    return (...values: Value[]) => finish(build(values));
  };
  return [nullableAt([], type, prepare, STABLE), nullableAt([variadic('any')], type, prepare, STABLE)];
}

/** A true second argument puts each outer item on its own line. */
function linesOverloads(param: 'anyarray' | 'anyelement', kind: 'array' | 'record'): Overload[] {
  const prepare = ({ argTypes: [type], settings }: CallSite) => {
    if (type.kind !== kind)
      throw new SqlError(SqlState.UndefinedFunction, `function row_to_json(${typeName(type)}) does not exist`);
    const [compact, lined] = [',', ',\n '].map((separator) => jsonWriter(type, settings, separator));
    return (value: Present, pretty = false) => (pretty ? lined : compact)(value);
  };
  return withOptional(1, strictAt([param, BOOL], JSON_TYPE, prepare, STABLE));
}

function collector(item: (...args: Value[]) => string, finish: (items: readonly string[]) => string) {
  const items: string[] = [];
  let length = 0;
  return {
    add(...args: Value[]) {
      const text = item(...args);
      length += text.length + 2;
      checkTextLength(length);
      items.push(text);
    },
    result: () => (items.length === 0 ? null : finish(items)),
  };
}

const TEXTS = arrayOf(TEXT);

export const jsonBuilding: Family = {
  title: 'Making JSON',
  notes:
    '`json` keeps its text as written. `jsonb` keeps the last of repeated keys, sorts keys, and can be compared. Both ' +
    'keep every digit of a number, and may be nested 1,000 levels deep.',
  functions: [
    ...inBothFlavors(
      'to_jsonb',
      'Converts any value. An array becomes an array, and a row an object.',
      { sql: "to_jsonb(ROW(1, 'a', ARRAY[true]))", result: '{"f1": 1, "f2": "a", "f3": [true]}' },
      ({ type, finish }) => [
        strictAt(
          ['anyelement'],
          type,
          ({ argTypes, settings }) => {
            const write = jsonWriter(argTypes[0], settings);
            return (value) => finish(write(value));
          },
          STABLE,
        ),
      ],
    ),
    {
      name: 'array_to_json',
      summary: 'Converts an array, with a line for each outer element if the second argument is true.',
      examples: [{ sql: 'array_to_json(ARRAY[[1, 2], [3, NULL]])', result: '[[1,2],[3,null]]' }],
      overloads: linesOverloads('anyarray', 'array'),
    },
    {
      name: 'row_to_json',
      summary: 'Converts a row, with a line for each field if the second argument is true.',
      examples: [{ sql: "row_to_json(t) FROM (SELECT 7 AS id, 'x' AS tag) t", result: '{"id":7,"tag":"x"}' }],
      overloads: linesOverloads('anyelement', 'record'),
    },
    ...inBothFlavors(
      'jsonb_build_array',
      'Makes an array of its arguments.',
      { sql: "jsonb_build_array(1, 'a', NULL)", result: '[1, "a", null]' },
      ({ type, finish }) => builderOverloads(type, arrayBuilder, finish),
    ),
    ...inBothFlavors(
      'jsonb_build_object',
      'Makes an object of alternating keys and values.',
      { sql: "jsonb_build_object('name', 'Ada', 'id', 7)", result: '{"id": 7, "name": "Ada"}' },
      ({ type, finish }, name) => builderOverloads(type, (site) => objectBuilder(site, name), finish),
    ),
    ...inBothFlavors(
      'jsonb_object',
      'Makes an object of strings from an array of keys and values in turn, or from an array of each.',
      { sql: "jsonb_object('{a,b}', '{1,2}')", result: '{"a": "1", "b": "2"}' },
      ({ type, finish }) => [
        strict([TEXTS], type, (pairs) => finish(objectOfPairs(pairs))),
        strict([TEXTS, TEXTS], type, (keys, values) => finish(objectOfLists(keys, values))),
      ],
    ),
    ...inBothFlavors(
      'jsonb_agg',
      'Collects the values, NULLs too, into an array.',
      { sql: 'jsonb_agg(n ORDER BY n) FROM generate_series(1, 3) n', result: '[1, 2, 3]' },
      ({ type, finish }) => [
        nullableAggregate(['anyelement'], type, ({ argTypes: [element], settings }) => {
          const write = jsonWriter(element, settings);
          const lineBreak = element.kind === 'array' || element.kind === 'record' ? '\n ' : '';
          const onItsLine = (item: string, index: number) => (index === 0 || item === 'null' ? item : lineBreak + item);
          return () => collector(write, (items) => finish(`[${items.map(onItsLine).join(', ')}]`));
        }),
      ],
    ),
    ...inBothFlavors(
      'jsonb_object_agg',
      'Collects keys and values into an object.',
      { sql: 'jsonb_object_agg(n, n * n) FROM generate_series(1, 2) n', result: '{"1": 1, "2": 4}' },
      ({ type, finish }) => [
        nullableAggregate(['any', 'any'], type, ({ argTypes, settings }) => {
          const writeKey = keyWriter(argTypes[0], settings);
          const writeValue = jsonWriter(argTypes[1], settings);
          const member = (key: Value, value: Value) => {
            if (key === null) throw invalidParameter('field name must not be null');
            return `${writeKey(key)} : ${writeValue(value)}`;
          };
          return () => collector(member, (members) => finish(`{ ${members.join(', ')} }`));
        }),
      ],
    ),
  ],
};
