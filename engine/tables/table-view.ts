import type { StoreReader } from '../../storage/store-reader.ts';
import type { TableMorsel } from './morsel.ts';
import { markRows } from './morsel-reader.ts';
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

  /** The visible rows of a committed part that were written after `version`. */
  writtenAfter(version: Version, part: Part): TableMorsel | null {
    if (part.lastVersion <= version) return null;
    const whole = this.whole(part);
    if (whole === null || part.firstVersion > version) return whole;
    const dead = whole.dead && markRows(whole.dead, new Uint8Array(whole.rows));
    const versions = part.versions();
    const positions: number[] = [];
    for (let row = 0; row < whole.rows; row++) if (versions[row] > version && dead?.[row] !== 1) positions.push(row);
    return positions.length === 0 ? null : part.morselOf(Int32Array.from(positions));
  }

  /**
   * The visible rows that the locator and an index of the rows up to `version` cannot give: the newer ones, the
   * transaction's own, and those that others have deleted since the snapshot.
   */
  unindexed(version: Version, part: Part): TableMorsel[] {
    if (part instanceof PrivatePart || part.endedAt !== Infinity) return [this.whole(part) ?? []].flat();
    const newer = this.writtenAfter(version, part);
    const morsels = newer === null ? [] : [newer];
    const { marks } = part;
    const known = marks.countAt(this.#snapshot.version);
    if (known === marks.length) return morsels;
    const { positions } = marks.slice(known, marks.length);
    const deleted = positions.filter((position) => !part.isNewerThan(version, position) && this.sees(part, position));
    return deleted.length === 0 ? morsels : [...morsels, part.morselOf(deleted.sort())];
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
