import type { TableStore } from '../tables/table-store.ts';
import type { Transaction } from '../tables/transaction.ts';
import { type CatalogChanges, CatalogVersion } from './catalog-version.ts';
import { type CounterRule, Counters } from './counters.ts';
import type { Definition, ObjectId } from './definitions.ts';
import { decodeData, encodeData } from './encoding.ts';

const DEFINITION_PREFIX = 'definition/';

/** As in PostgreSQL, smaller ids are those of built-in objects, and an id fits 32 bits. */
const OBJECT_IDS: CounterRule = {
  name: 'object ids',
  counter: { id: 0, first: 16384n },
  increment: 1n,
  min: 16384n,
  max: 2n ** 32n - 1n,
  cycle: false,
};

/** The values of `DEFAULT STAMP` and `DEFAULT TRANSACTION`. */
export const STAMPS: CounterRule = {
  name: 'stamps',
  counter: { id: 1, first: 1n },
  increment: 1n,
  min: 1n,
  max: 2n ** 63n - 1n,
  cycle: false,
};

const FIRST_OBJECTS: readonly Definition[] = [
  { kind: 'database', id: 5, name: 'postgres', comment: 'default administrative connection database' },
  { kind: 'schema', id: 2200, name: 'public', database: 5, temporary: false, comment: 'standard public schema' },
];

/** Keeps the committed catalog: in memory as one version, and in the store as an entry for each object. */
export class CatalogStore {
  readonly counters: Counters;
  #current: CatalogVersion;

  constructor(store: TableStore) {
    const entries = store.entries();
    const definitions = new Map<ObjectId, Definition>();
    for (const [key, bytes] of entries) {
      if (!key.startsWith(DEFINITION_PREFIX)) continue;
      const definition = decodeData(bytes) as Definition;
      definitions.set(definition.id, definition);
    }
    this.#current = CatalogVersion.EMPTY.with(new Map([...definitions].sort(([a], [b]) => a - b)));
    this.counters = new Counters(store, entries);
  }

  get current(): CatalogVersion {
    return this.#current;
  }

  /** Fills a new store, and clears from an old one what sessions left when the server stopped without warning. */
  async recover(transaction: Transaction): Promise<void> {
    const current = this.#current;
    const changes = new Map<ObjectId, Definition | null>();
    if (current.all('database').length === 0) for (const first of FIRST_OBJECTS) changes.set(first.id, first);
    for (const definition of current.objects()) {
      if (!current.isTemporary(definition)) continue;
      changes.set(definition.id, null);
      if (definition.kind === 'table') transaction.dropTable(definition.id);
    }
    const used = new Set([OBJECT_IDS, STAMPS, ...current.all('sequence')].map(({ counter }) => counter.id));
    for (const id of this.counters.ids()) if (!used.has(id)) this.counters.remove(id, transaction);
    await this.commit(transaction, changes);
  }

  async newId(): Promise<ObjectId> {
    return Number(await this.counters.next(OBJECT_IDS));
  }

  /** The caller holds a lock on each object that it changes, so the changes fit whatever others committed meanwhile. */
  commit(transaction: Transaction, changes: CatalogChanges): Promise<void> {
    if (changes.size === 0) return transaction.commit();
    const retired: ObjectId[] = [];
    for (const [id, definition] of changes) {
      transaction.putEntry(DEFINITION_PREFIX + id, definition && encodeData(definition));
      const old = this.#current.find(id);
      const counter = definition?.kind === 'sequence' ? definition.counter.id : null;
      if (old?.kind === 'sequence' && old.counter.id !== counter) retired.push(old.counter.id);
    }
    for (const id of retired) this.counters.remove(id, transaction);
    return transaction.commit(() => {
      this.#current = this.#current.with(changes);
      for (const id of retired) this.counters.forget(id);
    });
  }
}
