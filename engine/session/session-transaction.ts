import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { CatalogStore } from '../catalog/catalog-store.ts';
import type { CatalogChanges, CatalogVersion } from '../catalog/catalog-version.ts';
import type { Definition, ObjectId } from '../catalog/definitions.ts';
import type { Isolation, Savepoint, Transaction, WaitLimits } from '../tables/transaction.ts';
import { type ConstraintModes, DeferredChecks } from '../writes/references/enforce.ts';

export interface TransactionMark {
  readonly store: Savepoint;
  readonly changes: CatalogChanges;
  readonly effects: number;
  readonly constraintModes: ConstraintModes;
}

const NO_CHANGES: CatalogChanges = new Map();

/** The work of one transaction: its writes and locks, its DDL, and what is to happen once it commits. */
export class SessionTransaction {
  readonly store: Transaction;
  /** In microseconds since 1970. */
  readonly startTime: number;
  readonly deferredChecks = new DeferredChecks();
  /** The value of `DEFAULT TRANSACTION`, once a row has needed it. */
  stamp: bigint | Promise<bigint> | null = null;
  readonly #catalogStore: CatalogStore;
  readonly #effects: (() => void)[] = [];
  #changes = NO_CHANGES;
  /** What was committed when it first read. */
  #firstCatalog: CatalogVersion | null = null;
  #overlay: { readonly base: CatalogVersion; readonly version: CatalogVersion } | null = null;

  constructor(store: Transaction, catalogStore: CatalogStore, startTime: number) {
    this.store = store;
    this.#catalogStore = catalogStore;
    this.startTime = startTime;
    store.defers = ({ id, deferral }) => {
      const { byKey, all } = this.deferredChecks.modes;
      return deferral !== undefined && (byKey.get(id) ?? all ?? deferral === 'deferred');
    };
  }

  /** Checks the unique keys that were put off and still exist: all of them, or those that are no longer deferred. */
  checkDeferredKeys(limits: WaitLimits, which: 'all' | 'due' = 'all'): Promise<void> {
    let existing: ReadonlySet<ObjectId> | undefined;
    return this.store.checkDeferredKeys((index) => {
      existing ??= new Set(this.catalog.all('table').flatMap(({ indexes }) => indexes.map(({ id }) => id)));
      return existing.has(index.id) && (which === 'all' || !this.store.defers(index));
    }, limits);
  }

  /** Its own DDL over the latest committed catalog. As in PostgreSQL, that holds at every isolation level. */
  get catalog(): CatalogVersion {
    const base = this.#catalogStore.current;
    if (this.#changes.size === 0) return base;
    if (this.#overlay?.base !== base) this.#overlay = { base, version: base.with(this.#changes) };
    return this.#overlay.version;
  }

  /** Once it has, its isolation level is fixed. */
  get hasRead(): boolean {
    return this.#firstCatalog !== null;
  }

  beginReading(isolation: Isolation): void {
    this.store.isolation = isolation;
    this.#firstCatalog = this.#catalogStore.current;
  }

  /** Its snapshot may be older than the values that another transaction's ALTER TABLE gave to a table's rows. */
  requireReadable(tableId: ObjectId): void {
    const committed = this.#catalogStore.current;
    if (this.store.isolation === 'read committed' || this.#firstCatalog === committed) return;
    const [then, now] = [this.#firstCatalog?.find(tableId), committed.find(tableId)];
    if (then?.kind !== 'table' || now?.kind !== 'table') return;
    if (!now.columns.some(({ id, backfilled }) => backfilled && id > then.lastColumnId)) return;
    throw new SqlError(
      SqlState.SerializationFailure,
      `could not serialize access due to a concurrent rewrite of table "${now.name}"`,
    );
  }

  /** Adds or replaces a definition. The caller holds a lock that keeps others from changing the object. */
  define(definition: Definition): void {
    this.change(new Map([[definition.id, definition]]));
  }

  change(changes: CatalogChanges): void {
    const before = this.catalog;
    for (const [id, definition] of changes) {
      const existed = before.find(id)?.kind === 'table';
      if (definition?.kind === 'table' && !existed) this.store.createTable(id);
      if (definition === null && existed) this.store.dropTable(id);
    }
    this.#changes = new Map<ObjectId, Definition | null>([...this.#changes, ...changes]);
    this.#overlay = { base: this.#catalogStore.current, version: before.with(changes) };
  }

  afterCommit(effect: () => void): void {
    this.#effects.push(effect);
  }

  mark(): TransactionMark {
    return {
      store: this.store.savepoint(),
      changes: this.#changes,
      effects: this.#effects.length,
      constraintModes: this.deferredChecks.modes,
    };
  }

  rollbackTo(mark: TransactionMark): void {
    this.store.rollbackTo(mark.store);
    this.#effects.length = mark.effects;
    this.deferredChecks.modes = mark.constraintModes;
    if (this.#changes !== mark.changes) this.#overlay = null;
    this.#changes = mark.changes;
  }

  async commit(): Promise<void> {
    await this.#catalogStore.commit(this.store, this.#changes);
    for (const effect of this.#effects) effect();
  }
}
