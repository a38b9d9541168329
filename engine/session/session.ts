import { randomInt } from 'node:crypto';
import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { typeOid } from '../../core/types/type-info.ts';
import { commandFor } from '../statements/commands.ts';
import { dropTemporaryObjects } from '../statements/temporary.ts';
import { commit } from '../statements/transactions.ts';
import { sliceIsOver, yieldThread } from '../workers/time-slice.ts';
import type { BindRequest, ResultColumn, StatementDescription, TransactionStatus } from './client.ts';
import { type Command, tagOf } from './command.ts';
import type { SessionHandle } from './engine.ts';
import { canceled } from './interrupts.ts';
import { declaredTypes, readParameters, withFormats } from './parameters.ts';
import { parseText } from './parsing.ts';
import { Portal } from './portal.ts';
import { PreparedStatement } from './prepared-statement.ts';
import { RecentQueries } from './recent-queries.ts';
import type { SessionState } from './session-state.ts';
import { IDLE_IN_TRANSACTION_TIMEOUT, IDLE_TIMEOUT, STATEMENT_TIMEOUT } from './settings/declarations.ts';
import { StatementContext } from './statement-context.ts';
import { nowInMicroseconds } from './transaction-block.ts';

/**
 * One connection, as the server drives it. Each call must settle before the next, except `cancel`, `terminate` and
 * `close`. After any error the server calls `fail`. The empty name is that of the unnamed statement or portal.
 */
export class Session implements SessionHandle {
  readonly state: SessionState;
  readonly secretKey = randomInt(2 ** 31);
  readonly #recent = new RecentQueries();
  #call: Promise<unknown> | null = null;
  #closing: Promise<void> | null = null;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(state: SessionState) {
    this.state = state;
    this.#becomeIdle();
  }

  get processId(): number {
    return this.state.identity.processId;
  }

  /** The text that the position of an error refers to. */
  get currentSql(): string {
    return this.state.currentSql;
  }

  get status(): TransactionStatus {
    return this.state.block.status;
  }

  /** Runs the statements of a text, in one implicit transaction unless they say otherwise. `sync` must follow. */
  query(sql: string): Promise<void> {
    return this.#serve(async () => {
      const { block, client, statements } = this.state;
      statements.byName.delete('');
      const controller = new AbortController();
      const parsed = await this.#read(sql, null, controller);
      if (parsed.length === 0) client.emptyQuery();
      for (const [index, command] of parsed.entries()) {
        if (index > 0 && sliceIsOver()) await yieldThread();
        controller.signal.throwIfAborted();
        block.shared ||= parsed.length > 1;
        const context = new StatementContext(this.state, controller);
        const tag = await this.#runWhole(context, command());
        // A commit that fails must not come after word of success.
        if (index === parsed.length - 1 && block.status === 'idle') await commit(context);
        client.complete(tag);
      }
    });
  }

  prepare(name: string, sql: string, parameterOids: readonly number[]): Promise<void> {
    return this.#serve(async () => {
      const { statements, catalog } = this.state;
      if (name === '') statements.byName.delete('');
      const controller = new AbortController();
      const parsed = await this.#read(sql, parameterOids, controller);
      if (parsed.length > 1) {
        throw new SqlError(SqlState.SyntaxError, 'cannot insert multiple commands into a prepared statement');
      }
      const declared = declaredTypes(parameterOids, catalog);
      const command = parsed.at(0)?.() ?? null;
      this.#requireRunnable(command);
      statements.add(name, new PreparedStatement(new StatementContext(this.state, controller), sql, command, declared));
    });
  }

  describeStatement(name: string): Promise<StatementDescription> {
    return this.#serve(async () => {
      const statement = this.#statement(name);
      if (statement.command?.describe) this.state.block.requireHealthy();
      const columns = statement.describe(new StatementContext(this.state));
      return { parameterOids: statement.parameterTypes.map(typeOid), columns: columns && withFormats(columns, []) };
    });
  }

  bind(request: BindRequest): Promise<void> {
    return this.#serve(async () => {
      const { portals } = this.state;
      const statement = this.#statement(request.statement);
      this.#requireRunnable(statement.command);
      if (request.portal === '' && portals.find('')) await portals.close('');
      const context = new StatementContext(this.state);
      const columns = statement.describe(context);
      context.parameters = readParameters(request, statement.parameterTypes, context.callSettings);
      portals.add(
        request.portal,
        new Portal(statement, context, columns && withFormats(columns, request.binaryResults)),
      );
    });
  }

  describePortal(name: string): readonly ResultColumn[] | null {
    return this.state.portals.named(name, 'portal').columns;
  }

  /** A `maxRows` of 0 asks for all. */
  execute(name: string, maxRows: number): Promise<'complete' | 'suspended'> {
    return this.#serve(async () => {
      const { portals, client, block } = this.state;
      const portal = portals.named(name, 'portal');
      const { command, sql } = portal.statement;
      this.state.currentSql = sql;
      if (!command) {
        client.emptyQuery();
        return 'complete';
      }
      this.#requireRunnable(command);
      this.#startClock();
      const most = maxRows > 0 ? maxRows : Infinity;
      await takeSeat(portal.context, command);
      const result = await portal.start();
      const sent = await portal.send(most);
      block.shared ||= block.active !== null;
      if (sent === most) return 'suspended';
      client.complete(tagOf(result, sent));
      return 'complete';
    });
  }

  closeStatement(name: string): void {
    this.state.statements.byName.delete(name);
  }

  closePortal(name: string): Promise<void> {
    return this.#serve(() => this.state.portals.close(name));
  }

  /** Commits the implicit transaction, and tells the client what it should know before it is told to go on. */
  async sync(): Promise<void> {
    if (this.#closing) return;
    const { block } = this.state;
    if (block.status === 'idle' && block.active) await this.#serve(() => commit(new StatementContext(this.state)));
    this.#becomeIdle();
  }

  /** Aborts the transaction after an error. */
  async fail(): Promise<void> {
    if (this.#closing) return;
    await this.#serve(() => this.state.block.fail()).catch((error) => this.#giveUp(error));
  }

  cancel(): void {
    this.state.interrupts.interrupt(canceled('user request'));
  }

  terminate(reason = terminating(SqlState.AdminShutdown, 'administrator command')): Promise<void> {
    if (!this.#closing) this.state.client.terminate(reason);
    return this.close();
  }

  /** Stops its statement, rolls back, and lets go of all that it holds. It never fails. */
  close(): Promise<void> {
    this.#closing ??= this.#cleanUp()
      .catch((error) => this.state.engine.logger.error('could not clean up after a session', error))
      .finally(() => this.state.engine.sessions.delete(this.processId));
    return this.#closing;
  }

  async #cleanUp(): Promise<void> {
    const { interrupts, block, portals, advisoryLocks, notifications } = this.state;
    clearTimeout(this.#idleTimer);
    notifications.channels.clear();
    interrupts.interrupt(closed());
    await Promise.allSettled([this.#call]);
    await portals.closeAll();
    await block.rollback();
    advisoryLocks.releaseAll();
    try {
      await dropTemporaryObjects(new StatementContext(this.state));
      await block.commit();
    } finally {
      await block.rollback();
    }
  }

  async #serve<T>(work: () => Promise<T>): Promise<T> {
    if (this.#closing) throw closed();
    clearTimeout(this.#idleTimer);
    const call = work();
    this.#call = call;
    try {
      return await call;
    } catch (error) {
      throw isStackOverflow(error) ? new SqlError(SqlState.StatementTooComplex, 'stack depth limit exceeded') : error;
    } finally {
      this.state.interrupts.clear();
      this.state.seat.leave();
    }
  }

  /** `parameterOids` is null for a simple query. Each command is made when it is asked for, since that may fail. */
  async #read(
    sql: string,
    parameterOids: readonly number[] | null,
    controller: AbortController,
  ): Promise<(() => Command)[]> {
    const { interrupts, settings, engine, catalog } = this.state;
    this.state.currentSql = sql;
    interrupts.watch(controller);
    this.#startClock();
    const key = `${parameterOids} ${sql}`;
    const known = this.#recent.find(key, catalog);
    if (known) return [() => known];
    const parsed = await parseText({ sql, dialect: settings.dialect }, engine.jobs, controller.signal);
    return parsed.map((syntax) => () => {
      const command = commandFor(syntax, parameterOids && declaredTypes(parameterOids, catalog));
      if (parsed.length === 1) this.#recent.offer(key, command);
      return command;
    });
  }

  async #runWhole(context: StatementContext, command: Command): Promise<string> {
    this.#requireRunnable(command);
    this.#startClock();
    // It must not hold locks while it waits its turn.
    await takeSeat(context, command);
    await command.query?.lock(context);
    const statement = new PreparedStatement(context, this.state.currentSql, command, []);
    const portal = new Portal(statement, context, statement.describe(context));
    try {
      const result = await portal.start();
      if (portal.columns) this.state.client.describeRows(portal.columns);
      return tagOf(result, await portal.send(Infinity));
    } finally {
      await portal.close();
    }
  }

  #statement(name: string): PreparedStatement {
    const statement = this.state.statements.named(name);
    this.state.currentSql = statement.sql;
    return statement;
  }

  #requireRunnable(command: Command | null): void {
    if (command && !command.endsFailure) this.state.block.requireHealthy();
  }

  #startClock(): void {
    this.state.queryStart = nowInMicroseconds();
    this.state.idleSince = null;
    this.state.interrupts.limitTime(this.state.settings.get(STATEMENT_TIMEOUT));
  }

  #becomeIdle(): void {
    if (this.#closing) return;
    const { settings, client, notifications } = this.state;
    const outside = this.status === 'idle';
    this.state.idleSince = nowInMicroseconds();
    if (outside) notifications.deliver();
    settings.reportChanges((name, value) => client.settingChanged(name, value));
    clearTimeout(this.#idleTimer);
    const limit = settings.get(outside ? IDLE_TIMEOUT : IDLE_IN_TRANSACTION_TIMEOUT);
    if (limit === 0) return;
    const reason = outside
      ? terminating(SqlState.IdleSessionTimeout, 'idle-session timeout')
      : terminating(SqlState.IdleInTransactionSessionTimeout, 'idle-in-transaction timeout');
    this.#idleTimer = setTimeout(() => this.terminate(reason), limit);
  }

  /** A session that cannot even roll back is in no state to go on. */
  #giveUp(error: unknown): Promise<void> {
    this.state.engine.logger.error('could not abort a transaction', error);
    return this.terminate(terminating(SqlState.InternalError, 'a failed rollback'));
  }
}

/** Only what reads or writes tables runs on the session's virtual cluster. */
function takeSeat(context: StatementContext, { query, usesTables }: Command): Promise<void> | undefined {
  context.session.seat.leave();
  if (!usesTables && !query?.bind(context).lookups.some(({ found }) => found.kind === 'table')) return undefined;
  context.session.interrupts.watch(context.controller);
  return context.session.seat.take(context);
}

function terminating(code: SqlState, cause: string): SqlError {
  return new SqlError(code, `terminating connection due to ${cause}`);
}

function closed(): SqlError {
  return new SqlError(SqlState.ConnectionFailure, 'the session is closed');
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && error.message === 'Maximum call stack size exceeded';
}
