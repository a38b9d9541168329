import { allOf, schemaOf } from './objects.ts';
import { bool, each, text } from './system-relation.ts';

/** What SHOW TABLES reads. */
export const lakewireTables = each((catalog) => [...allOf('table')(catalog), ...allOf('view')(catalog)]).view(
  15_000,
  'lakewire_tables',
  {
    schema_name: text(schemaOf),
    table_name: text((it) => it.name),
    is_view: bool((it) => it.kind === 'view'),
    is_materialized_view: bool(false),
    is_external: bool(false),
    is_dynamic: bool(false),
  },
);
