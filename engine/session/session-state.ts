import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Exact } from '../../core/values.ts';
import { DatabaseCatalog } from '../catalog/database-catalog.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import { AdvisoryLocks } from './advisory-locks.ts';
import type { Client, Notice } from './client.ts';
import { ClusterSeat } from './cluster-queues.ts';
import type { Engine } from './engine.ts';
import { Interrupts } from './interrupts.ts';
import { Notifications } from './notifications.ts';
import { Portals } from './portals.ts';
import { PreparedStatements } from './prepared-statement.ts';
import { DEFERRABLE, ISOLATION, MIN_MESSAGES, READ_ONLY, SEARCH_PATH } from './settings/declarations.ts';
import type { Setting } from './settings/setting.ts';
import type { Settings } from './settings/settings.ts';
import { nowInMicroseconds, TransactionBlock } from './transaction-block.ts';

export interface SessionIdentity {
  readonly processId: number;
  readonly user: string;
  readonly database: ObjectId;
}

/** All that lasts from one statement of a connection to the next. */
export class SessionState {
  readonly engine: Engine;
  readonly identity: SessionIdentity;
  readonly client: Client;
  readonly settings: Settings;
  readonly block: TransactionBlock;
  readonly advisoryLocks: AdvisoryLocks;
  readonly notifications: Notifications;
  readonly interrupts = new Interrupts();
  readonly seat = new ClusterSeat();
  readonly statements = new PreparedStatements();
  readonly portals = new Portals();
  /** What `currval` gives for each sequence. */
  readonly drawn = new Map<ObjectId, Exact>();
  lastSequence: ObjectId | null = null;
  /** The temporary tables that a commit empties or drops. */
  readonly onCommit = new Map<ObjectId, 'delete-rows' | 'drop'>();
  /** The text of the statement at hand, or of the last one. */
  currentSql = '';
  /** These three are in microseconds since 1970. The last is null while the session is at work. */
  readonly connectedAt = nowInMicroseconds();
  queryStart: number | null = null;
  idleSince: number | null = null;
  #catalog: DatabaseCatalog | null = null;

  constructor(engine: Engine, identity: SessionIdentity, client: Client, settings: Settings) {
    this.engine = engine;
    this.identity = identity;
    this.client = client;
    this.settings = settings;
    this.block = new TransactionBlock(engine, settings, this.portals);
    this.advisoryLocks = new AdvisoryLocks(engine.store.locks, this.block);
    this.notifications = new Notifications(client);
  }

  /** The same object for as long as names mean the same, which is what keeps cached plans. */
  get catalog(): DatabaseCatalog {
    const version = this.block.active?.catalog ?? this.engine.catalog.current;
    const searchPath = this.settings.get(SEARCH_PATH).schemas;
    const { dialect } = this.settings;
    const known = this.#catalog;
    if (known?.version === version && known.viewpoint.searchPath === searchPath && known.dialect === dialect)
      return known;
    const { database, user, processId } = this.identity;
    this.#catalog = new DatabaseCatalog(version, {
      database,
      user,
      searchPath,
      dialect,
      temporarySchema: `pg_temp_${processId}`,
      systemRelations: this.engine.systemRelations,
    });
    return this.#catalog;
  }

  forgetPlans(): void {
    this.#catalog = null;
  }

  notify(notice: Notice): void {
    const least = this.settings.get(MIN_MESSAGES);
    const hidden = least === 'error' || (least === 'warning' && notice.severity === 'NOTICE');
    if (!hidden || notice.severity === 'INFO') this.client.notice(notice);
  }

  /** A null value resets it. */
  setFromText(setting: Setting, value: string | null, isLocal: boolean): void {
    if (value !== null) this.set(setting, setting.format.parse(value, setting.name), isLocal);
    else this.set(setting, isLocal || setting.beginsAs ? this.settings.resetValue(setting) : undefined, isLocal);
  }

  set<T>(setting: Setting<T>, value: T, isLocal: boolean): void {
    if (setting.beginsAs && value !== this.settings.get(setting)) this.#checkModeChange(setting, value);
    this.settings.set(setting, value, isLocal);
  }

  #checkModeChange(setting: Setting, value: unknown): void {
    const { hasSavepoints, transaction } = this.block;
    if (!(hasSavepoints || transaction.hasRead) || (setting === READ_ONLY && value === true)) return;
    const rule = transaction.hasRead ? 'must be called before any query' : 'must not be called in a subtransaction';
    const messages = new Map<Setting, string>([
      [ISOLATION, `SET TRANSACTION ISOLATION LEVEL ${rule}`],
      [DEFERRABLE, `SET TRANSACTION [NOT] DEFERRABLE ${rule}`],
    ]);
    const writeRule = hasSavepoints
      ? 'cannot set transaction read-write mode inside a read-only transaction'
      : 'transaction read-write mode must be set before any query';
    throw new SqlError(SqlState.ActiveSqlTransaction, messages.get(setting) ?? writeRule);
  }
}
