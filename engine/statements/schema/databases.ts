import { setTimeout as delay } from 'node:timers/promises';
import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { ROOT } from '../../catalog/catalog-version.ts';
import type { DatabaseDefinition } from '../../catalog/definitions.ts';
import type * as Ast from '../../parser/ast.ts';
import type { SessionHandle } from '../../session/engine.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { dropAll } from './drop-objects.ts';
import { claimName, requireRole } from './naming.ts';

const CODE_POINT_LOCALE = /^(C|POSIX|C\.UTF-?8)$/i;

/** The values of each option that describe what a new database is in any case. */
const TRUE_OF_ALL = new Map([
  ['template', /^template[01]$/],
  ['encoding', /^(UTF-?8|UNICODE)$/i],
  ['locale', CODE_POINT_LOCALE],
  ['lc_collate', CODE_POINT_LOCALE],
  ['lc_ctype', CODE_POINT_LOCALE],
  ['locale_provider', /^libc$/i],
  ['tablespace', /^pg_default$/],
  ['connection_limit', /^-1$/],
  ['allow_connections', /^(true|on)$/i],
  ['is_template', /^(false|off)$/i],
]);

export async function createDatabase(context: StatementContext, { name, options }: Ast.CreateDatabase): Promise<void> {
  context.requireNoBlock('CREATE DATABASE');
  options.forEach(checkOption);
  await claimName(context, 'database', ROOT, name.name);
  const [database, schema] = [await context.newId(), await context.newId()];
  const { transaction } = context;
  transaction.define({ kind: 'database', id: database, name: name.name, comment: null });
  transaction.define({
    kind: 'schema',
    id: schema,
    name: 'public',
    database,
    temporary: false,
    comment: 'standard public schema',
  });
}

function checkOption({ name, value, position }: Ast.Option): void {
  const accepted = TRUE_OF_ALL.get(name);
  if (name === 'owner') requireRole(value);
  else if (!accepted) throw new SqlError(SqlState.SyntaxError, `option "${name}" not recognized`, { position });
  else if (value !== null && !accepted.test(value)) {
    throw notSupported(`CREATE DATABASE with ${name.toUpperCase()} "${value}"`, { position });
  }
}

const PATIENCE_MILLISECONDS = 5000;
const POLL_MILLISECONDS = 20;

/** It commits by itself, since the database must take no new session until it is gone. */
export async function dropDatabase(
  context: StatementContext,
  database: DatabaseDefinition,
  force: boolean,
): Promise<void> {
  const { engine, identity, block } = context.session;
  if (database.id === identity.database)
    throw new SqlError(SqlState.ObjectInUse, 'cannot drop the currently open database');
  if (force) for (const session of sessionsIn(context, database)) void session.terminate();
  await awaitNoSessions(context, database);
  engine.closedDatabases.add(database.id);
  try {
    await Promise.all(sessionsIn(context, database).map((session) => session.terminate()));
    await dropAll(context, [{ object: database.id }], 'quietly');
    await block.commit();
  } finally {
    engine.closedDatabases.delete(database.id);
  }
}

/** Gives a client that has just hung up the time to be noticed. */
export async function awaitNoSessions(context: StatementContext, database: DatabaseDefinition): Promise<void> {
  for (let waited = 0; ; waited += POLL_MILLISECONDS) {
    const count = sessionsIn(context, database).length;
    if (count === 0) return;
    if (waited >= PATIENCE_MILLISECONDS) {
      throw new SqlError(SqlState.ObjectInUse, `database "${database.name}" is being accessed by other users`, {
        detail: `There ${count === 1 ? 'is 1 other session' : `are ${count} other sessions`} using the database.`,
      });
    }
    await delay(POLL_MILLISECONDS);
    context.signal.throwIfAborted();
  }
}

function sessionsIn({ session }: StatementContext, { id }: DatabaseDefinition): SessionHandle[] {
  return [...session.engine.sessions.values()].filter(({ state }) => state.identity.database === id);
}
