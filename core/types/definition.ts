import { SqlError } from '../errors.ts';
import { SqlState } from '../sql-state.ts';
import type { ValueByKind } from '../values.ts';
import type { Codec } from './codec.ts';
import type { SqlType, TypeKind } from './sql-type.ts';

/** The kinds that are not built from other types or defined by users. */
export type ScalarKind = Exclude<TypeKind, 'array' | 'map' | 'struct' | 'record' | 'enum'>;

export type TypeOfKind<Kind extends TypeKind> = SqlType & { readonly kind: Kind };

/** The letters of `pg_type.typcategory`. Overloads and common types are resolved within a category. */
export type TypeCategory = 'A' | 'B' | 'D' | 'E' | 'N' | 'P' | 'S' | 'T' | 'U' | 'X' | 'Z';

/** Everything about one scalar type, apart from its casts to others. Its kind is its name in `pg_type`. */
export interface TypeDefinition<Kind extends ScalarKind = ScalarKind> {
  /** As `format_type` prints it. */
  readonly sqlName: string;
  readonly aliases?: readonly string[];
  readonly oid: number;
  /** 0 when there is no array of it. */
  readonly arrayOid: number;
  /** `pg_type.typlen`. */
  readonly length: number;
  readonly category: TypeCategory;
  readonly preferred?: boolean;
  /** What SQL may ask of two values, where that is less than their order. */
  readonly comparison?: 'none' | 'equality';
  /** Its input or output depends on settings. */
  readonly stableText?: boolean;
  readonly modifiers?: Modifiers<Kind>;
  codec(type: TypeOfKind<Kind>): Codec<ValueByKind[Kind]>;
}

/** What stands in parentheses after a type's name. */
export interface Modifiers<Kind extends ScalarKind> {
  /** The type as declared with at least one modifier. */
  declare?(modifiers: readonly number[]): TypeOfKind<Kind>;
  /** PostgreSQL's `typmod`, which is -1 for none. */
  pack(type: TypeOfKind<Kind>): number;
  unpack(typmod: number): TypeOfKind<Kind>;
  /** The whole name of a type that has modifiers. */
  name(type: TypeOfKind<Kind>): string;
  /** Makes a value of this kind one of `type`. */
  fit(value: ValueByKind[Kind], type: TypeOfKind<Kind>, explicit: boolean): ValueByKind[Kind];
}

export function invalidModifier(message = 'invalid type modifier'): SqlError {
  return new SqlError(SqlState.InvalidParameterValue, message);
}

/** The one modifier of a type such as `varchar(n)`, which counts from 1 to `limit`. */
export function sizeModifier(modifiers: readonly number[], what: string, limit: number): number {
  if (modifiers.length !== 1) throw invalidModifier();
  if (modifiers[0] < 1) throw invalidModifier(`${what} must be at least 1`);
  if (modifiers[0] > limit) throw invalidModifier(`${what} cannot exceed ${limit}`);
  return modifiers[0];
}
