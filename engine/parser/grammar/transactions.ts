import type { TransactionModes, TransactionStatement } from '../ast.ts';
import type { Cursor } from '../cursor.ts';
import { identifier, isName, qualifiedName, relationName } from './names.ts';

const LOCK_MODES = [
  'access share',
  'access exclusive',
  'row share',
  'row exclusive',
  'share update exclusive',
  'share row exclusive',
  'share',
  'exclusive',
] as const;

export function begin(p: Cursor): TransactionStatement {
  p.acceptAny(['work', 'transaction']);
  return { kind: 'begin', tag: 'BEGIN', modes: transactionModes(p) };
}

export function startTransaction(p: Cursor): TransactionStatement {
  p.expect('transaction');
  return { kind: 'begin', tag: 'START TRANSACTION', modes: transactionModes(p) };
}

export function commit(p: Cursor): TransactionStatement {
  p.acceptAny(['work', 'transaction']);
  return { kind: 'commit', chain: chain(p) };
}

export function rollback(p: Cursor): TransactionStatement {
  p.acceptAny(['work', 'transaction']);
  return p.accept('to') ? savepointCommand(p, 'rollback-to') : { kind: 'rollback', chain: chain(p) };
}

export function savepointCommand(p: Cursor, kind: 'release' | 'rollback-to'): TransactionStatement {
  if (isName(p.peek())) p.accept('savepoint');
  return { kind, name: identifier(p) };
}

function chain(p: Cursor): boolean {
  return p.accept('and') && p.expectAny(['chain', 'no chain']) === 'chain';
}

export function transactionModes(p: Cursor): TransactionModes {
  if (p.atStatementEnd()) return {};
  let modes: TransactionModes = {};
  do modes = { ...modes, ...transactionMode(p) };
  while (p.accept(',') || !p.atStatementEnd());
  return modes;
}

function transactionMode(p: Cursor): TransactionModes {
  if (p.opens('isolation level')) {
    return { isolation: p.expectAny(['read uncommitted', 'read committed', 'repeatable read', 'serializable']) };
  }
  if (p.accept('read')) return { readOnly: p.expectAny(['only', 'write']) === 'only' };
  return { deferrable: p.expectAny(['deferrable', 'not deferrable']) === 'deferrable' };
}

export function setConstraints(p: Cursor): TransactionStatement {
  const names = p.accept('all') ? [] : p.list(qualifiedName);
  return { kind: 'set-constraints', names, deferred: p.expectAny(['deferred', 'immediate']) === 'deferred' };
}

export function lock(p: Cursor): TransactionStatement {
  p.accept('table');
  const tables = p.list(relationName);
  const mode = p.accept('in') ? p.expectAny(LOCK_MODES) : null;
  if (mode !== null) p.expect('mode');
  return { kind: 'lock', tables, mode: mode ?? 'access exclusive', nowait: p.accept('nowait') };
}
