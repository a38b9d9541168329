import { existsSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { RecordKey } from '../../../storage/changes.ts';
import type { IndexDefinition, ObjectId, TableDefinition } from '../../catalog/definitions.ts';
import type { Version } from '../../tables/rows/marks.ts';
import type { Shared } from '../../tables/shared.ts';
import type { StoredTable } from '../../tables/stored-table.ts';
import { under } from '../../tables/table-records.ts';
import type { Graph } from './graph-plan.ts';
import { type IndexHost, VectorIndex } from './vector-index.ts';

export interface VectorIndexOptions {
  /** The last visible commit. */
  version(): Version;
  /** As of the last visible commit. */
  definitionOf(table: ObjectId): TableDefinition | undefined;
  onError(error: unknown): void;
}

const RECORD_PREFIX = 'g';
const ROUND_MILLISECONDS = 500;
const RETRY_MILLISECONDS = 30_000;

interface Upkeep {
  readonly index: VectorIndex;
  /** The table's version at the last round, and at the last round that left nothing to do. */
  seen: Version;
  settled: Version;
  /** No round starts before this time. */
  restsUntil: number;
}

/** All the committed vector indexes of a store. Their graphs are built in the background, outside any transaction. */
export class VectorIndexes {
  readonly #host: IndexHost;
  readonly #options: VectorIndexOptions;
  readonly #indexes = new Map<ObjectId, Upkeep>();
  readonly #removals = new Set<Promise<void>>();
  readonly #timer = setInterval(() => this.#runRound(), ROUND_MILLISECONDS).unref();
  #stopped = false;

  constructor(shared: Shared, options: VectorIndexOptions) {
    const directory = join(dirname(shared.store.reader.location), 'graphs');
    this.#host = { shared, directory, version: options.version };
    this.#options = options;
    this.#recover();
  }

  find(index: ObjectId): VectorIndex | undefined {
    return this.#indexes.get(index)?.index;
  }

  /** Takes on the indexes that a commit has given the table. */
  changed(table: StoredTable, records?: ReadonlyMap<RecordKey, readonly Graph[]>): void {
    const definition = this.#options.definitionOf(table.id);
    if (definition === undefined || this.#stopped) return;
    for (const index of definition.indexes) {
      if (index.kind !== 'vector' || this.#indexes.has(index.id)) continue;
      const record = { key: keyOf(index), graphs: records?.get(keyOf(index)) ?? [] };
      const opened = new VectorIndex(this.#host, table, definition, index, record);
      const upkeep = { index: opened, seen: table.version, settled: -1, restsUntil: 0 };
      this.#indexes.set(index.id, upkeep);
      void this.#tend(upkeep);
    }
  }

  /** Returns when each index of the table has all its committed rows in one graph. */
  async finish(table: ObjectId, threads: number): Promise<void> {
    this.#removeDropped();
    const indexes = [...this.#indexes.values()].filter(({ index }) => index.table.id === table);
    await Promise.all(indexes.map(({ index }) => index.catchUp('finish', threads)));
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearInterval(this.#timer);
    await Promise.all([...this.#removals, ...Array.from(this.#indexes.values(), ({ index }) => index.stop())]);
  }

  /** Frees what a crash left behind: the files of unfinished builds, and all of a dropped index. */
  #recover(): void {
    const { shared, directory } = this.#host;
    const records = new Map<RecordKey, readonly Graph[]>();
    for (const [key, value] of shared.store.reader.records(under(RECORD_PREFIX))) {
      records.set(key, JSON.parse(Buffer.from(value).toString()));
    }
    const definitions = [...shared.tables.keys()].flatMap((id) => this.#options.definitionOf(id)?.indexes ?? []);
    const wanted = new Set(definitions.map(keyOf));
    const files = new Set([...wanted].flatMap((key) => records.get(key)?.map(({ file }) => file) ?? []));
    for (const file of existsSync(directory) ? readdirSync(directory) : []) {
      if (file.endsWith('.usearch') && !files.has(file)) rmSync(join(directory, file));
    }
    const stale = [...records.keys()].filter((key) => !wanted.has(key));
    if (stale.length > 0) this.#removing(shared.store.commit(stale.map((key) => ({ kind: 'remove', key }))));
    for (const table of shared.tables.values()) this.changed(table, records);
  }

  #runRound(): void {
    this.#removeDropped();
    for (const upkeep of this.#indexes.values()) {
      const { index, settled, restsUntil } = upkeep;
      if (restsUntil <= Date.now() && (settled !== index.table.version || !index.isChecked)) void this.#tend(upkeep);
    }
  }

  #removeDropped(): void {
    for (const [id, { index }] of this.#indexes) {
      if (this.#options.definitionOf(index.table.id)?.indexes.some((other) => other.id === id)) continue;
      this.#indexes.delete(id);
      this.#removing(index.remove());
    }
  }

  async #tend(upkeep: Upkeep): Promise<void> {
    const { version } = upkeep.index.table;
    const isIdle = version === upkeep.seen;
    upkeep.seen = version;
    upkeep.restsUntil = Infinity;
    try {
      await upkeep.index.catchUp(isIdle ? 'idle' : 'busy');
      if (isIdle) upkeep.settled = version;
      upkeep.restsUntil = 0;
    } catch (error) {
      const isWanted = !this.#stopped && [...this.#indexes.values()].includes(upkeep);
      if (isWanted) this.#options.onError(error);
      upkeep.restsUntil = Date.now() + RETRY_MILLISECONDS;
    }
  }

  #removing(work: Promise<void>): void {
    const removal = work.catch(this.#options.onError).finally(() => this.#removals.delete(removal));
    this.#removals.add(removal);
  }
}

function keyOf({ id }: IndexDefinition): RecordKey {
  return `${RECORD_PREFIX}${id}`;
}
