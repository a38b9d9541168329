import type { CatalogStore } from '../catalog/catalog-store.ts';
import type { CatalogChanges, CatalogVersion } from '../catalog/catalog-version.ts';
import type { Definition, ObjectId } from '../catalog/definitions.ts';
import type { Savepoint, Transaction } from '../tables/transaction.ts';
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
  /** Once it has, its isolation level is fixed. */
  hasRead = false;
  readonly deferredChecks = new DeferredChecks();
  readonly #catalogStore: CatalogStore;
  readonly #effects: (() => void)[] = [];
  #changes = NO_CHANGES;
  #overlay: { readonly base: CatalogVersion; readonly version: CatalogVersion } | null = null;

  constructor(store: Transaction, catalogStore: CatalogStore, startTime: number) {
    this.store = store;
    this.#catalogStore = catalogStore;
    this.startTime = startTime;
  }

  /** Its own DDL over the latest committed catalog. As in PostgreSQL, that holds at every isolation level. */
  get catalog(): CatalogVersion {
    const base = this.#catalogStore.current;
    if (this.#changes.size === 0) return base;
    if (this.#overlay?.base !== base) this.#overlay = { base, version: base.with(this.#changes) };
    return this.#overlay.version;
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
