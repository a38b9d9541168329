import { SqlError } from '../core/errors.ts';
import { SqlState } from '../core/sql-state.ts';
import { CatalogStore } from './catalog/catalog-store.ts';
import { ROOT } from './catalog/catalog-version.ts';
import type { ConnectOptions, Logger } from './session/client.ts';
import { ClusterQueues } from './session/cluster-queues.ts';
import type { Engine } from './session/engine.ts';
import { Session } from './session/session.ts';
import { SessionState } from './session/session-state.ts';
import { SUPERUSER } from './session/settings/declarations.ts';
import { Settings } from './session/settings/settings.ts';
import { sweepHourly } from './statements/lifecycle.ts';
import { listingRows } from './statements/listings/rows.ts';
import { systemRelations } from './system/relations.ts';
import { TableStore } from './tables/table-store.ts';
import { WorkerPool } from './workers/pool.ts';

export interface DatabaseOptions {
  readonly dataDir: string;
  readonly threads: number;
  /** In bytes. */
  readonly memoryLimit: number;
  readonly logger: Logger;
  /** What every session starts with, unless its client asks for something else. */
  readonly settings?: readonly (readonly [name: string, value: string])[];
}

/** One open data directory, with all its databases, and the threads that work on it. */
export class Database {
  readonly #engine: Engine;
  readonly #pool: WorkerPool;
  readonly #settings: NonNullable<DatabaseOptions['settings']>;
  #lastProcessId = 0;
  #closing: Promise<void> | null = null;
  #sweeper: NodeJS.Timeout | undefined;

  private constructor(store: TableStore, { threads, memoryLimit, logger, settings = [] }: DatabaseOptions) {
    const catalog = new CatalogStore(store);
    this.#pool = new WorkerPool({ threads, memoryLimit, store: store.reader });
    this.#engine = {
      store,
      catalog,
      logger,
      jobs: this.#pool,
      sessions: new Map(),
      closedDatabases: new Set(),
      clusters: new ClusterQueues(),
      list: listingRows,
      systemRelations,
    };
    this.#settings = settings;
  }

  static async open(options: DatabaseOptions): Promise<Database> {
    // A bad setting should stop the server from starting, and not each connection.
    new Settings(options.settings ?? []);
    const store = await TableStore.open(options.dataDir, {
      onError: (error) => options.logger.error('background work on a table failed', error),
    });
    let database: Database | undefined;
    try {
      database = new Database(store, options);
      await database.#start();
      return database;
    } catch (error) {
      await (database ?? store).close();
      throw error;
    }
  }

  connect({ user, database, settings, client }: ConnectOptions): Session {
    if (this.#closing) throw new SqlError(SqlState.CannotConnectNow, 'the database system is shutting down');
    if (user !== SUPERUSER) {
      throw new SqlError(SqlState.InvalidAuthorizationSpecification, `role "${user}" does not exist`, {
        hint: `Connect as "${SUPERUSER}".`,
      });
    }
    const found = this.#engine.catalog.current.named('database', ROOT, database);
    if (!found || this.#engine.closedDatabases.has(found.id)) {
      throw new SqlError(SqlState.InvalidCatalogName, `database "${database}" does not exist`);
    }
    const { settings: defaults = [] } = this.#engine.catalog.current.get('database', found.id);
    const identity = { processId: this.#newProcessId(), user, database: found.id };
    const session = new Session(
      new SessionState(this.#engine, identity, client, new Settings([...this.#settings, ...defaults, ...settings])),
    );
    this.#engine.sessions.set(identity.processId, session);
    return session;
  }

  cancel(processId: number, secretKey: number): void {
    const session = this.#engine.sessions.get(processId);
    if (session?.secretKey === secretKey) session.cancel();
  }

  close(): Promise<void> {
    this.#closing ??= this.#stop();
    return this.#closing;
  }

  async #start(): Promise<void> {
    const { store, catalog } = this.#engine;
    store.start(this.#pool, (id) => {
      const definition = catalog.current.find(id);
      return definition?.kind === 'table' ? definition : undefined;
    });
    await catalog.recover(store.begin());
    this.#sweeper = sweepHourly(this.#engine, (options) => this.connect(options));
  }

  async #stop(): Promise<void> {
    clearInterval(this.#sweeper);
    const { store, catalog, sessions, logger } = this.#engine;
    await Promise.all([...sessions.values()].map((session) => session.terminate()));
    await catalog.counters.close().catch((error) => logger.error('could not store the positions of sequences', error));
    await store.stop();
    await this.#pool.close();
    await store.close();
  }

  #newProcessId(): number {
    do this.#lastProcessId = (this.#lastProcessId % (2 ** 31 - 1)) + 1;
    while (this.#engine.sessions.has(this.#lastProcessId));
    return this.#lastProcessId;
  }
}
