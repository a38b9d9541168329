import type { StatementContext } from '../session/statement-context.ts';
import type { RelationEntry } from './objects.ts';

/** About the space that a table's committed rows take, or an index of them. Anything else takes none. */
export function bytesOf(relation: RelationEntry, { session }: StatementContext): number {
  const { store } = session.engine;
  if (relation.kind === 'index') return store.indexBytesOf(relation.table.id, relation.id);
  return relation.kind === 'table' ? store.bytesOf(relation.id) : 0;
}

export function rowCountOf(relation: RelationEntry, { transaction }: StatementContext): number | null {
  const table = relation.kind === 'index' ? relation.table : relation;
  if (table.kind === 'table') return transaction.store.statistics(table).rows;
  return table.kind === 'sequence' ? 1 : null;
}
