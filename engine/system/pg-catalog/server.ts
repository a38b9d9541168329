/** What belongs to the server as a whole: databases, roles, settings and extensions. */
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import { SETTINGS } from '../../session/settings/declarations.ts';
import { kilobytes, milliseconds, type Setting } from '../../session/settings/setting.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { EXTENSION_VERSIONS } from '../../statements/schema/extensions.ts';
import { ACCESS_METHODS, CatalogId, DEFAULT_TABLESPACE, SUPERUSER_ID, UTF8 } from '../built-in-ids.ts';
import { allOf } from '../objects.ts';
import { NO_PROCEDURE } from '../procedures.ts';
import { ROLES, type Role } from '../roles.ts';
import {
  bool,
  type Columns,
  char,
  each,
  eachNow,
  int4,
  name,
  nulls,
  oid,
  regproc,
  text,
  texts,
  timestamptz,
} from '../system-relation.ts';

const LOCALE = 'C.UTF-8';
const HIDDEN_PASSWORD = '********';

const databases = each(({ version }) => version.all('database')).table(CatalogId.pg_database, 'pg_database', {
  oid: oid((it) => it.id),
  datname: name((it) => it.name),
  datdba: oid(SUPERUSER_ID),
  encoding: int4(UTF8),
  datlocprovider: char('c'),
  datistemplate: bool(false),
  datallowconn: bool(true),
  datconnlimit: int4(-1),
  datfrozenxid: oid(0),
  datminmxid: oid(0),
  dattablespace: oid(DEFAULT_TABLESPACE),
  datcollate: text(LOCALE),
  datctype: text(LOCALE),
  ...nulls('daticulocale text, datcollversion text, datacl text[]'),
});

const databaseSettings = each(({ version }) => version.all('database').filter((it) => it.settings?.length)).table(
  2964,
  'pg_db_role_setting',
  {
    setdatabase: oid((it) => it.id),
    setrole: oid(0),
    setconfig: texts((it) => it.settings?.map((setting) => setting.join('=')) ?? null),
  },
);

const tablespaces = each(() => [DEFAULT_TABLESPACE]).table(1213, 'pg_tablespace', {
  oid: oid((id) => id),
  spcname: name('pg_default'),
  spcowner: oid(SUPERUSER_ID),
  ...nulls('spcacl text[], spcoptions text[]'),
});

const accessMethods = each(() => Object.values(ACCESS_METHODS)).table(2601, 'pg_am', {
  oid: oid((it) => it.id),
  amname: name((it) => it.name),
  amhandler: regproc(NO_PROCEDURE),
  amtype: char((it) => (it.name === 'heap' ? 't' : 'i')),
});

const ifSuperuser = bool((role: Role) => role.isSuperuser);

const ROLE_COLUMNS: Columns<Role> = {
  rolname: name((it) => it.name),
  rolsuper: ifSuperuser,
  rolinherit: bool(true),
  rolcreaterole: ifSuperuser,
  rolcreatedb: ifSuperuser,
  rolcanlogin: ifSuperuser,
  rolreplication: ifSuperuser,
};

const roles = each(() => ROLES).view(12_000, 'pg_roles', {
  ...ROLE_COLUMNS,
  rolconnlimit: int4(-1),
  rolpassword: text(HIDDEN_PASSWORD),
  rolvaliduntil: timestamptz(null),
  rolbypassrls: ifSuperuser,
  rolconfig: texts(null),
  oid: oid((it) => it.id),
});

const authorizations = each(() => ROLES).table(1260, 'pg_authid', {
  oid: oid((it) => it.id),
  ...ROLE_COLUMNS,
  rolbypassrls: ifSuperuser,
  rolconnlimit: int4(-1),
  ...nulls('rolpassword text, rolvaliduntil timestamptz'),
});

function users(id: number, relation: string, password: string | null) {
  return each(() => ROLES.filter((role) => role.isSuperuser)).view(id, relation, {
    usename: name((it) => it.name),
    usesysid: oid((it) => it.id),
    usecreatedb: ifSuperuser,
    usesuper: ifSuperuser,
    userepl: ifSuperuser,
    usebypassrls: ifSuperuser,
    passwd: text(password),
    ...nulls('valuntil timestamptz, useconfig text[]'),
  });
}

const UNITS = new Map<Setting['format'], string>([
  [milliseconds, 'ms'],
  [kilobytes, 'kB'],
]);

/** A quantity is a plain count of its unit here. */
function shown({ format }: Setting, value: unknown): string {
  return format.type === 'integer' ? String(value) : format.show(value);
}

function settingsOf({ session: { settings } }: StatementContext) {
  return [...SETTINGS]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, setting]) => ({ ...setting, value: settings.get(setting), reset: settings.resetValue(setting) }));
}

const settings = eachNow(settingsOf).view(12_104, 'pg_settings', {
  name: text((it) => it.name),
  setting: text((it) => shown(it, it.value)),
  unit: text((it) => UNITS.get(it.format)),
  category: text((it) => (it.readOnly ? 'Preset Options' : 'Client Connection Defaults')),
  short_desc: text((it) => it.summary),
  extra_desc: text(null),
  context: text((it) => (it.readOnly ? 'internal' : 'user')),
  vartype: text((it) => it.format.type),
  source: text((it) => (it.value !== it.reset ? 'session' : it.reset === it.initial ? 'default' : 'client')),
  ...nulls('min_val text, max_val text, enumvals text[]'),
  boot_val: text((it) => shown(it, it.initial)),
  reset_val: text((it) => shown(it, it.reset)),
  ...nulls('sourcefile text, sourceline int4'),
  pending_restart: bool(false),
});

const extensions = each(allOf('extension')).table(CatalogId.pg_extension, 'pg_extension', {
  oid: oid((it) => it.id),
  extname: name((it) => it.name),
  extowner: oid(SUPERUSER_ID),
  extnamespace: oid((it) => it.schema),
  extrelocatable: bool(true),
  extversion: text((it) => it.version),
  ...nulls('extconfig oid[], extcondition text[]'),
});

function installedVersion([extension]: [string, string], catalog: DatabaseCatalog): string | undefined {
  return allOf('extension')(catalog).find((installed) => installed.name === extension)?.version;
}

const availableExtensions = each(() => [...EXTENSION_VERSIONS]).view(12_081, 'pg_available_extensions', {
  name: name(([extension]) => extension),
  default_version: text(([, version]) => version),
  installed_version: text(installedVersion),
  comment: text(null),
});

export const serverRelations = [
  databases,
  databaseSettings,
  tablespaces,
  accessMethods,
  roles,
  authorizations,
  users(12_014, 'pg_user', HIDDEN_PASSWORD),
  users(12_005, 'pg_shadow', null),
  settings,
  extensions,
  availableExtensions,
];
