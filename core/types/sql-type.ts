/** A SQL type, as plain data: it is stored in the catalog and crosses threads inside plans. */
export type SqlType =
  | { readonly kind: PlainKind }
  /** `tiny` makes it `tinyint`, which computes and travels as a `smallint` and differs only in what fits it. */
  | { readonly kind: 'int2'; readonly tiny?: true }
  /** `untyped` marks the bare literals of a container, as in `array(NULL)`, which convert as `unknown` does. */
  | { readonly kind: 'text'; readonly untyped?: true }
  | NumericType
  /** `bpchar` is `char(n)`. Its values keep their padding, and compare without it. */
  | {
      readonly kind: 'varchar' | 'bpchar';
      readonly length?: number;
      /** The CHAR(n) of the Lakehouse dialect is never padded, so it is a `varchar` in all but name. */
      readonly declaredAsChar?: true;
    }
  | { readonly kind: 'time' | 'timestamp' | 'timestamptz'; readonly precision?: number }
  | IntervalType
  /** The elements are floats unless `element` is given, which needs `dimensions`. All are held as floats. */
  | { readonly kind: 'vector'; readonly dimensions?: number; readonly element?: 'tinyint' | 'int' }
  | ArrayType
  | MapType
  | StructType
  | RecordType
  | EnumType;

export const REFERENCE_KINDS = ['regclass', 'regtype', 'regproc', 'regprocedure', 'regnamespace', 'regrole'] as const;

/** An OID that reads and prints as the name of its object. */
export type ReferenceKind = (typeof REFERENCE_KINDS)[number];

export type PlainKind =
  | 'bool'
  | 'int4'
  | 'int8'
  | 'oid'
  | 'float4'
  | 'float8'
  | 'name'
  /** The catalog's one-byte `"char"`. */
  | 'char'
  | ReferenceKind
  | 'bytea'
  | 'uuid'
  | 'date'
  | 'json'
  | 'jsonb'
  | 'void'
  /** A quoted literal or NULL that has not met its context yet. It never leaves the binder. */
  | 'unknown';

/**
 * With a `scale` that is not negative, every value has exactly that scale, which lets vectors and generated loops
 * hold it as a scaled integer. A computed type may know its scale and no precision; it then has no type modifier.
 */
export interface NumericType {
  readonly kind: 'numeric';
  readonly precision?: number;
  readonly scale?: number;
}

/** The qualifier of `INTERVAL '90' DAY`. Its last field is what a bare number counts, and anything finer is dropped. */
export type IntervalFields =
  | 'year'
  | 'month'
  | 'day'
  | 'hour'
  | 'minute'
  | 'second'
  | 'year to month'
  | 'day to hour'
  | 'day to minute'
  | 'day to second'
  | 'hour to minute'
  | 'hour to second'
  | 'minute to second';

export interface IntervalType {
  readonly kind: 'interval';
  readonly fields?: IntervalFields;
  readonly precision?: number;
}

/** `int[]` and `ARRAY<INT>` are one type. Only the second spelling can have an array as its element. */
export interface ArrayType {
  readonly kind: 'array';
  readonly element: SqlType;
  /** Marks `int2vector` and `oidvector`, which count from 0 and are written as `1 2 3`. */
  readonly spaced?: true;
  /** Marks an array of scalars that a client receives as `json`. */
  readonly json?: true;
}

export interface MapType {
  readonly kind: 'map';
  readonly key: SqlType;
  readonly value: SqlType;
}

export interface StructField {
  /** Stays with the field through every change of its column, and is never used again in its struct. */
  readonly id: number;
  readonly name: string;
  readonly type: SqlType;
  readonly comment?: string;
}

/** Unlike a record, it can be stored, and is not NULL when its fields are. */
export interface StructType {
  readonly kind: 'struct';
  readonly fields: readonly StructField[];
  readonly nextId: number;
}

export interface RecordType {
  readonly kind: 'record';
  readonly fields: readonly { readonly name: string; readonly type: SqlType }[];
}

/** A value is the `id` of its label. `labels` is in sort order. */
export interface EnumType {
  readonly kind: 'enum';
  readonly oid: number;
  readonly name: string;
  readonly labels: readonly { readonly id: number; readonly label: string }[];
}

export type TypeKind = SqlType['kind'];

export const BOOL = { kind: 'bool' } as const;
export const TINYINT = { kind: 'int2', tiny: true } as const;
export const INT2 = { kind: 'int2' } as const;
export const INT4 = { kind: 'int4' } as const;
export const INT8 = { kind: 'int8' } as const;
export const OID = { kind: 'oid' } as const;
export const FLOAT4 = { kind: 'float4' } as const;
export const FLOAT8 = { kind: 'float8' } as const;
export const NUMERIC = { kind: 'numeric' } as const;
export const TEXT = { kind: 'text' } as const;
export const UNTYPED_TEXT = { kind: 'text', untyped: true } as const;
export const VARCHAR = { kind: 'varchar' } as const;
export const BPCHAR = { kind: 'bpchar' } as const;
export const NAME = { kind: 'name' } as const;
export const CHAR = { kind: 'char' } as const;
export const BYTEA = { kind: 'bytea' } as const;
export const UUID = { kind: 'uuid' } as const;
export const DATE = { kind: 'date' } as const;
export const TIME = { kind: 'time' } as const;
export const TIMESTAMP = { kind: 'timestamp' } as const;
export const TIMESTAMPTZ = { kind: 'timestamptz' } as const;
export const INTERVAL = { kind: 'interval' } as const;
export const JSON_TYPE = { kind: 'json' } as const;
export const JSONB = { kind: 'jsonb' } as const;
export const VECTOR = { kind: 'vector' } as const;
export const VOID = { kind: 'void' } as const;
export const UNKNOWN = { kind: 'unknown' } as const;
export const REGCLASS = { kind: 'regclass' } as const;
export const REGTYPE = { kind: 'regtype' } as const;
export const REGPROC = { kind: 'regproc' } as const;
export const INT2VECTOR = { kind: 'array', element: INT2, spaced: true } as const;
export const OIDVECTOR = { kind: 'array', element: OID, spaced: true } as const;

export function isReference(type: SqlType): type is { readonly kind: ReferenceKind } {
  return REFERENCE_KINDS.some((kind) => kind === type.kind);
}

export function arrayOf<Element extends SqlType>(element: Element): { kind: 'array'; element: Element } {
  return { kind: 'array', element };
}

export function isUntyped(type: SqlType): boolean {
  return type.kind === 'text' && type.untyped === true;
}

/** Whether it is a type that PostgreSQL has nothing like: a map, a struct, or an array of those or of arrays. */
export function isNested(type: SqlType): boolean {
  if (type.kind === 'array') return type.element.kind === 'array' || isNested(type.element);
  return type.kind === 'map' || type.kind === 'struct';
}

/** The types that a container is directly made of. None for any other type. */
export function partsOf(type: SqlType): SqlType[] {
  if (type.kind === 'array') return [type.element];
  if (type.kind === 'map') return [type.key, type.value];
  return type.kind === 'struct' || type.kind === 'record' ? type.fields.map((field) => field.type) : [];
}

/** The same container, made of other parts. */
export function mapParts(type: SqlType, change: (part: SqlType, index: number) => SqlType): SqlType {
  const changeField = <Field extends { type: SqlType }>(field: Field, index: number) => ({
    ...field,
    type: change(field.type, index),
  });
  if (type.kind === 'array') return { ...type, element: change(type.element, 0) };
  if (type.kind === 'map') return { ...type, key: change(type.key, 0), value: change(type.value, 1) };
  if (type.kind === 'struct') return { ...type, fields: type.fields.map(changeField) };
  return type.kind === 'record' ? { ...type, fields: type.fields.map(changeField) } : type;
}

/** The scale of a numeric type whose values are held as scaled integers. */
export function fixedScale(type: SqlType): number | undefined {
  return type.kind === 'numeric' && type.scale !== undefined && type.scale >= 0 ? type.scale : undefined;
}

/** Equality, modifiers included. */
export function sameType(a: SqlType, b: SqlType): boolean {
  return a === b || typeKey(a) === typeKey(b);
}

/** Text that is equal for equal types. Not for display. */
export function typeKey(type: SqlType): string {
  switch (type.kind) {
    case 'int2':
      return type.tiny ? 'tinyint' : 'int2';
    case 'numeric':
      return `numeric(${type.precision},${type.scale})`;
    case 'varchar':
    case 'bpchar':
      return `${type.kind}(${type.length})`;
    case 'time':
    case 'timestamp':
    case 'timestamptz':
      return `${type.kind}(${type.precision})`;
    case 'interval':
      return `interval(${type.fields},${type.precision})`;
    case 'vector':
      return `vector(${type.element},${type.dimensions})`;
    case 'array':
      return `${typeKey(type.element)}${type.spaced ? 'vector' : '[]'}`;
    case 'map':
      return `map<${typeKey(type.key)},${typeKey(type.value)}>`;
    case 'struct':
      return `struct<${type.fields.map(({ id, name, type }) => `${id}${JSON.stringify(name)}${typeKey(type)}`).join()}>`;
    case 'record':
      return `(${type.fields.map((field) => typeKey(field.type)).join()})`;
    case 'enum':
      return `enum(${type.oid})`;
    default:
      return type.kind;
  }
}

export function isInteger(type: SqlType): boolean {
  return type.kind === 'int2' || type.kind === 'int4' || type.kind === 'int8';
}
