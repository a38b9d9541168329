import type { Catalog } from '../../catalog/catalog.ts';
import type { ForeignKeyDefinition, TableDefinition } from '../../catalog/definitions.ts';
import type { Environment } from '../../executor/environment.ts';
import { columnsOf } from '../rows.ts';
import { KeyQuery } from './key-query.ts';

/** A foreign key and the tables at its ends. */
export interface Link {
  readonly key: ForeignKeyDefinition;
  readonly child: TableDefinition;
  readonly parent: TableDefinition;
}

/** The key as `catalog` has it, or null if it has been dropped. */
export function currentLink({ id, parent }: ForeignKeyDefinition, catalog: Catalog): Link | null {
  const found = catalog.referencesTo(parent).find(({ key }) => key.id === id);
  return found === undefined ? null : { ...found, parent: catalog.table(parent) };
}

export function queryOver({ key, parent }: Link, environment: Environment): KeyQuery {
  return new KeyQuery(
    environment,
    columnsOf(parent, key.parentColumns).map((column) => column.type),
  );
}
