import { notSupported } from '../errors.ts';
import type { ValueOf } from '../values.ts';
import type { Codec } from './codec.ts';
import { SCALAR_TYPES } from './scalar-types.ts';
import type { SqlType } from './sql-type.ts';
import { isScalar } from './type-info.ts';

/** Keyed by the object, since an enum's labels change while its OID stays. */
const codecs = new WeakMap<SqlType, Codec>();

export function codecOf<Type extends SqlType>(type: Type): Codec<ValueOf<Type>> {
  let codec = codecs.get(type);
  if (codec === undefined) {
    codec = createCodec(type);
    codecs.set(type, codec);
  }
  return codec as Codec<ValueOf<Type>>;
}

function createCodec(type: SqlType): Codec {
  if (!isScalar(type)) throw notSupported(type.kind);
  return SCALAR_TYPES[type.kind].codec(type);
}
