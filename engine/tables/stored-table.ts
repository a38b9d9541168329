import { assert } from '../../core/errors.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import { TableActivity } from './layout/activity.ts';
import { Locator } from './rows/locator.ts';
import type { Version } from './rows/marks.ts';
import { type Capacity, Page, type Rows } from './rows/page.ts';
import { Part } from './rows/part.ts';
import type { Steps } from './steps.ts';
import { type AddedSegment, type TableChange, TableKeys } from './table-records.ts';
import type { WriteSet } from './write-set.ts';

/** Small, since a morsel of a page is copied when it goes to a worker. */
const PAGE: Capacity = { rows: 2048, bytes: 512 << 10 };

/** The committed state of a table, which the socket thread keeps in memory apart from the segments' blocks. */
export class StoredTable {
  readonly id: ObjectId;
  readonly keys: TableKeys;
  readonly locator = new Locator<Part>();
  readonly activity = new TableActivity();
  /** The open transactions that have written or locked rows here. */
  readonly writers = new Set<WriteSet>();
  /** What the checkpoint says of each segment in it. */
  readonly checkpoint = new Map<Part, { readonly marks: number; readonly endedAt: Version }>();
  /** Replaced and never changed, so whoever holds the array has a manifest that no merge disturbs. */
  parts: readonly Part[] = [];
  nextRowId = 1;
  liveRows = 0;
  /** The last commit that changed the table since it was opened. */
  version: Version = 0;
  /** The last one that gave some row a different unique key. */
  keysChangedAt: Version = 0;
  /** How many commits the log holds, and how many rows have been added or deleted since the table was opened. */
  loggedCommits = 0;
  changedRows = 0;
  /** Whether its creation has been committed. */
  isStored = false;
  /** Set from the moment that a drop is about to be written. */
  dropped = false;
  readonly #store: StoreReader;
  #upkeep: Promise<unknown> = Promise.resolve();

  constructor(store: StoreReader, id: ObjectId) {
    this.#store = store;
    this.id = id;
    this.keys = new TableKeys(id);
  }

  /**
   * Applies a commit that is on disk, whether just now or as the log is replayed. Others may run between the steps,
   * since no snapshot sees `version` yet and its rows are locked. The returned function lists the new parts. It must
   * run at the instant that the commit becomes visible, so that no merge finds parts from the future.
   */
  *apply(change: TableChange, version: Version): Steps<() => void> {
    if (change.truncated) this.#truncate(version);
    for (const rowIds of change.deleted) {
      this.#delete(rowIds, version);
      yield;
    }
    const additions: (Rows | Part)[] = [];
    for (const added of change.added) {
      additions.push('segment' in added ? this.#locatedSegment(added, version) : added);
      if ('segment' in added) yield;
    }
    return () => {
      for (const added of additions) {
        if (added instanceof Part) this.parts = [...this.parts, added];
        else this.#addRows(added, version);
        this.#count(added instanceof Part ? added.liveRows : added.length);
      }
      this.nextRowId = Math.max(this.nextRowId, change.nextRowId);
      this.version = version;
      this.loggedCommits++;
    };
  }

  /** Puts the segments of a checkpoint first, by row id, so that rows are scanned in about the order of their arrival. */
  arrange(settled: readonly Part[], recent: readonly Part[]): void {
    const sorted = settled.map((part) => ({ part, first: part.idRange.min })).sort((a, b) => a.first - b.first);
    this.parts = [...sorted.map(({ part }) => part), ...recent];
  }

  /** Runs the steps that change which blobs the table holds one at a time, since each starts from the last one's result. */
  inTurn<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#upkeep.then(step);
    this.#upkeep = result.catch(() => undefined);
    return result;
  }

  #truncate(version: Version): void {
    for (const part of this.parts) {
      part.endedAt = Math.min(part.endedAt, version);
      part.page?.seal();
    }
    this.locator.clear();
    this.#count(-this.liveRows);
  }

  #delete(rowIds: Float64Array, version: Version): void {
    for (const rowId of rowIds) {
      const place = this.locator.find(rowId);
      assert(place !== null, 'a commit deleted a row that was not there');
      place.part.marks.add(place.position, version);
      this.locator.remove(rowId);
    }
    this.#count(-rowIds.length);
  }

  #locatedSegment({ segment, dead }: AddedSegment, version: Version): Part {
    const part = new Part(this.#store, segment).stamp(version);
    for (const position of dead) part.marks.add(position, version);
    this.locator.add(part);
    return part;
  }

  #addRows(rows: Rows, version: Version): void {
    for (let done = 0; done < rows.length; ) {
      let part = this.parts.at(-1);
      let count = part?.page?.append(rows, done, PAGE) ?? 0;
      if (part === undefined || count === 0) {
        const page = new Page(rows);
        count = page.append(rows, done, PAGE);
        part = new Part(this.#store, page);
        this.parts = [...this.parts, part];
      }
      this.locator.add(part.stamp(version), part.rows - count);
      done += count;
    }
  }

  #count(addedRows: number): void {
    this.liveRows += addedRows;
    this.changedRows += Math.abs(addedRows);
  }
}
