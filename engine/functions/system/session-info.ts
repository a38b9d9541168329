import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { listOf } from '../../../core/types/containers/array.ts';
import { arrayOf, BOOL, INT4, NAME, TEXT, VOID } from '../../../core/types/sql-type.ts';
import type { Family } from '../declaration.ts';
import { nullableAt, STABLE, strict, strictAt } from '../define.ts';
import { CHANGES_CONNECTION, connectionOf, READS_CONNECTION } from './connected.ts';
import { SERVER_VERSION } from './version.ts';

export const sessionFunctions: Family = {
  title: 'Sessions and settings',
  functions: [
    {
      name: 'version',
      summary: 'Names the PostgreSQL release that Lakewire behaves as, in the form that clients parse.',
      examples: [{ sql: 'left(version(), 13)', result: 'PostgreSQL 15' }],
      overloads: [
        strict(
          [],
          TEXT,
          () => `PostgreSQL ${SERVER_VERSION} (Lakewire) on ${process.arch}-${process.platform}, 64-bit`,
          STABLE,
        ),
      ],
    },
    {
      name: 'current_database',
      aliases: ['current_catalog'],
      summary: 'The database of this connection.',
      examples: [{ sql: 'current_database() = current_catalog', result: 't' }],
      overloads: [strictAt([], NAME, (site) => () => connectionOf(site).databaseName, READS_CONNECTION)],
    },
    {
      name: 'current_user',
      aliases: ['session_user', 'current_role', 'user'],
      summary: 'The user of this connection.',
      examples: [{ sql: 'current_user', result: 'postgres' }],
      overloads: [strictAt([], NAME, (site) => () => connectionOf(site).user, READS_CONNECTION)],
    },
    {
      name: 'current_schema',
      summary: 'The first schema of the search path that exists, where new objects go.',
      examples: [{ sql: 'current_schema()', result: 'public' }],
      overloads: [
        strictAt([], NAME, (site) => () => connectionOf(site).searchPath(false)[0] ?? null, READS_CONNECTION),
      ],
    },
    {
      name: 'current_schemas',
      summary: 'The schemas of the search path that exist. With `true`, also those that are searched implicitly.',
      examples: [{ sql: 'current_schemas(true)', result: '{pg_catalog,public}' }],
      overloads: [
        strictAt(
          [BOOL],
          arrayOf(NAME),
          (site) => (implicit) => listOf(connectionOf(site).searchPath(implicit)),
          READS_CONNECTION,
        ),
      ],
    },
    {
      name: 'current_setting',
      summary: 'The value of a setting, as `SHOW` gives it. With `true`, an unknown name gives NULL and no error.',
      examples: [
        { sql: "current_setting('server_encoding')", result: 'UTF8' },
        { sql: "current_setting('app.unset', true)", result: null },
      ],
      overloads: [
        strictAt([TEXT], TEXT, (site) => (name) => connectionOf(site).setting(name, false), READS_CONNECTION),
        strictAt(
          [TEXT, BOOL],
          TEXT,
          (site) => (name, lenient) => connectionOf(site).setting(name, lenient),
          READS_CONNECTION,
        ),
      ],
    },
    {
      name: 'set_config',
      summary: 'Changes a setting and returns its new value. With `true`, only until the transaction ends.',
      examples: [{ sql: "set_config('lock_timeout', '2000', true)", result: '2s' }],
      overloads: [
        nullableAt(
          [TEXT, TEXT, BOOL],
          TEXT,
          (site) => (name, value, isLocal) => {
            if (name === null) throw new SqlError(SqlState.NullValueNotAllowed, 'SET requires parameter name');
            return connectionOf(site).changeSetting(name, value, isLocal ?? false);
          },
          CHANGES_CONNECTION,
        ),
      ],
    },
    {
      name: 'pg_backend_pid',
      summary: 'The number of this session. It is not that of a process.',
      examples: [{ sql: 'pg_backend_pid() > 0', result: 't' }],
      overloads: [strictAt([], INT4, (site) => () => connectionOf(site).processId, READS_CONNECTION)],
    },
    {
      name: 'pg_cancel_backend',
      summary: 'Cancels the statement that a session is running. False when there is no such session.',
      examples: [{ sql: 'pg_cancel_backend(0)', result: 'f' }],
      overloads: [
        strictAt([INT4], BOOL, (site) => (id) => connectionOf(site).interrupt(id, 'cancel'), CHANGES_CONNECTION),
      ],
    },
    {
      name: 'pg_terminate_backend',
      summary: 'Ends a session. False when there is no such session.',
      examples: [{ sql: 'pg_terminate_backend(0)', result: 'f' }],
      overloads: [
        strictAt([INT4], BOOL, (site) => (id) => connectionOf(site).interrupt(id, 'terminate'), CHANGES_CONNECTION),
      ],
    },
    {
      name: 'pg_notify',
      summary: 'Sends a payload to the listeners on a channel when the transaction commits, as `NOTIFY` does.',
      examples: [{ sql: "pg_notify('jobs', '42')", result: '' }],
      overloads: [
        nullableAt(
          [TEXT, TEXT],
          VOID,
          (site) => (channel, payload) => {
            connectionOf(site).notify(channel ?? '', payload ?? '');
            return '';
          },
          CHANGES_CONNECTION,
        ),
      ],
    },
    {
      name: 'pg_is_in_recovery',
      summary: 'False, since Lakewire is never a standby.',
      examples: [{ sql: 'pg_is_in_recovery()', result: 'f' }],
      overloads: [strict([], BOOL, () => false, STABLE)],
    },
  ],
};
