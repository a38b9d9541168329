import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { BOOL, INT8, TEXT } from '../../../core/types/sql-type.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import { nullable, STABLE, strict, strictAt, VOLATILE, withOptional } from '../define.ts';
import { connectionOf, READS_CONNECTION } from '../system/connected.ts';
import { declared, lakehouseFamily } from './family.ts';

function raise(message: string | null): never {
  throw new SqlError(SqlState.RaiseException, message ?? 'raise_error was called');
}

export const lakehouseContext = lakehouseFamily('Lakehouse context and assertions', 'A workspace is a database.', [
  declared(
    'current_workspace',
    'As `current_database`.',
    ['current_workspace() = current_database()', 't'],
    strictAt([], TEXT, (site) => () => connectionOf(site).databaseName, READS_CONNECTION),
  ),
  declared(
    'current_workspace_id',
    'Gives the OID of the database.',
    ['current_workspace_id() > 0', 't'],
    strictAt([], INT8, (site) => () => connectionOf(site).databaseId, READS_CONNECTION),
  ),
  declared(
    'current_session_id',
    'Gives `pg_backend_pid()` as a string.',
    ['current_session_id() = pg_backend_pid()', 't'],
    strictAt([], TEXT, (site) => () => String(connectionOf(site).processId), READS_CONNECTION),
  ),
  declared(
    'current_user_id',
    'Gives the OID of the user.',
    ['current_user_id()', '10'],
    strictAt(
      [],
      INT8,
      (site) => () => {
        const connection = connectionOf(site);
        return connection.lookUp('regrole', [null, quoteIdentifier(connection.user)])[0];
      },
      READS_CONNECTION,
    ),
  ),
  declared(
    'current_instance_id',
    'Gives 1, as a server is the only instance that its clients see.',
    ['current_instance_id()', '1'],
    strict([], INT8, () => 1, STABLE),
  ),
  {
    name: 'raise_error',
    summary: 'Fails the statement with error P0001. It fits where a value of any type is wanted.',
    examples: [{ sql: "if(true, 1, raise_error('not reached'))", result: '1' }],
    overloads: [nullable([TEXT], TEXT, raise, VOLATILE)],
  },
  declared(
    'assert_true',
    'Gives NULL, or fails with P0001 when the condition is false or NULL.',
    ['assert_true(1 < 2)', null],
    ...withOptional(
      1,
      nullable([BOOL, TEXT], TEXT, (holds, message) => (holds ? null : raise(message ?? 'assertion failed')), VOLATILE),
    ),
  ),
]);
