import type { StoreReader } from '../../storage/store-reader.ts';
import type { TableMorsel } from './morsel.ts';
import type { Version } from './rows/marks.ts';
import type { Part } from './rows/part.ts';
import type { StoredTable } from './stored-table.ts';
import { PrivatePart, type WriteSet } from './write-set.ts';

/** A moment in the store's history, and one in a transaction's. */
export interface Snapshot {
  readonly version: Version;
  /** Rows that are newer may be seen, but not changed: the transaction's other statements would not see them. */
  readonly writable: Version;
  readonly stamp: Version;
}

/** One table as one statement sees it: a fixed list of parts, and which of their rows count. */
export class TableView {
  readonly store: StoreReader;
  /** The committed parts, then the transaction's own. Each may have a visible row. */
  readonly parts: readonly Part[];
  readonly #snapshot: Snapshot;
  readonly #writes: WriteSet | null;
  #hidden: ReadonlyMap<Part, readonly number[]> | undefined;

  constructor(store: StoreReader, table: StoredTable, writes: WriteSet | null, snapshot: Snapshot) {
    this.store = store;
    this.#snapshot = snapshot;
    this.#writes = writes;
    const parts = writes === null ? table.parts : [...writes.committedParts, ...writes.parts];
    this.parts = parts.filter((part) => part.deadRowsAt(this.#moment(part)) < part.rows);
  }

  sees(part: Part, position: number): boolean {
    if (part instanceof PrivatePart) return part.isVisible(position, this.#snapshot.stamp);
    return (
      part.isVisible(position, this.#snapshot.version) && !this.#writes?.hides(part, position, this.#snapshot.stamp)
    );
  }

  /** All the visible rows of a part, or null if it has none. */
  whole(part: Part): TableMorsel | null {
    return part.morselAt(this.#moment(part), this.settle().get(part));
  }

  /** Must be called before an await, after which a merge may have moved the rows that the transaction removed. */
  settle(): ReadonlyMap<Part, readonly number[]> {
    this.#hidden ??= this.#writes?.hiddenRows(this.#snapshot.stamp) ?? NOTHING_HIDDEN;
    return this.#hidden;
  }

  #moment(part: Part): Version {
    return part instanceof PrivatePart ? this.#snapshot.stamp : this.#snapshot.version;
  }
}

const NOTHING_HIDDEN = new Map<Part, readonly number[]>();
