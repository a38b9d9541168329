import { SqlError, unreachable } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import { findConstraint } from '../catalog/lookup.ts';
import type * as Ast from '../parser/ast.ts';
import type { Command } from '../session/command.ts';
import { followUps } from '../session/execution.ts';
import type { SessionState } from '../session/session-state.ts';
import { DEFERRABLE, ISOLATION, READ_ONLY } from '../session/settings/declarations.ts';
import type { Setting } from '../session/settings/setting.ts';
import { outsideBlock, type StatementContext } from '../session/statement-context.ts';
import { checkDeferred } from '../writes/references/enforce.ts';
import { applyCommitActions } from './temporary.ts';

type Control = Exclude<Ast.TransactionStatement, { readonly kind: 'lock' | 'set-constraints' }>;

export function transactionCommand(statement: Control): Command {
  return {
    endsFailure: ['commit', 'rollback', 'rollback-to'].includes(statement.kind),
    run: async (context) => ({ tag: await control(context, statement) }),
  };
}

/** Ends the transaction, explicit or not. If that fails, it is rolled back. */
export function commit(context: StatementContext): Promise<void> {
  const { block, onCommit, interrupts } = context.session;
  return block.commit(async (transaction) => {
    const { deferredChecks, store } = transaction;
    if (deferredChecks.isEmpty && !store.hasDeferredKeys && onCommit.size === 0) return;
    interrupts.watch(context.controller);
    await transaction.checkDeferredKeys(context);
    await checkDeferred(deferredChecks, followUps(context));
    await applyCommitActions(context);
  });
}

async function control(context: StatementContext, statement: Control): Promise<string> {
  const { session } = context;
  const { block } = session;
  switch (statement.kind) {
    case 'begin':
      if (block.status === 'open')
        context.warn('there is already a transaction in progress', SqlState.ActiveSqlTransaction);
      block.begin();
      setModes(session, statement.modes, false);
      return statement.tag;
    case 'commit':
    case 'rollback':
      return finish(context, statement.kind, statement.chain);
    case 'savepoint':
      if (block.status === 'idle') throw outsideBlock('SAVEPOINT');
      block.savepoint(statement.name.name);
      return 'SAVEPOINT';
    case 'release':
      if (block.status === 'idle') throw outsideBlock('RELEASE SAVEPOINT');
      block.release(statement.name.name);
      return 'RELEASE';
    case 'rollback-to':
      if (block.status === 'idle') throw outsideBlock('ROLLBACK TO SAVEPOINT');
      await block.rollbackTo(statement.name.name);
      return 'ROLLBACK';
    case 'set-transaction':
      if (!statement.session) context.warnOutsideBlock('SET TRANSACTION');
      setModes(session, statement.modes, statement.session);
      return 'SET';
    default:
      return unreachable(statement);
  }
}

async function finish(context: StatementContext, kind: 'commit' | 'rollback', chain: boolean): Promise<string> {
  const { session } = context;
  const { block, settings } = session;
  if (block.status === 'idle') {
    if (chain) throw outsideBlock(`${kind.toUpperCase()} AND CHAIN`);
    context.warn('there is no transaction in progress', SqlState.NoActiveSqlTransaction);
  }
  const modes = {
    isolation: settings.get(ISOLATION),
    readOnly: settings.get(READ_ONLY),
    deferrable: settings.get(DEFERRABLE),
  };
  const commits = kind === 'commit' && block.status !== 'failed';
  await (commits ? commit(context) : block.rollback());
  if (chain) {
    block.begin();
    setModes(session, modes, false);
  }
  return commits ? 'COMMIT' : 'ROLLBACK';
}

function setModes(session: SessionState, modes: Ast.TransactionModes, asDefaults: boolean): void {
  const set = <T>(setting: Setting<T>, value: T | undefined) => {
    if (value !== undefined) session.set((asDefaults && setting.beginsAs) || setting, value, false);
  };
  set(ISOLATION, modes.isolation);
  set(READ_ONLY, modes.readOnly);
  set(DEFERRABLE, modes.deferrable);
}

export async function setConstraints(
  context: StatementContext,
  { names, deferred }: Ast.StatementOf<'set-constraints'>,
): Promise<void> {
  context.warnOutsideBlock('SET CONSTRAINTS');
  const { deferredChecks } = context.transaction;
  deferredChecks.set(
    names.length === 0 ? 'all' : names.flatMap((name) => constraintIds(context, name, deferred)),
    deferred,
  );
  if (deferred) return;
  await context.transaction.checkDeferredKeys(context, 'due');
  await checkDeferred(deferredChecks, followUps(context), 'due');
}

/** All the constraints of that name in the first schema that has one. */
function constraintIds(
  { catalog }: StatementContext,
  { schema, name }: Ast.QualifiedName,
  toDefer: boolean,
): ObjectId[] {
  for (const id of schema === null ? catalog.path : [catalog.findSchema(schema)]) {
    const tables = catalog.version.all('table').filter((table) => table.schema === id);
    const found = tables.flatMap((table) => findConstraint(table, name) ?? []);
    if (
      toDefer &&
      !found.every(
        (constraint) => 'deferral' in constraint && (constraint.deferral ?? 'notDeferrable') !== 'notDeferrable',
      )
    ) {
      throw new SqlError(SqlState.WrongObjectType, `constraint "${name}" is not deferrable`);
    }
    if (found.length > 0) return found.map((constraint) => constraint.id);
  }
  throw new SqlError(SqlState.UndefinedObject, `constraint "${name}" does not exist`);
}
