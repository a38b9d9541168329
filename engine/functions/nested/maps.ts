import { codecOf } from '../../../core/types/codecs.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import { mapFrom, mapOf } from '../../../core/types/nested/map.ts';
import { structOf } from '../../../core/types/nested/struct.ts';
import { arrayOf, BOOL, INT4, type SqlType, sameType, TEXT } from '../../../core/types/sql-type.ts';
import { withoutModifiers } from '../../../core/types/type-info.ts';
import type { MapEntry, Present, SqlArray, SqlMap, Value } from '../../../core/values.ts';
import { elementType } from '../arrays/searching.ts';
import type { CallSite, Family } from '../declaration.ts';
import { boundByForm, derived, internal, nullable, strict, strictAt, variadic } from '../define.ts';
import { invalidParameter } from '../errors.ts';
import { asMap, structElement, wrongArgument } from './types.ts';

function entryAt({ argTypes }: CallSite): (map: SqlMap, key: Present) => MapEntry | undefined {
  const codec = codecOf(asMap(argTypes[0]).key);
  return (map, key) => map.find((entry) => entry[0] === key || codec.compare(entry[0], key) === 0);
}

export const mapValue = strictAt(
  ['anymap', 'anycompatible'],
  derived('its value', ([map]) => asMap(map).value),
  (site) => {
    const find = entryAt(site);
    return (map, key) => find(map, key)?.[1] ?? null;
  },
);

/** A kernel whose result is the map of the entries that `entries` gives. */
export function building<Args extends unknown[]>(entries: (...args: Args) => readonly (readonly Value[])[] | null) {
  return ({ resultType }: CallSite) => {
    const codec = codecOf(asMap(resultType).key);
    return (...args: Args): SqlMap | null => {
      const found = entries(...args);
      return found && mapFrom(found, codec);
    };
  };
}

function zipped(keys: Present, values: Present): Value[][] {
  const [left, right] = [(keys as SqlArray).elements, (values as SqlArray).elements];
  if (left.length !== right.length) throw invalidParameter('a map needs as many keys as values');
  return left.map((key, index) => [key, right[index]]);
}

function zippedType(types: readonly SqlType[]): SqlType {
  const other = types.find((type) => type.kind !== 'array');
  if (other) throw wrongArgument('map_from_arrays', 'two arrays', other);
  return mapOf(elementType(types[0]), elementType(types[1]));
}

function entriesType([map]: readonly SqlType[]): SqlType {
  const { key, value } = asMap(map);
  return arrayOf(
    structOf([
      { name: 'key', type: key },
      { name: 'value', type: value },
    ]),
  );
}

function typeOfEntries([array]: readonly SqlType[]): SqlType {
  const { fields } = structElement('map_from_entries', array);
  if (fields.length === 2) return mapOf(fields[0].type, fields[1].type);
  throw wrongArgument('map_from_entries', 'structs of two fields', array);
}

export const mapFunctions: Family = {
  title: 'Maps and structs',
  notes: 'A map keeps its keys in the order in which they first came. A repeated key keeps its last value.',
  functions: [
    internal('map_subscript', '`m[key]`', mapValue),
    {
      name: 'map',
      summary: 'Makes a map from keys and values in turn. A key must not be NULL.',
      examples: [{ sql: "map('a', 1, 'b', 2, 'a', 3)", result: '{"a":3,"b":2}' }],
      overloads: [boundByForm([variadic('any')], 'map')],
    },
    {
      name: 'map_from_arrays',
      summary: 'Pairs an array of keys with an array of values.',
      examples: [{ sql: "map_from_arrays(['a', 'b'], [1, 2])", result: '{"a":1,"b":2}' }],
      overloads: [strictAt(['any', 'any'], derived('map', zippedType), building(zipped))],
    },
    {
      name: 'map_from_entries',
      summary: 'Makes a map from an array of structs, each a key and a value.',
      examples: [{ sql: "map_from_entries([struct(1, 'a')])", result: '{"1":"a"}' }],
      overloads: [
        strictAt(
          ['anyarray'],
          derived('map', typeOfEntries),
          building(({ elements }) => (elements.includes(null) ? null : (elements as Value[][]))),
        ),
      ],
    },
    {
      name: 'map_concat',
      summary: 'Joins maps.',
      examples: [{ sql: "map_concat(map('a', 1), map('a', 2, 'b', 3))", result: '{"a":2,"b":3}' }],
      overloads: [
        strictAt(
          [variadic('anycompatible')],
          derived('map', concatenatedType),
          building((...maps) => (maps as SqlMap[]).flat()),
        ),
      ],
    },
    ...(['key', 'value'] as const).map((part, index) => ({
      name: `map_${part}s`,
      summary: `Gives the ${part}s.`,
      examples: [{ sql: `map_${part}s(map(1, 7, 2, 8))`, result: index === 0 ? '{1,2}' : '{7,8}' }],
      overloads: [
        strict(
          ['anymap'],
          derived('array', ([map]): SqlType => arrayOf(asMap(map)[part])),
          (map) => listOf(map.map((entry) => entry[index])),
        ),
      ],
    })),
    {
      name: 'map_entries',
      summary: 'Gives the entries, as structs.',
      examples: [{ sql: "map_entries(map('a', 1))", result: '[{"key":"a","value":1}]' }],
      overloads: [strict(['anymap'], derived('array', entriesType), (map) => listOf(map))],
    },
    {
      name: 'map_contains_key',
      summary: 'Tells whether a map has a key.',
      examples: [{ sql: "map_contains_key(map('a', NULL), 'a')", result: 't' }],
      overloads: [
        strictAt(['anymap', 'anycompatible'], BOOL, (site) => {
          const find = entryAt(site);
          return (map, key) => find(map, key) !== undefined;
        }),
      ],
    },
    {
      name: 'struct',
      summary: 'Makes a struct whose fields are named `col1`, `col2` and so on.',
      examples: [{ sql: "struct(1, 'a')", result: '{"col1":1,"col2":"a"}' }],
      overloads: [boundByForm([variadic('any')], 'struct')],
    },
    {
      name: 'named_struct',
      summary: 'Makes a struct from constant names and values in turn.',
      examples: [{ sql: "named_struct('x', 1, 'y', NULL)", result: '{"x":1,"y":null}' }],
      overloads: [boundByForm([variadic('any')], 'struct')],
    },
    {
      name: 'struct_update',
      summary: 'Copies a struct with one field changed. The value must be one that could be written to the field.',
      examples: [{ sql: "struct_update(named_struct('x', 1, 'y', 2), 'y', 5)", result: '{"x":1,"y":5}' }],
      overloads: [boundByForm(['any', TEXT, 'any'], 'struct')],
    },
    internal(
      'with_field',
      'A struct with another value in one field, by its index from 0.',
      nullable(['anyelement', INT4, 'any'], 'anyelement', (struct, index, value) =>
        Array.isArray(struct) ? struct.with(index ?? 0, value) : null,
      ),
    ),
  ],
};

/** The maps are of one kind of type, but may differ in their modifiers. */
function concatenatedType(types: readonly SqlType[]): SqlType {
  const [first] = types;
  if (first.kind !== 'map') throw wrongArgument('map_concat', 'maps', first);
  return types.every((type) => sameType(type, first)) ? first : withoutModifiers(first);
}
