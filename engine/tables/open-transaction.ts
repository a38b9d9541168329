import { assert } from '../../core/errors.ts';
import type { KeyIndexDefinition, ObjectId, TableDefinition } from '../catalog/definitions.ts';
import type { TableStatistics } from '../optimizer/context.ts';
import { type CommitLog, putAll, type TableCommit } from './commit-log.ts';
import { UniqueCheck } from './keys/unique-check.ts';
import type { Resource } from './locks/lock-manager.ts';
import type { Owner } from './locks/waits.ts';
import { OpenStatement, type StatementHost } from './open-statement.ts';
import type { Release } from './pins.ts';
import { ReadSet } from './read-set.ts';
import { takeAfter } from './rows/arrays.ts';
import type { Version } from './rows/marks.ts';
import { type Shared, storedTable } from './shared.ts';
import { statisticsOf } from './statistics.ts';
import { StoredTable } from './stored-table.ts';
import {
  type Isolation,
  type LockMode,
  type Savepoint,
  type TableStatement,
  type Transaction,
  tableEntryPrefix,
  type WaitLimits,
} from './transaction.ts';
import { type Prelude, WriteSet } from './write-set.ts';

const MOST_ENTRY_KEY_BYTES = 1000;

/** Everything that a transaction does is stamped with its clock, which each statement and savepoint moves on. */
export class OpenTransaction implements Transaction, StatementHost {
  isolation: Isolation = 'read committed';
  defers: Transaction['defers'] = () => false;
  clock: Version = 1;
  reads: ReadSet | null = null;
  readonly #shared: Shared;
  readonly #log: CommitLog;
  readonly #owner: Owner;
  /** Creating, truncating or dropping a table starts a new write set, and keeps the old one for a rollback. */
  readonly #writeSets = new Map<ObjectId, WriteSet[]>();
  readonly #entries: { readonly stamp: Version; readonly key: string; readonly value: Uint8Array | null }[] = [];
  readonly #locks: { readonly stamp: Version; readonly name: string; readonly release: Release }[] = [];
  readonly #lockNames = new Set<string>();
  #snapshot: { readonly version: Version; readonly release: Release } | null = null;
  #state: 'open' | 'committing' | 'ended' = 'open';

  constructor(shared: Shared, log: CommitLog, owner: Owner) {
    this.#shared = shared;
    this.#log = log;
    this.#owner = owner;
  }

  statement(limits: WaitLimits, moment?: 'latest'): TableStatement {
    this.#checkOpen();
    const { pins } = this.#shared;
    const pin = () => ({ version: this.#log.version, release: pins.pinSnapshot(this.#log.version) });
    if (this.isolation !== 'read committed') this.#snapshot ??= pin();
    if (this.isolation === 'serializable') this.reads ??= new ReadSet();
    const own = this.#snapshot === null || moment === 'latest' ? pin() : null;
    const releaseBlobs = pins.pinBlobs();
    const writable = this.#snapshot?.version ?? this.#log.version;
    const snapshot = { version: own?.version ?? writable, writable, stamp: this.clock++ };
    return new OpenStatement(this.#shared, this, snapshot, limits, () => {
      own?.release();
      releaseBlobs();
    });
  }

  lock(resource: Resource, mode: LockMode, limits: WaitLimits): Promise<void> | undefined {
    if (this.tryLock(resource, mode)) return undefined;
    return this.#shared.locks.acquire(this.#owner, resource, mode, limits).then((release) => {
      if (this.#state === 'ended') release();
      else this.#hold(lockName(resource, mode), release);
    });
  }

  tryLock(resource: Resource, mode: LockMode): boolean {
    this.#checkOpen();
    const name = lockName(resource, mode);
    if (this.#lockNames.has(name)) return true;
    const release = this.#shared.locks.tryAcquire(this.#owner, resource, mode);
    if (release !== null) this.#hold(name, release);
    return release !== null;
  }

  createTable(table: ObjectId): void {
    const { tables, store } = this.#shared;
    assert(!tables.has(table), 'a table was created twice');
    tables.set(table, new StoredTable(store.reader, table));
    this.#beginWrites(table, 'create');
  }

  dropTable(table: ObjectId): void {
    this.#beginWrites(table, 'drop');
    for (const key of this.entries(tableEntryPrefix(table)).keys()) this.putEntry(key, null);
  }

  truncate(table: ObjectId): void {
    this.#beginWrites(table, 'truncate');
  }

  putEntry(key: string, value: Uint8Array | null): void {
    this.#checkOpen();
    assert(Buffer.byteLength(key) <= MOST_ENTRY_KEY_BYTES, 'the key of a catalog entry is too long');
    this.#entries.push({ stamp: this.clock, key, value: value && new Uint8Array(value) });
  }

  entry(key: string): { value: Uint8Array; isOwn: boolean } | null {
    const own = this.#entries.findLast((entry) => entry.key === key);
    const value = own === undefined ? this.#log.entries.get(key) : own.value;
    return value ? { value, isOwn: own !== undefined } : null;
  }

  entries(prefix: string): Map<string, Uint8Array> {
    const found = new Map<string, Uint8Array>();
    for (const [key, value] of this.#log.entries) if (key.startsWith(prefix)) found.set(key, value);
    const own = this.#entries.filter(({ key }) => key.startsWith(prefix));
    putAll(
      found,
      own.map(({ key, value }) => [key, value]),
    );
    return found;
  }

  statistics(table: TableDefinition): TableStatistics {
    const writes = this.#writeSets.get(table.id)?.at(-1) ?? null;
    return statisticsOf(table, storedTable(this.#shared, table.id), writes);
  }

  get hasDeferredKeys(): boolean {
    return this.#doubting().length > 0;
  }

  async checkDeferredKeys(isDue: (index: KeyIndexDefinition) => boolean, limits: WaitLimits): Promise<void> {
    for (const writes of this.#doubting()) await new UniqueCheck(this.#shared, writes, limits).checkDoubted(isDue);
  }

  savepoint(): Savepoint {
    return this.clock++;
  }

  rollbackTo(savepoint: Savepoint): void {
    this.#checkOpen();
    for (const sets of this.#writeSets.values()) for (const writes of sets) writes.locks.rollbackTo(savepoint);
    this.undoAfter(savepoint);
    this.#unlockAfter(savepoint);
  }

  async commit(onVisible?: () => void): Promise<void> {
    this.#checkOpen();
    this.#state = 'committing';
    const writeSets = [...this.#writeSets.values()].flatMap((sets) => sets.slice(-1)).filter((set) => !set.isEmpty);
    let published: readonly WriteSet[] = [];
    try {
      if (writeSets.length === 0 && this.#entries.length === 0) return onVisible?.();
      const tables: TableCommit[] = [];
      for (const writes of writeSets) tables.push(await prepare(writes));
      if (this.#snapshot !== null) this.reads?.validate(this.#shared, this.#snapshot.version);
      await this.#log.commit(tables, new Map(this.#entries.map(({ key, value }) => [key, value])), () => {
        published = writeSets;
        onVisible?.();
        for (const writes of [...this.#writeSets.values()].flat())
          if (writes.buildsIndex) this.#shared.changed(writes.table);
      });
    } finally {
      if (published !== writeSets) for (const { table } of writeSets) table.dropped = false;
      this.#end(published);
    }
  }

  rollback(): void {
    if (this.#state === 'open') this.#end([]);
  }

  writesAt(table: ObjectId, stamp: Version): WriteSet | null {
    this.#checkOpen();
    return this.#writeSets.get(table)?.findLast((writes) => writes.stamp <= stamp) ?? null;
  }

  writesTo(table: ObjectId): WriteSet {
    return this.writesAt(table, Infinity) ?? this.#beginWrites(table, 'nothing');
  }

  undoAfter(stamp: Version): void {
    if (this.#state !== 'open') return;
    takeAfter(this.#entries, stamp);
    for (const sets of this.#writeSets.values()) {
      for (const writes of takeAfter(sets, stamp)) this.#endWrites(writes, false);
      sets.at(-1)?.undoAfter(stamp);
    }
    this.#shared.locks.waits.released(this.#owner);
  }

  #doubting(): WriteSet[] {
    return [...this.#writeSets.values()].flatMap((sets) => sets.slice(-1)).filter((set) => set.doubtedKeys.length > 0);
  }

  #beginWrites(id: ObjectId, prelude: Prelude): WriteSet {
    this.#checkOpen();
    const table = storedTable(this.#shared, id);
    // The first set of an old table is never undone, since it keeps the row locks of a statement that runs again.
    const writes = new WriteSet(this.#shared, table, this.#owner, prelude, prelude === 'nothing' ? 0 : this.clock);
    this.#writeSets.set(id, [...(this.#writeSets.get(id) ?? []), writes]);
    table.writers.add(writes);
    return writes;
  }

  #endWrites(writes: WriteSet, committed: boolean): void {
    writes.end(committed);
    if (writes.prelude === 'create' && !writes.table.isStored) this.#shared.tables.delete(writes.table.id);
  }

  #hold(name: string, release: Release): void {
    this.#locks.push({ stamp: this.clock, name, release });
    this.#lockNames.add(name);
  }

  #unlockAfter(stamp: Version): void {
    for (const { name, release } of takeAfter(this.#locks, stamp)) {
      this.#lockNames.delete(name);
      release();
    }
  }

  #end(published: readonly WriteSet[]): void {
    this.#state = 'ended';
    for (const sets of this.#writeSets.values()) {
      for (const writes of sets) this.#endWrites(writes, published.includes(writes));
    }
    this.#snapshot?.release();
    if (this.#writeSets.size > 0) this.#shared.locks.waits.released(this.#owner);
    this.#writeSets.clear();
    this.#unlockAfter(0);
  }

  #checkOpen(): void {
    assert(this.#state === 'open', 'a transaction was used after its end');
  }
}

function lockName(resource: Resource, mode: LockMode): string {
  return `${mode}/${typeof resource}/${resource}`;
}

async function prepare(writes: WriteSet): Promise<TableCommit> {
  if (writes.prelude !== 'drop') return { writes, prepared: await writes.prepare() };
  // The commit releases the table's blobs, so no merge may be changing them.
  writes.table.dropped = true;
  await writes.table.inTurn(() => Promise.resolve());
  return { writes, prepared: null };
}
