import type { ValueOf } from '../values.ts';
import type { Codec } from './codec.ts';
import { arrayCodec, spacedArrayCodec } from './containers/array.ts';
import type { ItemType } from './containers/items.ts';
import { recordCodec } from './containers/record.ts';
import { enumCodec } from './enum.ts';
import { alsoReadingJson, withJsonForm } from './nested/json-form.ts';
import { mapForms } from './nested/map.ts';
import { SCALAR_TYPES } from './scalar-types.ts';
import type { SqlType } from './sql-type.ts';
import { travelsAsJson, typeOid } from './type-info.ts';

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
  switch (type.kind) {
    case 'array': {
      const codec = (type.spaced ? spacedArrayCodec : arrayCodec)(itemType(type.element));
      return travelsAsJson(type) ? withJsonForm(type, codec, codecOf) : alsoReadingJson(type, codec, codecOf);
    }
    case 'map':
      return withJsonForm(type, mapForms(codecOf(type.key), codecOf(type.value)), codecOf);
    case 'struct':
      return withJsonForm(type, recordCodec(type.fields.map((field) => itemType(field.type))), codecOf);
    case 'record':
      return recordCodec(type.fields.map((field) => itemType(field.type)));
    case 'enum':
      return enumCodec(type);
    default:
      return SCALAR_TYPES[type.kind].codec(type);
  }
}

function itemType(type: SqlType): ItemType {
  return { codec: codecOf(type), oid: typeOid(type) };
}
