import { INT4 } from '../../../core/types/sql-type.ts';
import { typeLength, typeModifier, typeOid } from '../../../core/types/type-info.ts';
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import { plainColumn } from '../../catalog/definitions.ts';
import { CatalogId } from '../built-in-ids.ts';
import { expressionHandle } from '../definitions/stored.ts';
import {
  allOf,
  type ColumnEntry,
  columnsOf,
  hasDefault,
  numberOf,
  partOid,
  relationsIn,
  withColumns,
} from '../objects.ts';
import { bool, char, each, int2, int4, name, nulls, oid, text } from '../system-relation.ts';
import { collationOf, layoutOf } from '../type-entries.ts';

interface Attribute extends ColumnEntry {
  readonly dropped?: boolean;
}

/** A number that no column has any longer is listed as a dropped column, since pg_dump allows no gaps. */
function attributesIn(catalog: DatabaseCatalog): Attribute[] {
  const attributes: Attribute[] = [];
  for (const relation of relationsIn(catalog)) {
    let next = 1;
    for (const column of columnsOf(relation)) {
      for (; next < numberOf(column); next++) {
        attributes.push({
          relation,
          column: plainColumn(next, `........pg.dropped.${next}........`, INT4),
          dropped: true,
        });
      }
      attributes.push({ relation, column });
      next++;
    }
  }
  return attributes;
}

const IDENTITIES = { always: 'a', byDefault: 'd' } as const;

const attributes = each(attributesIn).table(1249, 'pg_attribute', {
  attrelid: oid((it) => it.relation.id),
  attname: name((it) => it.column.name),
  atttypid: oid((it) => (it.dropped ? 0 : typeOid(it.column.type))),
  attstattarget: int4((it) => (it.dropped ? 0 : -1)),
  attlen: int2((it) => typeLength(it.column.type)),
  attnum: int2((it) => numberOf(it.column)),
  attndims: int4((it) => (it.relation.kind === 'table' && it.column.type.kind === 'array' ? 1 : 0)),
  attcacheoff: int4(-1),
  atttypmod: int4((it) => typeModifier(it.column.type)),
  attbyval: bool((it) => layoutOf(it.column.type).byValue),
  attalign: char((it) => layoutOf(it.column.type).alignment),
  attstorage: char((it) => layoutOf(it.column.type).storage),
  attcompression: char(''),
  attnotnull: bool((it) => it.column.notNull),
  atthasdef: bool((it) => hasDefault(it.column)),
  atthasmissing: bool(false),
  attidentity: char(({ column }) => (column.identity ? IDENTITIES[column.identity] : '')),
  attgenerated: char((it) => (it.column.generated ? 's' : '')),
  attisdropped: bool((it) => it.dropped ?? false),
  attislocal: bool(true),
  attinhcount: int4(0),
  attcollation: oid((it) => collationOf(it.column.type)),
  ...nulls('attacl text[], attoptions text[], attfdwoptions text[], attmissingval text[]'),
});

export function defaultsIn(catalog: DatabaseCatalog): ColumnEntry[] {
  return withColumns(allOf('table')(catalog)).filter(({ column }) => hasDefault(column));
}

const defaults = each(defaultsIn).table(CatalogId.pg_attrdef, 'pg_attrdef', {
  oid: oid((it) => partOid(it.relation.id, numberOf(it.column))),
  adrelid: oid((it) => it.relation.id),
  adnum: int2((it) => numberOf(it.column)),
  adbin: text((it) => expressionHandle('default', it.relation.id, it.column.id)),
});

export const attributeRelations = [attributes, defaults];
