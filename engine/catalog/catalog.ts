import type { SqlType } from '../../core/types/sql-type.ts';
import type { Dialect } from '../dialect.ts';
import type {
  ForeignKeyDefinition,
  ObjectId,
  RelationDefinition,
  TableDefinition,
  ViewDefinition,
} from './definitions.ts';

/** The objects of one database, as one statement sees them. A name with no schema follows the search path. */
export interface Catalog {
  readonly databaseName: string;
  /** It goes with the catalog because it too decides what names mean: those of types, functions and operators. */
  readonly dialect: Dialect;
  hasSchema(name: string): boolean;
  findRelation(schema: string | null, name: string): RelationDefinition | undefined;
  /** Finds the types that users made, and no built-in one. */
  findType(schema: string | null, name: string): SqlType | undefined;
  table(id: ObjectId): TableDefinition;
  /** Nothing for the id of a view. */
  findTable(id: ObjectId): TableDefinition | undefined;
  schemaName(id: ObjectId): string;
  /** The foreign keys whose parent is `table`. */
  referencesTo(table: ObjectId): readonly { readonly child: TableDefinition; readonly key: ForeignKeyDefinition }[];
  /** The catalog in which to bind `view.sql`: names mean there what they meant when the view was made. */
  insideView(view: ViewDefinition): Catalog;
}
