import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import { INT4, type SqlType } from '../../../core/types/sql-type.ts';
import type { SqlArray, Value } from '../../../core/values.ts';
import type { Family } from '../declaration.ts';
import { internal, nullable, strict, variadic } from '../define.ts';
import { EMPTY, elementAt, sliceOf, stack, withElement } from './shape.ts';

function recordOf(types: readonly SqlType[]): SqlType {
  return { kind: 'record', fields: types.map((type, index) => ({ name: `f${index + 1}`, type })) };
}

function assign(array: SqlArray | null, element: Value, ...subscripts: (number | null)[]): SqlArray {
  if (subscripts.every((subscript) => subscript !== null)) return withElement(array ?? EMPTY, element, subscripts);
  throw new SqlError(SqlState.NullValueNotAllowed, 'array subscript in assignment must not be null');
}

/** What the binder makes of the syntax for arrays and rows. */
export const constructors: Family = {
  title: 'Constructors',
  functions: [
    internal(
      'array_of',
      '`ARRAY[a, b]`',
      nullable([variadic('anyelement')], 'anyarray', (...elements) => listOf(elements)),
    ),
    internal(
      'array_stack',
      '`ARRAY[[a], [b]]`',
      nullable([variadic('anyarray')], 'anyarray', (...rows) => stack(rows)),
    ),
    internal('array_subscript', '`a[i][j]`', strict(['anyarray', variadic(INT4)], 'anyelement', elementAt)),
    internal(
      'array_assign',
      '`SET a[i][j] = x`',
      nullable(['anyarray', 'anyelement', variadic(INT4)], 'anyarray', assign),
    ),
    internal('array_slice', '`a[i:j][k:l]`', strict(['anyarray', variadic(INT4)], 'anyarray', sliceOf)),
    internal(
      'row_of',
      '`ROW(a, b)`',
      nullable([variadic('any')], recordOf, (...fields) => fields),
    ),
    internal(
      'field_of',
      '`(r).name`, by its index from 0. The binder gives the call its type.',
      strict(['any', INT4], 'any', (record, index) => (Array.isArray(record) ? record[index] : null)),
    ),
  ],
};
