import { PG_CATALOG } from '../../catalog/database-catalog.ts';
import { CatalogId, INTERNAL_LANGUAGE, SUPERUSER_ID } from '../built-in-ids.ts';
import { NO_PROCEDURE, type Procedure, procedures } from '../procedures.ts';
import {
  bool,
  char,
  each,
  float4,
  int2,
  name,
  nulls,
  oid,
  oidvector,
  regproc,
  text,
  texts,
} from '../system-relation.ts';

const KINDS = { scalar: 'f', set: 'f', aggregate: 'a', window: 'w' } as const;

function defaultCount({ overload }: Procedure): number {
  return overload?.names?.filter((param) => param.default !== undefined).length ?? 0;
}

const functions = each(() => [...procedures().functions.values()]).table(CatalogId.pg_proc, 'pg_proc', {
  oid: oid((it) => it.id),
  proname: name((it) => it.name),
  pronamespace: oid(PG_CATALOG),
  proowner: oid(SUPERUSER_ID),
  prolang: oid(INTERNAL_LANGUAGE),
  procost: float4(1),
  prorows: float4((it) => (it.overload?.kind === 'set' ? 1000 : 0)),
  provariadic: oid((it) => (it.overload?.variadic ? it.params.at(-1) : 0)),
  prosupport: regproc(NO_PROCEDURE),
  prokind: char((it) => KINDS[it.overload?.kind ?? 'scalar']),
  prosecdef: bool(false),
  proleakproof: bool(false),
  proisstrict: bool((it) => it.overload?.strict ?? true),
  proretset: bool((it) => it.overload?.kind === 'set'),
  provolatile: char(({ overload }) => (overload?.kind === 'scalar' ? overload.volatility[0] : 'i')),
  proparallel: char(({ overload }) => (overload?.kind === 'scalar' && overload.connection ? 'r' : 's')),
  pronargs: int2((it) => it.params.length),
  pronargdefaults: int2(defaultCount),
  prorettype: oid((it) => it.returns),
  proargtypes: oidvector((it) => it.params),
  ...nulls('proallargtypes oid[], proargmodes char[]'),
  proargnames: texts((it) => it.overload?.names?.map((param) => param.name)),
  ...nulls('proargdefaults text, protrftypes oid[]'),
  prosrc: text((it) => it.name),
  ...nulls('probin text, prosqlbody text, proconfig text[], proacl text[]'),
});

const operators = each(() => procedures().operators).table(2617, 'pg_operator', {
  oid: oid((it) => it.id),
  oprname: name((it) => it.name),
  oprnamespace: oid(PG_CATALOG),
  oprowner: oid(SUPERUSER_ID),
  oprkind: char((it) => (it.params.length === 1 ? 'l' : 'b')),
  oprcanmerge: bool(false),
  oprcanhash: bool(false),
  oprleft: oid((it) => it.params.at(-2) ?? 0),
  oprright: oid((it) => it.params.at(-1)),
  oprresult: oid((it) => it.returns),
  oprcom: oid(0),
  oprnegate: oid(0),
  oprcode: regproc(NO_PROCEDURE),
  oprrest: regproc(NO_PROCEDURE),
  oprjoin: regproc(NO_PROCEDURE),
});

const languages = each(() => [INTERNAL_LANGUAGE]).table(2612, 'pg_language', {
  oid: oid((id) => id),
  lanname: name('internal'),
  lanowner: oid(SUPERUSER_ID),
  lanispl: bool(false),
  lanpltrusted: bool(false),
  lanplcallfoid: oid(0),
  laninline: oid(0),
  lanvalidator: oid(0),
  lanacl: texts(null),
});

export const functionRelations = [functions, operators, languages];
