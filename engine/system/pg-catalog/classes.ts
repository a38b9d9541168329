import { FLOAT4, INT4 } from '../../../core/types/sql-type.ts';
import { typeOid } from '../../../core/types/type-info.ts';
import { toExact } from '../../../core/values.ts';
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import { ACCESS_METHODS, CatalogId, SUPERUSER_ID } from '../built-in-ids.ts';
import { expressionHandle } from '../definitions/stored.ts';
import {
  allOf,
  columnsOf,
  hasTriggers,
  type IndexEntry,
  indexedIds,
  indexesIn,
  isTemporarySchema,
  keyOf,
  numberOf,
  numbersOf,
  type RelationEntry,
  relationsIn,
  relkindOf,
  schemasIn,
} from '../objects.ts';
import { defaultOperatorClass, operatorClassId } from '../operator-classes.ts';
import { schemaOwner } from '../roles.ts';
import { bytesOf, rowCountOf } from '../sizes.ts';
import {
  bool,
  char,
  each,
  int2,
  int2vector,
  int4,
  int8,
  live,
  name,
  nulls,
  oid,
  oidvector,
  text,
  texts,
} from '../system-relation.ts';
import { collationOf } from '../type-entries.ts';

const PAGE_BYTES = 8192;

/** As a new database has it. pg_dump takes any other list for a change that it must repeat. */
export const PUBLIC_PRIVILEGES = ['pg_database_owner=UC/pg_database_owner', '=U/pg_database_owner'];

const namespaces = each(schemasIn).table(CatalogId.pg_namespace, 'pg_namespace', {
  oid: oid((it) => it.id),
  nspname: name((it) => it.name),
  nspowner: oid(schemaOwner),
  nspacl: texts((it) => (it.name === 'public' ? PUBLIC_PRIVILEGES : null)),
});

function accessMethodOf(relation: RelationEntry): number {
  if (relation.kind === 'index') return ACCESS_METHODS[relation.index.kind].id;
  return relkindOf(relation) === 'r' ? ACCESS_METHODS.heap.id : 0;
}

function optionsOf(relation: RelationEntry): string[] | null {
  const owner = relation.kind === 'index' ? relation.index : relation;
  const options = 'storageParameters' in owner ? owner.storageParameters : undefined;
  return options?.length ? options.map((pair) => pair.join('=')) : null;
}

function persistenceOf(relation: RelationEntry, catalog: DatabaseCatalog): string {
  if (isTemporarySchema(catalog, relation.schema)) return 't';
  return relation.kind === 'table' && relation.unlogged ? 'u' : 'p';
}

const classes = each(relationsIn).table(CatalogId.pg_class, 'pg_class', {
  oid: oid((it) => it.id),
  relname: name((it) => it.name),
  relnamespace: oid((it) => it.schema),
  reltype: oid(0),
  reloftype: oid(0),
  relowner: oid(SUPERUSER_ID),
  relam: oid(accessMethodOf),
  relfilenode: oid((it) => (it.kind === 'view' || it.kind === 'system' ? 0 : it.id)),
  reltablespace: oid(0),
  relpages: live(INT4, (it, context) => Math.ceil(bytesOf(it, context) / PAGE_BYTES)),
  reltuples: live(FLOAT4, (it, context) => Math.fround(rowCountOf(it, context) ?? -1)),
  relallvisible: int4(0),
  reltoastrelid: oid(0),
  relhasindex: bool((it) => it.kind === 'table' && it.indexes.length > 0),
  relisshared: bool(false),
  relpersistence: char(persistenceOf),
  relkind: char(relkindOf),
  relnatts: int2((it) => Math.max(0, ...columnsOf(it).map(numberOf))),
  relchecks: int2((it) => (it.kind === 'table' ? it.checks.length : 0)),
  relhasrules: bool((it) => it.kind === 'view'),
  relhastriggers: bool(hasTriggers),
  relhassubclass: bool(false),
  relrowsecurity: bool(false),
  relforcerowsecurity: bool(false),
  relispopulated: bool(true),
  relreplident: char((it) => (it.kind === 'table' ? 'd' : 'n')),
  relispartition: bool(false),
  relrewrite: oid(0),
  relfrozenxid: oid(0),
  relminmxid: oid(0),
  relacl: texts(null),
  reloptions: texts(optionsOf),
  relpartbound: text(null),
});

function keysOf(entry: IndexEntry) {
  const keys = columnsOf(entry).slice(0, entry.index.columns.length);
  return keys.map(({ type }, place) => ({ type, ...keyOf(entry)?.orders?.[place] }));
}

const indexes = each(indexesIn).table(2610, 'pg_index', {
  indexrelid: oid((it) => it.id),
  indrelid: oid((it) => it.table.id),
  indnatts: int2((it) => indexedIds(it).length),
  indnkeyatts: int2((it) => it.index.columns.length),
  indisunique: bool((it) => keyOf(it)?.unique ?? false),
  indnullsnotdistinct: bool((it) => keyOf(it)?.nullsNotDistinct ?? false),
  indisprimary: bool((it) => keyOf(it)?.primary ?? false),
  indisexclusion: bool(false),
  indimmediate: bool((it) => keyOf(it)?.deferral === undefined),
  indisclustered: bool(false),
  indisvalid: bool(true),
  indcheckxmin: bool(false),
  indisready: bool(true),
  indislive: bool(true),
  indisreplident: bool(false),
  indkey: int2vector((it) => numbersOf(it.table, indexedIds(it))),
  indcollation: oidvector((it) => keysOf(it).map(({ type }) => collationOf(type))),
  indclass: oidvector((it) =>
    keysOf(it).map((key) => operatorClassId(key.operatorClass ?? defaultOperatorClass(key.type))),
  ),
  indoption: int2vector((it) => keysOf(it).map((key) => (key.descending ? 1 : 0) + (key.nullsFirst ? 2 : 0))),
  indexprs: text((it) => keyOf(it)?.expressions && expressionHandle('keys', it.id)),
  indpred: text((it) => keyOf(it)?.predicate && expressionHandle('predicate', it.id)),
});

const sequences = each(allOf('sequence')).table(2224, 'pg_sequence', {
  seqrelid: oid((it) => it.id),
  seqtypid: oid((it) => typeOid(it.type)),
  seqstart: int8((it) => toExact(it.start)),
  seqincrement: int8((it) => toExact(it.increment)),
  seqmax: int8((it) => toExact(it.max)),
  seqmin: int8((it) => toExact(it.min)),
  seqcache: int8((it) => toExact(it.cache)),
  seqcycle: bool((it) => it.cycle),
});

/** To PostgreSQL a view is a rule, and it is the rule that depends on what the view reads. */
const rules = each(allOf('view')).table(CatalogId.pg_rewrite, 'pg_rewrite', {
  oid: oid((it) => it.id),
  rulename: name('_RETURN'),
  ev_class: oid((it) => it.id),
  ev_type: char('1'),
  ev_enabled: char('O'),
  is_instead: bool(true),
  ...nulls('ev_qual text, ev_action text'),
});

export const classRelations = [namespaces, classes, indexes, sequences, rules];
