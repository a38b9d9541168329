import { typeName } from '../../../core/types/type-info.ts';
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { SequenceDefinition } from '../../catalog/definitions.ts';
import { columnById } from '../../catalog/lookup.ts';
import { SUPERUSER } from '../../session/settings/declarations.ts';
import { viewDefinition } from '../definitions/views.ts';
import {
  allOf,
  type ColumnEntry,
  findRelation,
  isOthersSchema,
  isTemporarySchema,
  type RelationEntry,
  relkindOf,
  schemasIn,
  withColumns,
} from '../objects.ts';
import { roleName, schemaOwner } from '../roles.ts';
import { type Columns, each, int4, name, nulls, varchar, yesOrNo } from '../system-relation.ts';
import { numericPrecision } from './columns.ts';
import { lakehouseTableColumns } from './lakehouse.ts';
import { catalogName, type Named, naming, tablesAndViews } from './naming.ts';

const itself = (named: Named) => named;

const schemata = each(schemasIn).standardView(13_002, 'schemata', {
  catalog_name: catalogName,
  schema_name: name((it) => it.name),
  schema_owner: name((it) => roleName(schemaOwner(it))),
  ...nulls(`default_character_set_catalog name, default_character_set_schema name, default_character_set_name name,
    sql_path varchar`),
});

function tableType(relation: RelationEntry, catalog: DatabaseCatalog): string {
  if (isTemporarySchema(catalog, relation.schema)) return 'LOCAL TEMPORARY';
  return relkindOf(relation) === 'r' ? 'BASE TABLE' : 'VIEW';
}

const tables = each(tablesAndViews).standardView(13_003, 'tables', {
  ...naming('table', itself),
  table_type: varchar(tableType),
  ...nulls(`self_referencing_column_name name, reference_generation varchar, user_defined_type_catalog name,
    user_defined_type_schema name, user_defined_type_name name`),
  is_insertable_into: yesOrNo((it) => it.kind === 'table'),
  is_typed: yesOrNo(false),
  commit_action: varchar(null),
  ...lakehouseTableColumns,
});

const views = each((catalog) => tablesAndViews(catalog).filter((it) => relkindOf(it) === 'v')).standardView(
  13_004,
  'views',
  {
    ...naming('table', itself),
    view_definition: varchar((it, catalog) => (it.kind === 'view' ? viewDefinition(it, catalog, false) : null)),
    check_option: varchar('NONE'),
    is_updatable: yesOrNo(false),
    is_insertable_into: yesOrNo(false),
    is_trigger_updatable: yesOrNo(false),
    is_trigger_deletable: yesOrNo(false),
    is_trigger_insertable_into: yesOrNo(false),
  },
);

function viewSources(catalog: DatabaseCatalog) {
  return allOf('view')(catalog).flatMap((view) => {
    const references = new Map(view.references.map((reference) => [reference.target, reference]));
    return [...references.values()].flatMap(({ target, columns }) => {
      const source = findRelation(catalog, target);
      if (source?.kind !== 'table' && source?.kind !== 'view') return [];
      return { view, source, columns: columns.filter(({ used }) => used).map(({ id }) => columnById(source, id)) };
    });
  });
}

const VIEW_SOURCE: Columns<{ readonly view: Named; readonly source: Named }> = {
  ...naming('view', (it) => it.view),
  ...naming('table', (it) => it.source),
};

const viewColumnUsage = each((catalog) =>
  viewSources(catalog).flatMap((use) => use.columns.map((column) => ({ ...use, column }))),
).standardView(13_006, 'view_column_usage', { ...VIEW_SOURCE, column_name: name((it) => it.column.name) });

/** The sequence of an identity column is a part of that column. */
function freeSequences(catalog: DatabaseCatalog): SequenceDefinition[] {
  return allOf('sequence')(catalog).filter(({ schema, ownedBy }) => {
    return (
      !isOthersSchema(catalog, schema) &&
      !(ownedBy && columnById(catalog.table(ownedBy.table), ownedBy.column).identity)
    );
  });
}

const sequences = each(freeSequences).standardView(13_007, 'sequences', {
  ...naming('sequence', itself),
  data_type: varchar((it) => typeName(it.type)),
  numeric_precision: int4((it) => numericPrecision(it.type)),
  numeric_precision_radix: int4(2),
  numeric_scale: int4(0),
  start_value: varchar((it) => String(it.start)),
  minimum_value: varchar((it) => String(it.min)),
  maximum_value: varchar((it) => String(it.max)),
  increment: varchar((it) => String(it.increment)),
  cycle_option: yesOrNo((it) => it.cycle),
});

const COLUMN_PRIVILEGES = ['INSERT', 'SELECT', 'UPDATE', 'REFERENCES'];
const TABLE_PRIVILEGES = [...COLUMN_PRIVILEGES, 'DELETE', 'TRUNCATE', 'TRIGGER'];

/** The owner of a relation has every privilege on it. */
function grantsOn<Item>(items: readonly Item[], privileges: readonly string[]): (Item & { privilege: string })[] {
  return items.flatMap((item) => privileges.map((privilege) => ({ ...item, privilege })));
}

function ownRelations(catalog: DatabaseCatalog): RelationEntry[] {
  return tablesAndViews(catalog).filter(({ kind }) => kind !== 'system');
}

const PARTIES: Columns<unknown> = { grantor: name(SUPERUSER), grantee: name(SUPERUSER) };

function tablePrivileges(id: number, view: string) {
  return each((catalog) => grantsOn(ownRelations(catalog), TABLE_PRIVILEGES)).standardView(id, view, {
    ...PARTIES,
    ...naming('table', itself),
    privilege_type: varchar((it) => it.privilege),
    is_grantable: yesOrNo(true),
    with_hierarchy: yesOrNo((it) => it.privilege === 'SELECT'),
  });
}

const columnPrivileges = each((catalog) =>
  grantsOn(withColumns(ownRelations(catalog)), COLUMN_PRIVILEGES),
).standardView(13_010, 'column_privileges', {
  ...PARTIES,
  ...naming('table', (it: ColumnEntry) => it.relation),
  column_name: name((it) => it.column.name),
  privilege_type: varchar((it) => it.privilege),
  is_grantable: yesOrNo(true),
});

export const objectViews = [
  schemata,
  tables,
  views,
  each(viewSources).standardView(13_005, 'view_table_usage', VIEW_SOURCE),
  viewColumnUsage,
  sequences,
  tablePrivileges(13_008, 'table_privileges'),
  tablePrivileges(13_009, 'role_table_grants'),
  columnPrivileges,
  each(() => [null]).standardView(13_011, 'information_schema_catalog_name', { catalog_name: catalogName }),
];
