/** The Lakehouse functions that compare the elements of arrays. */
import type { Codec } from '../../../core/types/codec.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import { compareItems, identityOf } from '../../../core/types/containers/items.ts';
import { BOOL, INT8 } from '../../../core/types/sql-type.ts';
import type { Present, SqlArray, Value } from '../../../core/values.ts';
import { elementCodec, elementType } from '../arrays/searching.ts';
import { grownList } from '../arrays/shape.ts';
import type { CallSite, Family, Overload } from '../declaration.ts';
import { strictAt, withOptional } from '../define.ts';
import { ITS_ELEMENT, SAME_ARRAY } from './lists.ts';
import { orderedCodec } from './types.ts';

type Elements = readonly Value[];

/** A kernel that is given the codec of its first argument's elements. */
function comparing<Args extends unknown[], Result>(kernel: (codec: Codec, ...args: Args) => Result) {
  return ({ argTypes }: CallSite) => {
    const codec = elementCodec(argTypes[0]);
    return (...args: Args) => kernel(codec, ...args);
  };
}

function ordering<Args extends unknown[], Result>(kernel: (codec: Codec, ...args: Args) => Result) {
  return ({ argTypes }: CallSite) => {
    const codec = orderedCodec(elementType(argTypes[0]));
    return (...args: Args) => kernel(codec, ...args);
  };
}

function indexIn(codec: Codec, { elements }: SqlArray, sought: Present): number {
  return elements.findIndex((element) => element !== null && codec.compare(element, sought) === 0);
}

/** Here NULL equals NULL. */
function memberTest(codec: Codec, elements: Elements): (value: Value) => boolean {
  const identities = new Set(elements.map((element) => identityOf(element, codec)));
  return (value) => identities.has(identityOf(value, codec));
}

function distinct(codec: Codec, elements: Elements): SqlArray {
  const seen = new Set<unknown>();
  const isNew = (element: Value) => seen.size < seen.add(identityOf(element, codec)).size;
  return grownList(elements.filter(isNew), 1);
}

function setOperation(combine: (codec: Codec, a: Elements, b: Elements) => Elements): Overload {
  return strictAt(
    ['anycompatiblearray', 'anycompatiblearray'],
    'anycompatiblearray',
    comparing((codec, a, b) => distinct(codec, combine(codec, a.elements, b.elements))),
  );
}

function overlap(codec: Codec, { elements: a }: SqlArray, { elements: b }: SqlArray): boolean | null {
  const inB = memberTest(codec, b);
  if (a.some((element) => element !== null && inB(element))) return true;
  return a.length > 0 && b.length > 0 && (a.includes(null) || b.includes(null)) ? null : false;
}

function sortWithNullsLeast(codec: Codec, { elements }: SqlArray, ascending = true): SqlArray {
  const sorted = elements.toSorted((a, b) => (a === null || b === null ? -1 : 1) * compareItems(a, b, codec));
  return listOf(ascending ? sorted : sorted.reverse());
}

function extreme(direction: number): Overload {
  const choose = (codec: Codec, { elements }: SqlArray) =>
    elements.reduce<Value>(
      (best, next) => (best === null || (next !== null && codec.compare(next, best) * direction > 0) ? next : best),
      null,
    );
  return strictAt(['anyarray'], ITS_ELEMENT, ordering(choose));
}

export const listSets: Family = {
  title: 'Comparing within Lakehouse arrays',
  notes: 'The functions that drop duplicates keep the first of each, in order, and count NULL as a value.',
  functions: [
    {
      name: 'array_contains',
      summary: 'Tells whether a value is an element. As with `IN`, it is NULL if only a NULL might be that value.',
      examples: [{ sql: 'array_contains([1, 2], 2)', result: 't' }],
      overloads: [
        strictAt(
          ['anycompatiblearray', 'anycompatible'],
          BOOL,
          comparing(
            (codec, array, sought) => indexIn(codec, array, sought) >= 0 || (array.elements.includes(null) && null),
          ),
        ),
      ],
    },
    {
      name: 'array_position',
      dialect: 'lakehouse',
      summary: 'Finds the first place of a value, from 1, or gives 0.',
      examples: [{ sql: 'array_position([7, 8], 9)', result: '0' }],
      overloads: [
        strictAt(
          ['anycompatiblearray', 'anycompatible'],
          INT8,
          comparing((codec, array, sought) => indexIn(codec, array, sought) + 1),
        ),
      ],
    },
    {
      name: 'array_remove',
      dialect: 'lakehouse',
      summary: 'Drops the elements that equal a value. NULL if the value is.',
      examples: [{ sql: 'array_remove([1, NULL, 2], 1)', result: '[null,2]' }],
      overloads: [
        strictAt(
          ['anycompatiblearray', 'anycompatible'],
          'anycompatiblearray',
          comparing((codec, { elements }, unwanted) =>
            listOf(elements.filter((element) => compareItems(element, unwanted, codec) !== 0)),
          ),
        ),
      ],
    },
    {
      name: 'arrays_overlap',
      summary: 'Tells whether two arrays share an element. NULL if only a NULL might be shared.',
      examples: [{ sql: 'arrays_overlap([1, 2], [2, 3])', result: 't' }],
      overloads: [strictAt(['anycompatiblearray', 'anycompatiblearray'], BOOL, comparing(overlap))],
    },
    {
      name: 'array_distinct',
      summary: 'Drops duplicates.',
      examples: [{ sql: 'array_distinct([2, 1, 2, NULL, NULL])', result: '{2,1,NULL}' }],
      overloads: [
        strictAt(
          ['anyarray'],
          SAME_ARRAY,
          comparing((codec, { elements }) => distinct(codec, elements)),
        ),
      ],
    },
    {
      name: 'array_union',
      summary: 'Gives the elements of either array, without duplicates.',
      examples: [{ sql: 'array_union([2, 1], [1, 3])', result: '{2,1,3}' }],
      overloads: [setOperation((_, a, b) => [...a, ...b])],
    },
    {
      name: 'array_intersect',
      summary: 'Gives the elements of both arrays, without duplicates.',
      examples: [{ sql: 'array_intersect([2, 1, 1], [1, 3])', result: '{1}' }],
      overloads: [setOperation((codec, a, b) => a.filter(memberTest(codec, b)))],
    },
    {
      name: 'array_except',
      summary: 'Gives the elements of only the first array, without duplicates.',
      examples: [{ sql: 'array_except([2, 2, 1], [1, 3])', result: '{2}' }],
      overloads: [
        setOperation((codec, a, b) => {
          const inB = memberTest(codec, b);
          return a.filter((element) => !inB(element));
        }),
      ],
    },
    {
      name: 'array_sort',
      summary: 'Sorts, with NULLs last.',
      examples: [{ sql: 'array_sort([2, NULL, 1])', result: '{1,2,NULL}' }],
      overloads: [
        strictAt(
          ['anyarray'],
          SAME_ARRAY,
          ordering((codec, { elements }) => listOf(elements.toSorted((a, b) => compareItems(a, b, codec)))),
        ),
      ],
    },
    {
      name: 'sort_array',
      summary: 'Sorts, with NULL as the least value. A false second argument makes it descend.',
      examples: [{ sql: 'sort_array([2, NULL, 1])', result: '{NULL,1,2}' }],
      overloads: withOptional(1, strictAt(['anyarray', BOOL], SAME_ARRAY, ordering(sortWithNullsLeast))),
    },
    {
      name: 'array_min',
      summary: 'Gives the least element that is not NULL.',
      examples: [{ sql: 'array_min([2, NULL, 1])', result: '1' }],
      overloads: [extreme(-1)],
    },
    {
      name: 'array_max',
      summary: 'Gives the greatest element that is not NULL.',
      examples: [{ sql: 'array_max([2, NULL, 1])', result: '2' }],
      overloads: [extreme(1)],
    },
  ],
};
