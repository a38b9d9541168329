/**
 * Tables, with transactions. A table is a list of parts: pages of recent rows, and immutable column segments. Commits
 * add rows and mark others deleted, merges rewrite parts, and a snapshot is only a version. docs/storage.md says more.
 */

import { assert } from '../../core/errors.ts';
import { Store } from '../../storage/store.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import type { IndexDefinition, ObjectId, TableDefinition } from '../catalog/definitions.ts';
import { type Coverage, coverageOf } from '../search/coverage.ts';
import { VectorIndexes } from '../search/vector/vector-indexes.ts';
import type { JobRunner } from '../workers/job.ts';
import { CommitLog } from './commit-log.ts';
import type { Activity } from './layout/activity.ts';
import { loadTable } from './load-table.ts';
import { LockManager } from './locks/lock-manager.ts';
import type { Owner } from './locks/waits.ts';
import { Merger } from './merge/merger.ts';
import { OpenTransaction } from './open-transaction.ts';
import { Pins } from './pins.ts';
import { sumOf } from './rows/arrays.ts';
import type { Version } from './rows/marks.ts';
import { MOST_PART_ROWS } from './rows/part.ts';
import { type Shared, storedTable } from './shared.ts';
import { decodeCounts, numberAt, TABLE_PREFIX, under } from './table-records.ts';
import type { Transaction } from './transaction.ts';
import { Workshop } from './workshop.ts';

export interface TableStoreOptions {
  /** The most rows in a segment. Tests make it tiny. */
  readonly segmentRows?: number;
  /** How many rows a table's row store holds before it is merged. */
  readonly mergeRows?: number;
  /** Hears of failures in the background. They lose nothing, and the work is tried again. */
  onError(error: unknown): void;
}

const SEGMENT_BYTES = 8 << 20;
/** Half a segment, which is large enough never to be joined with others, so that a stream's rows are encoded once. */
const MERGE_ROWS = MOST_PART_ROWS / 2;
/** However small OPTIMIZE is told to make them. */
const MOST_TINY_SEGMENTS = 32;

export class TableStore {
  readonly reader: StoreReader;
  readonly locks = new LockManager();
  readonly #shared: Shared;
  readonly #log: CommitLog;
  readonly #options: TableStoreOptions;
  #merger: Merger | null = null;
  #vectorIndexes: VectorIndexes | null = null;
  #freeing: Promise<void> = Promise.resolve();
  #closed = false;

  static async open(directory: string, options: TableStoreOptions): Promise<TableStore> {
    const store = await Store.open(directory);
    try {
      return new TableStore(store, options);
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  private constructor(store: Store, options: TableStoreOptions) {
    this.reader = store.reader;
    this.#options = options;
    const pins = new Pins((blobs) => {
      // What is left at closing is swept at the next opening.
      if (!this.#closed) this.#freeing = this.#freeing.then(() => store.free(blobs)).catch(options.onError);
    });
    const segmentSize = { rows: Math.min(options.segmentRows ?? Infinity, MOST_PART_ROWS), bytes: SEGMENT_BYTES };
    const workshop = new Workshop(store, pins, segmentSize);
    this.#shared = {
      store,
      pins,
      workshop,
      locks: this.locks,
      tables: new Map(),
      changed: (table) => {
        this.#merger?.changed(table);
        this.#vectorIndexes?.changed(table);
      },
      vectorIndex: (id) => this.#vectorIndexes?.find(id),
    };
    this.#log = new CommitLog(this.#shared);
    for (const [key, header] of [...this.reader.records(under(TABLE_PREFIX))]) {
      const id = numberAt(key, TABLE_PREFIX.length);
      this.#shared.tables.set(id, loadTable(this.reader, id, decodeCounts(header)[0]));
    }
  }

  /** The committed catalog entries. */
  entries(): ReadonlyMap<string, Uint8Array> {
    return this.#log.entries;
  }

  /** Must come before any write to a table. `definitionOf` answers as of the last visible commit. */
  start(jobs: JobRunner, definitionOf: (table: ObjectId) => TableDefinition | undefined): void {
    this.#shared.workshop.start(jobs);
    this.#merger = new Merger(this.#shared, {
      mergeRows: this.#options.mergeRows ?? MERGE_ROWS,
      version: () => this.#log.version,
      horizon: () => this.#horizon(),
      definitionOf,
      onError: this.#options.onError,
    });
    for (const table of this.#shared.tables.values()) this.#merger.changed(table);
    const { onError } = this.#options;
    this.#vectorIndexes = new VectorIndexes(this.#shared, { version: () => this.#log.version, definitionOf, onError });
  }

  /** `owner` is the connection, whose own locks never stand in the transaction's way. */
  begin(owner: Owner = {}): Transaction {
    return new OpenTransaction(this.#shared, this.#log, owner);
  }

  /** Merges a table's committed rows, and gives each segment its attachments. */
  async optimize(id: ObjectId, signal: AbortSignal, segmentRows?: number): Promise<void> {
    assert(this.#merger !== null, 'the table store was used before it was started');
    const table = storedTable(this.#shared, id);
    const { rows, bytes } = this.#shared.workshop.segmentSize;
    const asked = Math.max(segmentRows ?? rows, Math.ceil(table.liveRows / MOST_TINY_SEGMENTS));
    await this.#merger.optimize(table, { rows: Math.min(asked, rows), bytes }, signal);
  }

  coverage(table: TableDefinition, index: IndexDefinition): Coverage {
    return coverageOf(this.#shared, table, index);
  }

  /** Has the graphs of a table's vector indexes cover its committed rows. `threads` is 0 for all. */
  async finishGraphs(id: ObjectId, threads: number): Promise<void> {
    await this.#vectorIndexes?.finish(id, threads);
  }

  /** Whether a table's writers have outrun its merges. If so, a merge is under way when this returns. */
  isMergeBehind(id: ObjectId): boolean {
    return this.#merger?.isBehind(storedTable(this.#shared, id)) ?? false;
  }

  activityOf(id: ObjectId): Activity {
    return this.#shared.tables.get(id)?.activity.times ?? new Map();
  }

  /** About how much space a table's committed rows take, its indexes aside. */
  bytesOf(id: ObjectId): number {
    return sumOf(this.#shared.tables.get(id)?.parts ?? [], (part) => part.bytes);
  }

  /** The space of an index's attachments, which are named `kind/id`. Rows that are in no segment yet add nothing. */
  indexBytesOf(id: ObjectId, index: ObjectId): number {
    const attachments = (this.#shared.tables.get(id)?.parts ?? []).flatMap((part) => [...part.attachments]);
    const own = attachments.filter(([name]) => name.split('/')[1] === String(index));
    return sumOf(own, ([, { blob }]) => this.reader.bytesOf(blob));
  }

  /** Resolves when all that nobody needs any longer has been freed. */
  freed(): Promise<void> {
    return this.#freeing;
  }

  /** Ends the background work, which needs the jobs. */
  async stop(): Promise<void> {
    await Promise.all([this.#merger?.stop(), this.#vectorIndexes?.stop()]);
  }

  /** Other threads must have closed their readers. */
  async close(): Promise<void> {
    await this.stop();
    this.#closed = true;
    await this.#freeing;
    await this.#shared.store.close();
  }

  /** The oldest version that must stay readable. All of history's retention is decided here. */
  #horizon(): Version {
    return Math.min(this.#shared.pins.oldestSnapshot, this.#log.version);
  }
}
