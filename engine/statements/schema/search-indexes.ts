import { notSupported } from '../../../core/errors.ts';
import type { ObjectId } from '../../catalog/definitions.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lockTable } from '../locking.ts';

export async function createSearchIndex(context: StatementContext, statement: Ast.CreateSearchIndex): Promise<void> {
  const table = await lockTable(context, statement.table, 'share row exclusive');
  await addSearchIndex(context, table.id, statement.index);
}

export async function addSearchIndex(
  _context: StatementContext,
  _table: ObjectId,
  index: Ast.SearchIndex,
): Promise<void> {
  throw notSupported(`an index of type ${index.method.toUpperCase()}`, { position: index.name.position });
}
