/** A SQL type, as plain data: it is stored in the catalog and crosses threads inside plans. */
export type SqlType =
  | { readonly kind: PlainKind }
  | NumericType
  /** `bpchar` is `char(n)`. Its values keep their padding, and compare without it. */
  | { readonly kind: 'varchar' | 'bpchar'; readonly length?: number }
  | { readonly kind: 'time' | 'timestamp' | 'timestamptz'; readonly precision?: number }
  | IntervalType
  | { readonly kind: 'vector'; readonly dimensions?: number }
  | ArrayType
  | RecordType
  | EnumType;

export const REFERENCE_KINDS = ['regclass', 'regtype', 'regproc', 'regprocedure', 'regnamespace', 'regrole'] as const;

/** An OID that reads and prints as the name of its object. */
export type ReferenceKind = (typeof REFERENCE_KINDS)[number];

export type PlainKind =
  | 'bool'
  | 'int2'
  | 'int4'
  | 'int8'
  | 'oid'
  | 'float4'
  | 'float8'
  | 'text'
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

export interface ArrayType {
  readonly kind: 'array';
  readonly element: SqlType;
  /** Marks `int2vector` and `oidvector`, which count from 0 and are written as `1 2 3`. */
  readonly spaced?: true;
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
export const INT2 = { kind: 'int2' } as const;
export const INT4 = { kind: 'int4' } as const;
export const INT8 = { kind: 'int8' } as const;
export const OID = { kind: 'oid' } as const;
export const FLOAT4 = { kind: 'float4' } as const;
export const FLOAT8 = { kind: 'float8' } as const;
export const NUMERIC = { kind: 'numeric' } as const;
export const TEXT = { kind: 'text' } as const;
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
      return `vector(${type.dimensions})`;
    case 'array':
      return `${typeKey(type.element)}${type.spaced ? 'vector' : '[]'}`;
    case 'record':
      return `(${type.fields.map((field) => typeKey(field.type)).join()})`;
    case 'enum':
      return `enum(${type.oid})`;
    default:
      return type.kind;
  }
}
