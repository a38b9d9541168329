import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import { charOfByte } from '../../../core/types/scalars/char.ts';
import {
  arrayOf,
  BOOL,
  CHAR,
  INT4,
  NAME,
  OID,
  REFERENCE_KINDS,
  REGCLASS,
  type RecordType,
  type ReferenceKind,
  type SqlType,
  TEXT,
} from '../../../core/types/sql-type.ts';
import type { ObjectReference } from '../../../core/values.ts';
import { KEYWORD_CATEGORIES } from '../../parser/keywords.ts';
import type { ConnectionServices } from '../connection-services.ts';
import type { Family, FunctionDeclaration } from '../declaration.ts';
import { internal, STABLE, setOf, strict, withOptional } from '../define.ts';
import { inquiry } from './services.ts';

const ENCODINGS = new Map([
  [0, 'SQL_ASCII'],
  [6, 'UTF8'],
  [8, 'LATIN1'],
]);
const PADDED_NAME_BYTES = 64;
const FIRST_USER_ID = 16_384;

/** A name is unknown or ambiguous. Bad syntax is still an error. */
const NOT_FOUND = new Set<SqlState>([
  SqlState.UndefinedTable,
  SqlState.UndefinedObject,
  SqlState.UndefinedFunction,
  SqlState.AmbiguousFunction,
  SqlState.InvalidSchemaName,
]);

function findObject(connection: ConnectionServices, kind: ReferenceKind, name: string): ObjectReference | null {
  try {
    return connection.lookUp(kind, [null, name]);
  } catch (error) {
    if (error instanceof SqlError && NOT_FOUND.has(error.code)) return null;
    throw error;
  }
}

function finder(kind: ReferenceKind): FunctionDeclaration {
  return {
    name: `to_${kind}`,
    summary: `As a cast to \`${kind}\`, but NULL when nothing has the name.`,
    examples: [{ sql: `to_${kind}('nothing${kind === 'regprocedure' ? '()' : ''}')`, result: null }],
    overloads: [inquiry([TEXT], { kind }, (connection, name) => findObject(connection, kind, name))],
  };
}

function builtInIsVisible(noun: string): FunctionDeclaration {
  return {
    name: `pg_${noun}_is_visible`,
    summary: 'True for a built-in object, which is the only kind there is.',
    examples: [{ sql: `pg_${noun}_is_visible(100)`, result: 't' }],
    overloads: [strict([OID], BOOL, (id) => (id > 0 && id < FIRST_USER_ID) || null, STABLE)],
  };
}

/** Counts from 0. PostgreSQL pads a name with zeros. */
function byteOfName(name: string, index: number): string | null {
  const bytes = Buffer.from(name);
  return index >= 0 && index < Math.max(bytes.length, PADDED_NAME_BYTES) ? charOfByte(bytes[index] ?? 0) : null;
}

function encodingNumber(written: string): number {
  const plain = (name: string) => name.toUpperCase().replace(/[-_]/g, '');
  return [...ENCODINGS].find(([, name]) => plain(name) === plain(written))?.[0] ?? -1;
}

function recordOf(fields: Readonly<Record<string, SqlType>>): RecordType {
  return { kind: 'record', fields: Object.entries(fields).map(([name, type]) => ({ name, type })) };
}

function splitOption(option: string | null): (string | null)[] {
  const [name, ...value] = (option ?? '').split('=');
  return [name, value.length > 0 ? value.join('=') : null];
}

const KEYWORD_CLASSES = {
  reserved: ['R', 'reserved'],
  'column-name': ['C', 'unreserved (cannot be function or type name)'],
  'type-or-function-name': ['T', 'reserved (can be function or type name)'],
} as const;

export const lookupFunctions: Family = {
  title: 'Looking up objects',
  functions: [
    internal(
      'name_subscript',
      '`name[i]`, by which pg_dump tells array types.',
      strict([NAME, INT4], CHAR, byteOfName),
    ),
    ...REFERENCE_KINDS.map(finder),
    {
      name: 'obj_description',
      aliases: ['shobj_description'],
      summary: 'The comment on an object, given its OID and the catalog relation that lists it.',
      examples: [{ sql: "obj_description('public'::regnamespace, 'pg_namespace')", result: 'standard public schema' }],
      overloads: withOptional(
        1,
        inquiry([OID, NAME], TEXT, ({ catalog }, id, listedIn) => catalog.comment(id, 0, listedIn ?? null)),
      ),
    },
    {
      name: 'col_description',
      summary: 'The comment on a column, given its number.',
      examples: [{ sql: "col_description('orders'::regclass, 1)", result: null }],
      overloads: [inquiry([OID, INT4], TEXT, ({ catalog }, id, column) => catalog.comment(id, column, 'pg_class'))],
    },
    {
      name: 'pg_describe_object',
      summary: 'Names what a row of `pg_depend` points at.',
      examples: [
        { sql: "pg_describe_object('pg_class'::regclass, 'orders'::regclass, 1)", result: 'column id of table orders' },
      ],
      overloads: [
        inquiry([OID, OID, INT4], TEXT, ({ catalog }, classId, id, column) => catalog.description(classId, id, column)),
      ],
    },
    {
      name: 'pg_table_is_visible',
      summary: 'Whether the search path finds a table, view, sequence or index by its name alone.',
      examples: [{ sql: "pg_table_is_visible('orders'::regclass)", result: 't' }],
      overloads: [inquiry([OID], BOOL, ({ catalog }, id) => catalog.isVisible('relation', id))],
    },
    {
      name: 'pg_type_is_visible',
      summary: 'The same for a type.',
      examples: [{ sql: "pg_type_is_visible('text'::regtype)", result: 't' }],
      overloads: [inquiry([OID], BOOL, ({ catalog }, id) => catalog.isVisible('type', id))],
    },
    ...[
      'function',
      'operator',
      'opclass',
      'opfamily',
      'collation',
      'conversion',
      'statistics_obj',
      'ts_config',
      'ts_dict',
      'ts_parser',
      'ts_template',
    ].map(builtInIsVisible),
    {
      name: 'pg_get_userbyid',
      summary: 'The name of a role.',
      examples: [{ sql: 'pg_get_userbyid(10)', result: 'postgres' }],
      overloads: [inquiry([OID], NAME, ({ catalog }, id) => catalog.roleName(id) ?? `unknown (OID=${id})`)],
    },
    {
      name: 'pg_my_temp_schema',
      summary: "The OID of this session's temporary schema, or 0 if it has none.",
      examples: [{ sql: 'pg_my_temp_schema()', result: '0' }],
      overloads: [inquiry([], OID, ({ catalog }) => catalog.temporarySchema)],
    },
    {
      name: 'pg_is_other_temp_schema',
      summary: 'Whether a schema is the temporary one of another session.',
      examples: [{ sql: "pg_is_other_temp_schema('public'::regnamespace)", result: 'f' }],
      overloads: [inquiry([OID], BOOL, ({ catalog }, id) => catalog.isOthersTemporarySchema(id))],
    },
    {
      name: 'pg_blocking_pids',
      summary: 'The sessions that keep a session from getting a lock.',
      examples: [{ sql: 'pg_blocking_pids(pg_backend_pid())', result: '{}' }],
      overloads: [
        {
          ...inquiry([INT4], arrayOf(INT4), ({ catalog }, id) => listOf(catalog.blockersOf(id))),
          volatility: 'volatile',
        },
      ],
    },
    {
      name: 'pg_encoding_to_char',
      summary: 'The name of an encoding, given its number.',
      examples: [{ sql: 'pg_encoding_to_char(6)', result: 'UTF8' }],
      overloads: [strict([INT4], NAME, (encoding) => ENCODINGS.get(encoding) ?? '', STABLE)],
    },
    {
      name: 'pg_char_to_encoding',
      summary: 'The number of an encoding, or -1 for an unknown one.',
      examples: [{ sql: "pg_char_to_encoding('UTF8')", result: '6' }],
      overloads: [strict([NAME], INT4, encodingNumber, STABLE)],
    },
    {
      name: 'getdatabaseencoding',
      aliases: ['pg_client_encoding'],
      summary: 'The encoding of all text.',
      examples: [{ sql: 'getdatabaseencoding()', result: 'UTF8' }],
      overloads: [strict([], NAME, () => 'UTF8', STABLE)],
    },
    {
      name: 'pg_tablespace_location',
      summary: 'The empty string, which stands for the data directory.',
      examples: [{ sql: 'pg_tablespace_location(1663)', result: '' }],
      overloads: [strict([OID], TEXT, () => '', STABLE)],
    },
    {
      name: 'pg_relation_is_publishable',
      summary: 'False, since there is no logical replication.',
      examples: [{ sql: "pg_relation_is_publishable('orders')", result: 'f' }],
      overloads: [strict([REGCLASS], BOOL, () => false, STABLE)],
    },
    {
      name: 'pg_partition_ancestors',
      summary: 'No rows, since no table is a `PARTITION OF` another.',
      examples: [{ sql: "count(*) FROM pg_partition_ancestors('orders')", result: '0' }],
      overloads: [setOf([REGCLASS], REGCLASS, () => () => [])],
    },
    {
      name: 'pg_partition_tree',
      summary: 'The same.',
      examples: [{ sql: "count(relid) FROM pg_partition_tree('orders')", result: '0' }],
      overloads: [
        setOf(
          [REGCLASS],
          recordOf({ relid: REGCLASS, parentrelid: REGCLASS, isleaf: BOOL, level: INT4 }),
          () => () => [],
        ),
      ],
    },
    {
      name: 'pg_options_to_table',
      summary: 'Splits each `name=value`, as in `pg_class.reloptions`, into `option_name` and `option_value`.',
      examples: [{ sql: "pg_options_to_table('{fillfactor=70}')", result: '(fillfactor,70)' }],
      overloads: [
        setOf(
          [arrayOf(TEXT)],
          recordOf({ option_name: TEXT, option_value: TEXT }),
          () =>
            ({ elements }) =>
              elements.map(splitOption),
        ),
      ],
    },
    {
      name: 'pg_get_keywords',
      summary: 'The words that cannot be used as every kind of name, as `word`, `catcode` and `catdesc`.',
      examples: [{ sql: "catcode FROM pg_get_keywords() WHERE word = 'select'", result: 'R' }],
      overloads: [
        setOf(
          [],
          recordOf({ word: TEXT, catcode: CHAR, catdesc: TEXT }),
          () => () => [...KEYWORD_CATEGORIES].map(([word, category]) => [word, ...KEYWORD_CLASSES[category]]),
        ),
      ],
    },
  ],
};
