import type { StatementContext } from '../session/statement-context.ts';
import { dropAll } from './schema/drop-objects.ts';

export async function dropTemporaryObjects(context: StatementContext): Promise<void> {
  const schema = context.catalog.findSchema('pg_temp');
  if (schema !== undefined) await dropAll(context, [{ object: schema }], 'quietly');
}

/** Carries out the ON COMMIT clauses of temporary tables. */
export async function applyCommitActions(context: StatementContext): Promise<void> {
  const { onCommit } = context.session;
  for (const [id, action] of onCommit) {
    const table = context.catalog.version.find(id);
    if (table?.kind !== 'table') {
      // A drop in this transaction may yet fail to commit.
      if (!context.session.engine.catalog.current.find(id)) onCommit.delete(id);
    } else if (action === 'drop') {
      await dropAll(context, [{ object: id }], 'quietly');
    } else if (context.transaction.store.statistics(table).rows > 0) {
      await context.lock(id, 'access exclusive');
      context.transaction.store.truncate(id);
    }
  }
}
