import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { lakehouseName } from '../../../core/types/lakehouse-name.ts';
import type { NumericType, SqlType } from '../../../core/types/sql-type.ts';
import { mapParts, partsOf, sameType } from '../../../core/types/sql-type.ts';

/** The type that a column or field has after it is widened to `written`. Its structs keep the ids of their fields. */
export function widenedType(name: string, from: SqlType, written: SqlType): SqlType {
  if (isWidening(from, written)) return withFieldIds(from, written);
  throw new SqlError(
    SqlState.DatatypeMismatch,
    `cannot change "${name}" from ${lakehouseName(from)} to ${lakehouseName(written)}: a type may only widen`,
    {
      hint: 'ALTER COLUMN ... TYPE converts the values of a whole column.',
    },
  );
}

/** Whether every value of `from` is one of `to`. A type is as wide as itself. */
export function isWidening(from: SqlType, to: SqlType): boolean {
  if (sameType(from, to)) return true;
  if (from.kind === 'float4') return to.kind === 'float8';
  if (from.kind === 'numeric' && to.kind === 'numeric') return holdsDigitsOf(from, to);
  if (from.kind === 'varchar' || from.kind === 'bpchar') {
    if (to.kind !== 'varchar' && to.kind !== from.kind) return to.kind === 'text';
    return (to.length ?? Infinity) >= (from.length ?? Infinity);
  }
  const [before, after] = [partsOf(from), partsOf(to)];
  if (before.length === 0) return integerBytes(from) < integerBytes(to);
  return (
    from.kind === to.kind &&
    fieldNames(from) === fieldNames(to) &&
    before.every((part, index) => isWidening(part, after[index]))
  );
}

export function withFieldIds(from: SqlType, to: SqlType): SqlType {
  const parts = partsOf(to);
  return parts.length === 0 ? to : mapParts(from, (part, index) => withFieldIds(part, parts[index]));
}

function holdsDigitsOf({ precision, scale = 0 }: NumericType, to: NumericType): boolean {
  if (to.precision === undefined || precision === undefined) return to.precision === undefined;
  return (to.scale ?? 0) >= scale && to.precision - (to.scale ?? 0) >= precision - scale;
}

function integerBytes(type: SqlType): number {
  if (type.kind === 'int2') return type.tiny ? 1 : 2;
  return type.kind === 'int4' ? 4 : type.kind === 'int8' ? 8 : Number.NaN;
}

function fieldNames(type: SqlType): string {
  return JSON.stringify(type.kind === 'struct' ? type.fields.map(({ name }) => name) : []);
}
