import { listOf } from '../../../core/types/containers/array.ts';
import {
  arrayOf,
  BOOL,
  CHAR,
  INT2,
  NAME,
  OID,
  type ReferenceKind,
  type SqlType,
  TEXT,
} from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import type { ConnectionServices } from '../connection-services.ts';
import type { Family, FunctionDeclaration } from '../declaration.ts';
import { invalidParameter } from '../errors.ts';
import { inquiry } from './services.ts';

/** Whether an object exists, given by name or by OID. An unknown name is an error. */
type Exists = (connection: ConnectionServices, object: Value, column: Value) => boolean;

function idOf(connection: ConnectionServices, kind: ReferenceKind, object: Value): number | null {
  const isPlainName = kind === 'regnamespace' || kind === 'regrole';
  const written = isPlainName ? quoteIdentifier(String(object)) : String(object);
  const [id, name] = connection.lookUp(kind, typeof object === 'number' ? [object, null] : [null, written]);
  return name === null ? null : id;
}

function existing(kind: ReferenceKind): Exists {
  return (connection, object) => idOf(connection, kind, object) !== null;
}

function nameOrNumber(value: Value): string | number {
  return typeof value === 'number' ? value : String(value);
}

const columnExists: Exists = (connection, table, column) =>
  connection.catalog.hasColumn(idOf(connection, 'regclass', table) ?? 0, nameOrNumber(column));

function checkPrivileges(written: string, known: readonly string[]): void {
  for (const privilege of written.split(',').map((part) => part.trim())) {
    if (known.includes(privilege.toUpperCase().replace(/ WITH (GRANT|ADMIN) OPTION$/, ''))) continue;
    throw invalidParameter(`unrecognized privilege type: "${privilege}"`);
  }
}

/** The overloads take an optional role, an object by name or by OID, perhaps a column, and the privileges. */
function check(
  name: string,
  example: string,
  privileges: string,
  exists: Exists,
  columns: SqlType[][] = [[]],
): FunctionDeclaration {
  const known = privileges.split(' ');
  const roles: SqlType[][] = [[], [NAME], [OID]];
  const objects = [name === 'pg_has_role' ? NAME : TEXT, OID].flatMap((object) =>
    columns.map((rest) => [object, ...rest]),
  );
  const overloads = roles.flatMap((role) =>
    objects.map((object) =>
      inquiry([...role, ...object, TEXT], BOOL, (connection, ...args: Value[]) => {
        if (role.length > 0 && args[0] !== 'public') idOf(connection, 'regrole', args[0]);
        const found = exists(connection, args[role.length], args[role.length + 1]);
        checkPrivileges(String(args.at(-1)), known);
        return found || null;
      }),
    ),
  );
  const summary = `The privileges are ${known.map((word) => `\`${word}\``).join(', ')}.`;
  return { name, summary, examples: [{ sql: `${name}(${example}, '${known[0]}')`, result: 't' }], overloads };
}

/** By the letter for a kind of object: the privileges of its owner, and those of everybody. */
// biome-ignore format: a table
const DEFAULT_PRIVILEGES = new Map(Object.entries({
  c: ['', ''], r: ['arwdDxt', ''], s: ['rwU', ''], d: ['CTc', 'Tc'], f: ['X', 'X'], l: ['U', 'U'], L: ['rw', ''],
  n: ['UC', ''], p: ['sA', ''], t: ['C', ''], F: ['U', ''], S: ['U', ''], T: ['U', 'U'],
}));

function defaultPrivileges({ catalog }: ConnectionServices, kind: string, ownerId: number) {
  const defaults = DEFAULT_PRIVILEGES.get(kind);
  if (!defaults) throw invalidParameter(`unrecognized objtype abbreviation: ${kind}`);
  const [own, common] = defaults;
  const owner = catalog.roleName(ownerId) ?? ownerId;
  return listOf([common && `=${common}/${owner}`, own && `${owner}=${own}/${owner}`].filter(Boolean));
}

const ON_COLUMNS = 'SELECT INSERT UPDATE REFERENCES';

export const privilegeFunctions: Family = {
  title: 'Privileges',
  notes:
    'Every connection has full access, so these are true of any object that exists. An unknown OID gives NULL, and an unknown name an error. Each may be given a role first.',
  functions: [
    check('has_table_privilege', "'orders'", `${ON_COLUMNS} DELETE TRUNCATE TRIGGER`, existing('regclass')),
    check('has_any_column_privilege', "'orders'", ON_COLUMNS, existing('regclass')),
    check('has_column_privilege', "'orders', 'id'", ON_COLUMNS, columnExists, [[TEXT], [INT2]]),
    check('has_sequence_privilege', "'orders_id_seq'", 'USAGE SELECT UPDATE', existing('regclass')),
    check('has_schema_privilege', "'public'", 'USAGE CREATE', existing('regnamespace')),
    check('has_type_privilege', "'text'", 'USAGE', existing('regtype')),
    check('has_function_privilege', "'now()'", 'EXECUTE', existing('regprocedure')),
    check(
      'has_database_privilege',
      "'postgres'",
      'CONNECT CREATE TEMPORARY TEMP',
      ({ catalog }, it) => catalog.databaseId(nameOrNumber(it)) !== null,
    ),
    check('pg_has_role', "'postgres'", 'USAGE MEMBER', existing('regrole')),
    {
      name: 'acldefault',
      summary: 'The privileges that a new object has, given a letter for its kind and the OID of its owner.',
      examples: [{ sql: "acldefault('n', 10)", result: '{postgres=UC/postgres}' }],
      overloads: [inquiry([CHAR, OID], arrayOf(TEXT), defaultPrivileges)],
    },
  ],
};
