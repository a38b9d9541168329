/** The views that list objects by name. A count that we do not keep is NULL. */
import { INT8 } from '../../../core/types/sql-type.ts';
import { typeName, typeOid } from '../../../core/types/type-info.ts';
import { toExact } from '../../../core/values.ts';
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import { SUPERUSER } from '../../session/settings/declarations.ts';
import { indexDefinition } from '../definitions/indexes.ts';
import { viewDefinition } from '../definitions/views.ts';
import { allOf, hasTriggers, type IndexEntry, indexesIn, relationsIn, relkindOf, schemaOf } from '../objects.ts';
import { rowCountOf } from '../sizes.ts';
import { bool, type Columns, each, int8, live, name, nulls, oid, regtype, text } from '../system-relation.ts';

function ofKind(relkind: string) {
  return (catalog: DatabaseCatalog) => relationsIn(catalog).filter((relation) => relkindOf(relation) === relkind);
}

const tables = each(ofKind('r')).view(12_033, 'pg_tables', {
  schemaname: name(schemaOf),
  tablename: name((it) => it.name),
  tableowner: name(SUPERUSER),
  tablespace: name(null),
  hasindexes: bool((it) => it.kind === 'table' && it.indexes.length > 0),
  hasrules: bool(false),
  hastriggers: bool(hasTriggers),
  rowsecurity: bool(false),
});

const views = each(ofKind('v')).view(12_028, 'pg_views', {
  schemaname: name(schemaOf),
  viewname: name((it) => it.name),
  viewowner: name(SUPERUSER),
  definition: text((it, catalog) => (it.kind === 'view' ? viewDefinition(it, catalog, false) : null)),
});

const indexes = each(indexesIn).view(12_043, 'pg_indexes', {
  schemaname: name(schemaOf),
  tablename: name((it) => it.table.name),
  indexname: name((it) => it.name),
  tablespace: name(null),
  indexdef: text((it, catalog) => indexDefinition(it, catalog, false)),
});

const sequences = each(allOf('sequence')).view(12_048, 'pg_sequences', {
  schemaname: name(schemaOf),
  sequencename: name((it) => it.name),
  sequenceowner: name(SUPERUSER),
  data_type: regtype((it) => [typeOid(it.type), typeName(it.type)]),
  start_value: int8((it) => toExact(it.start)),
  min_value: int8((it) => toExact(it.min)),
  max_value: int8((it) => toExact(it.max)),
  increment_by: int8((it) => toExact(it.increment)),
  cycle: bool((it) => it.cycle),
  cache_size: int8((it) => toExact(it.cache)),
  last_value: live(INT8, (it, { session }) => {
    const { last, called } = session.engine.catalog.counters.position(it);
    return called ? toExact(last) : null;
  }),
});

const TABLE: Columns<TableDefinition> = {
  relid: oid((it) => it.id),
  schemaname: name(schemaOf),
  relname: name((it) => it.name),
};

const TABLE_USE: Columns<TableDefinition> = {
  ...TABLE,
  ...nulls(`seq_scan int8, seq_tup_read int8, idx_scan int8, idx_tup_fetch int8, n_tup_ins int8, n_tup_upd int8,
    n_tup_del int8, n_tup_hot_upd int8`),
  n_live_tup: live(INT8, rowCountOf),
  ...nulls(`n_dead_tup int8, n_mod_since_analyze int8, n_ins_since_vacuum int8, last_vacuum timestamptz,
    last_autovacuum timestamptz, last_analyze timestamptz, last_autoanalyze timestamptz, vacuum_count int8,
    autovacuum_count int8, analyze_count int8, autoanalyze_count int8`),
};

const TABLE_READS: Columns<TableDefinition> = {
  ...TABLE,
  ...nulls(`heap_blks_read int8, heap_blks_hit int8, idx_blks_read int8, idx_blks_hit int8, toast_blks_read int8,
    toast_blks_hit int8, tidx_blks_read int8, tidx_blks_hit int8`),
};

const INDEX_USE: Columns<IndexEntry> = {
  relid: oid((it) => it.table.id),
  indexrelid: oid((it) => it.id),
  schemaname: name(schemaOf),
  relname: name((it) => it.table.name),
  indexrelname: name((it) => it.name),
  ...nulls('idx_scan int8, idx_tup_read int8, idx_tup_fetch int8'),
};

export const overviewRelations = [
  tables,
  views,
  indexes,
  sequences,
  each(allOf('table')).view(12_142, 'pg_stat_all_tables', TABLE_USE),
  each(allOf('table')).view(12_161, 'pg_stat_user_tables', TABLE_USE),
  each(allOf('table')).view(12_170, 'pg_statio_all_tables', TABLE_READS),
  each(allOf('table')).view(12_179, 'pg_statio_user_tables', TABLE_READS),
  each(indexesIn).view(12_183, 'pg_stat_all_indexes', INDEX_USE),
  each(indexesIn).view(12_192, 'pg_stat_user_indexes', INDEX_USE),
];
