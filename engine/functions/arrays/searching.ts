/** The array functions that compare elements. */
import { ByteWriter } from '../../../core/byte-writer.ts';
import { assert, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { Codec } from '../../../core/types/codec.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import { arrayOf, BOOL, INT4, type SqlType } from '../../../core/types/sql-type.ts';
import { isComparable, typeName } from '../../../core/types/type-info.ts';
import type { Present, SqlArray, Value } from '../../../core/values.ts';
import type { CallSite, Family } from '../declaration.ts';
import { nullableAt, strictAt, withOptional } from '../define.ts';
import { collect, lowerBound, shaped, subscriptError } from './shape.ts';

/** Up to this many pairs, comparing them all is quicker than making a set. */
const FEW_PAIRS = 256;

export function elementType(type: SqlType): SqlType {
  assert(type.kind === 'array', 'an array function was bound to another type');
  return type.element;
}

export function elementCodec(arrayType: SqlType): Codec {
  const type = elementType(arrayType);
  if (isComparable(type)) return codecOf(type);
  throw new SqlError(SqlState.UndefinedFunction, `could not identify an equality operator for type ${typeName(type)}`);
}

/** Here NULL equals NULL. */
function equalityAt({ argTypes }: CallSite): (a: Value, b: Value) => boolean {
  const codec = elementCodec(argTypes[0]);
  return (a, b) => a === b || (a !== null && b !== null && codec.compare(a, b) === 0);
}

/** Tests whether `every` or `some` element of the second array is in the first. NULL is in no array. */
function membership(quantifier: 'every' | 'some', site: CallSite) {
  const [codec, equal, key] = [elementCodec(site.argTypes[0]), equalityAt(site), new ByteWriter()];
  const keyOf = (value: Present): string => {
    key.length = 0;
    codec.writeKey(value, key);
    return key.view().toString('latin1');
  };
  return ({ elements }: SqlArray, { elements: sought }: SqlArray): boolean => {
    if (elements.length * sought.length <= FEW_PAIRS) {
      return sought[quantifier]((value) => value !== null && elements.some((element) => equal(element, value)));
    }
    const keys = new Set(elements.filter((element) => element !== null).map(keyOf));
    return sought[quantifier]((value) => value !== null && keys.has(keyOf(value)));
  };
}

function checkFlat(array: SqlArray, action: string): void {
  if (array.dimensions.length <= 1) return;
  throw new SqlError(SqlState.FeatureNotSupported, `${action} multidimensional arrays is not supported`);
}

function positionsAt(site: CallSite) {
  const equal = equalityAt(site);
  return function* (array: SqlArray, sought: Value, start: number | null = Number.NEGATIVE_INFINITY) {
    checkFlat(array, 'searching for elements in');
    if (array.elements.length === 0) return;
    if (start === null) throw new SqlError(SqlState.NullValueNotAllowed, 'initial position must not be null');
    const lower = lowerBound(array);
    for (let index = Math.max(start - lower, 0); index < array.elements.length; index++) {
      if (equal(array.elements[index], sought)) yield lower + index;
    }
  };
}

function bucketAt({ argTypes }: CallSite) {
  const codec = elementCodec(argTypes[1]);
  return (operand: Present, { dimensions, elements }: SqlArray): number => {
    if (dimensions.length > 1) throw subscriptError('thresholds must be one-dimensional array');
    const thresholds = elements.filter((element) => element !== null);
    if (thresholds.length < elements.length) {
      throw new SqlError(SqlState.NullValueNotAllowed, 'thresholds array must not contain NULLs');
    }
    return thresholds.findLastIndex((threshold) => codec.compare(threshold, operand) <= 0) + 1;
  };
}

export const arraySearching: Family = {
  title: 'Searching arrays',
  functions: [
    {
      name: '@>',
      summary: 'Tells whether the first array has every element of the second.',
      examples: [{ sql: 'ARRAY[1, 2, 3] @> ARRAY[3, 1]', result: 't' }],
      overloads: [strictAt(['anyarray', 'anyarray'], BOOL, (site) => membership('every', site))],
    },
    {
      name: '<@',
      summary: 'Tells whether every element of the first array is in the second.',
      examples: [{ sql: 'ARRAY[1, 4] <@ ARRAY[1, 2, 3]', result: 'f' }],
      overloads: [
        strictAt(['anyarray', 'anyarray'], BOOL, (site) => {
          const contains = membership('every', site);
          return (part, whole) => contains(whole, part);
        }),
      ],
    },
    {
      name: '&&',
      summary: 'Tells whether two arrays share an element.',
      examples: [{ sql: 'ARRAY[1, 4] && ARRAY[4, 9]', result: 't' }],
      overloads: [strictAt(['anyarray', 'anyarray'], BOOL, (site) => membership('some', site))],
    },
    {
      name: 'array_position',
      summary: 'Finds the first subscript of a value, which may be NULL, from an optional starting subscript.',
      examples: [{ sql: "array_position(ARRAY['a', 'b', 'b'], 'b')", result: '2' }],
      overloads: withOptional(
        1,
        nullableAt(['anycompatiblearray', 'anycompatible', INT4], INT4, (site) => {
          const positions = positionsAt(site);
          return (array, sought, start) => (array && positions(array, sought, start).next().value) ?? null;
        }),
      ),
    },
    {
      name: 'array_positions',
      summary: 'Finds every subscript of a value.',
      examples: [{ sql: "array_positions(ARRAY['a', 'b', 'b'], 'b')", result: '{2,3}' }],
      overloads: [
        nullableAt(['anycompatiblearray', 'anycompatible'], arrayOf(INT4), (site) => {
          const positions = positionsAt(site);
          return (array, sought) => array && collect(positions(array, sought));
        }),
      ],
    },
    {
      name: 'array_remove',
      summary: 'Drops the elements that equal a value, which may be NULL.',
      examples: [{ sql: 'array_remove(ARRAY[1, NULL, 2], NULL)', result: '{1,2}' }],
      overloads: [
        nullableAt(['anycompatiblearray', 'anycompatible'], 'anycompatiblearray', (site) => {
          const equal = equalityAt(site);
          return (array, unwanted) => {
            if (array === null) return null;
            checkFlat(array, 'removing elements from');
            return listOf(
              array.elements.filter((element) => !equal(element, unwanted)),
              lowerBound(array),
            );
          };
        }),
      ],
    },
    {
      name: 'array_replace',
      summary: 'Replaces the elements that equal the second argument with the third.',
      examples: [{ sql: 'array_replace(ARRAY[1, 2, 1], 1, 0)', result: '{0,2,0}' }],
      overloads: [
        nullableAt(['anycompatiblearray', 'anycompatible', 'anycompatible'], 'anycompatiblearray', (site) => {
          const equal = equalityAt(site);
          return (array, from, to) =>
            array &&
            shaped(
              array.dimensions,
              array.elements.map((element) => (equal(element, from) ? to : element)),
            );
        }),
      ],
    },
    {
      name: 'width_bucket',
      summary: 'Counts the thresholds, given in ascending order, that a value has reached.',
      examples: [{ sql: 'width_bucket(42, ARRAY[10, 40, 70])', result: '2' }],
      overloads: [strictAt(['anycompatible', 'anycompatiblearray'], INT4, bucketAt)],
    },
  ],
};
