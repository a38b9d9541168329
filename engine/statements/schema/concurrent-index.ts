import { setTimeout } from 'node:timers/promises';
import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { IndexDefinition, TableDefinition } from '../../catalog/definitions.ts';
import { executing } from '../../session/execution.ts';
import type { StatementContext } from '../../session/statement-context.ts';

/** New writers queue behind a request for the lock, so it is withdrawn this soon, and made again after a pause. */
const REQUEST_MILLISECONDS = 50;
const PAUSE_MILLISECONDS = 200;

/** Builds the bulk of an index while writers go on, and then locks them out for `addIndex` to finish it. */
export async function prepareConcurrently(context: StatementContext, table: TableDefinition, index: IndexDefinition) {
  const indexed = { ...table, indexes: [...table.indexes, index] };
  const { signal, lockTimeout, transaction } = context;
  await executing(context, ({ tables }) => tables.prepareIndex(indexed), { latest: true });
  const deadline = performance.now() + (lockTimeout || Infinity);
  for (;;) {
    try {
      return await transaction.store.lock(table.id, 'share row exclusive', {
        signal,
        lockTimeout: REQUEST_MILLISECONDS,
      });
    } catch (error) {
      const timedOut = error instanceof SqlError && error.code === SqlState.LockNotAvailable;
      if (!timedOut || performance.now() >= deadline) throw error;
    }
    await setTimeout(PAUSE_MILLISECONDS);
    signal.throwIfAborted();
  }
}
