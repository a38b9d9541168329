/** The Lakehouse functions that make arrays and take them apart. To them, every array has one dimension. */
import { addToTimestamp, intervalLength } from '../../../core/datetime/interval.ts';
import { dateToTimestamp, isFiniteTimestamp, timestampToDate } from '../../../core/datetime/timestamp.ts';
import { sessionZone, UTC, type Zone } from '../../../core/datetime/zone.ts';
import { addExact, compareExact, multiplyExact } from '../../../core/numeric/exact.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import { plainText } from '../../../core/types/nested/plain-text.ts';
import { structOf } from '../../../core/types/nested/struct.ts';
import * as types from '../../../core/types/sql-type.ts';
import type { Exact, Interval, Present, SqlArray, Value } from '../../../core/values.ts';
import { elementType } from '../arrays/searching.ts';
import { collect, elementAt, grownList, subscriptError } from '../arrays/shape.ts';
import type { CallSite, Family, Overload } from '../declaration.ts';
import {
  boundByForm,
  derived,
  internal,
  nullable,
  STABLE,
  strict,
  strictAt,
  variadic,
  withOptional,
} from '../define.ts';
import { checkArraySize, checkTextLength, contentLength, invalidParameter } from '../errors.ts';
import { joinTexts } from '../strings/text-builder.ts';
import { mapValue } from './maps.ts';
import { wrongArgument } from './types.ts';

const { arrayOf, DATE, INT4, INT8, INTERVAL, TEXT, TIMESTAMP, TIMESTAMPTZ } = types;

const arraySize = strict(['anyarray'], INT4, (array) => array.elements.length);
const mapSize = strict(['anymap'], INT4, (map) => map.length);

/** The declared type of an element, modifiers included. */
export const ITS_ELEMENT = derived('its element', ([array]) => elementType(array));
export const SAME_ARRAY = derived('anyarray', ([array]): types.SqlType => arrayOf(elementType(array)));

function nth({ elements }: SqlArray, place: Exact): Value | undefined {
  return place === 0 ? undefined : elements.at(Number(place) - Number(place > 0));
}

function existingNth(array: SqlArray, place: Exact): Value {
  const element = nth(array, place);
  if (element !== undefined) return element;
  const detail = `The array has ${array.elements.length} elements, and element_at counts from 1.`;
  throw subscriptError(`array index ${place} is out of range`, detail);
}

function slice({ elements }: SqlArray, start: number, length: number): SqlArray {
  if (start === 0) throw invalidParameter('the start of a slice must not be 0', 'slice counts from 1.');
  if (length < 0) throw invalidParameter('the length of a slice must not be negative');
  const from = start > 0 ? start - 1 : elements.length + start;
  return listOf(from < 0 ? [] : elements.slice(from, from + length));
}

function repeat(value: Value, count: number | null): SqlArray | null {
  if (count === null) return null;
  checkArraySize(count);
  checkTextLength(count * contentLength(value));
  return listOf(new Array<Value>(Math.max(count, 0)).fill(value));
}

function flattenedType([array]: readonly types.SqlType[]): types.SqlType {
  const element = elementType(array);
  return element.kind === 'array' ? element : array;
}

function flattenAt({ argTypes }: CallSite) {
  const isNested = elementType(argTypes[0]).kind === 'array';
  return ({ elements }: SqlArray): SqlArray | null => {
    if (!isNested) return listOf(elements);
    return elements.includes(null)
      ? null
      : grownList(
          elements.flatMap((inner) => (inner as SqlArray).elements),
          1,
        );
  };
}

function zippedType(arrays: readonly types.SqlType[]): types.SqlType {
  const other = arrays.find((type) => type.kind !== 'array');
  if (other) throw wrongArgument('arrays_zip', 'arrays', other);
  return arrayOf(structOf(arrays.map((array, index) => ({ name: String(index), type: elementType(array) }))));
}

function zip(...arrays: Present[]): SqlArray {
  const lists = arrays.map((array) => (array as SqlArray).elements);
  const length = Math.max(...lists.map((list) => list.length));
  return listOf(Array.from({ length }, (_, index) => lists.map((list) => list[index] ?? null)));
}

function joinAt({ argTypes, settings }: CallSite) {
  const text = plainText(elementType(argTypes[0]), settings);
  return ({ elements }: SqlArray, separator: string, forNull?: string) =>
    joinTexts(
      elements.flatMap((element) => (element === null ? (forNull ?? []) : text(element))),
      separator,
    );
}

/** `at` gives the value after some number of steps. */
function* stepping(from: Exact, to: Exact, direction: number, at: (steps: number) => Exact): Generator<Exact> {
  if (from === to) return yield from;
  if (direction !== compareExact(to, from)) throw invalidParameter('the step of a sequence must lead to its end');
  for (let steps = 0, next = from; compareExact(next, to) !== direction; next = at(++steps)) yield next;
}

function integerSequence(from: Exact, to: Exact, step: Exact = from <= to ? 1 : -1): SqlArray<Exact> {
  if (step !== 0) checkArraySize((Number(to) - Number(from)) / Number(step));
  return collect(stepping(from, to, compareExact(step, 0), (steps) => addExact(from, multiplyExact(step, steps))));
}

/** Each is counted from the start, so the 31st comes back after a short month. */
function timeSequence(zone: Zone, from: Exact, to: Exact, step?: Interval): Generator<Exact> {
  const { months, days, micros } = step ?? { months: 0, days: from <= to ? 1 : -1, micros: 0 };
  if (![from, to].every(isFiniteTimestamp)) throw invalidParameter('a sequence must have finite ends');
  const after = (steps: number) => ({
    months: months * steps,
    days: days * steps,
    micros: multiplyExact(micros, steps),
  });
  const length = intervalLength(after(1));
  if (length !== 0) checkArraySize((Number(to) - Number(from)) / Number(length));
  return stepping(from, to, compareExact(length, 0), (steps) => addToTimestamp(from, after(steps), zone));
}

const SEQUENCES: readonly Overload[] = [
  strict([INT4, INT4, INT4], arrayOf(INT4), (...args) => integerSequence(...args) as SqlArray<number>),
  strict([INT8, INT8, INT8], arrayOf(INT8), integerSequence),
  strict([DATE, DATE, INTERVAL], arrayOf(DATE), (from, to, step) =>
    listOf(Array.from(timeSequence(UTC, dateToTimestamp(from), dateToTimestamp(to), step), timestampToDate)),
  ),
  strict([TIMESTAMP, TIMESTAMP, INTERVAL], arrayOf(TIMESTAMP), (...args) => collect(timeSequence(UTC, ...args))),
  strictAt(
    [TIMESTAMPTZ, TIMESTAMPTZ, INTERVAL],
    arrayOf(TIMESTAMPTZ),
    ({ settings }) =>
      (...args) =>
        collect(timeSequence(sessionZone(settings), ...args)),
    STABLE,
  ),
];

export const listFunctions: Family = {
  title: 'Lakehouse arrays',
  notes: 'These take the elements of an array in order, whatever its bounds and dimensions. Places count from 1.',
  functions: [
    internal(
      'array_offset',
      '`a[i]`, counted from 0.',
      strict(['anyarray', variadic(INT4)], 'anyelement', (array, ...offsets) =>
        elementAt(array, ...offsets.map((offset, axis) => offset + (array.dimensions[axis]?.lower ?? 0))),
      ),
    ),
    {
      name: 'array',
      summary: 'Makes an array, as `[a, b]` does. Elements that are arrays may differ in length.',
      examples: [{ sql: 'array([1, 2], [3])', result: '[[1,2],[3]]' }],
      overloads: [boundByForm([variadic('any')], 'array')],
    },
    {
      name: 'size',
      summary: 'Counts the elements of an array or the entries of a map.',
      examples: [{ sql: 'size([7, NULL])', result: '2' }],
      overloads: [arraySize, mapSize],
    },
    {
      name: 'array_size',
      summary: 'Counts the elements.',
      examples: [{ sql: 'array_size([[1, 2], [3]])', result: '2' }],
      overloads: [arraySize],
    },
    {
      name: 'cardinality',
      summary: 'Counts the entries of a map.',
      examples: [{ sql: "cardinality(map('a', 1))", result: '1' }],
      overloads: [mapSize],
    },
    {
      name: 'element_at',
      summary: 'Gives an element, from the end if negative, and fails if there is none. Or gives the value of a key.',
      examples: [{ sql: 'element_at([7, 8, 9], -1)', result: '9' }],
      overloads: [strict(['anyarray', INT8], ITS_ELEMENT, existingNth), mapValue],
    },
    {
      name: 'try_element_at',
      summary: 'As `element_at`, but NULL if there is no such element.',
      examples: [{ sql: 'try_element_at([7], 2)', result: null }],
      overloads: [strict(['anyarray', INT8], ITS_ELEMENT, (array, place) => nth(array, place) ?? null), mapValue],
    },
    {
      name: 'array_prepend',
      dialect: 'lakehouse',
      summary: 'Adds an element at the start. The array comes first.',
      examples: [{ sql: 'array_prepend([1], 0)', result: '[0,1]' }],
      overloads: [
        nullable(
          ['anycompatiblearray', 'anycompatible'],
          'anycompatiblearray',
          (array, element) => array && grownList([element, ...array.elements], 1),
        ),
      ],
    },
    {
      name: 'array_compact',
      summary: 'Drops the NULLs.',
      examples: [{ sql: 'array_compact([1, NULL, 2])', result: '{1,2}' }],
      overloads: [strict(['anyarray'], SAME_ARRAY, ({ elements }) => listOf(elements.filter((item) => item !== null)))],
    },
    {
      name: 'array_repeat',
      summary: 'Makes an array of n copies of a value.',
      examples: [{ sql: "array_repeat('a', 2)", result: '{a,a}' }],
      overloads: [
        nullable(
          ['any', INT4],
          derived('array', ([element]): types.SqlType => arrayOf(element)),
          repeat,
        ),
      ],
    },
    {
      name: 'slice',
      summary: 'Takes up to n elements from a start, which counts from the end if negative.',
      examples: [{ sql: 'slice([1, 2, 3, 4], -3, 2)', result: '{2,3}' }],
      overloads: [strict(['anyarray', INT4, INT4], SAME_ARRAY, slice)],
    },
    {
      name: 'flatten',
      summary: 'Joins the arrays in an array. NULL if one of them is.',
      examples: [{ sql: 'flatten([[1, 2], [3]])', result: '{1,2,3}' }],
      overloads: [strictAt(['anyarray'], derived('array', flattenedType), flattenAt)],
    },
    {
      name: 'arrays_zip',
      summary: 'Makes a struct of the elements at each place. Shorter arrays are padded with NULL.',
      examples: [{ sql: "arrays_zip([1, 2], ['a'])", result: '[{"0":1,"1":"a"},{"0":2,"1":null}]' }],
      overloads: [strict([variadic('any')], derived('array', zippedType), zip)],
    },
    {
      name: 'array_join',
      summary: 'Joins the elements with a separator. NULLs are left out, unless a third argument stands for them.',
      examples: [{ sql: "array_join([1, NULL, 3], '-', '?')", result: '1-?-3' }],
      overloads: withOptional(1, strictAt(['anyarray', TEXT, TEXT], TEXT, joinAt, STABLE)),
    },
    {
      name: 'sequence',
      summary: 'Gives the values from the first to the second. The step is 1, or a day, toward the end unless given.',
      examples: [{ sql: 'sequence(5, 1, -2)', result: '{5,3,1}' }],
      overloads: SEQUENCES.flatMap((overload) => withOptional(1, overload)),
    },
  ],
};
