import { BOOL, TEXT } from '../../core/types/sql-type.ts';
import { PG_CATALOG } from '../catalog/database-catalog.ts';
import type { SystemRelation } from './system-relation.ts';

/** What SHOW TABLES reads. */
export const lakewireTables: SystemRelation = {
  id: 15_000,
  schema: PG_CATALOG,
  name: 'lakewire_tables',
  columns: {
    schema_name: TEXT,
    table_name: TEXT,
    is_view: BOOL,
    is_materialized_view: BOOL,
    is_external: BOOL,
    is_dynamic: BOOL,
  },
  rows({ catalog }) {
    const { version, viewpoint } = catalog;
    return [...version.all('table'), ...version.all('view')]
      .filter((relation) => version.databaseOf(relation) === viewpoint.database)
      .map(({ schema, name, kind }) => [catalog.schemaName(schema), name, kind === 'view', false, false, false]);
  },
};
