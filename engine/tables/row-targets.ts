import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { ObjectId, TableDefinition } from '../catalog/definitions.ts';
import { sliceIsOver, yieldThread } from '../workers/time-slice.ts';
import { Locator, type Place } from './rows/locator.ts';
import type { Version } from './rows/marks.ts';
import type { Part } from './rows/part.ts';
import type { Shared } from './shared.ts';
import { ROWS_PER_STEP } from './steps.ts';
import type { StoredTable } from './stored-table.ts';
import type { Snapshot } from './table-view.ts';
import { type Isolation, RowChanged, type RowLockMode, type Selection, type WaitLimits } from './transaction.ts';
import type { WriteSet } from './write-set.ts';

export interface TargetHost {
  readonly isolation: Isolation;
  /** Later than the stamp of every statement so far. */
  readonly clock: Version;
  writesTo(table: ObjectId): WriteSet;
}

/** Finds, locks and removes the rows that one statement names by id. */
export class RowTargets {
  readonly #shared: Shared;
  readonly #host: TargetHost;
  readonly #snapshot: Snapshot;
  readonly #limits: WaitLimits;
  /** Where the transaction's own rows were before this statement removed them. */
  readonly #removed = new Map<ObjectId, Locator<Part>>();

  constructor(shared: Shared, host: TargetHost, snapshot: Snapshot, limits: WaitLimits) {
    this.#shared = shared;
    this.#host = host;
    this.#snapshot = snapshot;
    this.#limits = limits;
  }

  /** The row as it was when the statement began, or null if another transaction has deleted it since. */
  locate(table: ObjectId, rowId: number): Place | null {
    const writes = this.#host.writesTo(table);
    const removed = this.#removed.get(table)?.find(rowId) ?? null;
    if (removed !== null) return removed;
    const own = writes.locator.find(rowId);
    if (own !== null && !own.part.isNewerThan(this.#snapshot.stamp, own.position)) return own;
    return writes.table.locator.find(rowId);
  }

  /** Locks each row that the statement has not changed already, and with `remove` deletes it too. */
  async take(
    table: TableDefinition,
    rowIds: Float64Array,
    mode: RowLockMode,
    action: 'remove' | 'wait' | 'nowait' | 'skip',
  ): Promise<Selection> {
    const writes = this.#host.writesTo(table.id);
    const { version, writable, stamp } = this.#snapshot;
    const taken: number[] = [];
    for (let row = 0; row < rowIds.length; row++) {
      if (row % ROWS_PER_STEP === ROWS_PER_STEP - 1 && sliceIsOver()) await yieldThread();
      const rowId = rowIds[row];
      const own = writes.locator.find(rowId);
      if (own === null ? writes.removedAt.get(rowId) !== 0 : own.part.isNewerThan(stamp, own.position)) continue;
      const isCommitted = own === null || writes.table.locator.has(rowId);
      if (isCommitted && writes.tryLock(rowId, mode, this.#host.clock).length > 0) {
        if (action === 'skip') continue;
        if (action === 'nowait') throw rowIsLocked(table);
        const attempt = () => writes.tryLock(rowId, mode, this.#host.clock);
        await this.#shared.locks.waits.until(writes.owner, attempt, this.#limits);
      }
      if (own === null) this.#checkUnchanged(writes.table, rowId, mode, action === 'remove' ? writable : version);
      if (action === 'remove') this.#remove(writes, rowId, own);
      taken.push(row);
    }
    return taken.length === rowIds.length ? null : Int32Array.from(taken);
  }

  /** Ends a statement that met a row newer than its snapshot. */
  changed(deleted: boolean): never {
    if (this.#host.isolation === 'read committed') throw new RowChanged();
    const change = deleted ? 'delete' : 'update';
    throw new SqlError(SqlState.SerializationFailure, `could not serialize access due to concurrent ${change}`);
  }

  #checkUnchanged(table: StoredTable, rowId: number, mode: RowLockMode, since: Version): void {
    const current = table.locator.find(rowId);
    if (current === null) this.changed(true);
    if (mode === 'key share' && table.keysChangedAt <= since) return;
    if (current.part.isNewerThan(since, current.position)) this.changed(false);
  }

  #remove(writes: WriteSet, rowId: number, own: Place | null): void {
    writes.remove(rowId, this.#host.clock);
    if (own === null) return;
    const removed = this.#removed.get(writes.table.id) ?? new Locator();
    this.#removed.set(writes.table.id, removed);
    removed.set(rowId, own);
  }
}

function rowIsLocked(table: TableDefinition): SqlError {
  return new SqlError(SqlState.LockNotAvailable, `could not obtain lock on row in relation "${table.name}"`);
}
