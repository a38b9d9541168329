import type { Batch } from '../../core/vectors/vector.ts';
import type {
  IndexDefinition,
  KeyIndexDefinition,
  ObjectId,
  StoredColumnId,
  TableDefinition,
} from '../catalog/definitions.ts';
import type { TableSource } from '../executor/environment.ts';
import type { TableStatistics } from '../optimizer/context.ts';

export type Isolation = 'read committed' | 'repeatable read' | 'serializable';

/** PostgreSQL's modes, with its conflicts. An advisory lock is `share` or `exclusive`. */
export type LockMode =
  | 'access share'
  | 'row share'
  | 'row exclusive'
  | 'share update exclusive'
  | 'share'
  | 'share row exclusive'
  | 'exclusive'
  | 'access exclusive';

export type RowLockMode = 'key share' | 'share' | 'no key update' | 'update';

/** What ends a wait for a lock, besides a deadlock (40P01). */
export interface WaitLimits {
  readonly signal: AbortSignal;
  /** Milliseconds until 55P03, or 0 for no limit. */
  readonly lockTimeout: number;
}

/** A moment in a transaction. It can be returned to any number of times. */
export type Savepoint = number;

/** Under READ COMMITTED, a write met a row newer than its snapshot: `undo` the statement and run it again. */
export class RowChanged extends Error {}

export const TABLE_ENTRIES = 'table/';

/** Entries whose keys start with this are removed with the table. */
export function tableEntryPrefix(table: ObjectId): string {
  return `${TABLE_ENTRIES}${table}/`;
}

/** Writes are private until `commit`. Locks last until the end, or until a rollback to an earlier savepoint. */
export interface Transaction {
  /** May change until the first statement. */
  isolation: Isolation;
  /** Whether a unique key's check is put off at the moment. */
  defers: (index: KeyIndexDefinition) => boolean;
  readonly hasDeferredKeys: boolean;
  /** Makes the checks that were put off (23505). It must come before `commit`. */
  checkDeferredKeys(isDue: (index: KeyIndexDefinition) => boolean, limits: WaitLimits): Promise<void>;
  /**
   * Takes a snapshot. Take table locks first, so that it shows what their last holder committed. With `latest`, as for
   * constraints and DDL, it is a new one whatever the isolation.
   */
  statement(limits: WaitLimits, moment?: 'latest'): TableStatement;
  /** Returns nothing when there was no need to wait. A write takes `row exclusive` by itself. */
  lock(resource: ObjectId | string, mode: LockMode, limits: WaitLimits): Promise<void> | undefined;
  tryLock(resource: ObjectId | string, mode: LockMode): boolean;
  /** These three need a table that is new, or locked with `access exclusive`. */
  createTable(table: ObjectId): void;
  dropTable(table: ObjectId): void;
  truncate(table: ObjectId): void;
  /** Stores a catalog entry with the commit, or removes it. A key has at most 1,000 bytes. */
  putEntry(key: string, value: Uint8Array | null): void;
  /** These two show its own entries over the latest committed ones, whatever the isolation. */
  entry(key: string): { readonly value: Uint8Array; readonly isOwn: boolean } | null;
  entries(prefix: string): Map<string, Uint8Array>;
  /** Counts the transaction's own rows too. Cheap. */
  statistics(table: TableDefinition): TableStatistics;
  savepoint(): Savepoint;
  rollbackTo(savepoint: Savepoint): void;
  /**
   * Resolves once the writes are on disk; a failure rolls back. `onVisible` runs at the instant that they become
   * visible, before any lock is released, which is when the catalog must change too.
   */
  commit(onVisible?: () => void): Promise<void>;
  rollback(): void;
}

/** Indexes into a batch, ascending, or null for all of its rows. */
export type Selection = Int32Array | null;

/**
 * One statement's view of the tables, which never shows its own writes. A batch to write has a vector for each of
 * `table.columns`, in order, and is copied. Await each call before the next.
 */
export interface TableStatement extends TableSource {
  insert(table: TableDefinition, batch: Batch): Promise<void>;
  /** Skips the rows that this statement already changed, and returns the others. Rows keep their ids. */
  update(
    table: TableDefinition,
    rowIds: Float64Array,
    batch: Batch,
    assigned: readonly StoredColumnId[],
  ): Promise<Selection>;
  /** Skips as `update` does. */
  delete(table: TableDefinition, rowIds: Float64Array): Promise<Selection>;
  /** Rows as they were before this statement changed them. One that it has not locked may be newer than the snapshot. */
  readRows(table: TableDefinition, rowIds: Float64Array, columns: readonly StoredColumnId[]): Batch;
  /** Returns the rows that it locked. For `key share`, a row has changed only if a key of it may have. */
  lockRows(
    table: TableDefinition,
    rowIds: Float64Array,
    mode: RowLockMode,
    whenLocked: 'wait' | 'nowait' | 'skip',
  ): Promise<Selection>;
  /**
   * For upserts: the rows that now hold the keys of `batch` in a key index, this statement's writes included. `batch`
   * has the columns that the index reads. It waits for transactions that are writing those keys, and locks nothing.
   * A holder that appears by `finish` is a changed row, and so is one newer than the snapshot of a whole transaction.
   */
  findHolders(table: TableDefinition, index: IndexDefinition, batch: Batch): Promise<KeyHolders>;
  /** Does ahead of `buildIndex` what writers need not wait for: the index of each committed segment. */
  prepareIndex(table: TableDefinition): Promise<void>;
  /** Covers the rows already there with a new index of `table`, and checks them if it is unique. */
  buildIndex(table: TableDefinition, index: IndexDefinition): Promise<void>;
  /** Must follow the last write. Checks the unique keys (23505). */
  finish(): Promise<void>;
  /** Takes back the statement's writes, and keeps its locks. */
  undo(): void;
  /** Must always be called. Until then its morsels stay readable, even past the transaction's end. */
  close(): void;
}

export interface KeyHolders {
  /** Numbers the different keys from 0. It has -1 for a row whose key can clash with none. */
  readonly keyOfRow: Int32Array;
  /** For each key the id of its holder, or 0. */
  readonly rowIds: Float64Array;
  /** 1 for each key whose holder this statement wrote. */
  readonly isFresh: Uint8Array;
  /** The further holders that a key can have if its index is not unique. */
  readonly surplus: { readonly key: number; readonly rowId: number }[];
}
