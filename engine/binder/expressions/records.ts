import { INT4, type RecordType } from '../../../core/types/sql-type.ts';
import { overloadId, overloadName } from '../../functions/registry.ts';
import { call, constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';

export interface Field {
  readonly name: string;
  readonly expr: Expr;
}

export function recordOf(fields: readonly Field[]): Expr {
  const type: RecordType = { kind: 'record', fields: fields.map(({ name, expr }) => ({ name, type: expr.type })) };
  const args = fields.map(({ expr }) => expr);
  return args.length === 0 ? constant([], type) : call(overloadId('row_of', 'any'), args, type);
}

/** None, unless `record` is one. */
export function fieldsOf(record: Expr): Field[] {
  if (record.type.kind !== 'record') return [];
  const parts = record.kind === 'call' && overloadName(record.overload) === 'row_of' ? record.args : [];
  return record.type.fields.map(({ name, type }, index) => ({
    name,
    expr: parts[index] ?? call(overloadId('field_of', 'any', 'int4'), [record, constant(index, INT4)], type),
  }));
}
