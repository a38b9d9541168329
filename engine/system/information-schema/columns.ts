import { isNested, type SqlType } from '../../../core/types/sql-type.ts';
import { catalogName as typeCatalogName, typeName, withoutModifiers } from '../../../core/types/type-info.ts';
import { type DatabaseCatalog, PG_CATALOG } from '../../catalog/database-catalog.ts';
import type { SequenceDefinition } from '../../catalog/definitions.ts';
import { perCatalog } from '../cache.ts';
import { defaultText, storedText } from '../definitions/stored.ts';
import { allOf, type ColumnEntry, hasDefault, numberOf, withColumns } from '../objects.ts';
import { each, int4, name, nulls, varchar, yesOrNo } from '../system-relation.ts';
import { lakehouseColumnColumns } from './lakehouse.ts';
import { type Named, naming, tablesAndViews } from './naming.ts';

/** In bits. */
const BINARY_PRECISIONS = new Map(Object.entries({ int2: 16, int4: 32, int8: 64, float4: 24, float8: 53 }));
const MOST_TEXT_BYTES = 2 ** 30;
const MOST_CHARACTER_BYTES = 4;
const DEFAULT_TIME_PRECISION = 6;

function dataType(type: SqlType): string {
  if (isNested(type)) return 'json';
  if (type.kind === 'array') return 'ARRAY';
  // Clients know `vector` as the type of an extension.
  return type.kind === 'enum' || type.kind === 'vector' ? 'USER-DEFINED' : typeName(withoutModifiers(type));
}

function octetLength(type: SqlType): number | null {
  if (type.kind === 'text') return MOST_TEXT_BYTES;
  if (type.kind !== 'varchar' && type.kind !== 'bpchar') return null;
  return type.length === undefined ? MOST_TEXT_BYTES : type.length * MOST_CHARACTER_BYTES;
}

export function numericPrecision(type: SqlType): number | undefined {
  return type.kind === 'numeric' ? type.precision : BINARY_PRECISIONS.get(type.kind);
}

function numericScale(type: SqlType): number | null {
  if (type.kind === 'numeric') return type.precision === undefined ? null : (type.scale ?? 0);
  return type.kind === 'int2' || type.kind === 'int4' || type.kind === 'int8' ? 0 : null;
}

function timePrecision(type: SqlType): number | null {
  switch (type.kind) {
    case 'date':
      return 0;
    case 'time':
    case 'timestamp':
    case 'timestamptz':
    case 'interval':
      return type.precision ?? DEFAULT_TIME_PRECISION;
    default:
      return null;
  }
}

function intervalType(type: SqlType): string | null {
  return type.kind === 'interval' && type.fields ? typeName(type).replace('interval ', '').toUpperCase() : null;
}

function underlyingType({ column: { type } }: ColumnEntry, { version }: DatabaseCatalog): Named {
  const element = type.kind === 'array' ? type.element : type;
  const schema = element.kind === 'enum' ? version.get('enum', element.oid).schema : PG_CATALOG;
  return { schema, name: typeCatalogName(type) };
}

const ownedSequences = perCatalog(
  (catalog) => new Map(allOf('sequence')(catalog).map((it) => [`${it.ownedBy?.table} ${it.ownedBy?.column}`, it])),
);

function identityOf({ relation, column }: ColumnEntry, catalog: DatabaseCatalog): SequenceDefinition | undefined {
  return column.identity && ownedSequences(catalog).get(`${relation.id} ${column.id}`);
}

function identityOption(option: 'start' | 'increment' | 'max' | 'min') {
  return varchar((it: ColumnEntry, catalog) => identityOf(it, catalog)?.[option].toString());
}

export const columnsView = each((catalog) => withColumns(tablesAndViews(catalog))).standardView(13_001, 'columns', {
  ...naming('table', (it: ColumnEntry) => it.relation),
  column_name: name((it) => it.column.name),
  ordinal_position: int4((it) => numberOf(it.column)),
  column_default: varchar(({ column }, catalog) => (hasDefault(column) ? defaultText(column, catalog, false) : null)),
  is_nullable: yesOrNo((it) => !it.column.notNull),
  data_type: varchar((it) => dataType(it.column.type)),
  character_maximum_length: int4(({ column: { type } }) => ('length' in type ? type.length : null)),
  character_octet_length: int4((it) => octetLength(it.column.type)),
  numeric_precision: int4((it) => numericPrecision(it.column.type)),
  numeric_precision_radix: int4(({ column: { type } }) => (type.kind === 'numeric' ? 10 : numericPrecision(type) && 2)),
  numeric_scale: int4((it) => numericScale(it.column.type)),
  datetime_precision: int4((it) => timePrecision(it.column.type)),
  interval_type: varchar((it) => intervalType(it.column.type)),
  ...nulls(`interval_precision int4, character_set_catalog name, character_set_schema name, character_set_name name,
    collation_catalog name, collation_schema name, collation_name name, domain_catalog name, domain_schema name,
    domain_name name`),
  ...naming('udt', underlyingType),
  ...nulls('scope_catalog name, scope_schema name, scope_name name, maximum_cardinality int4'),
  dtd_identifier: name((it) => String(numberOf(it.column))),
  is_self_referencing: yesOrNo(false),
  is_identity: yesOrNo((it) => it.column.identity !== undefined),
  identity_generation: varchar(
    ({ column: { identity } }) => identity && (identity === 'always' ? 'ALWAYS' : 'BY DEFAULT'),
  ),
  identity_start: identityOption('start'),
  identity_increment: identityOption('increment'),
  identity_maximum: identityOption('max'),
  identity_minimum: identityOption('min'),
  identity_cycle: yesOrNo((it, catalog) => identityOf(it, catalog)?.cycle ?? false),
  is_generated: varchar((it) => (it.column.generated ? 'ALWAYS' : 'NEVER')),
  generation_expression: varchar(({ column, relation }, catalog) =>
    column.generated && relation.kind === 'table' ? storedText(column.generated, relation, catalog, false) : null,
  ),
  is_updatable: yesOrNo((it) => it.relation.kind === 'table'),
  ...lakehouseColumnColumns,
});
