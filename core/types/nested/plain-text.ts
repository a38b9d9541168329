import type { Present, SqlArray, SqlMap, Value } from '../../values.ts';
import type { Codec, TextSettings } from '../codec.ts';
import { codecOf } from '../codecs.ts';
import type { SqlType } from '../sql-type.ts';
import { enclose, encloseArray } from './json-output.ts';

/** What the Lakehouse dialect casts a container to: `[4, 5]`, `{Ada, 36}`, `{a -> 1}`. It is not meant to be read back. */
export function plainText(type: SqlType, settings: TextSettings): (value: Value) => string {
  const write = presentText(type, settings);
  return (value) => (value === null ? 'null' : write(value));
}

function presentText(type: SqlType, settings: TextSettings): (value: Present) => string {
  switch (type.kind) {
    case 'bool':
      return String;
    case 'array': {
      const element = plainText(type.element, settings);
      return (value) => encloseArray(value as SqlArray, (value as SqlArray).elements.map(element), ', ');
    }
    case 'map': {
      const [key, value] = [plainText(type.key, settings), plainText(type.value, settings)];
      const entry = ([k, v]: readonly Value[]) => `${key(k)} -> ${value(v)}`;
      return (map) => enclose('{', (map as SqlMap).map(entry), ', ', '}');
    }
    case 'struct': {
      const fields = type.fields.map((field) => plainText(field.type, settings));
      const field = (value: Value, index: number) => fields[index](value);
      return (struct) => enclose('{', (struct as readonly Value[]).map(field), ', ', '}');
    }
    default: {
      const codec: Codec = codecOf(type);
      if (type.kind === 'vector') return (value) => codec.format(value, settings).replaceAll(',', ', ');
      return (value) => codec.format(value, settings);
    }
  }
}
