import type { Value } from '../../core/values.ts';
import { gatherBatch, pickFields } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import { KeyBatch } from '../../index/key/key-batch.ts';
import { exactly, uniqueKeys } from '../../index/key/keys.ts';
import {
  type IndexDefinition,
  type ObjectId,
  ROW_ID,
  type StoredColumnId,
  type TableDefinition,
} from '../catalog/definitions.ts';
import type { Access, ScanBound } from '../plan/plan.ts';
import type { RankedRequest, RankedRows } from '../search/ranked-scan.ts';
import { bestScoringRows } from '../search/text/text-search.ts';
import { nearestRows } from '../search/vector/nearest.ts';
import { validateRowsJob } from './jobs.ts';
import { BatchLookup, type HoldingPart } from './keys/batch-lookup.ts';
import { type KeyIndex, keyIndexesOf, keyIndexOf } from './keys/key-index.ts';
import { type UncheckedRows, UniqueCheck } from './keys/unique-check.ts';
import { notePartitions } from './layout/activity.ts';
import { LoadBuffer } from './layout/load-buffer.ts';
import { type LeadingRequest, leadingRows } from './leading-rows.ts';
import { completeAttachments } from './merge/attach.ts';
import type { Release } from './pins.ts';
import { readPlaces } from './read-places.ts';
import type { ReadSet } from './read-set.ts';
import { RowTargets, type TargetHost } from './row-targets.ts';
import type { Version } from './rows/marks.ts';
import { doublesVector } from './rows/part.ts';
import { type Morsels, scan } from './scan.ts';
import { type Shared, storedTable } from './shared.ts';
import { type Snapshot, TableView } from './table-view.ts';
import type { KeyHolders, RowLockMode, Selection, TableStatement, Transaction, WaitLimits } from './transaction.ts';
import type { WriteSet } from './write-set.ts';

/** What a statement needs of its transaction. */
export interface StatementHost extends TargetHost, Pick<Transaction, 'lock' | 'defers'> {
  readonly reads: ReadSet | null;
  writesAt(table: ObjectId, stamp: Version): WriteSet | null;
  undoAfter(stamp: Version): void;
}

export class OpenStatement implements TableStatement {
  readonly close: Release;
  readonly #shared: Shared;
  readonly #host: StatementHost;
  readonly #snapshot: Snapshot;
  readonly #limits: WaitLimits;
  readonly #targets: RowTargets;
  readonly #unchecked = new Map<WriteSet, UncheckedRows[]>();
  readonly #loads = new Map<ObjectId, LoadBuffer>();
  /** The indexes in which an upsert has looked. */
  readonly #arbiters = new Set<ObjectId>();

  constructor(shared: Shared, host: StatementHost, snapshot: Snapshot, limits: WaitLimits, close: Release) {
    this.#shared = shared;
    this.#host = host;
    this.#snapshot = snapshot;
    this.#limits = limits;
    this.#targets = new RowTargets(shared, host, snapshot, limits);
    this.close = close;
  }

  morsels(table: TableDefinition, bounds: readonly ScanBound<Value>[], access: Access<Value> | null): Morsels {
    const { jobs } = this.#shared.workshop;
    return scan(this.#view(table), {
      table,
      bounds,
      access,
      jobs,
      signal: this.#limits.signal,
      reads: this.#host.reads,
    });
  }

  ranked(request: RankedRequest): Promise<RankedRows> {
    const { table, bounds, access, ranking } = request;
    this.#host.reads?.addTable(table.id);
    const host = {
      jobs: this.#shared.workshop.jobs,
      signal: this.#limits.signal,
      view: () => this.#view(table),
      candidates: () => this.morsels(table, bounds, access),
    };
    if (ranking.index.kind !== 'vector') return bestScoringRows(host, request);
    const seesCommitted = (this.#host.writesAt(table.id, this.#snapshot.stamp)?.prelude ?? 'nothing') === 'nothing';
    return nearestRows(host, seesCommitted ? this.#shared.vectorIndex(ranking.index.id) : undefined, request);
  }

  leading(request: LeadingRequest): RankedRows | null {
    this.#host.reads?.addTable(request.table.id);
    return leadingRows(this.#view(request.table), request);
  }

  async insert(table: TableDefinition, batch: Batch): Promise<void> {
    if (!table.layout) return this.#insert(table, batch);
    const load = this.#loads.get(table.id) ?? new LoadBuffer(table);
    this.#loads.set(table.id, load);
    load.add(batch);
    if (load.isFull) await this.#flushLoads();
  }

  async #flushLoads(): Promise<void> {
    for (const load of this.#loads.values()) {
      for await (const batch of load.drain(this.#shared.workshop.jobs, this.#limits.signal))
        await this.#insert(load.table, batch);
    }
  }

  async #insert(table: TableDefinition, batch: Batch): Promise<void> {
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
    const targets = rowIds.subarray(0, batch.length);
    const affected = uniqueIndexesOf(table).filter(
      (index) => index.columns.some((id) => assigned.includes(id)) && !this.#keepsKeys(index, targets, batch),
    );
    const rekeys = affected.some((index) => !index.isComputed);
    writes.changesKeys ||= rekeys;
    const taken = await this.#targets.take(table, targets, rekeys ? 'update' : 'no key update', 'remove');
    const ids = taken === null ? targets : Float64Array.from(taken, (row) => rowIds[row]);
    if (table.layout?.partitions.some(({ column }) => assigned.includes(column))) {
      notePartitions(table, writes.touched, (columns) => this.readRows(table, ids, columns));
    }
    await this.#append(writes, table, ids, taken === null ? batch : gatherBatch(batch, taken), affected);
    return taken;
  }

  async delete(table: TableDefinition, rowIds: Float64Array): Promise<Selection> {
    await this.#writesTo(table);
    const taken = await this.#targets.take(table, rowIds, 'update', 'remove');
    notePartitions(table, this.#host.writesTo(table.id).touched, (columns) =>
      this.readRows(table, taken === null ? rowIds : Float64Array.from(taken, (row) => rowIds[row]), columns),
    );
    return taken;
  }

  readRows(table: TableDefinition, rowIds: Float64Array, columns: readonly StoredColumnId[]): Batch {
    const places = Array.from(rowIds, (rowId) => this.#targets.locate(table.id, rowId) ?? this.#targets.changed(true));
    return readPlaces(this.#shared.store.reader, table, columns, places);
  }

  async lockRows(
    table: TableDefinition,
    rowIds: Float64Array,
    mode: RowLockMode,
    whenLocked: 'wait' | 'nowait' | 'skip',
  ): Promise<Selection> {
    await this.#host.lock(table.id, 'row share', this.#limits);
    return this.#targets.take(table, rowIds, mode, whenLocked);
  }

  async findHolders(table: TableDefinition, of: IndexDefinition, batch: Batch): Promise<KeyHolders> {
    if (this.#loads.size > 0) await this.#flushLoads();
    const index = keyIndexOf(table, of);
    const writes = await this.#writesTo(table);
    const keys = new KeyBatch(uniqueKeys(index.keysOf(batch)));
    const lookup = new BatchLookup(this.#shared.store.reader, writes, index, keys);
    this.#arbiters.add(of.id);
    this.#host.reads?.addKeys(index, keys.keys.map(exactly));
    const count = keys.keys.length;
    const found = {
      keyOfRow: keys.keyOfRow,
      rowIds: new Float64Array(count),
      isFresh: new Uint8Array(count),
      surplus: [],
    };
    const attempt = () => {
      const committed = lookup.committed();
      const undecided = lookup.undecided(committed);
      if (undecided.length === 0) for (const holders of committed) this.#noteCommitted(writes, holders, found);
      return undecided;
    };
    await this.#shared.locks.waits.until(writes.owner, attempt, this.#limits);
    for (const { part, ...own } of lookup.own()) {
      for (const [match, key] of own.keys.entries()) {
        noteHolder(found, key, own.rowIds[match]);
        if (part.isNewerThan(this.#snapshot.stamp, own.positions[match])) found.isFresh[key] = 1;
      }
    }
    return found;
  }

  prepareIndex(table: TableDefinition): Promise<void> {
    const writes = this.#host.writesTo(table.id);
    writes.buildsIndex = true;
    return completeAttachments(this.#shared, writes.table, table, writes.committedParts, this.#limits.signal);
  }

  async buildIndex(table: TableDefinition, index: IndexDefinition): Promise<void> {
    await this.#host.lock(table.id, 'share', this.#limits);
    const writes = this.#host.writesTo(table.id);
    writes.buildsIndex = true;
    // No answer depends on a search index, so it is left to the background.
    if (index.kind !== 'key') return;
    if (keyIndexOf(table, index).isComputed) await this.#validateRows(writes, table, index);
    await writes.settle();
    await completeAttachments(
      this.#shared,
      writes.table,
      table,
      [...writes.committedParts, ...writes.parts],
      this.#limits.signal,
    );
    if (index.unique) await this.#uniqueCheck(writes).checkAll(keyIndexOf(table, index));
  }

  async finish(): Promise<void> {
    if (this.#loads.size > 0) await this.#flushLoads();
    for (const [writes, written] of this.#unchecked) {
      await writes.settle();
      await this.#uniqueCheck(writes).check(written);
    }
    this.#unchecked.clear();
  }

  undo(): void {
    this.#loads.clear();
    this.#unchecked.clear();
    this.#host.undoAfter(this.#snapshot.stamp);
  }

  #view(table: TableDefinition): TableView {
    const writes = this.#host.writesAt(table.id, this.#snapshot.stamp);
    return new TableView(this.#shared.store.reader, storedTable(this.#shared, table.id), writes, this.#snapshot);
  }

  async #writesTo(table: TableDefinition): Promise<WriteSet> {
    await this.#host.lock(table.id, 'row exclusive', this.#limits);
    return this.#host.writesTo(table.id);
  }

  #append(writes: WriteSet, table: TableDefinition, rowIds: Float64Array, batch: Batch, indexes: readonly KeyIndex[]) {
    for (const index of keyIndexesOf(table)) if (index.isComputed) index.validate(index.project(batch));
    const columns = [ROW_ID, ...table.columns.map((column) => column.id)];
    notePartitions(table, writes.touched, (ids) =>
      pickFields(
        batch,
        ids.map((id) => columns.indexOf(id) - 1),
      ),
    );
    const rows = { length: batch.length, vectors: [doublesVector(rowIds), ...batch.vectors], columns };
    const unchecked = this.#unchecked.get(writes) ?? [];
    this.#unchecked.set(writes, unchecked);
    for (const span of writes.append(table, rows, this.#host.clock)) unchecked.push({ ...span, indexes });
    return writes.settle(this.#shared.workshop.jobs.threads + 1);
  }

  async #validateRows(writes: WriteSet, table: TableDefinition, index: IndexDefinition): Promise<void> {
    const view = new TableView(this.#shared.store.reader, writes.table, writes, this.#snapshot);
    const morsels = view.parts.flatMap((part) => view.whole(part) ?? []);
    await this.#shared.workshop.jobs.run(validateRowsJob, { table, index, morsels }, 'worker', this.#limits.signal);
  }

  /** Many programs assign every column of a row. Keys that come out the same need no check and no stronger lock. */
  #keepsKeys(index: KeyIndex, rowIds: Float64Array, batch: Batch): boolean {
    const places = Array.from(rowIds).flatMap((rowId) => this.#targets.locate(index.table.id, rowId) ?? []);
    if (places.length < rowIds.length) return false;
    const before = index.keysOf(readPlaces(this.#shared.store.reader, index.table, index.columns, places));
    const after = index.keysOf(index.project(batch));
    return before.bytes.equals(after.bytes) && before.offsets.every((offset, row) => offset === after.offsets[row]);
  }

  #uniqueCheck(writes: WriteSet): UniqueCheck {
    return new UniqueCheck(this.#shared, writes, this.#limits, {
      defers: this.#host.defers,
      onClash: (index, place) => {
        const isNew = place.part.isNewerThan(this.#snapshot.version, place.position);
        if (isNew && this.#arbiters.has(index.definition.id)) this.#targets.changed(false);
      },
    });
  }

  #noteCommitted(writes: WriteSet, { part, keys, positions, rowIds }: HoldingPart, found: KeyHolders): void {
    const mustBeVisible = this.#host.isolation !== 'read committed';
    for (let match = 0; match < keys.length; match++) {
      if (writes.removedAt.get(rowIds[match]) !== 0) continue;
      if (mustBeVisible && part.isNewerThan(this.#snapshot.version, positions[match])) this.#targets.changed(false);
      noteHolder(found, keys[match], rowIds[match]);
    }
  }
}

function noteHolder({ rowIds, surplus }: KeyHolders, key: number, rowId: number): void {
  if (rowIds[key] === 0) rowIds[key] = rowId;
  else surplus.push({ key, rowId });
}

function uniqueIndexesOf(table: TableDefinition): KeyIndex[] {
  return keyIndexesOf(table).filter((index) => index.definition.unique);
}
