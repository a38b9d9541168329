import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import { findObject, lockIdOf, missing, type NamedObject, requireKind } from '../catalog/lookup.ts';
import type * as Ast from '../parser/ast.ts';
import type { StatementContext } from '../session/statement-context.ts';
import type { LockMode } from '../tables/transaction.ts';

/** Finds an object and locks it. After a wait its name may mean another object, or none, so it looks again. */
export async function lockObject(
  context: StatementContext,
  type: Ast.ObjectType,
  name: Ast.QualifiedName,
  mode: LockMode,
): Promise<NamedObject | undefined> {
  for (;;) {
    const found = findObject(context.catalog, type, name);
    const wait = found && context.lock(lockIdOf(found), mode);
    if (!wait) return found;
    await wait;
  }
}

export async function lockRelation(
  context: StatementContext,
  name: Ast.QualifiedName,
  mode: LockMode,
): Promise<NamedObject> {
  const found = await lockObject(context, 'table', name, mode);
  if (!found) throw missing(context.catalog, 'relation', name);
  return found;
}

export async function lockTable(
  context: StatementContext,
  name: Ast.QualifiedName,
  mode: LockMode,
): Promise<TableDefinition> {
  return requireKind(await lockRelation(context, name, mode), 'table');
}

/** Locks keep other sessions out, but not this one's own cursors. */
export function requireUnused({ session }: StatementContext, table: TableDefinition, action: string): void {
  if (!session.portals.all().some(([, portal]) => portal.reads(table.id))) return;
  throw new SqlError(
    SqlState.ObjectInUse,
    `cannot ${action} "${table.name}" because it is being used by active queries in this session`,
  );
}
