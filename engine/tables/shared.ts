import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Store } from '../../storage/store.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import type { VectorIndex } from '../search/vector/vector-index.ts';
import type { LockManager } from './locks/lock-manager.ts';
import type { Pins } from './pins.ts';
import type { StoredTable } from './stored-table.ts';
import type { Workshop } from './workshop.ts';

/** What the transactions and merges of one store have in common. */
export interface Shared {
  readonly store: Store;
  readonly tables: Map<ObjectId, StoredTable>;
  readonly pins: Pins;
  readonly locks: LockManager;
  readonly workshop: Workshop;
  /** Has the background look at a table soon. */
  changed(table: StoredTable): void;
  /** Nothing until its creation has been committed. */
  vectorIndex(index: ObjectId): VectorIndex | undefined;
}

export function storedTable({ tables }: Shared, id: ObjectId): StoredTable {
  const table = tables.get(id);
  if (table === undefined) throw new SqlError(SqlState.UndefinedTable, `could not open relation with OID ${id}`);
  return table;
}
