/** The columns that the Lakehouse dialect adds to `tables` and `columns`. */

import { INT8, TIMESTAMPTZ } from '../../../core/types/sql-type.ts';
import { isPrimaryKey } from '../../catalog/definitions.ts';
import { lifecycleDays, propertiesText } from '../../catalog/table-properties.ts';
import { SUPERUSER } from '../../session/settings/declarations.ts';
import { lastModified } from '../../tables/layout/activity.ts';
import type { ColumnEntry, RelationEntry } from '../objects.ts';
import { bytesOf, rowCountOf } from '../sizes.ts';
import { bool, type Column, type Columns, int4, live, name, text, timestamptz } from '../system-relation.ts';

const tableOf = (relation: RelationEntry) => (relation.kind === 'table' ? relation : undefined);

/** PostgreSQL's clients expect its columns from `*`, so these must be asked for by name. */
function hidden<Item>(columns: Columns<Item>): Columns<Item> {
  return Object.fromEntries(
    Object.entries(columns).map(([key, column]): [string, Column<Item>] => [key, { ...column, hidden: true }]),
  );
}

export const lakehouseTableColumns = hidden<RelationEntry>({
  row_count: live(INT8, rowCountOf),
  bytes: live(INT8, bytesOf),
  create_time: timestamptz((it) => tableOf(it)?.createdAt),
  last_modify_time: live(TIMESTAMPTZ, (it, { session }) =>
    it.kind === 'table' ? lastModified(it, session.engine.store.activityOf(it.id)) : null,
  ),
  table_creator: name(SUPERUSER),
  is_partitioned: bool((it) => Boolean(tableOf(it)?.layout?.partitions.length)),
  is_clustered: bool((it) => Boolean(tableOf(it)?.layout?.buckets)),
  comment: text((it) => ('comment' in it ? it.comment : null)),
  data_lifecycle: int4((it) => (it.kind === 'table' ? (lifecycleDays(it) ?? -1) : null)),
  properties: text((it) => (it.kind === 'table' ? propertiesText(it.properties) : null)),
});

export const lakehouseColumnColumns = hidden<ColumnEntry>({
  create_time: timestamptz((it) => tableOf(it.relation)?.createdAt),
  is_clustering_column: bool((it) => tableOf(it.relation)?.layout?.buckets?.columns.includes(it.column.id) ?? false),
  is_primary_key: bool(
    (it) => tableOf(it.relation)?.indexes.find(isPrimaryKey)?.columns.includes(it.column.id) ?? false,
  ),
  comment: text((it) => it.column.comment),
});
