import { notSupported, unreachable } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type * as Ast from '../parser/ast.ts';
import type { Command } from '../session/command.ts';
import type { SessionState } from '../session/session-state.ts';
import { DEFERRABLE, ISOLATION, READ_ONLY } from '../session/settings/declarations.ts';
import type { Setting } from '../session/settings/setting.ts';
import { outsideBlock, type StatementContext } from '../session/statement-context.ts';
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
  const { block, onCommit } = context.session;
  return block.commit(() => (onCommit.size > 0 ? applyCommitActions(context) : undefined));
}

async function control(context: StatementContext, statement: Control): Promise<string> {
  const { session } = context;
  const { block } = session;
  switch (statement.kind) {
    case 'begin':
      if (block.status === 'open') context.warn('there is already a transaction in progress', SqlState.ActiveSqlTransaction);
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

export function setConstraints(): void {
  throw notSupported('SET CONSTRAINTS');
}
