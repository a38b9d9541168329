import type { Socket } from 'node:net';
import { notSupported, SqlError } from '../core/errors.ts';
import { SqlState } from '../core/sql-state.ts';
import type { Database } from '../engine/database.ts';
import type { Logger, ResultColumn } from '../engine/session/client.ts';
import type { Session } from '../engine/session/session.ts';
import { messageOf } from './logger.ts';
import * as backend from './protocol/backend.ts';
import * as frontend from './protocol/frontend.ts';
import { Inbox } from './protocol/inbox.ts';
import { Outbox } from './protocol/outbox.ts';
import { negotiate } from './startup.ts';
import { WireClient } from './wire-client.ts';

const { Signal, writeSignal } = backend;

const STARTUP_MILLISECONDS = 60_000;
/** What a client sent just before it hung up may still finish. A long statement is not worth finishing. */
const HANG_UP_GRACE_MILLISECONDS = 1000;
/** Closing a socket that has unread input resets it, and the client would never see its last error. */
const LINGER_MILLISECONDS = 200;

/** One socket from its first byte to its last: reads messages in order, and has a session act on each. */
export class Connection {
  /** Settles when the socket and the session are both closed. */
  readonly closed: Promise<void>;
  readonly #socket: Socket;
  readonly #database: Database;
  readonly #logger: Logger;
  readonly #inbox: Inbox;
  readonly #out: Outbox;
  readonly #client: WireClient;
  #session: Session | null = null;
  #skippingToSync = false;
  #terminated = false;
  #deadline: NodeJS.Timeout | undefined;

  constructor(socket: Socket, database: Database, logger: Logger) {
    this.#socket = socket;
    this.#database = database;
    this.#logger = logger;
    this.#inbox = new Inbox(socket);
    this.#out = new Outbox(socket);
    this.#client = new WireClient(this.#inbox, this.#out, {
      currentSql: () => this.#currentSql(),
      terminate: (error) => this.terminate(error),
    });
    this.closed = this.#run().catch((error) => logger.error('could not close a connection', error));
  }

  /** Reports `error` as FATAL and hangs up, whatever the session is doing. */
  terminate(error: unknown): void {
    if (this.#terminated) return;
    this.#report('FATAL', error);
    this.#terminated = true;
    this.#out.flush();
    this.#inbox.discard();
    this.#socket.end();
    this.#destroyAfter(LINGER_MILLISECONDS);
  }

  async #run(): Promise<void> {
    const socket = this.#socket;
    const socketClosed = new Promise((resolve) => socket.once('close', resolve));
    socket.on('error', () => socket.destroy());
    socket.once('end', () => this.#destroyAfter(HANG_UP_GRACE_MILLISECONDS));
    const served = this.#serve().catch((error) => this.terminate(error));
    await Promise.race([served, socketClosed]);
    try {
      // The session ends first, so that a client that waits for the hang-up finds its locks released.
      await this.#session?.close();
    } finally {
      this.#out.flush();
      if (!this.#terminated) socket.destroySoon();
      await socketClosed;
      this.#terminated = true;
      clearTimeout(this.#deadline);
    }
    await served;
  }

  #destroyAfter(milliseconds: number): void {
    clearTimeout(this.#deadline);
    this.#deadline = setTimeout(() => this.#socket.destroy(), milliseconds);
  }

  async #serve(): Promise<void> {
    const session = await this.#start();
    if (session === null) return;
    for (;;) {
      const frame = await this.#inbox.peek();
      this.#inbox.advance();
      await this.#client.pace();
      if (frame === null || frame.type === 'X' || !this.#socket.writable) return;
      if (this.#skippingToSync && frame.type !== 'S') continue;
      try {
        await this.#handle(session, frame);
      } catch (error) {
        await this.#fail(session, error);
        this.#skippingToSync = !ENDS_EXCHANGE.has(frame.type);
        if (this.#skippingToSync) this.#out.flush();
      }
      if (ENDS_EXCHANGE.has(frame.type) && this.#socket.writable) await this.#becomeReady(session);
    }
  }

  async #start(): Promise<Session | null> {
    const timeout = setTimeout(() => this.#socket.destroy(), STARTUP_MILLISECONDS);
    const request = await negotiate(this.#inbox, this.#out).finally(() => clearTimeout(timeout));
    if (request === null || !this.#socket.writable) return null;
    if (request.kind === 'cancel') {
      this.#database.cancel(request.processId, request.secret);
      return null;
    }
    backend.writeAuthenticationOk(this.#out);
    const session = this.#database.connect({ ...request, client: this.#client });
    this.#session = session;
    backend.writeBackendKeyData(this.#out, session.processId, session.secretKey);
    await this.#becomeReady(session);
    return session;
  }

  async #handle(session: Session, { type, body }: frontend.Frame): Promise<void> {
    const out = this.#out;
    switch (type) {
      case 'Q':
        return await session.query(frontend.readString(body));
      case 'P': {
        const { name, sql, parameterOids } = frontend.readParse(body);
        await session.prepare(name, sql, parameterOids);
        return writeSignal(out, Signal.ParseComplete);
      }
      case 'B':
        await session.bind(frontend.readBind(body));
        return writeSignal(out, Signal.BindComplete);
      case 'D':
        return await this.#describe(session, frontend.readTarget(body, 'DESCRIBE'));
      case 'E': {
        const { portal, rowLimit } = frontend.readExecute(body);
        if ((await session.execute(portal, rowLimit)) === 'suspended') writeSignal(out, Signal.PortalSuspended);
        return;
      }
      case 'C': {
        const { kind, name } = frontend.readTarget(body, 'CLOSE');
        await (kind === 'portal' ? session.closePortal(name) : session.closeStatement(name));
        return writeSignal(out, Signal.CloseComplete);
      }
      case 'H':
        frontend.readNothing(body);
        return out.flush();
      case 'S':
        return frontend.readNothing(body);
      case 'F':
        throw notSupported('the FunctionCall message');
      // What remains is the rest of a COPY that has already failed, which the protocol says to drop.
    }
  }

  async #describe(session: Session, { kind, name }: frontend.Target): Promise<void> {
    let columns: readonly ResultColumn[] | null;
    if (kind === 'portal') {
      columns = session.describePortal(name);
    } else {
      const description = await session.describeStatement(name);
      backend.writeParameterDescription(this.#out, description.parameterOids);
      columns = description.columns;
    }
    if (columns) backend.writeRowDescription(this.#out, columns);
    else writeSignal(this.#out, Signal.NoData);
  }

  async #becomeReady(session: Session): Promise<void> {
    this.#skippingToSync = false;
    try {
      await session.sync();
    } catch (error) {
      await this.#fail(session, error);
      await session.sync();
    }
    backend.writeReadyForQuery(this.#out, session.status);
    this.#out.flush();
  }

  async #fail(session: Session, error: unknown): Promise<void> {
    this.#client.abandonCopy();
    await session.fail();
    this.#report('ERROR', error);
  }

  #report(severity: 'ERROR' | 'FATAL', error: unknown): void {
    const { code, message, fields } = error instanceof SqlError ? error : this.#logInternal(error);
    backend.writeReport(this.#out, { severity, code, message, fields }, this.#currentSql());
  }

  #logInternal(error: unknown): SqlError {
    this.#logger.error(`internal error in connection ${this.#session?.processId ?? 'startup'}`, error);
    return new SqlError(SqlState.InternalError, `internal error: ${messageOf(error)}`, {
      hint: "This is a bug in Lakewire. The server's log has the details.",
    });
  }

  #currentSql(): string {
    return this.#session?.currentSql ?? '';
  }
}

/** Query, Sync and FunctionCall: each is answered by exactly one ReadyForQuery, whether or not it fails. */
const ENDS_EXCHANGE: ReadonlySet<string> = new Set('QSF');
