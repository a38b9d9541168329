import pg from 'pg';

export interface ConnectOptions {
  /** `postgres://user:password@host:port/database`, or a JDBC address, `jdbc:postgresql://host:port/database`. */
  readonly url: string;
  /** These two override what the URL says. */
  readonly username?: string;
  readonly password?: string;
}

/** One `COPY ... FROM STDIN` with its data. */
export interface Copy {
  readonly sql: string;
  readonly data: readonly Buffer[];
}

export interface CopyOutcome {
  /** How many of the statements were completed. */
  readonly completed: number;
  readonly error: Error | null;
  /** Whether the server had the batch already. */
  readonly isRepeat: boolean;
}

/** The methods of pg's connection that its type declarations leave out. */
interface CopyWire extends pg.Connection {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
}

const CONNECT_MILLISECONDS = 30_000;
const KEEP_ALIVE_MILLISECONDS = 10_000;
/** The code of the notice that answers a repeated batch. */
const REPEAT = '42710';

export function connectionString({ url, username, password }: ConnectOptions): string {
  const text = typeof url === 'string' ? url.replace(/^jdbc:/, '') : '';
  // The message leaves the URL out, since it may hold a password.
  if (!/^postgres(ql)?:/.test(text) || !URL.canParse(text))
    throw new TypeError('url must be like postgres://host:port/database');
  const address = new URL(text);
  const { searchParams } = address;
  if (username !== undefined) searchParams.set('user', username);
  if (password !== undefined) searchParams.set('password', password);
  if (address.username === '' && !searchParams.has('user')) searchParams.set('user', 'postgres');
  searchParams.set('options', `${searchParams.get('options') ?? ''} -c dialect=postgres`.trim());
  return address.href;
}

/** Whether the server refused a request and stayed on the line, so that nothing of the request was committed. */
export function isRefusal(error: unknown): error is pg.DatabaseError {
  return error instanceof pg.DatabaseError && error.severity === 'ERROR';
}

/** One connection. It serves one request at a time. */
export class Connection {
  isLost = false;
  readonly #client: pg.Client;
  #sawRepeat = false;

  static async open(address: string): Promise<Connection> {
    const connection = new Connection(address);
    await connection.#client.connect();
    return connection;
  }

  private constructor(address: string) {
    this.#client = new pg.Client({
      connectionString: address,
      connectionTimeoutMillis: CONNECT_MILLISECONDS,
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE_MILLISECONDS,
      fallback_application_name: 'lakewire/client',
    });
    this.#client.on('error', () => {
      this.isLost = true;
    });
    this.#client.on('notice', ({ code }) => {
      this.#sawRepeat ||= code === REPEAT;
    });
  }

  query(text: string, values: unknown[] = []): Promise<pg.QueryArrayResult> {
    return this.#client.query({ text, values, rowMode: 'array' });
  }

  /** Runs the statements as one query, and so in one transaction. All is sent at once, which saves the round trips. */
  copy(copies: readonly Copy[]): Promise<CopyOutcome> {
    this.#sawRepeat = false;
    return new Promise((resolve) => {
      let completed = 0;
      const end = (error: Error | null) => resolve({ completed, error, isRepeat: this.#sawRepeat });
      this.#client.query({
        submit: (wire: pg.Connection) => send(wire as CopyWire, copies),
        handleCopyInResponse() {},
        handleCommandComplete: () => completed++,
        handleReadyForQuery: () => end(null),
        handleError: end,
      });
    });
  }

  close(): Promise<void> {
    return this.#client.end();
  }
}

function send(wire: CopyWire, copies: readonly Copy[]): void {
  wire.stream.cork();
  wire.query(copies.map(({ sql }) => sql).join('; '));
  for (const { data } of copies) {
    for (const piece of data) wire.sendCopyFromChunk(piece);
    wire.endCopyFrom();
  }
  wire.stream.uncork();
}
