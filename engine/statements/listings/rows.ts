import { codecOf } from '../../../core/types/codecs.ts';
import { lakehouseName } from '../../../core/types/lakehouse-name.ts';
import { compareText } from '../../../core/types/scalars/text.ts';
import { TIMESTAMPTZ } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import { batchOf } from '../../../core/vectors/builder.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type {
  ColumnDefinition,
  Properties,
  SchemaDefinition,
  SystemRelationDefinition,
  TableDefinition,
  ViewDefinition,
} from '../../catalog/definitions.ts';
import { LISTING_COLUMNS } from '../../catalog/listings.ts';
import { columnById, missingSchema, requireKind, wrongKind } from '../../catalog/lookup.ts';
import { partitionFieldText, propertiesText } from '../../catalog/table-properties.ts';
import type * as Ast from '../../parser/ast.ts';
import { SUPERUSER } from '../../session/settings/declarations.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lastModified } from '../../tables/layout/activity.ts';
import { clusterFacts, clusterRows } from '../clusters.ts';
import { lockRelation, lockTable } from '../locking.ts';
import { partitionRows } from '../partitions.ts';
import { createTableText, createViewText } from './create-text.ts';

type Row = readonly Value[];

export async function listingRows(context: StatementContext, listing: Ast.Listing): Promise<Batch> {
  return batchOf(Object.values(LISTING_COLUMNS[listing.of]), await listed(context, listing));
}

async function listed(context: StatementContext, listing: Ast.Listing): Promise<readonly Row[]> {
  switch (listing.of) {
    case 'tables':
      return tables(context.catalog, listing.schema);
    case 'schemas':
      return schemas(context.catalog).map((name) => [name]);
    case 'schemas extended':
      return schemas(context.catalog).map((name) => [name, 'managed']);
    case 'schema properties':
      return sortedPairs(requireSchema(context.catalog, listing.name).properties ?? []);
    case 'vclusters':
      return clusterRows(context);
    case 'vcluster':
    case 'vcluster extended':
      return clusterFacts(context, listing.name, listing.of === 'vcluster extended');
    case 'partitions':
    case 'partitions extended':
      return partitionRows(context, await lockTable(context, listing.table, 'access share'), listing);
    case 'properties':
      return sortedPairs((await lockTable(context, listing.table, 'access share')).properties);
    default: {
      const found = await lockRelation(context, listing.table, 'access share');
      if (found.kind !== 'table' && found.kind !== 'view' && found.kind !== 'system')
        throw wrongKind(found, 'table or view');
      if (listing.of === 'definition')
        return [
          [
            found.kind === 'view'
              ? createViewText(context, found)
              : createTableText(context, requireKind(found, 'table')),
          ],
        ];
      if (listing.of !== 'columns') return description(context, found, listing.of === 'table extended');
      return visible(found).map((column) => [
        context.catalog.schemaName(found.schema),
        found.name,
        ...columnRow(column),
      ]);
    }
  }
}

function tables(catalog: DatabaseCatalog, name: string | null): Row[] {
  const schema = name === null ? catalog.explicitPath.at(0) : catalog.findSchema(name);
  if (name !== null && schema === undefined) throw missingSchema(name);
  return [...catalog.version.all('table'), ...catalog.version.all('view')]
    .filter((relation) => relation.schema === schema)
    .sort((a, b) => compareText(a.name, b.name))
    .map((it) => [catalog.schemaName(it.schema), it.name, it.kind === 'view', false, false, false]);
}

function schemas({ version, viewpoint }: DatabaseCatalog): string[] {
  const own = version.all('schema').filter(({ database, temporary }) => database === viewpoint.database && !temporary);
  return own.map(({ name }) => name).sort(compareText);
}

function requireSchema({ version, viewpoint }: DatabaseCatalog, name: string): SchemaDefinition {
  const found = version.named('schema', viewpoint.database, name);
  if (found?.kind !== 'schema') throw missingSchema(name);
  return found;
}

function sortedPairs(properties: Properties): Properties {
  return properties.toSorted(([a], [b]) => compareText(a, b));
}

type Described = TableDefinition | ViewDefinition | SystemRelationDefinition;

function visible({ columns }: Described): ColumnDefinition[] {
  return columns.filter(({ hidden }) => !hidden);
}

function columnRow({ name, type, notNull, comment }: ColumnDefinition): string[] {
  return [name, `${lakehouseName(type)}${notNull ? ' not null' : ''}`, comment ?? ''];
}

function description(context: StatementContext, relation: Described, extended: boolean): Row[] {
  const rows = visible(relation).map(columnRow);
  if (relation.kind === 'table' && relation.layout?.partitions.length) {
    rows.push(['# Partition Information', '', ''], ['# col_name', 'data_type', 'comment']);
    for (const field of relation.layout.partitions) {
      rows.push(columnRow(columnById(relation, field.column)).with(0, partitionFieldText(relation, field, String)));
    }
  }
  if (extended)
    rows.push(['# detailed table information', '', ''], ...details(context, relation).map((pair) => [...pair, '']));
  return rows;
}

function details(context: StatementContext, relation: Described): Properties {
  const { catalog, transaction, session, callSettings } = context;
  const names: Properties = [
    ['schema', catalog.schemaName(relation.schema)],
    ['name', relation.name],
    ['creator', SUPERUSER],
  ];
  const comment = ['comment', relation.comment ?? ''] as const;
  if (relation.kind !== 'table') return [...names, comment, ['type', 'VIEW']];
  const { store } = session.engine;
  const timeText = (time = 0) => codecOf(TIMESTAMPTZ).format(time, callSettings);
  return [
    ...names,
    ['created_time', timeText(relation.createdAt)],
    ['last_modified_time', timeText(lastModified(relation, store.activityOf(relation.id)))],
    comment,
    ['properties', propertiesText(relation.properties)],
    ['type', 'TABLE'],
    ['format', 'LAKEWIRE'],
    ['statistics', `${transaction.store.statistics(relation).rows} rows ${store.bytesOf(relation.id)} bytes`],
  ];
}
