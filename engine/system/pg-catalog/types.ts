import { castContext } from '../../../core/types/casts.ts';
import { arrayOf } from '../../../core/types/sql-type.ts';
import { BUILT_IN_TYPES, isScalar, typeCategory, typeOid } from '../../../core/types/type-info.ts';
import { type DatabaseCatalog, PG_CATALOG } from '../../catalog/database-catalog.ts';
import { ACCESS_METHODS, CatalogId, CollationId, SUPERUSER_ID, UTF8 } from '../built-in-ids.ts';
import { allOf, partOid } from '../objects.ts';
import { OPERATOR_CLASSES, OPERATOR_FAMILIES } from '../operator-classes.ts';
import { conversionOf, NO_PROCEDURE } from '../procedures.ts';
import { bool, char, each, float4, int2, int4, name, nulls, oid, regproc, text } from '../system-relation.ts';
import { collationOf, isPreferredEntry, layoutOf, type TypeEntry, typesIn } from '../type-entries.ts';

function sortOf({ category }: TypeEntry): string {
  if (category === 'E') return 'e';
  return category === 'P' || category === 'X' ? 'p' : 'b';
}

const types = each(typesIn).table(CatalogId.pg_type, 'pg_type', {
  oid: oid((it) => it.id),
  typname: name((it) => it.name),
  typnamespace: oid((it) => it.schema),
  typowner: oid(SUPERUSER_ID),
  typlen: int2((it) => it.length),
  typbyval: bool((it) => layoutOf(it.type).byValue),
  typtype: char(sortOf),
  typcategory: char((it) => it.category),
  typispreferred: bool(isPreferredEntry),
  typisdefined: bool(true),
  typdelim: char(','),
  typrelid: oid(0),
  typsubscript: regproc(NO_PROCEDURE),
  typelem: oid(({ type }) => (type?.kind === 'array' ? typeOid(type.element) : 0)),
  typarray: oid(({ type }) => (type && type.kind !== 'array' ? typeOid(arrayOf(type)) : 0)),
  typinput: regproc((it) => conversionOf(it, 'in')),
  typoutput: regproc((it) => conversionOf(it, 'out')),
  typreceive: regproc((it) => conversionOf(it, 'recv')),
  typsend: regproc((it) => conversionOf(it, 'send')),
  typmodin: regproc(NO_PROCEDURE),
  typmodout: regproc(NO_PROCEDURE),
  typanalyze: regproc(NO_PROCEDURE),
  typalign: char((it) => layoutOf(it.type).alignment),
  typstorage: char((it) => layoutOf(it.type).storage),
  typnotnull: bool(false),
  typbasetype: oid(0),
  typtypmod: int4(-1),
  typndims: int4(0),
  typcollation: oid(({ type }) => (type ? collationOf(type) : 0)),
  ...nulls('typdefaultbin text, typdefault text, typacl text[]'),
});

function labelsIn(catalog: DatabaseCatalog) {
  return allOf('enum')(catalog).flatMap(({ id: type, labels }) =>
    labels.map((label, place) => ({ ...label, type, place })),
  );
}

const labels = each(labelsIn).table(3501, 'pg_enum', {
  oid: oid((it) => partOid(it.type, it.id)),
  enumtypid: oid((it) => it.type),
  enumsortorder: float4((it) => it.place + 1),
  enumlabel: name((it) => it.label),
});

/** As in PostgreSQL, a cast that merely goes by way of text is left out. */
function builtInCasts() {
  const scalars = BUILT_IN_TYPES.filter(isScalar).filter(({ kind }) => kind !== 'unknown');
  const pairs = scalars.flatMap((from) => scalars.map((to) => ({ from, to, context: castContext(from, to) })));
  return pairs
    .filter(({ from, to, context }) => {
      const isTextual = (typeCategory(from) === 'S') !== (typeCategory(to) === 'S');
      return from !== to && context !== null && (context === 'implicit' || !isTextual);
    })
    .map((pair, index) => ({ ...pair, id: 10_000 + index }));
}

const casts = each(builtInCasts).table(2605, 'pg_cast', {
  oid: oid((it) => it.id),
  castsource: oid((it) => typeOid(it.from)),
  casttarget: oid((it) => typeOid(it.to)),
  castfunc: oid(0),
  castcontext: char((it) => it.context?.[0]),
  castmethod: char('f'),
});

const COLLATIONS = [
  { id: CollationId.default, name: 'default', locale: null, encoding: -1 },
  { id: CollationId.C, name: 'C', locale: 'C', encoding: -1 },
  { id: 951, name: 'POSIX', locale: 'POSIX', encoding: -1 },
  { id: 12_340, name: 'ucs_basic', locale: 'C', encoding: UTF8 },
  { id: 12_341, name: 'C.utf8', locale: 'C.utf8', encoding: UTF8 },
];

const collations = each(() => COLLATIONS).table(3456, 'pg_collation', {
  oid: oid((it) => it.id),
  collname: name((it) => it.name),
  collnamespace: oid(PG_CATALOG),
  collowner: oid(SUPERUSER_ID),
  collprovider: char((it) => (it.locale ? 'c' : 'd')),
  collisdeterministic: bool(true),
  collencoding: int4((it) => it.encoding),
  collcollate: text((it) => it.locale),
  collctype: text((it) => it.locale),
  ...nulls('colliculocale text, collversion text'),
});

const operatorClasses = each(() => OPERATOR_CLASSES).table(2616, 'pg_opclass', {
  oid: oid((it) => it.id),
  opcmethod: oid(ACCESS_METHODS.key.id),
  opcname: name((it) => it.name),
  opcnamespace: oid(PG_CATALOG),
  opcowner: oid(SUPERUSER_ID),
  opcfamily: oid((it) => it.family),
  opcintype: oid((it) => it.input),
  opcdefault: bool((it) => it.isDefault),
  opckeytype: oid(0),
});

const operatorFamilies = each(() => OPERATOR_FAMILIES).table(2753, 'pg_opfamily', {
  oid: oid(([id]) => id),
  opfmethod: oid(ACCESS_METHODS.key.id),
  opfname: name(([, family]) => family),
  opfnamespace: oid(PG_CATALOG),
  opfowner: oid(SUPERUSER_ID),
});

export const typeRelations = [types, labels, casts, collations, operatorClasses, operatorFamilies];
