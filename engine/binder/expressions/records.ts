import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { findField } from '../../../core/types/nested/struct.ts';
import { INT4, type RecordType } from '../../../core/types/sql-type.ts';
import { overloadId, overloadName } from '../../functions/registry.ts';
import { call, constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { nameOf, wrongObject } from '../errors.ts';

export interface Field {
  readonly name: string;
  readonly expr: Expr;
}

export function recordOf(fields: readonly Field[]): Expr {
  const type: RecordType = { kind: 'record', fields: fields.map(({ name, expr }) => ({ name, type: expr.type })) };
  const args = fields.map(({ expr }) => expr);
  return args.length === 0 ? constant([], type) : call(overloadId('row_of', 'any'), args, type);
}

/** None, unless `record` is a record or a struct. */
export function fieldsOf(record: Expr): Field[] {
  if (record.type.kind !== 'record' && record.type.kind !== 'struct') return [];
  const parts = record.kind === 'call' && overloadName(record.overload) === 'row_of' ? record.args : [];
  return record.type.fields.map(({ name, type }, index) => ({
    name,
    expr: parts[index] ?? call(overloadId('field_of', 'any', 'int4'), [record, constant(index, INT4)], type),
  }));
}

export function fieldNamed(record: Expr, name: string, position: number): Field {
  const { type } = record;
  if (type.kind !== 'record' && type.kind !== 'struct') {
    throw wrongObject(
      `column notation .${name} applied to type ${nameOf(type)}, which is not a composite type`,
      position,
    );
  }
  const index = type.kind === 'struct' ? findField(type, name) : type.fields.findIndex((field) => field.name === name);
  if (index >= 0) return fieldsOf(record)[index];
  const message =
    type.kind === 'struct'
      ? `type ${nameOf(type)} has no field "${name}"`
      : `could not identify column "${name}" in record data type`;
  throw new SqlError(SqlState.UndefinedColumn, message, { position });
}
