/** Building arrays and taking them apart, whatever their elements are. */
import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import type { SqlArray, Value } from '../../../core/values.ts';
import { checkArraySize } from '../errors.ts';

export type Dimensions = SqlArray['dimensions'];

export const EMPTY: SqlArray<never> = { dimensions: [], elements: [] };

const MAX_DIMENSIONS = 6;

export function subscriptError(message: string, detail?: string): SqlError {
  return new SqlError(SqlState.ArraySubscriptError, message, { detail });
}

export function sizeOf(dimensions: Dimensions): number {
  return dimensions.reduce((size, { length }) => size * length, 1);
}

export function checkDimensions(dimensions: Dimensions): void {
  if (dimensions.length > MAX_DIMENSIONS) {
    const message = `number of array dimensions (${dimensions.length}) exceeds the maximum allowed (${MAX_DIMENSIONS})`;
    throw new SqlError(SqlState.ProgramLimitExceeded, message);
  }
  for (const { lower, length } of dimensions) {
    if (lower + length > 0x7fffffff) {
      throw new SqlError(SqlState.ProgramLimitExceeded, `array lower bound is too large: ${lower}`);
    }
  }
  checkArraySize(sizeOf(dimensions));
}

export function shaped<Element>(dimensions: Dimensions, elements: readonly (Element | null)[]): SqlArray<Element> {
  if (elements.length === 0) return EMPTY;
  checkDimensions(dimensions);
  return { dimensions, elements };
}

/** As `listOf`, for a list that may have outgrown the limits. */
export function grownList<Element>(elements: readonly (Element | null)[], lower: number): SqlArray<Element> {
  return shaped([{ lower, length: elements.length }], elements);
}

/** As `listOf`, but it stops reading at the size limit. */
export function collect<Element>(source: Iterable<Element | null>): SqlArray<Element> {
  const elements: (Element | null)[] = [];
  for (const element of source) checkArraySize(elements.push(element));
  return listOf(elements);
}

export function lowerBound(array: SqlArray): number {
  return array.dimensions[0]?.lower ?? 1;
}

export function sameDimensions(a: Dimensions, b: Dimensions): boolean {
  return a.length === b.length && a.every(({ lower, length }, i) => lower === b[i].lower && length === b[i].length);
}

/** Makes arrays of one shape the rows of an array with one more dimension. */
export function stack(rows: readonly (SqlArray | null)[]): SqlArray {
  const inner = rows[0]?.dimensions ?? [];
  if (!rows.every((row) => sameDimensions(row?.dimensions ?? [], inner))) {
    throw subscriptError('multidimensional arrays must have array expressions with matching dimensions');
  }
  const dimensions = [{ lower: 1, length: rows.length }, ...inner];
  checkDimensions(dimensions);
  return shaped(
    dimensions,
    rows.flatMap((row) => row?.elements ?? []),
  );
}

/** The index among the elements, or -1. */
function offsetOf(dimensions: Dimensions, subscripts: readonly number[]): number {
  if (subscripts.length !== dimensions.length) return -1;
  let offset = 0;
  for (let axis = 0; axis < dimensions.length; axis++) {
    const { lower, length } = dimensions[axis];
    const index = subscripts[axis] - lower;
    if (index < 0 || index >= length) return -1;
    offset = offset * length + index;
  }
  return offset;
}

export function elementAt({ dimensions, elements }: SqlArray, ...subscripts: number[]): Value {
  const offset = offsetOf(dimensions, subscripts);
  return offset < 0 ? null : elements[offset];
}

/** Only an array of one dimension grows to take a subscript outside it, with NULLs in any gap. */
export function withElement(array: SqlArray, element: Value, subscripts: readonly number[]): SqlArray {
  const { dimensions, elements } = array;
  if (elements.length === 0)
    return shaped(
      subscripts.map((lower) => ({ lower, length: 1 })),
      [element],
    );
  if (subscripts.length !== dimensions.length) throw subscriptError('wrong number of array subscripts');
  const offset = offsetOf(dimensions, subscripts);
  if (offset >= 0) return { dimensions, elements: elements.with(offset, element) };
  if (dimensions.length > 1) throw subscriptError('array subscript out of range');

  const [{ lower, length }] = dimensions;
  const [subscript] = subscripts;
  const added = subscript < lower ? lower - subscript : subscript - (lower + length - 1);
  checkArraySize(length + added);
  const gap = new Array<Value>(added - 1).fill(null);
  return subscript < lower
    ? grownList([element, ...gap, ...elements], subscript)
    : grownList([...elements, ...gap, element], lower);
}

/** `bounds` holds a lower and an upper subscript for each of the leading dimensions. */
export function sliceOf(array: SqlArray, ...bounds: number[]): SqlArray {
  if (bounds.length > array.dimensions.length * 2) return EMPTY;
  const ranges = array.dimensions.map(({ lower, length }, axis) => {
    const start = Math.max((bounds[axis * 2] ?? lower) - lower, 0);
    const end = Math.min((bounds[axis * 2 + 1] ?? lower + length) - lower + 1, length);
    return { start, end };
  });
  if (ranges.some(({ start, end }) => start >= end)) return EMPTY;

  const elements: Value[] = [];
  const copy = (axis: number, outerOffset: number): void => {
    for (let index = ranges[axis].start; index < ranges[axis].end; index++) {
      const offset = outerOffset * array.dimensions[axis].length + index;
      if (axis === ranges.length - 1) elements.push(array.elements[offset]);
      else copy(axis + 1, offset);
    }
  };
  copy(0, 0);
  return { dimensions: ranges.map(({ start, end }) => ({ lower: 1, length: end - start })), elements };
}

/** Joins along the first dimension. An array with one dimension fewer counts as one row of the other. */
export function concatenate(a: SqlArray | null, b: SqlArray | null): SqlArray | null {
  if (a === null || b === null) return a ?? b;
  if (a.elements.length === 0) return b;
  if (b.elements.length === 0) return a;
  const [wider, other] = a.dimensions.length >= b.dimensions.length ? [a, b] : [b, a];
  const [outer, ...inner] = wider.dimensions;
  const isRow = other.dimensions.length < wider.dimensions.length;
  if (!sameDimensions(inner, other.dimensions.slice(isRow ? 0 : 1))) {
    throw subscriptError(
      'cannot concatenate incompatible arrays',
      'Arrays with differing dimensions are not compatible for concatenation.',
    );
  }
  const length = outer.length + (isRow ? 1 : other.dimensions[0].length);
  return shaped([{ lower: outer.lower, length }, ...inner], a.elements.concat(b.elements));
}
