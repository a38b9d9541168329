import { once } from 'node:events';
import { createConnection, type Socket } from 'node:net';
import { type DatabaseError, parse, serialize } from 'pg-protocol';
import type * as Messages from 'pg-protocol/dist/messages.js';

export type Row = readonly (string | null)[];

/** All that a server said in answer to one message. Values are left as the text that it sent. */
export interface Outcome {
  /** Of the last statement that returned rows. */
  columns: readonly Messages.Field[];
  readonly rows: Row[];
  tag: string;
  error: DatabaseError | null;
  readonly notices: string[];
}

export interface Input {
  /** Sent in a Bind message, as text. */
  readonly parameters?: Row;
  readonly copyData?: Iterable<string | Buffer> | AsyncIterable<string | Buffer>;
}

type Message =
  | (Messages.RowDescriptionMessage & { name: 'rowDescription' })
  | (Messages.DataRowMessage & { name: 'dataRow' })
  | (Messages.CopyDataMessage & { name: 'copyData' })
  | (Messages.CommandCompleteMessage & { name: 'commandComplete' })
  | (Messages.NoticeMessage & { name: 'notice' })
  | (Messages.BackendKeyDataMessage & { name: 'backendKeyData' })
  | (Messages.ReadyForQueryMessage & { name: 'readyForQuery' })
  | (DatabaseError & { name: 'error' })
  | { name: 'copyInResponse' };

interface Exchange {
  readonly outcome: Outcome;
  readonly input: Input;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

/** A client that hides nothing and converts nothing, for comparing servers. One request at a time. */
export class SqlConnection {
  readonly socket: Socket;
  /** `I` when idle, `T` in a transaction and `E` in a failed one. */
  status = 'I';
  readonly #port: number;
  #key = { processID: 0, secretKey: 0 };
  #exchange: Exchange | null = null;

  private constructor(port: number) {
    this.#port = port;
    this.socket = createConnection({ port, host: '127.0.0.1', noDelay: true });
    this.socket.on('error', () => this.socket.destroy()).on('close', () => this.#hangUp());
    void parse(this.socket, (message) => this.#receive(message as Message));
  }

  static async open(port: number, settings: Readonly<Record<string, string>> = {}): Promise<SqlConnection> {
    const connection = new SqlConnection(port);
    const startup = serialize.startup({ user: 'postgres', database: 'postgres', ...settings });
    const { error } = await connection.#ask(startup, {});
    if (error) throw error;
    return connection;
  }

  /** An SQL error is part of the outcome. */
  attempt(sql: string, input: Input = {}): Promise<Outcome> {
    if (!input.parameters) return this.#ask(serialize.query(sql), input);
    const messages = [
      serialize.parse({ text: sql }),
      serialize.bind({ values: [...input.parameters] }),
      serialize.describe({ type: 'P' }),
      serialize.execute(),
      serialize.sync(),
    ];
    return this.#ask(Buffer.concat(messages), input);
  }

  /** An SQL error is thrown. */
  async query(sql: string, input?: Input): Promise<Row[]> {
    const { error, rows } = await this.attempt(sql, input);
    if (error)
      throw Object.assign(new Error(`${error.message} (in: ${sql.trim().slice(0, 80)})`), { code: error.code });
    return rows;
  }

  async cancel(): Promise<void> {
    const socket = createConnection(this.#port, '127.0.0.1');
    await once(socket.end(serialize.cancel(this.#key.processID, this.#key.secretKey)).resume(), 'close');
  }

  close(): void {
    this.socket.destroy();
  }

  #ask(request: Buffer, input: Input): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      if (this.#exchange) throw new Error('the connection is busy');
      const outcome = { columns: [], rows: [], tag: '', error: null, notices: [] };
      this.#exchange = { outcome, input, resolve, reject };
      if (this.socket.destroyed) this.#hangUp();
      else this.socket.write(request);
    });
  }

  #hangUp(): void {
    if (this.#exchange?.outcome.error) this.#exchange.resolve(this.#exchange.outcome);
    else this.#exchange?.reject(new Error('the connection is closed'));
    this.#exchange = null;
  }

  #receive(message: Message): void {
    const exchange = this.#exchange;
    if (!exchange) return;
    const { outcome } = exchange;
    switch (message.name) {
      case 'dataRow':
        outcome.rows.push(message.fields);
        break;
      case 'copyData':
        outcome.rows.push([message.chunk.toString().replace(/\n$/, '')]);
        break;
      case 'rowDescription':
        outcome.columns = message.fields;
        break;
      case 'commandComplete':
        outcome.tag = message.text;
        break;
      case 'notice':
        outcome.notices.push(message.message ?? '');
        break;
      case 'error':
        outcome.error ??= message;
        break;
      case 'backendKeyData':
        this.#key = message;
        break;
      case 'copyInResponse':
        this.#sendCopyData(exchange).catch(exchange.reject);
        break;
      case 'readyForQuery':
        this.status = message.status;
        this.#exchange = null;
        exchange.resolve(outcome);
    }
  }

  async #sendCopyData({ input, outcome }: Exchange): Promise<void> {
    for await (const chunk of input.copyData ?? []) {
      if (outcome.error || this.socket.destroyed) break;
      if (!this.socket.write(serialize.copyData(Buffer.from(chunk)))) await once(this.socket, 'drain');
    }
    this.socket.write(serialize.copyDone());
    if (input.parameters) this.socket.write(serialize.sync());
  }
}
