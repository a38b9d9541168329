import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { lockIdOf, type NamedObject, requireRelation } from '../catalog/lookup.ts';
import type * as Ast from '../parser/ast.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { lockRelation } from './locking.ts';

type Lock = Ast.StatementOf<'lock'>;

export async function lockTables(context: StatementContext, statement: Lock): Promise<void> {
  context.requireBlock('LOCK TABLE');
  for (const name of statement.tables) {
    const found = statement.nowait
      ? requireRelation(context.catalog, name)
      : await lockRelation(context, name, statement.mode);
    if (!['table', 'view', 'system'].includes(found.kind)) {
      throw new SqlError(SqlState.WrongObjectType, `cannot lock relation "${found.name}"`);
    }
    await lockDeeply(context, found, statement);
  }
}

/** To lock a view is to lock all that it reads. */
async function lockDeeply(context: StatementContext, relation: NamedObject, statement: Lock): Promise<void> {
  const id = lockIdOf(relation);
  if (!statement.nowait) {
    await context.lock(id, statement.mode);
  } else if (!context.transaction.store.tryLock(id, statement.mode)) {
    throw new SqlError(SqlState.LockNotAvailable, `could not obtain lock on relation "${relation.name}"`);
  }
  for (const { target } of relation.kind === 'view' ? relation.references : []) {
    const read = context.catalog.version.find(target);
    if (read?.kind === 'table' || read?.kind === 'view') await lockDeeply(context, read, statement);
  }
}
