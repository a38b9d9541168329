export interface Located {
  /** Where an error about this node points: an offset into the parsed text. For an operator, the operator itself. */
  readonly position: number;
}

/** Already folded to lower case, unless it was in double quotes. */
export interface Identifier extends Located {
  readonly name: string;
}

/** `[[database.]schema.]name` */
export interface QualifiedName extends Located {
  readonly database: string | null;
  readonly schema: string | null;
  readonly name: string;
}

/**
 * The standard's spellings arrive under PostgreSQL's own names, in `pg_catalog`: `integer` is `int4`, `double
 * precision` is `float8`, `char` is `bpchar(1)`, `timestamp with time zone` is `timestamptz`. Any other name arrives
 * as it was written, `string` and `serial` included. `VECTOR(FLOAT, 3)` is `vector` with the modifier 3.
 */
export interface TypeName extends QualifiedName {
  readonly modifiers: readonly number[];
  readonly isArray: boolean;
  /** A bare FLOAT, TIMESTAMP or DECIMAL, or a CHAR. The name is that of PostgreSQL's meaning. */
  readonly hasTwoMeanings?: boolean;
  /** What stands in the angle brackets of `array`, `map` or `struct`. A bare ARRAY has none. */
  readonly members?: readonly TypeMember[];
  /** The fields of `interval day to second`. A single field is both ends. */
  readonly intervalFields?: { readonly from: IntervalField; readonly to: IntervalField };
}

export interface TypeMember {
  /** For the field of a struct, in the case it was written in. Otherwise empty. */
  readonly name: string;
  readonly type: TypeName;
  readonly comment?: string;
}

export type IntervalField = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

/** An entry of an option list, such as `(FORMAT csv)` or `PROPERTIES ('k' = 1)`. A bare name has no value. */
export interface Option extends Identifier {
  readonly value: string | null;
}
