import { sliceBatch } from '../../core/vectors/reshape.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { BatchStream } from '../executor/environment.ts';
import { evaluateConstant } from '../executor/evaluate.ts';
import type { RowLock } from '../plan/modify.ts';
import type { StatementScope } from './context.ts';
import { rowIdsIn, selected } from './rows.ts';

const MODES = { update: 'update', 'no-key-update': 'no key update', share: 'share', 'key-share': 'key share' } as const;

/** FOR UPDATE and its kin. `field` holds the row ids. */
export async function* lockRows(
  table: TableDefinition,
  lock: RowLock,
  field: number,
  input: BatchStream,
  { tables, environment }: StatementScope,
): BatchStream {
  const whenLocked = lock.wait === 'skip-locked' ? 'skip' : lock.wait;
  let wanted = Number((lock.limit && evaluateConstant(lock.limit, environment)) ?? Infinity);
  for await (const batch of input) {
    // Taking no more rows than are still wanted leaves the others free for other transactions.
    for (let start = 0; start < batch.length && wanted > 0; ) {
      const rows = sliceBatch(batch, start, Math.min(start + wanted, batch.length));
      const rowIds = rowIdsIn(rows.vectors[field]);
      const locked = selected(rows, await tables.lockRows(table, rowIds, MODES[lock.strength], whenLocked));
      start += rows.length;
      wanted -= locked.length;
      if (locked.length > 0) yield locked;
    }
    if (wanted <= 0) return;
  }
}
