import type { SqlType } from '../../core/types/sql-type.ts';
import type { Expr } from '../plan/expr.ts';

/** Identifies a catalog object for life, and is its OID. */
export type ObjectId = number;

/** Identifies a column within its table. Counts from 1, and is never reused. */
export type StoredColumnId = number;

/** Read like a bigint column. A row keeps its id for life. */
export const ROW_ID: StoredColumnId = 0;

export interface ColumnDefinition {
  readonly id: StoredColumnId;
  readonly name: string;
  readonly type: SqlType;
  readonly notNull: boolean;
  /** Bound when it was declared, so it keeps its meaning. `text` is for display. */
  readonly default: { readonly expr: Expr; readonly text: string } | null;
  readonly comment: string | null;
}

export type IndexDefinition = {
  readonly id: ObjectId;
  readonly name: string;
  readonly columns: readonly StoredColumnId[];
} & (
  | { readonly kind: 'key'; readonly unique: boolean; readonly primary: boolean }
  | { readonly kind: 'vector' | 'inverted'; readonly properties: Properties }
);

/** Pairs and not an object, since users choose the keys. */
export type Properties = readonly (readonly [key: string, value: string])[];

/** Immutable: a change makes a new definition. */
export interface TableDefinition {
  readonly id: ObjectId;
  readonly schema: ObjectId;
  readonly name: string;
  readonly columns: readonly ColumnDefinition[];
  readonly indexes: readonly IndexDefinition[];
  readonly properties: Properties;
  readonly comment: string | null;
}
