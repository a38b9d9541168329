import { type ErrorFields, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Value } from '../../core/values.ts';
import type { DatabaseCatalog } from '../catalog/database-catalog.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import type { CallSettings } from '../functions/declaration.ts';
import type { LockMode, WaitLimits } from '../tables/transaction.ts';
import type { SessionState } from './session-state.ts';
import type { SessionTransaction } from './session-transaction.ts';
import {
  BM25,
  EXTRA_FLOAT_DIGITS,
  FILTER_FIRST,
  HNSW_WIDTH,
  INTERVAL_STYLE,
  LOAD_GRAPHS,
  LOCK_TIMEOUT,
  READ_ONLY,
  SEARCH_WIDTH,
  TIME_ZONE,
} from './settings/declarations.ts';
import { nowInMicroseconds } from './transaction-block.ts';

/** What one run of a statement works with. */
export class StatementContext implements WaitLimits {
  readonly session: SessionState;
  readonly controller: AbortController;
  parameters: readonly Value[] = [];
  #callSettings: CallSettings | null = null;

  constructor(session: SessionState, controller = new AbortController()) {
    this.session = session;
    this.controller = controller;
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  get lockTimeout(): number {
    return this.session.settings.get(LOCK_TIMEOUT);
  }

  get transaction(): SessionTransaction {
    return this.session.block.transaction;
  }

  /** It may differ after any wait. Only what the transaction has locked stays as it is. */
  get catalog(): DatabaseCatalog {
    return this.session.catalog;
  }

  get callSettings(): CallSettings {
    const { settings, block } = this.session;
    const transactionTime = this.transaction.startTime;
    this.#callSettings ??= {
      timeZone: settings.get(TIME_ZONE),
      extraFloatDigits: settings.get(EXTRA_FLOAT_DIGITS),
      intervalStyle: settings.get(INTERVAL_STYLE),
      jsonArrays: this.catalog.dialect.name === 'lakehouse',
      search: {
        width: settings.get(SEARCH_WIDTH) || settings.get(HNSW_WIDTH),
        filterFirst: settings.get(FILTER_FIRST),
        graphAccess: settings.get(LOAD_GRAPHS) ? 'load' : 'map',
        bm25: settings.get(BM25),
      },
      transactionTime,
      statementTime: block.status === 'idle' && !block.shared ? transactionTime : nowInMicroseconds(),
    };
    return this.#callSettings;
  }

  /** For a statement that this one runs. */
  withParameters(parameters: readonly Value[], controller = this.controller): StatementContext {
    const inner = new StatementContext(this.session, controller);
    inner.parameters = parameters;
    return inner;
  }

  /** Returns nothing when there was no need to wait. */
  lock(resource: ObjectId | string, mode: LockMode): Promise<void> | undefined {
    return this.transaction.store.lock(resource, mode, this);
  }

  newId(): Promise<ObjectId> {
    return this.session.engine.catalog.newId();
  }

  notice(message: string, code: SqlState = SqlState.SuccessfulCompletion, fields: ErrorFields = {}): void {
    this.session.notify({ severity: 'NOTICE', code, message, fields });
  }

  warn(message: string, code: SqlState = SqlState.Warning): void {
    this.session.notify({ severity: 'WARNING', code, message, fields: {} });
  }

  /** A read-only transaction may still write to the temporary `target`. */
  requireWritable(action: string, target?: { readonly schema: ObjectId }): void {
    if (!this.session.settings.get(READ_ONLY)) return;
    if (target && this.catalog.version.get('schema', target.schema).temporary) return;
    throw new SqlError(SqlState.ReadOnlySqlTransaction, `cannot execute ${action} in a read-only transaction`);
  }

  requireBlock(action: string): void {
    const { status, shared } = this.session.block;
    if (status === 'idle' && !shared) throw outsideBlock(action);
  }

  requireNoBlock(action: string): void {
    const { status, shared } = this.session.block;
    if (status === 'idle' && !shared) return;
    throw new SqlError(SqlState.ActiveSqlTransaction, `${action} cannot run inside a transaction block`);
  }

  /** For a statement whose effect ends with its transaction. */
  warnOutsideBlock(action: string): void {
    const { status, shared } = this.session.block;
    if (status === 'idle' && !shared) this.warn(outsideBlock(action).message, SqlState.NoActiveSqlTransaction);
  }
}

export function outsideBlock(action: string): SqlError {
  return new SqlError(SqlState.NoActiveSqlTransaction, `${action} can only be used in transaction blocks`);
}
