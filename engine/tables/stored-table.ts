import { assert } from '../../core/errors.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import { Locator } from './rows/locator.ts';
import type { Version } from './rows/marks.ts';
import { type Capacity, Page, type Rows } from './rows/page.ts';
import { Part } from './rows/part.ts';
import { type AddedSegment, type TableChange, TableKeys } from './table-records.ts';
import type { WriteSet } from './write-set.ts';

/** Small, since a morsel of a page is copied when it goes to a worker. */
const PAGE: Capacity = { rows: 2048, bytes: 512 << 10 };

/** The committed state of a table, which the socket thread keeps in memory apart from the segments' blocks. */
export class StoredTable {
  readonly id: ObjectId;
  readonly keys: TableKeys;
  readonly locator = new Locator<Part>();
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

  /** Serves a commit that has just reached the disk, and the log when the store opens. */
  apply(change: TableChange, version: Version): void {
    if (change.truncated) this.#truncate(version);
    for (const rowId of change.deleted) {
      const place = this.locator.find(rowId);
      assert(place !== null, 'a commit deleted a row that was not there');
      place.part.marks.add(place.position, version);
      this.locator.remove(rowId);
    }
    this.#count(-change.deleted.length);
    for (const added of change.added) {
      if ('segment' in added) this.#addSegment(added, version);
      else this.#addRows(added, version);
    }
    this.nextRowId = Math.max(this.nextRowId, change.nextRowId);
    this.version = version;
    this.loggedCommits++;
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

  #addSegment({ segment, dead }: AddedSegment, version: Version): void {
    const part = new Part(this.#store, segment).stamp(version);
    for (const position of dead) part.marks.add(position, version);
    this.parts = [...this.parts, part];
    this.locator.add(part);
    this.#count(part.liveRows);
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
    this.#count(rows.length);
  }

  #count(addedRows: number): void {
    this.liveRows += addedRows;
    this.changedRows += Math.abs(addedRows);
  }
}
