import { ByteWriter } from '../../../core/byte-writer.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { INT8, isInteger, type SqlType } from '../../../core/types/sql-type.ts';
import type { Present, Value } from '../../../core/values.ts';
import { layoutOf } from '../../../core/vectors/vector.ts';

/** The type whose codec compares values of `type`, which may meet wider integers. */
export function comparedAs(type: SqlType): SqlType {
  return isInteger(type) ? INT8 : type;
}

/** Whether values compare as their stored bytes do, once the padding of a `char(n)` is cut. */
export function comparesAsBytes(type: SqlType): boolean {
  return layoutOf(type) === 'text' && type.kind !== 'jsonb';
}

const scratch = new ByteWriter();

/** Gives what a Set or a Map takes as the same key exactly for rows that are not distinct. */
export function rowKeyOf(types: readonly SqlType[]): (row: readonly Value[]) => unknown {
  if (types.length === 1) {
    const keyOf = valueKeyOf(types[0]);
    return (row) => (row[0] === null ? null : keyOf(row[0]));
  }
  const codecs = types.map(codecOf);
  return (row) => {
    scratch.length = 0;
    codecs.forEach((codec, field) => {
      const value = row[field];
      scratch.byte(value === null ? 1 : 0);
      if (value !== null) codec.writeKey(value, scratch);
    });
    return scratch.buffer.toString('latin1', 0, scratch.length);
  };
}

export function valueKeyOf(type: SqlType): (value: Present) => unknown {
  const layout = layoutOf(type);
  const primitive =
    layout === 'text'
      ? comparesAsBytes(type) && type.kind !== 'bpchar'
      : layout !== 'encoded' && type.kind !== 'numeric';
  if (primitive) return (value) => value;
  const codec = codecOf(type);
  return (value) => {
    scratch.length = 0;
    codec.writeKey(value, scratch);
    return scratch.buffer.toString('latin1', 0, scratch.length);
  };
}
