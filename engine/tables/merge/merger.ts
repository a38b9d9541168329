import { setMaxListeners } from 'node:events';
import type { ObjectId, TableDefinition } from '../../catalog/definitions.ts';
import { overlappingGroups } from '../layout/overlaps.ts';
import { sumOf } from '../rows/arrays.ts';
import type { Version } from '../rows/marks.ts';
import type { Capacity } from '../rows/page.ts';
import { MOST_PART_ROWS, type Part } from '../rows/part.ts';
import type { Shared } from '../shared.ts';
import type { StoredTable } from '../stored-table.ts';
import { completeAttachments, dropStaleAttachments } from './attach.ts';
import { merge } from './merge.ts';
import { hasBacklog, hasHistory, isRowStoreFull, rowStoreBytes, segmentsToMerge } from './policy.ts';

export interface MergerOptions {
  /** How many rows a table's row store holds before it is merged. */
  readonly mergeRows: number;
  /** The last visible commit. */
  version(): Version;
  /** The oldest version that must stay readable. */
  horizon(): Version;
  /** As of the last visible commit. */
  definitionOf(table: ObjectId): TableDefinition | undefined;
  onError(error: unknown): void;
}

const ROUND_MILLISECONDS = 1000;
/** Bounds the time that publishing a merge takes in the socket thread. */
const SEGMENTS_PER_MERGE = 8;
/** Each pass of OPTIMIZE over a table with a layout narrows its segments several times. Writers may widen them again. */
const MOST_PASSES = 12;

/** For the row stores of all tables together. */
const MOST_ROW_STORE_BYTES = 64 << 20;

/** Decides when to merge. A full row store is merged at once, and all else in a round that follows any change. */
export class Merger {
  readonly #shared: Shared;
  readonly #options: MergerOptions;
  readonly #stopping = new AbortController();
  /** The tables to look at in the next round. */
  readonly #due = new Set<StoredTable>();
  /** The last task of each table that has any. A table's tasks run one at a time. */
  readonly #busy = new Map<StoredTable, Promise<void>>();
  /** Tables whose last merge failed, as on a full disk. They wait for a round. */
  readonly #failed = new WeakSet<StoredTable>();
  #timer: NodeJS.Timeout | null = null;
  #round: Promise<void> = Promise.resolve();

  constructor(shared: Shared, options: MergerOptions) {
    this.#shared = shared;
    this.#options = options;
    // The merges of any number of tables may be listening.
    setMaxListeners(0, this.#stopping.signal);
  }

  changed(table: StoredTable): void {
    if (table.dropped || this.#stopping.signal.aborted) return;
    this.#schedule(table);
    if (this.#busy.has(table) || this.#failed.has(table) || !isRowStoreFull(table, this.#options.mergeRows)) return;
    void this.#tend(table, true);
  }

  /** Merges a table that is behind without waiting for the next round. */
  isBehind(table: StoredTable): boolean {
    const { mergeRows, horizon } = this.#options;
    if (!hasBacklog(table, mergeRows, horizon(), this.#shared.workshop.segmentSize)) return false;
    if (!this.#busy.has(table) && !this.#failed.has(table)) void this.#tend(table, true);
    return true;
  }

  /** Returns when all that was committed before the call is in full segments, with every index built. */
  optimize(table: StoredTable, size: Capacity, cancel: AbortSignal): Promise<void> {
    const signal = AbortSignal.any([cancel, this.#stopping.signal]);
    return this.#enqueue(table, async () => {
      const segments = segmentsToMerge(table, this.#options.horizon(), size, true);
      await this.#maintain(table, segments, table.loggedCommits > 0, size, signal);
      for (let pass = 0; pass < MOST_PASSES; pass++) if (!(await this.#cluster(table, true, size, signal))) break;
    });
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    if (this.#timer !== null) clearTimeout(this.#timer);
    await Promise.all([this.#round, ...this.#busy.values()]);
  }

  #schedule(table: StoredTable): void {
    this.#due.add(table);
    this.#timer ??= setTimeout(() => {
      this.#round = this.#runRound();
    }, ROUND_MILLISECONDS).unref();
  }

  async #runRound(): Promise<void> {
    let excess = sumOf(this.#shared.tables.values(), rowStoreBytes) - MOST_ROW_STORE_BYTES;
    const tables = excess > 0 ? [...this.#shared.tables.values()] : [...this.#due];
    if (excess > 0) tables.sort((a, b) => rowStoreBytes(b) - rowStoreBytes(a));
    this.#due.clear();
    for (const table of tables) {
      const flush = excess > 0 || isRowStoreFull(table, this.#options.mergeRows);
      excess -= rowStoreBytes(table);
      await this.#tend(table, flush);
    }
    this.#timer = null;
    if (!this.#stopping.signal.aborted) for (const table of this.#due) this.#schedule(table);
  }

  async #tend(table: StoredTable, flush: boolean): Promise<void> {
    const { signal } = this.#stopping;
    const size = this.#shared.workshop.segmentSize;
    try {
      await this.#enqueue(table, () =>
        this.#maintain(table, segmentsToMerge(table, this.#options.horizon(), size, false), flush, size, signal),
      );
      if (this.#options.definitionOf(table.id)?.layout) {
        await this.#enqueue(table, async () => {
          if (await this.#cluster(table, false, size, signal)) this.#schedule(table);
        });
      }
      this.#failed.delete(table);
    } catch (error) {
      if (signal.aborted) return;
      if (!this.#failed.has(table)) this.#options.onError(error);
      this.#failed.add(table);
    }
    if (table.dropped || signal.aborted) return;
    if (this.#failed.has(table) || hasHistory(table, this.#options.horizon())) this.#schedule(table);
  }

  async #maintain(table: StoredTable, segments: Part[], flush: boolean, size: Capacity, signal: AbortSignal) {
    const { definitionOf, version, horizon } = this.#options;
    for (let first = flush; first || segments.length > 0; first = false) {
      const definition = definitionOf(table.id);
      if (definition === undefined || table.dropped) return;
      signal.throwIfAborted();
      const batch = takeBatch(segments, horizon());
      await merge(this.#shared, {
        table,
        definition,
        segments: batch,
        version: version(),
        horizon: horizon(),
        size,
        signal,
      });
    }
    await this.#reviewAttachments(table, signal);
  }

  /** One pass toward the order of the table's layout. Returns whether there was anything to do. */
  async #cluster(table: StoredTable, thorough: boolean, size: Capacity, signal: AbortSignal): Promise<boolean> {
    const { definitionOf, version, horizon } = this.#options;
    if (table.dropped) return false;
    const groups = overlappingGroups(this.#shared.store.reader, table.parts, thorough);
    for (const segments of groups) {
      const definition = definitionOf(table.id);
      if (definition === undefined || table.dropped) return false;
      signal.throwIfAborted();
      await merge(this.#shared, { table, definition, segments, version: version(), horizon: horizon(), size, signal });
    }
    return groups.length > 0;
  }

  async #reviewAttachments(table: StoredTable, signal: AbortSignal): Promise<void> {
    const definition = this.#options.definitionOf(table.id);
    if (definition === undefined || table.dropped) return;
    const unpin = this.#shared.pins.pinBlobs();
    try {
      // An index that a transaction is building is not in the definition yet.
      if (![...table.writers].some((writes) => writes.buildsIndex)) {
        await dropStaleAttachments(this.#shared, table, definition);
      }
      await completeAttachments(this.#shared, table, definition, table.parts, signal);
    } finally {
      unpin();
    }
  }

  #enqueue(table: StoredTable, task: () => Promise<void>): Promise<void> {
    const result = (this.#busy.get(table) ?? Promise.resolve()).then(task);
    const done = () => {
      if (this.#busy.get(table) === last) this.#busy.delete(table);
    };
    const last = result.then(done, done);
    this.#busy.set(table, last);
    return result;
  }
}

/** Takes segments off the front until they have enough rows to keep. Empty ones cost nothing. */
function takeBatch(segments: Part[], horizon: Version): Part[] {
  let count = 0;
  for (let rows = 0; count < segments.length && rows < SEGMENTS_PER_MERGE * MOST_PART_ROWS; count++) {
    rows += segments[count].rows - segments[count].deadRowsAt(horizon);
  }
  return segments.splice(0, count);
}
