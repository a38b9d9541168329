import { gatherBatch, rowRange } from '../../core/vectors/reshape.ts';
import type { KeyRange } from '../../index/key/keys.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { KeyIndex } from './keys/key-index.ts';
import { RowLocks } from './locks/row-locks.ts';
import type { Owner } from './locks/waits.ts';
import { sumOf, takeAfter } from './rows/arrays.ts';
import { IdRuns } from './rows/id-runs.ts';
import { Locator } from './rows/locator.ts';
import type { Version } from './rows/marks.ts';
import { Page, type Rows } from './rows/page.ts';
import { Part } from './rows/part.ts';
import { RowMap } from './rows/row-map.ts';
import type { Shared } from './shared.ts';
import { inSlices, ROWS_PER_STEP, type Steps } from './steps.ts';
import type { StoredTable } from './stored-table.ts';
import { type AddedSegment, encodeChange, type TableChange } from './table-records.ts';
import type { RowLockMode } from './transaction.ts';

/** A commit with more than this in memory has it encoded as segments, and not logged. */
export const MOST_LOGGED = { rows: 16_384, bytes: 2 << 20 };

export class PrivatePart extends Part {
  /** As it was when the rows were written. */
  readonly table: TableDefinition;
  /** The rows before this position hold their keys against other transactions. */
  claimed = 0;
  discarded = false;
  staging: Promise<void> | null = null;

  constructor(store: StoreReader, page: Page, table: TableDefinition) {
    super(store, page);
    this.table = table;
  }

  /** Rows that a rollback took back are marked at the savepoint, which is before they were written. */
  wasUndone(position: number): boolean {
    return this.deletedAt(position) < this.writtenAt(position);
  }
}

export interface PreparedChange {
  readonly change: TableChange;
  readonly encoded: Uint8Array;
}

export interface Span {
  readonly part: PrivatePart;
  readonly start: number;
  readonly end: number;
}

/** What happened to the table just before these writes. After any but `nothing`, its committed rows are out of sight. */
export type Prelude = 'nothing' | 'create' | 'truncate' | 'drop';

/**
 * One transaction's changes to one table. Its parts are like committed ones, with readings of the transaction's clock
 * for versions, so one rule decides what a statement sees of both.
 */
export class WriteSet {
  readonly table: StoredTable;
  readonly owner: Owner;
  readonly prelude: Prelude;
  readonly stamp: Version;
  readonly parts: PrivatePart[] = [];
  readonly locator = new Locator<PrivatePart>();
  readonly locks = new RowLocks();
  /** The partitions that it has written to, or had before a rollback to a savepoint. */
  readonly touched = new Set<string>();
  /** When each row was first deleted or replaced. */
  readonly removedAt = new RowMap();
  /** Has a version, and is on its way to the disk. */
  committing = false;
  buildsIndex = false;
  /** Has given some row a different unique key. */
  changesKeys = false;
  /** Keys of deferred constraints that were in doubt when written. A rollback leaves them, as it may revive a clash. */
  readonly doubtedKeys: { readonly index: KeyIndex; readonly key: KeyRange }[] = [];
  readonly #removals: { readonly stamp: Version; readonly rowIds: IdRuns }[] = [];
  readonly #staging = new Set<Promise<void>>();
  readonly #shared: Shared;

  constructor(shared: Shared, table: StoredTable, owner: Owner, prelude: Prelude, stamp: Version) {
    this.#shared = shared;
    this.table = table;
    this.owner = owner;
    this.prelude = prelude;
    this.stamp = stamp;
  }

  get isEmpty(): boolean {
    return this.prelude === 'nothing' && this.parts.length === 0 && this.#removals.length === 0;
  }

  get committedParts(): readonly Part[] {
    return this.prelude === 'nothing' ? this.table.parts : [];
  }

  get liveRows(): number {
    const own = sumOf(this.parts, (part) => part.liveRows);
    if (this.prelude !== 'nothing') return own;
    return own + Math.max(0, this.table.liveRows - sumOf(this.#removals, ({ rowIds }) => rowIds.length));
  }

  /** Copies the rows, and starts staging each page that they fill. */
  append(table: TableDefinition, rows: Rows, stamp: Version): Span[] {
    const { store, workshop } = this.#shared;
    const spans: Span[] = [];
    for (let done = 0; done < rows.length; ) {
      let part = this.parts.at(-1);
      let count = part?.page?.append(rows, done, workshop.segmentSize) ?? 0;
      if (part === undefined || count === 0) {
        const full = part !== undefined && isLarge([part], workshop.segmentSize.rows) ? part : undefined;
        const page = new Page(rows, full?.page);
        if (full !== undefined) void this.#stage(full);
        count = page.append(rows, done, workshop.segmentSize);
        part = new PrivatePart(store.reader, page, table);
        this.parts.push(part);
      }
      spans.push({ part, start: part.rows - count, end: part.rows });
      this.locator.add(part.stamp(stamp), part.rows - count);
      done += count;
    }
    return spans;
  }

  remove(rowId: number, stamp: Version): void {
    const own = this.locator.find(rowId);
    if (own !== null) {
      own.part.marks.add(own.position, stamp);
      this.locator.remove(rowId);
    }
    if (this.removedAt.get(rowId) !== 0) return;
    this.removedAt.set(rowId, stamp);
    if (this.#removals.at(-1)?.stamp !== stamp) this.#removals.push({ stamp, rowIds: new IdRuns() });
    this.#removals[this.#removals.length - 1].rowIds.add(rowId);
  }

  /** Locks a committed row, or returns those who hold it. */
  tryLock(rowId: number, mode: RowLockMode, stamp: Version): Owner[] {
    const holders: Owner[] = [];
    for (const other of this.table.writers) {
      if (other.owner === this.owner) continue;
      // While a commit is applied, the locator lacks the rows that it updates.
      const isMoving = other.committing && other.removedAt.get(rowId) !== 0 && !this.table.locator.has(rowId);
      if (isMoving || other.locks.blocks(rowId, mode)) holders.push(other.owner);
    }
    if (holders.length === 0) this.locks.take(rowId, mode, stamp);
    return holders;
  }

  /** Whether this transaction had deleted or replaced a committed row by `stamp`. */
  hides(part: Part, position: number, stamp: Version): boolean {
    if (this.#removals.length === 0) return false;
    const removedAt = this.removedAt.get(part.rowIdAt(position));
    return removedAt !== 0 && removedAt <= stamp;
  }

  /** All such rows. They are locked, so their current versions are the ones that were removed. */
  hiddenRows(stamp: Version): Map<Part, number[]> {
    const hidden = new Map<Part, number[]>();
    for (const removal of this.#removals) {
      if (removal.stamp > stamp) break;
      for (const rowId of removal.rowIds) {
        const place = this.table.locator.find(rowId);
        if (place === null) continue;
        const positions = hidden.get(place.part);
        if (positions === undefined) hidden.set(place.part, [place.position]);
        else positions.push(place.position);
      }
    }
    return hidden;
  }

  /** Waits until at most `most` pages are being staged, which bounds the memory of a bulk write. */
  async settle(most = 0): Promise<void> {
    while (this.#staging.size > most) await Promise.race(this.#staging);
  }

  /** Turns the pages into segments, if they are too large to handle in the socket thread. */
  async stageLargePages(): Promise<void> {
    const pages = this.parts.filter((part) => part.page !== null && part.liveRows > 0);
    if (isLarge(pages, this.#shared.workshop.segmentSize.rows))
      await Promise.all(pages.map((part) => this.#stage(part)));
    await this.settle();
  }

  /** Takes back the writes made after `stamp`, and leaves the locks. */
  undoAfter(stamp: Version): void {
    for (const { rowIds } of takeAfter(this.#removals, stamp)) for (const rowId of rowIds) this.removedAt.set(rowId, 0);
    const newer = this.parts.filter((part) => part.lastVersion > stamp);
    for (const part of newer) {
      const ids = part.rowIds();
      for (let position = part.rowsUpTo(stamp); position < part.rows; position++) {
        if (part.isLive(position)) this.locator.remove(ids[position]);
      }
    }
    this.#discard(this.parts.splice(this.parts.findLastIndex((part) => part.firstVersion <= stamp) + 1));
    for (const part of this.parts) {
      const kept = part.rowsUpTo(stamp);
      for (const position of part.marks.truncate(stamp)) {
        if (position < kept) this.locator.set(part.rowIdAt(position), { part, position });
      }
      for (let position = kept; position < part.rows; position++) {
        if (part.isLive(position)) part.marks.add(position, stamp);
      }
    }
  }

  /** The parts whose rows a commit keeps. */
  get survivors(): PrivatePart[] {
    return this.parts.filter((part) => part.liveRows > 0);
  }

  /** Works out what the commit will log. */
  async prepare(): Promise<PreparedChange> {
    await this.stageLargePages();
    const deleted = await inSlices(this.#committedRemovals());
    const change = {
      nextRowId: this.table.nextRowId,
      truncated: this.prelude === 'truncate',
      deleted,
      added: this.survivors.map(addition),
    };
    return { change, encoded: await inSlices(encodeChange(change)) };
  }

  *#committedRemovals(): Steps<Float64Array[]> {
    const lists: Float64Array[] = [];
    let list: number[] = [];
    for (const { rowIds } of this.#removals) {
      for (const rowId of rowIds) {
        if (!this.table.locator.has(rowId) || list.push(rowId) < ROWS_PER_STEP) continue;
        lists.push(new Float64Array(list));
        list = [];
        yield;
      }
    }
    return list.length === 0 ? lists : [...lists, new Float64Array(list)];
  }

  /** Frees all that a commit, if there was one, did not take over. */
  end(committed: boolean): void {
    this.table.writers.delete(this);
    if (this.buildsIndex) this.#shared.changed(this.table);
    this.#discard(committed ? this.parts.filter((part) => part.liveRows === 0) : this.parts);
  }

  #discard(parts: readonly PrivatePart[]): void {
    for (const part of parts) {
      part.discarded = true;
      this.locator.forget(part);
    }
    this.#shared.pins.retire(parts.flatMap((part) => part.blobs));
  }

  /** A failure leaves the page in memory, and reaches whoever is waiting. */
  #stage(part: PrivatePart): Promise<void> {
    if (part.staging !== null) return part.staging;
    const { workshop, pins } = this.#shared;
    part.page?.seal();
    const order = { table: part.table, morsels: [part.morselOf(null)], versions: null };
    const staging = workshop.stageSegment(order, part.bytes).then(({ segment, attachments }) => {
      part.storeAs(segment, attachments);
      if (part.discarded) pins.retire(part.blobs);
    });
    const done = () => {
      this.#staging.delete(staging);
      part.staging = null;
    };
    staging.then(done, done);
    part.staging = staging;
    this.#staging.add(staging);
    return staging;
  }
}

function isLarge(parts: readonly Part[], segmentRows: number): boolean {
  const pages = parts.flatMap((part) => part.page ?? []);
  return (
    sumOf(pages, (page) => page.rows) >= Math.min(MOST_LOGGED.rows, segmentRows) ||
    sumOf(pages, (page) => page.bytes) >= MOST_LOGGED.bytes
  );
}

function addition(part: PrivatePart): Rows | AddedSegment {
  const { content, marks } = part;
  if (!(content instanceof Page)) {
    return { segment: content, dead: Float64Array.from(marks.slice(0, marks.length).positions) };
  }
  const all = { length: content.rows, vectors: content.vectors };
  const live =
    marks.length === 0
      ? all
      : gatherBatch(
          all,
          rowRange(0, part.rows).filter((row) => part.isLive(row)),
        );
  return { ...live, columns: content.columns };
}
