import type { SqlType } from '../../core/types/sql-type.ts';
import type { ObjectId, TableDefinition } from '../catalog/definitions.ts';
import type { Relation } from '../plan/plan.ts';

export interface NamedType {
  readonly name: string;
  readonly type: SqlType;
}

/** Anything that can be named in FROM. `schema` is the name of the schema that it was found in. */
export type CatalogRelation = { readonly id: ObjectId; readonly schema: string; readonly name: string } & (
  | { readonly kind: 'table'; readonly table: TableDefinition }
  /** `query` was bound when the view was made, so it keeps its meaning. Its scans are given the present tables. */
  | { readonly kind: 'view'; readonly columnNames: readonly string[]; readonly query: Relation }
  /** `relation` is the name that a system scan asks its connection for. */
  | { readonly kind: 'system'; readonly relation: string; readonly columns: readonly NamedType[] }
);

/** The catalog as one statement sees it. A null `schema` means the search path. */
export interface CatalogReader {
  readonly database: string;
  relation(schema: string | null, name: string): CatalogRelation | undefined;
  /** A table that a view reads. */
  table(id: ObjectId): TableDefinition;
  /** A type that a user defined. The binder knows the built-in ones. */
  type(schema: string | null, name: string): SqlType | undefined;
}
