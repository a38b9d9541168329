import { setTimeout as delay } from 'node:timers/promises';
import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { CopySource } from '../copy/copied-rows.ts';
import { THROTTLE_TIMEOUT } from '../session/settings/declarations.ts';
import type { StatementContext } from '../session/statement-context.ts';

const PAUSE_MILLISECONDS = 10;

/** The client's data, held back while the table's merges are behind. A batch that has begun is not stopped again. */
export function throttled(context: StatementContext, table: TableDefinition): CopySource {
  async function* admit(data: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    let isAdmitted = false;
    for await (const piece of data) {
      if (!isAdmitted) await waitForMerges(context, table);
      isAdmitted = true;
      yield piece;
    }
  }
  return { copyIn: (format) => admit(context.session.client.copyIn(format)) };
}

async function waitForMerges({ session, signal }: StatementContext, table: TableDefinition): Promise<void> {
  const deadline = performance.now() + session.settings.get(THROTTLE_TIMEOUT);
  while (session.engine.store.isMergeBehind(table.id)) {
    if (performance.now() >= deadline) {
      throw new SqlError(SqlState.InsufficientResources, `ingestion into table "${table.name}" is throttled`, {
        detail: 'Rows have come faster than they can be merged.',
        hint: 'Send the batch again later.',
        table: table.name,
      });
    }
    await delay(PAUSE_MILLISECONDS);
    signal.throwIfAborted();
  }
}
