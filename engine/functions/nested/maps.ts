import { assert } from '../../../core/errors.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { mapFrom } from '../../../core/types/nested/map.ts';
import type { MapType, SqlType } from '../../../core/types/sql-type.ts';
import type { MapEntry, Present, SqlArray, SqlMap } from '../../../core/values.ts';
import type { CallSite, Family } from '../declaration.ts';
import { internal, strictAt } from '../define.ts';
import { invalidParameter } from '../errors.ts';

export function asMap(type: SqlType): MapType {
  assert(type.kind === 'map', 'a map function was bound to another type');
  return type;
}

function entryAt({ argTypes }: CallSite): (map: SqlMap, key: Present) => MapEntry | undefined {
  const codec = codecOf(asMap(argTypes[0]).key);
  return (map, key) => map.find((entry) => codec.compare(entry[0], key) === 0);
}

export const mapValue = strictAt(
  ['anymap', 'anycompatible'],
  ([map]) => asMap(map).value,
  (site) => {
    const find = entryAt(site);
    return (map, key) => find(map, key)?.[1] ?? null;
  },
);

function zipAt({ resultType }: CallSite) {
  const codec = codecOf(asMap(resultType).key);
  return (keyArray: Present, valueArray: Present): SqlMap => {
    const [keys, values] = [(keyArray as SqlArray).elements, (valueArray as SqlArray).elements];
    if (keys.length !== values.length) throw invalidParameter('a map needs as many keys as values');
    return mapFrom(
      keys.map((key, index) => [key, values[index]]),
      codec,
    );
  };
}

export const mapFunctions: Family = {
  title: 'Maps',
  functions: [
    internal('map_subscript', '`m[key]`', mapValue),
    internal('map_from_arrays', '`map(k, v)`', strictAt(['any', 'any'], 'any', zipAt)),
  ],
};
