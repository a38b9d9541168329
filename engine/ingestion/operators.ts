import type { EnumType } from '../../core/types/sql-type.ts';

export interface Operator {
  readonly name: string;
  /** What it does when a row has its key, and when none has. */
  readonly present: 'update' | 'delete' | 'ignore' | 'fail';
  readonly absent: 'insert' | 'ignore' | 'fail';
}

export const OPERATORS: readonly Operator[] = [
  { name: 'INSERT', present: 'fail', absent: 'insert' },
  { name: 'INSERT_IGNORE', present: 'ignore', absent: 'insert' },
  { name: 'UPSERT', present: 'update', absent: 'insert' },
  { name: 'UPDATE', present: 'update', absent: 'fail' },
  { name: 'DELETE', present: 'delete', absent: 'fail' },
  { name: 'DELETE_IGNORE', present: 'delete', absent: 'ignore' },
];

const labels = OPERATORS.map(({ name }, id) => ({ id, label: name }));
const type: EnumType = { kind: 'enum', oid: 0, name: 'cdc_operator', labels };

/** The first field of a change. As an enum, it is read in every format like any other, as an index into `OPERATORS`. */
export const OPERATOR_COLUMN = { name: 'operator', type };
