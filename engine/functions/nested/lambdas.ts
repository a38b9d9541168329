import { listOf } from '../../../core/types/containers/array.ts';
import { compareItems } from '../../../core/types/containers/items.ts';
import { mapOf } from '../../../core/types/nested/map.ts';
import { arrayOf, BOOL, type SqlType } from '../../../core/types/sql-type.ts';
import type { SqlArray, Value } from '../../../core/values.ts';
import type { CallSite, Family, Lambda, Overload } from '../declaration.ts';
import { derived, strict, strictAt } from '../define.ts';
import { SAME_ARRAY } from './lists.ts';
import { building } from './maps.ts';
import { asMap, orderedCodec, wrongArgument } from './types.ts';

/** The type of a lambda is that of its body. */
const ARRAY_OF_RESULTS = derived('array', (types): SqlType => arrayOf(types[types.length - 1]));

/** Stops at the first element for which the test is `decisive`. Without one, a NULL leaves the answer unknown. */
function quantifier(decisive: boolean): Overload {
  return strict(['anyarray', 'predicate'], BOOL, ({ elements }, test) => {
    let answer: boolean | null = !decisive;
    for (let index = 0; index < elements.length; index++) {
      const outcome = test(elements[index], index);
      if (outcome === decisive) return decisive;
      if (outcome === null) answer = null;
    }
    return answer;
  });
}

function sortByKeyAt({ argTypes }: CallSite) {
  const codec = orderedCodec(argTypes[1]);
  return ({ elements }: SqlArray, keyOf: Lambda): SqlArray => {
    const keyed = elements.map((element, index) => ({ element, key: keyOf(element, index) }));
    return listOf(keyed.sort((a, b) => compareItems(a.key, b.key, codec)).map(({ element }) => element));
  };
}

function zippedType(types: readonly SqlType[]): SqlType {
  if (types[1].kind !== 'array') throw wrongArgument('zip_with', 'two arrays', types[1]);
  return ARRAY_OF_RESULTS(types);
}

function zipWith({ elements: a }: SqlArray, second: Value, combine: Lambda): SqlArray {
  const b = (second as SqlArray).elements;
  const length = Math.max(a.length, b.length);
  return listOf(Array.from({ length }, (_, index) => combine(a[index] ?? null, b[index] ?? null)));
}

export const lambdaFunctions: Family = {
  title: 'Lambdas',
  notes:
    'Over one array a lambda is `x -> e` or `(x, i) -> e`, where `i` counts from 0. Over a map it is `(k, v) -> e`. ' +
    'Its body may name columns and the arguments of enclosing lambdas, but holds no subquery or aggregate.',
  functions: [
    {
      name: 'transform',
      summary: 'Computes a value for each element.',
      examples: [{ sql: 'transform([10, 20], (x, i) -> x + i)', result: '{10,21}' }],
      overloads: [strict(['anyarray', 'lambda'], ARRAY_OF_RESULTS, ({ elements }, f) => listOf(elements.map(f)))],
    },
    {
      name: 'filter',
      summary: 'Keeps the elements for which a condition is true.',
      examples: [{ sql: 'filter([1, 2, 3], x -> x % 2 = 1)', result: '{1,3}' }],
      overloads: [strict(['anyarray', 'predicate'], SAME_ARRAY, ({ elements }, f) => listOf(elements.filter(f)))],
    },
    {
      name: 'exists',
      summary: 'The OR of a condition over the elements.',
      examples: [{ sql: 'exists([1, 2], x -> x > 1)', result: 't' }],
      overloads: [quantifier(true)],
    },
    {
      name: 'forall',
      summary: 'The AND of a condition over the elements.',
      examples: [{ sql: 'forall([1, NULL], x -> x > 0)', result: null }],
      overloads: [quantifier(false)],
    },
    {
      name: 'array_sort_by_key',
      summary: 'Sorts by a computed key, with NULL keys last. Equal keys keep their order.',
      examples: [{ sql: "array_sort_by_key(['ccc', 'a', 'bb'], s -> length(s))", result: '{a,bb,ccc}' }],
      overloads: [strictAt(['anyarray', 'lambda'], SAME_ARRAY, sortByKeyAt)],
    },
    {
      name: 'zip_with',
      summary: 'Combines the elements at each place of two arrays. The shorter is padded with NULL.',
      examples: [{ sql: 'zip_with([1, 2], [10], (x, y) -> x + y)', result: '{11,NULL}' }],
      overloads: [strict(['anyarray', 'any', 'lambda'], derived('array', zippedType), zipWith)],
    },
    {
      name: 'map_filter',
      summary: 'Keeps the entries for which a condition is true.',
      examples: [{ sql: "map_filter(map('a', 1, 'b', 2), (k, v) -> v > 1)", result: '{"b":2}' }],
      overloads: [
        strict(
          ['anymap', 'predicate'],
          derived('anymap', ([map]) => map),
          (map, test) => map.filter(([key, value]) => test(key, value)),
        ),
      ],
    },
    {
      name: 'transform_keys',
      summary: 'Computes a new key for each entry.',
      examples: [{ sql: "transform_keys(map('a', 1), (k, v) -> upper(k))", result: '{"A":1}' }],
      overloads: [
        strictAt(
          ['anymap', 'lambda'],
          derived('map', ([map, key]): SqlType => mapOf(key, asMap(map).value)),
          building((map, f) => map.map(([key, value]) => [f(key, value), value])),
        ),
      ],
    },
    {
      name: 'transform_values',
      summary: 'Computes a new value for each entry.',
      examples: [{ sql: "transform_values(map('a', 1), (k, v) -> k || v)", result: '{"a":"a1"}' }],
      overloads: [
        strict(
          ['anymap', 'lambda'],
          derived('map', ([map, value]): SqlType => mapOf(asMap(map).key, value)),
          (map, f) => map.map(([key, value]) => [key, f(key, value)]),
        ),
      ],
    },
  ],
};
