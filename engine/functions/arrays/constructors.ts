import { INT4, type SqlType } from '../../../core/types/sql-type.ts';
import type { Family } from '../declaration.ts';
import { internal, nullable, strict, variadic } from '../define.ts';
import { elementAt, listOf, sliceOf, stack } from './shape.ts';

function recordOf(types: readonly SqlType[]): SqlType {
  return { kind: 'record', fields: types.map((type, index) => ({ name: `f${index + 1}`, type })) };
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
