import { FLOAT4, type SqlType } from '../../../core/types/sql-type.ts';

/** What a type's keyword means in the Lakehouse dialect, given what it means in PostgreSQL. */
export function lakehouseType(type: SqlType): SqlType {
  if (type.kind === 'float8') return FLOAT4;
  if (type.kind === 'timestamp') return { ...type, kind: 'timestamptz' };
  if (type.kind === 'bpchar') return { kind: 'varchar', length: type.length, declaredAsChar: true };
  return type.kind === 'numeric' ? { kind: 'numeric', precision: 10, scale: 0 } : type;
}
