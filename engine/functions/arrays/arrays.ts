import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { arrayOf, INT4, TEXT } from '../../../core/types/sql-type.ts';
import type { SqlArray, Value } from '../../../core/values.ts';
import type { CallSite, Family } from '../declaration.ts';
import { nullable, nullableAt, nullableSetOf, STABLE, strict, withOptional } from '../define.ts';
import { checkArraySize, checkTextLength, contentLength } from '../errors.ts';
import { fieldsOf } from '../strings/editing.ts';
import { joinTexts } from '../strings/text-builder.ts';
import { elementType } from './searching.ts';
import {
  checkDimensions,
  collect,
  concatenate,
  type Dimensions,
  EMPTY,
  grownList,
  lowerBound,
  shaped,
  sizeOf,
  sliceOf,
  subscriptError,
} from './shape.ts';

function extend(array: SqlArray | null, grow: (elements: readonly Value[]) => Value[]): SqlArray {
  const list = array ?? EMPTY;
  if (list.dimensions.length > 1) {
    throw new SqlError(SqlState.DataException, 'argument must be empty or one-dimensional array');
  }
  return grownList(grow(list.elements), lowerBound(list));
}

const append = nullable(['anycompatiblearray', 'anycompatible'], 'anycompatiblearray', (array, element) =>
  extend(array, (elements) => [...elements, element]),
);

const prepend = nullable(['anycompatible', 'anycompatiblearray'], 'anycompatiblearray', (element, array) =>
  extend(array, (elements) => [element, ...elements]),
);

const join = nullable(['anycompatiblearray', 'anycompatiblearray'], 'anycompatiblearray', concatenate);

function ofDimension(read: (dimension: Dimensions[number]) => number) {
  return strict(['anyarray', INT4], INT4, ({ dimensions }, n) => (dimensions[n - 1] ? read(dimensions[n - 1]) : null));
}

function describeDimensions({ dimensions }: SqlArray): string | null {
  return dimensions.map(({ lower, length }) => `[${lower}:${lower + length - 1}]`).join('') || null;
}

function dimensionValues(array: SqlArray<number> | null): number[] {
  if (array === null) {
    throw new SqlError(SqlState.NullValueNotAllowed, 'dimension array or low bound array cannot be null');
  }
  if (array.dimensions.length > 1) throw subscriptError('wrong number of array subscripts');
  const values = array.elements.filter((value) => value !== null);
  if (values.length === array.elements.length) return values;
  throw new SqlError(SqlState.NullValueNotAllowed, 'dimension values cannot be null');
}

function fill(value: Value, lengthArray: SqlArray<number> | null, lowerArray?: SqlArray<number> | null): SqlArray {
  const lengths = dimensionValues(lengthArray);
  const lowers = lowerArray === undefined ? lengths.map(() => 1) : dimensionValues(lowerArray);
  if (lowers.length !== lengths.length) throw subscriptError('wrong number of array subscripts');
  for (const length of lengths) checkArraySize(length < 0 ? Number.POSITIVE_INFINITY : length);
  const dimensions = lengths.map((length, axis) => ({ lower: lowers[axis], length }));
  checkDimensions(dimensions);
  checkTextLength(sizeOf(dimensions) * contentLength(value));
  return lengths.length === 0 ? EMPTY : shaped(dimensions, new Array<Value>(sizeOf(dimensions)).fill(value));
}

function trimArray(array: SqlArray, count: number): SqlArray {
  const { lower = 1, length = 0 } = array.dimensions[0] ?? {};
  if (count < 0 || count > length) throw subscriptError(`number of elements to trim must be between 0 and ${length}`);
  return sliceOf(array, lower, lower + length - 1 - count);
}

function joinElements({ argTypes, settings }: CallSite) {
  const codec = codecOf(elementType(argTypes[0]));
  return (array: SqlArray | null, separator: string | null, forNull: string | null = null) => {
    if (array === null || separator === null) return null;
    const texts = array.elements.map((element) => (element === null ? forNull : codec.format(element, settings)));
    return joinTexts(
      texts.filter((text) => text !== null),
      separator,
    );
  };
}

function* split(text: string | null, delimiter: string | null, forNull: string | null = null) {
  if (!text) return;
  for (const field of delimiter === null ? text : fieldsOf(text, delimiter)) yield field === forNull ? null : field;
}

export const arrayFunctions: Family = {
  title: 'Arrays',
  functions: [
    {
      name: '||',
      summary: 'Joins two arrays, or adds an element at either end. A NULL array counts as empty.',
      examples: [{ sql: '0 || ARRAY[1, 2] || ARRAY[3]', result: '{0,1,2,3}' }],
      overloads: [join, append, prepend],
    },
    {
      name: 'array_cat',
      summary: 'Joins two arrays along their first dimension.',
      examples: [{ sql: 'array_cat(ARRAY[[1, 2]], ARRAY[3, 4])', result: '{{1,2},{3,4}}' }],
      overloads: [join],
    },
    {
      name: 'array_append',
      summary: 'Adds an element at the end.',
      examples: [{ sql: 'array_append(ARRAY[1], 2)', result: '{1,2}' }],
      overloads: [append],
    },
    {
      name: 'array_prepend',
      summary: 'Adds an element at the start.',
      examples: [{ sql: 'array_prepend(0, ARRAY[1])', result: '{0,1}' }],
      overloads: [prepend],
    },
    {
      name: 'cardinality',
      summary: 'Counts all the elements.',
      examples: [{ sql: 'cardinality(ARRAY[[1, 2], [3, 4]])', result: '4' }],
      overloads: [strict(['anyarray'], INT4, (array) => array.elements.length)],
    },
    {
      name: 'array_length',
      summary: 'Gives the length of one dimension. An empty array has none.',
      examples: [
        { sql: 'array_length(ARRAY[7, 8, 9], 1)', result: '3' },
        { sql: "array_length('{}'::int[], 1)", result: null },
      ],
      overloads: [ofDimension(({ length }) => length)],
    },
    {
      name: 'array_lower',
      summary: 'Gives the first subscript of one dimension.',
      examples: [{ sql: "array_lower('[0:1]={7,8}'::int[], 1)", result: '0' }],
      overloads: [ofDimension(({ lower }) => lower)],
    },
    {
      name: 'array_upper',
      summary: 'Gives the last subscript of one dimension.',
      examples: [{ sql: 'array_upper(ARRAY[7, 8], 1)', result: '2' }],
      overloads: [ofDimension(({ lower, length }) => lower + length - 1)],
    },
    {
      name: 'array_ndims',
      summary: 'Counts the dimensions.',
      examples: [{ sql: 'array_ndims(ARRAY[[1], [2]])', result: '2' }],
      overloads: [strict(['anyarray'], INT4, (array) => array.dimensions.length || null)],
    },
    {
      name: 'array_dims',
      summary: 'Describes the bounds of each dimension.',
      examples: [{ sql: 'array_dims(ARRAY[[1], [2]])', result: '[1:2][1:1]' }],
      overloads: [strict(['anyarray'], TEXT, describeDimensions)],
    },
    {
      name: 'array_fill',
      summary: 'Makes an array of one value, with the given lengths and optional lower bounds.',
      examples: [{ sql: 'array_fill(0, ARRAY[2, 2])', result: '{{0,0},{0,0}}' }],
      overloads: withOptional(1, nullable(['anyelement', arrayOf(INT4), arrayOf(INT4)], 'anyarray', fill)),
    },
    {
      name: 'trim_array',
      summary: 'Drops the last n elements.',
      examples: [{ sql: 'trim_array(ARRAY[1, 2, 3], 2)', result: '{1}' }],
      overloads: [strict(['anyarray', INT4], 'anyarray', trimArray)],
    },
    {
      name: 'array_to_string',
      summary: 'Joins the elements with a separator. NULLs are left out, unless a third argument stands for them.',
      examples: [{ sql: "array_to_string(ARRAY[1, NULL, 3], '-', '?')", result: '1-?-3' }],
      overloads: withOptional(1, nullableAt(['anyarray', TEXT, TEXT], TEXT, joinElements, STABLE)),
    },
    {
      name: 'string_to_array',
      summary:
        'Splits text at a delimiter, or into characters if that is NULL. Fields that equal the third argument become NULL.',
      examples: [{ sql: "string_to_array('a,?,c', ',', '?')", result: '{a,NULL,c}' }],
      overloads: withOptional(
        1,
        nullable([TEXT, TEXT, TEXT], arrayOf(TEXT), (text, delimiter, forNull) =>
          text === null ? null : collect(split(text, delimiter, forNull)),
        ),
      ),
    },
    {
      name: 'string_to_table',
      summary: 'As `string_to_array`, giving a row for each field.',
      examples: [{ sql: "string_to_table('a,b', ',')", result: 'a\nb' }],
      overloads: withOptional(
        1,
        nullableSetOf([TEXT, TEXT, TEXT], TEXT, () => split),
      ),
    },
  ],
};
