import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { TransactionStatus } from './client.ts';
import type { Engine } from './engine.ts';
import type { Portals } from './portals.ts';
import { SessionTransaction, type TransactionMark } from './session-transaction.ts';
import type { Settings, SettingsState } from './settings/settings.ts';

interface NamedSavepoint {
  readonly name: string;
  readonly work: TransactionMark;
  readonly settings: SettingsState;
  readonly portals: number;
}

export function nowInMicroseconds(): number {
  return Date.now() * 1000;
}

/**
 * Where a session stands among transactions. Every statement runs in one. It is implicit, and ends with the simple
 * query or at the next sync, unless BEGIN makes it a block. An error in a block undoes the work since the last
 * savepoint at once, so that its locks hold nobody up, and the block stays failed until it is rolled back.
 */
export class TransactionBlock {
  status: TransactionStatus = 'idle';
  /** Whether the implicit transaction has more statements than one, as far as is known. */
  shared = false;
  #transaction: SessionTransaction | null = null;
  #savepoints: NamedSavepoint[] = [];
  readonly #engine: Engine;
  readonly #settings: Settings;
  readonly #portals: Portals;

  constructor(engine: Engine, settings: Settings, portals: Portals) {
    this.#engine = engine;
    this.#settings = settings;
    this.#portals = portals;
  }

  /** The transaction under way, if there is one. */
  get active(): SessionTransaction | null {
    return this.#transaction;
  }

  /** Begins an implicit one when there is none. The block is the owner of its locks. */
  get transaction(): SessionTransaction {
    this.#transaction ??= new SessionTransaction(
      this.#engine.store.begin(this),
      this.#engine.catalog,
      nowInMicroseconds(),
    );
    return this.#transaction;
  }

  get hasSavepoints(): boolean {
    return this.#savepoints.length > 0;
  }

  requireHealthy(): void {
    if (this.status !== 'failed') return;
    throw new SqlError(
      SqlState.InFailedSqlTransaction,
      'current transaction is aborted, commands ignored until end of transaction block',
    );
  }

  /** What the implicit transaction has done so far becomes part of the block. */
  begin(): void {
    this.#transaction = this.transaction;
    this.status = 'open';
  }

  /** `prepare` does the last of its work. A failure leaves it rolled back. */
  async commit(prepare?: (transaction: SessionTransaction) => Promise<void>): Promise<void> {
    try {
      if (this.#transaction) await prepare?.(this.#transaction);
      await this.#portals.beforeCommit();
      const transaction = this.#transaction;
      this.#transaction = null;
      await transaction?.commit();
    } catch (error) {
      await this.rollback();
      throw error;
    }
    this.#portals.afterCommit();
    this.#settings.commit();
    this.#end();
  }

  async rollback(): Promise<void> {
    await this.#portals.closeSince(0);
    this.#transaction?.store.rollback();
    this.#settings.rollback();
    this.#end();
  }

  async fail(): Promise<void> {
    const inBlock = this.status !== 'idle';
    const innermost = this.#savepoints.at(-1);
    await (innermost ? this.#returnTo(innermost) : this.rollback());
    if (inBlock) this.status = 'failed';
  }

  savepoint(name: string): void {
    const work = this.transaction.mark();
    this.#savepoints.push({ name, work, settings: this.#settings.state, portals: this.#portals.mark() });
  }

  release(name: string): void {
    this.#savepoints.length = this.#indexOf(name);
  }

  async rollbackTo(name: string): Promise<void> {
    const index = this.#indexOf(name);
    this.#savepoints.length = index + 1;
    await this.#returnTo(this.#savepoints[index]);
    this.status = 'open';
  }

  async #returnTo(savepoint: NamedSavepoint): Promise<void> {
    await this.#portals.closeSince(savepoint.portals);
    this.transaction.rollbackTo(savepoint.work);
    this.#settings.state = savepoint.settings;
  }

  #indexOf(name: string): number {
    const index = this.#savepoints.findLastIndex((savepoint) => savepoint.name === name);
    if (index < 0) throw new SqlError(SqlState.InvalidSavepointSpecification, `savepoint "${name}" does not exist`);
    return index;
  }

  #end(): void {
    this.#transaction = null;
    this.#savepoints = [];
    this.status = 'idle';
    this.shared = false;
  }
}
