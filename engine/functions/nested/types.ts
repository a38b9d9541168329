/** What the functions of containers need to know of their arguments' types. */
import { assert, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { Codec } from '../../../core/types/codec.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import type { MapType, SqlType, StructType } from '../../../core/types/sql-type.ts';
import { isOrdered, typeName } from '../../../core/types/type-info.ts';

export function asMap(type: SqlType): MapType {
  assert(type.kind === 'map', 'a map function was bound to another type');
  return type;
}

export function wrongArgument(name: string, expected: string, type: SqlType): SqlError {
  return new SqlError(SqlState.DatatypeMismatch, `${name} needs ${expected}, not type ${typeName(type)}`);
}

export function structElement(name: string, array: SqlType): StructType {
  if (array.kind === 'array' && array.element.kind === 'struct') return array.element;
  throw wrongArgument(name, 'an array of structs', array);
}

export function orderedCodec(type: SqlType): Codec {
  if (isOrdered(type)) return codecOf(type);
  throw new SqlError(SqlState.UndefinedFunction, `could not identify an ordering operator for type ${typeName(type)}`);
}
