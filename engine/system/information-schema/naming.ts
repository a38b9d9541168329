import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { ObjectId } from '../../catalog/definitions.ts';
import { isOthersSchema, type RelationEntry, relationsIn, relkindOf } from '../objects.ts';
import { type Columns, name } from '../system-relation.ts';

export interface Named {
  readonly schema: ObjectId;
  readonly name: string;
}

export const catalogName = name((_: unknown, catalog) => catalog.databaseName);

/** The three columns that name an object, such as `table_catalog`, `table_schema` and `table_name`. */
export function naming<Item>(prefix: string, pick: (item: Item, catalog: DatabaseCatalog) => Named): Columns<Item> {
  return {
    [`${prefix}_catalog`]: catalogName,
    [`${prefix}_schema`]: name((item, catalog) => catalog.schemaName(pick(item, catalog).schema)),
    [`${prefix}_name`]: name((item, catalog) => pick(item, catalog).name),
  };
}

/** Tables and views, apart from the temporary ones of other sessions. */
export function tablesAndViews(catalog: DatabaseCatalog): RelationEntry[] {
  return relationsIn(catalog).filter((it) => 'rv'.includes(relkindOf(it)) && !isOthersSchema(catalog, it.schema));
}
