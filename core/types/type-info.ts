/** What the catalog, the binder and the wire need to know of a type. */
import { SqlError } from '../errors.ts';
import { SqlState } from '../sql-state.ts';
import { invalidModifier, type ScalarKind, type TypeCategory, type TypeOfKind } from './definition.ts';
import { SCALAR_KINDS, SCALAR_TYPES } from './scalar-types.ts';
import {
  arrayOf,
  FLOAT4,
  FLOAT8,
  INT2VECTOR,
  isNested,
  mapParts,
  OIDVECTOR,
  partsOf,
  type SqlType,
  TINYINT,
} from './sql-type.ts';

const RECORD_OID = 2249;
const RECORD_ARRAY_OID = 2287;
const INT2VECTOR_OID = 22;
const OIDVECTOR_OID = 30;

export function isScalar(type: SqlType): type is TypeOfKind<ScalarKind> {
  return Object.hasOwn(SCALAR_TYPES, type.kind);
}

/** Whether clients send and receive it as `json`. */
export function travelsAsJson(type: SqlType): boolean {
  return isNested(type) || (type.kind === 'array' && type.json === true);
}

/** The name of a struct's field, as a type spells it. */
export function fieldName(name: string, quote: '"' | '`'): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : quote + name.replaceAll(quote, quote + quote) + quote;
}

/** As `format_type` prints it. Error messages name a type `withoutModifiers`. */
export function typeName(type: SqlType): string {
  if (type.kind === 'map') return `map<${typeName(type.key)},${typeName(type.value)}>`;
  if (type.kind === 'struct')
    return `struct<${type.fields.map((field) => `${fieldName(field.name, '"')}:${typeName(field.type)}`).join()}>`;
  if (type.kind === 'array' && isNested(type)) return `array<${typeName(type.element)}>`;
  if (type.kind === 'array') return type.spaced ? catalogName(type) : `${typeName(type.element)}[]`;
  if (type.kind === 'record') return 'record';
  if (type.kind === 'enum')
    return /^[a-z_][a-z0-9_$]*$/.test(type.name) ? type.name : `"${type.name.replaceAll('"', '""')}"`;
  const { modifiers, sqlName } = SCALAR_TYPES[type.kind];
  return modifiers === undefined || modifiers.pack(type) < 0 ? sqlName : modifiers.name(type);
}

/** `pg_type.typname`, which also names the column of a cast. */
export function catalogName(type: SqlType): string {
  if (isNested(type)) return 'json';
  if (type.kind === 'array') return type.spaced ? `${type.element.kind}vector` : `_${catalogName(type.element)}`;
  return type.kind === 'enum' ? type.name : type.kind;
}

/** An enum takes two OIDs: its own, and the next for its array type. */
export function typeOid(type: SqlType): number {
  if (travelsAsJson(type)) return SCALAR_TYPES.json.oid;
  if (type.kind === 'array' && type.spaced) return type.element.kind === 'int2' ? INT2VECTOR_OID : OIDVECTOR_OID;
  if (type.kind === 'array') return arrayOid(type.element);
  if (type.kind === 'enum') return type.oid;
  return isScalar(type) ? SCALAR_TYPES[type.kind].oid : RECORD_OID;
}

function arrayOid(element: SqlType): number {
  if (element.kind === 'enum') return element.oid + 1;
  return isScalar(element) ? SCALAR_TYPES[element.kind].arrayOid : RECORD_ARRAY_OID;
}

/** PostgreSQL's `typmod`, which is -1 for none. */
export function typeModifier(type: SqlType): number {
  if (type.kind === 'array' && !travelsAsJson(type)) return typeModifier(type.element);
  return isScalar(type) ? (SCALAR_TYPES[type.kind].modifiers?.pack(type) ?? -1) : -1;
}

/** `pg_type.typlen`, which is -1 for a type of varying size. */
export function typeLength(type: SqlType): number {
  if (type.kind === 'enum') return 4;
  return isScalar(type) ? SCALAR_TYPES[type.kind].length : -1;
}

export function typeCategory(type: SqlType): TypeCategory {
  if (type.kind === 'array') return 'A';
  if (type.kind === 'enum') return 'E';
  if (type.kind === 'map' || type.kind === 'struct') return 'U';
  return type.kind === 'record' ? 'P' : SCALAR_TYPES[type.kind].category;
}

export function isPreferred(type: SqlType): boolean {
  return isScalar(type) && SCALAR_TYPES[type.kind].preferred === true;
}

/** The scalar types that a value of `type` is made of. */
export function scalarsIn(type: SqlType): TypeOfKind<ScalarKind>[] {
  return isScalar(type) ? [type] : partsOf(type).flatMap(scalarsIn);
}

function holdsMap(type: SqlType): boolean {
  return type.kind === 'map' || partsOf(type).some(holdsMap);
}

/** Whether it has `=`, and so can be grouped and joined on. */
export function isComparable(type: SqlType): boolean {
  return !holdsMap(type) && scalarsIn(type).every(({ kind }) => SCALAR_TYPES[kind].comparison !== 'none');
}

/** Whether it has `<`, and so can be sorted. */
export function isOrdered(type: SqlType): boolean {
  return !holdsMap(type) && scalarsIn(type).every(({ kind }) => SCALAR_TYPES[kind].comparison === undefined);
}

/** Every modifier is optional, which the compiler cannot see across so many kinds. */
function bareType(kind: ScalarKind): SqlType {
  return { kind } as SqlType;
}

export function withoutModifiers(type: SqlType): SqlType {
  return isScalar(type) ? bareType(type.kind) : mapParts(type, withoutModifiers);
}

/** The scalar types and their arrays, without modifiers. */
export const BUILT_IN_TYPES: readonly SqlType[] = [
  ...SCALAR_KINDS.flatMap((kind): SqlType[] =>
    SCALAR_TYPES[kind].arrayOid === 0 ? [bareType(kind)] : [bareType(kind), arrayOf(bareType(kind))],
  ),
  INT2VECTOR,
  OIDVECTOR,
];

const BY_OID = new Map(BUILT_IN_TYPES.map((type) => [typeOid(type), type]));

const BY_NAME = new Map<string, SqlType>([
  ['tinyint', TINYINT],
  ['byte', TINYINT],
  ...BUILT_IN_TYPES.map((type) => [catalogName(type), type] as const),
  ...SCALAR_KINDS.flatMap((kind) => {
    const { sqlName, aliases = [] } = SCALAR_TYPES[kind];
    return [sqlName, ...aliases].map((name) => [name, bareType(kind)] as const);
  }),
]);

/** A built-in type. Enums are the catalog's to find. */
export function typeFromOid(oid: number, modifier = -1): SqlType | undefined {
  const type = BY_OID.get(oid);
  return type === undefined || modifier < 0 ? type : withTypmod(type, modifier);
}

function withTypmod(type: SqlType, typmod: number): SqlType {
  if (type.kind === 'array') return arrayOf(withTypmod(type.element, typmod));
  return isScalar(type) ? (SCALAR_TYPES[type.kind].modifiers?.unpack(typmod) ?? type) : type;
}

/** A built-in type by any of its names, in lower case with single spaces. `char` here is the one-byte `"char"`. */
export function typeFromName(name: string, modifiers: readonly number[] = []): SqlType | undefined {
  if (name === 'float' && modifiers.length === 1) return floatOfPrecision(modifiers[0]);
  const type = BY_NAME.get(name);
  return type === undefined || modifiers.length === 0 ? type : declare(type, name, modifiers);
}

function declare(type: SqlType, name: string, modifiers: readonly number[]): SqlType {
  if (type.kind === 'array') return arrayOf(declare(type.element, name, modifiers));
  const declared = isScalar(type) ? SCALAR_TYPES[type.kind].modifiers?.declare?.(modifiers) : undefined;
  if (declared !== undefined) return declared;
  throw new SqlError(SqlState.SyntaxError, `type modifier is not allowed for type "${name}"`);
}

function floatOfPrecision(bits: number): SqlType {
  if (bits < 1) throw invalidModifier('precision for type float must be at least 1 bit');
  if (bits > 53) throw invalidModifier('precision for type float must be less than 54 bits');
  return bits <= 24 ? FLOAT4 : FLOAT8;
}
