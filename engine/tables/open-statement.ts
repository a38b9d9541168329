import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Value } from '../../core/values.ts';
import { rowsOf } from '../../core/vectors/read.ts';
import { gatherBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import { startingWith } from '../../index/key/keys.ts';
import {
  type IndexDefinition,
  type ObjectId,
  ROW_ID,
  type StoredColumnId,
  type TableDefinition,
} from '../catalog/definitions.ts';
import type { Access, ScanBound } from '../plan/plan.ts';
import { type KeyIndex, keyIndexesOf, keyIndexOf } from './keys/key-index.ts';
import { type Holders, type UncheckedRows, UniqueCheck } from './keys/unique-check.ts';
import { completeAttachments } from './merge/attach.ts';
import { withColumns } from './morsel-reader.ts';
import type { Release } from './pins.ts';
import type { ReadSet } from './read-set.ts';
import type { Place } from './rows/locator.ts';
import type { Version } from './rows/marks.ts';
import { doublesVector } from './rows/part.ts';
import { type Morsels, scan } from './scan.ts';
import { type Shared, storedTable } from './shared.ts';
import { type Snapshot, TableView } from './table-view.ts';
import type { KeyHolder, RowLockMode, Selection, TableStatement, Transaction, WaitLimits } from './transaction.ts';
import type { WriteSet } from './write-set.ts';

/** What a statement needs of its transaction. */
export interface StatementHost extends Pick<Transaction, 'lock'> {
  /** Later than the stamp of every statement so far. */
  readonly clock: Version;
  readonly reads: ReadSet | null;
  writesAt(table: ObjectId, stamp: Version): WriteSet | null;
  writesTo(table: ObjectId): WriteSet;
  undoAfter(stamp: Version): void;
  /** What to throw on meeting a row that changed after the snapshot. */
  changedRow(deleted: boolean): Error;
}

export class OpenStatement implements TableStatement {
  readonly close: Release;
  readonly #shared: Shared;
  readonly #host: StatementHost;
  readonly #snapshot: Snapshot;
  readonly #limits: WaitLimits;
  readonly #unchecked = new Map<WriteSet, UncheckedRows[]>();
  /** The indexes in which ON CONFLICT has looked. */
  readonly #arbiters = new Set<ObjectId>();

  constructor(shared: Shared, host: StatementHost, snapshot: Snapshot, limits: WaitLimits, close: Release) {
    this.#shared = shared;
    this.#host = host;
    this.#snapshot = snapshot;
    this.#limits = limits;
    this.close = close;
  }

  morsels(table: TableDefinition, bounds: readonly ScanBound<Value>[], access: Access<Value> | null): Morsels {
    const writes = this.#host.writesAt(table.id, this.#snapshot.stamp);
    const view = new TableView(this.#shared.store.reader, storedTable(this.#shared, table.id), writes, this.#snapshot);
    return scan(view, { table, bounds, access, signal: this.#limits.signal, reads: this.#host.reads });
  }

  async insert(table: TableDefinition, batch: Batch): Promise<void> {
    const writes = await this.#writesTo(table);
    const rowIds = new Float64Array(batch.length);
    for (let row = 0; row < batch.length; row++) rowIds[row] = writes.table.nextRowId++;
    await this.#append(writes, table, rowIds, batch, uniqueIndexesOf(table));
  }

  async update(
    table: TableDefinition,
    rowIds: Float64Array,
    batch: Batch,
    assigned: readonly StoredColumnId[],
  ): Promise<Selection> {
    const writes = await this.#writesTo(table);
    const affected = uniqueIndexesOf(table).filter((index) => index.columns.some((id) => assigned.includes(id)));
    const mode = affected.length > 0 ? 'update' : 'no key update';
    const taken = await this.#takeRows(writes, table, rowIds.subarray(0, batch.length), mode, 'remove');
    const ids = taken === null ? rowIds.subarray(0, batch.length) : Float64Array.from(taken, (row) => rowIds[row]);
    await this.#append(writes, table, ids, taken === null ? batch : gatherBatch(batch, taken), affected);
    return taken;
  }

  async delete(table: TableDefinition, rowIds: Float64Array): Promise<Selection> {
    return this.#takeRows(await this.#writesTo(table), table, rowIds, 'update', 'remove');
  }

  async lockRows(
    table: TableDefinition,
    rowIds: Float64Array,
    mode: RowLockMode,
    whenLocked: 'wait' | 'nowait' | 'skip',
  ): Promise<Selection> {
    await this.#host.lock(table.id, 'row share', this.#limits);
    return this.#takeRows(this.#host.writesTo(table.id), table, rowIds, mode, whenLocked);
  }

  async findConflict(table: TableDefinition, of: IndexDefinition, key: readonly Value[]): Promise<KeyHolder | null> {
    if (key.includes(null)) return null;
    const writes = await this.#writesTo(table);
    const index = keyIndexOf(table, of);
    const range = startingWith(index.types, key);
    const check = this.#uniqueCheck(writes);
    this.#arbiters.add(of.id);
    this.#host.reads?.addKeys(index, [range]);
    let holders: Holders = { own: [], committed: [], undecided: [] };
    const attempt = () => {
      holders = check.holders(index, range);
      return holders.own.length > 0 ? [] : holders.undecided;
    };
    await this.#shared.locks.waits.until(writes.owner, attempt, this.#limits);
    const [own] = holders.own;
    if (own !== undefined) return this.#holder(table, own, own.part.isNewerThan(this.#snapshot.stamp, own.position));
    const [committed] = holders.committed;
    if (committed === undefined) return null;
    const holder = this.#holder(table, committed, false);
    if (!committed.part.isNewerThan(this.#snapshot.version, committed.position)) return holder;
    // With the lock, the next run cannot be overtaken again.
    await this.#takeRows(writes, table, Float64Array.of(holder.rowId), 'no key update', 'wait');
    throw this.#host.changedRow(false);
  }

  async buildIndex(table: TableDefinition, index: IndexDefinition): Promise<void> {
    await this.#host.lock(table.id, 'share', this.#limits);
    const writes = this.#host.writesTo(table.id);
    writes.buildsIndex = true;
    await writes.settle();
    await completeAttachments(
      this.#shared,
      writes.table,
      table,
      [...writes.committedParts, ...writes.parts],
      this.#limits.signal,
    );
    if (index.kind === 'key' && index.unique) await this.#uniqueCheck(writes).checkAll(keyIndexOf(table, index));
  }

  async finish(): Promise<void> {
    for (const [writes, written] of this.#unchecked) {
      await writes.settle();
      await this.#uniqueCheck(writes).check(written);
    }
    this.#unchecked.clear();
  }

  undo(): void {
    this.#unchecked.clear();
    this.#host.undoAfter(this.#snapshot.stamp);
  }

  async #writesTo(table: TableDefinition): Promise<WriteSet> {
    await this.#host.lock(table.id, 'row exclusive', this.#limits);
    return this.#host.writesTo(table.id);
  }

  #append(writes: WriteSet, table: TableDefinition, rowIds: Float64Array, batch: Batch, indexes: readonly KeyIndex[]) {
    const columns = [ROW_ID, ...table.columns.map((column) => column.id)];
    const rows = { length: batch.length, vectors: [doublesVector(rowIds), ...batch.vectors], columns };
    const unchecked = this.#unchecked.get(writes) ?? [];
    this.#unchecked.set(writes, unchecked);
    for (const span of writes.append(table, rows, this.#host.clock)) unchecked.push({ ...span, indexes });
    return writes.settle(this.#shared.workshop.jobs.threads + 1);
  }

  /** Locks each row that the statement has not changed already, and with `remove` deletes it too. */
  async #takeRows(
    writes: WriteSet,
    table: TableDefinition,
    rowIds: Float64Array,
    mode: RowLockMode,
    action: 'remove' | 'wait' | 'nowait' | 'skip',
  ): Promise<Selection> {
    const taken: number[] = [];
    for (let row = 0; row < rowIds.length; row++) {
      const rowId = rowIds[row];
      const own = writes.locator.find(rowId);
      if (own === null ? writes.removedAt.get(rowId) !== 0 : own.part.isNewerThan(this.#snapshot.stamp, own.position)) {
        continue;
      }
      if (own === null || writes.table.locator.has(rowId)) {
        if (writes.tryLock(rowId, mode, this.#host.clock).length > 0) {
          if (action === 'skip') continue;
          if (action === 'nowait') throw rowIsLocked(table);
          const attempt = () => writes.tryLock(rowId, mode, this.#host.clock);
          await this.#shared.locks.waits.until(writes.owner, attempt, this.#limits);
        }
        if (own === null) this.#checkUnchanged(writes.table.locator.find(rowId));
      }
      if (action === 'remove') writes.remove(rowId, this.#host.clock);
      taken.push(row);
    }
    return taken.length === rowIds.length ? null : Int32Array.from(taken);
  }

  #checkUnchanged(current: Place | null): void {
    if (current === null || current.part.isNewerThan(this.#snapshot.version, current.position)) {
      throw this.#host.changedRow(current === null);
    }
  }

  #uniqueCheck(writes: WriteSet): UniqueCheck {
    return new UniqueCheck(this.#shared, writes, this.#limits, (index, place) => {
      if (this.#arbiters.has(index.definition.id)) this.#checkUnchanged(place);
    });
  }

  #holder(table: TableDefinition, { part, position }: Place, writtenByThisStatement: boolean): KeyHolder {
    const read = () => {
      const ids = table.columns.map((column) => column.id);
      const types = table.columns.map((column) => column.type);
      const row = part.morselOf(Int32Array.of(position));
      return withColumns(this.#shared.store.reader, table, ids, row, (batch) => rowsOf(batch, types)[0]);
    };
    return { rowId: part.rowIdAt(position), writtenByThisStatement, read };
  }
}

function uniqueIndexesOf(table: TableDefinition): KeyIndex[] {
  return keyIndexesOf(table).filter((index) => index.unique);
}

function rowIsLocked(table: TableDefinition): SqlError {
  return new SqlError(SqlState.LockNotAvailable, `could not obtain lock on row in relation "${table.name}"`);
}
