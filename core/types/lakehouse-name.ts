import type { SqlType, TypeKind } from './sql-type.ts';
import { fieldName, typeName } from './type-info.ts';

const NAMES: Partial<Record<TypeKind, string>> = {
  int4: 'int',
  float4: 'float',
  float8: 'double',
  text: 'string',
  unknown: 'void',
  bytea: 'binary',
  timestamp: 'timestamp_ntz',
  timestamptz: 'timestamp_ltz',
  time: 'time',
  varchar: 'varchar',
  bpchar: 'char',
  numeric: 'decimal',
};

const MAX_PRECISION = 38;

/** The canonical name in the Lakehouse dialect, as `DESC` and `typeof` print it. */
export function lakehouseName(type: SqlType): string {
  switch (type.kind) {
    case 'array':
      return `array<${lakehouseName(type.element)}>`;
    case 'map':
      return `map<${lakehouseName(type.key)},${lakehouseName(type.value)}>`;
    case 'record':
    case 'struct':
      return `struct<${type.fields.map((field) => `${fieldName(field.name, '`')}:${lakehouseName(field.type)}`).join()}>`;
    case 'vector':
      return type.dimensions === undefined ? 'vector' : `vector(${type.element ?? 'float'},${type.dimensions})`;
    default: {
      const name = 'declaredAsChar' in type ? 'char' : NAMES[type.kind];
      if (name === undefined) return typeName(type);
      const modifiers = modifiersOf(type).filter((modifier) => modifier !== undefined);
      return modifiers.length === 0 ? name : `${name}(${modifiers.join()})`;
    }
  }
}

function modifiersOf(type: SqlType): (number | undefined)[] {
  if (type.kind === 'numeric') return type.scale === undefined ? [] : [type.precision ?? MAX_PRECISION, type.scale];
  if ('length' in type) return [type.length];
  return 'precision' in type ? [type.precision] : [];
}
