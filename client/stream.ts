import { Batch } from './batch.ts';
import { sizeOf } from './cells.ts';
import { type Failure, type IngestionError, ingestionError } from './errors.ts';
import { oneOf, refuseOthers, resolveOptions, type Settings, type StreamOptions } from './options.ts';
import { OPERATORS, type Operator, type Row, StreamRow } from './row.ts';
import { Sender } from './sender.ts';
import { Target } from './target.ts';

export interface RealtimeStreamOptions {
  /** Without it, the search path finds the table. Names are exact: they are not folded to lower case. */
  readonly schema?: string;
  readonly table: string;
  /** `CDC` finds rows by the table's primary key. `APPEND_ONLY` takes only the operator `INSERT`. */
  readonly operate: 'APPEND_ONLY' | 'CDC';
  readonly options?: StreamOptions;
}

/** After a buffer has failed, the next `apply`, `flush` or `close` rejects with an `IngestionError`. */
export interface RealtimeStream {
  createRow(operator: Operator): Row;
  /** Puts a copy of the row in the current buffer. It waits when every buffer is full. */
  apply(row: Row): Promise<void>;
  /** Resolves when all the rows applied so far are durable. */
  flush(): Promise<void>;
  /** Flushes, and disconnects. */
  close(): Promise<void>;
}

interface Waiter {
  /** How many buffers must have been written since the stream was opened. */
  readonly written: number;
  resolve(): void;
  reject(error: IngestionError): void;
}

export class BufferedStream implements RealtimeStream {
  readonly #target: Target;
  readonly #sender: Sender;
  readonly #settings: Settings;
  readonly #onClose: () => void;
  #filling: StreamRow[] = [];
  #fillingBytes = 0;
  #timer: NodeJS.Timeout | undefined;
  /** The full buffers. The first is being sent. */
  readonly #queue: Batch[] = [];
  #writtenBuffers = 0;
  /** How many rows were applied before the first that is still held. */
  #pastRows = 0;
  #waiters: Waiter[] = [];
  /** A failure that no call has reported yet, with its list of rows. */
  #failed: { readonly error: IngestionError; readonly rows: Row[] } | null = null;
  #closing: Promise<void> | null = null;

  static async open(address: string, given: RealtimeStreamOptions, onClose: () => void): Promise<BufferedStream> {
    refuseOthers(given, ['schema', 'table', 'operate', 'options']);
    const { schema, table, operate, options = {} } = given;
    if (!isName(table) || !(schema === undefined || isName(schema)))
      throw new TypeError('table and schema must be names');
    const mode = oneOf('operate', operate, ['APPEND_ONLY', 'CDC']) === 'CDC' ? 'cdc' : 'append_only';
    const stream = new BufferedStream(new Target(address, schema, table, mode), resolveOptions(options), onClose);
    try {
      await stream.#target.sendNothing(null);
      await stream.#target.describe();
      return stream;
    } catch (error) {
      await stream.#target.disconnect();
      throw error;
    }
  }

  private constructor(target: Target, settings: Settings, onClose: () => void) {
    this.#target = target;
    this.#sender = new Sender(target, settings);
    this.#settings = settings;
    this.#onClose = onClose;
  }

  createRow(operator: Operator): Row {
    this.#checkOperator(operator);
    return new StreamRow(operator);
  }

  async apply(row: Row): Promise<void> {
    if (!(row instanceof StreamRow)) throw new TypeError('apply takes a row that createRow made');
    this.#checkOperator(row.operator);
    this.#checkOpen();
    this.#reportFailure(row);
    const { mutationBufferLinesNum, mutationBufferSpace, mutationBufferMaxNum, flushInterval, flushMode } =
      this.#settings;
    this.#filling.push(row.snapshot());
    for (const cell of row.values.values()) this.#fillingBytes += sizeOf(cell);
    if (this.#filling.length >= mutationBufferLinesNum || this.#fillingBytes >= mutationBufferSpace) this.#seal();
    else this.#timer ??= setTimeout(() => this.#seal(), flushInterval);
    const mostFull = flushMode === 'AUTO_FLUSH_SYNC' ? 0 : mutationBufferMaxNum - 1;
    if (this.#queue.length > mostFull) await this.#untilQueueHas(mostFull);
  }

  async flush(): Promise<void> {
    this.#checkOpen();
    this.#reportFailure();
    this.#seal();
    if (this.#queue.length > 0) await this.#untilQueueHas(0);
  }

  close(): Promise<void> {
    // Only the first call reports a failure, so that a second one in a `finally` hides nothing.
    if (this.#closing !== null) return this.#closing.catch(() => {});
    this.#closing = this.flush().finally(() => this.#sender.close().finally(this.#onClose));
    return this.#closing;
  }

  #checkOperator(operator: Operator): void {
    if (operator === 'INSERT') return;
    oneOf('operator', operator, OPERATORS);
    if (this.#target.mode !== 'cdc')
      throw new TypeError(`operator ${operator} needs a CDC stream: APPEND_ONLY takes only INSERT`);
  }

  #checkOpen(): void {
    if (this.#closing !== null) throw new Error('the stream is closed');
  }

  /** A row that comes too late joins those that are handed back, so that none gets ahead of them. */
  #reportFailure(late?: StreamRow): void {
    if (this.#failed === null) return;
    const { error, rows } = this.#failed;
    this.#failed = null;
    if (late !== undefined) {
      rows.push(late.snapshot());
      this.#pastRows++;
    }
    throw error;
  }

  #untilQueueHas(buffers: number): Promise<void> {
    const written = this.#writtenBuffers + this.#queue.length - buffers;
    return new Promise((resolve, reject) => this.#waiters.push({ written, resolve, reject }));
  }

  #seal(): void {
    const rows = this.#takeFilling();
    if (rows.length === 0) return;
    const batch = new Batch(rows, this.#target.mode === 'cdc');
    // Encoding it now overlaps with the server's work on the one before.
    batch.encode(this.#target.types);
    if (this.#queue.push(batch) === 1) void this.#drain();
  }

  #takeFilling(): StreamRow[] {
    const rows = this.#filling;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#filling = [];
    this.#fillingBytes = 0;
    return rows;
  }

  async #drain(): Promise<void> {
    while (this.#queue.length > 0) {
      const [batch] = this.#queue;
      const failure = await this.#sender.send(batch);
      if (failure !== null) return this.#fail(failure, batch);
      this.#queue.shift();
      this.#pastRows += batch.rows.length;
      this.#writtenBuffers++;
      for (const waiter of this.#waiters) if (waiter.written <= this.#writtenBuffers) waiter.resolve();
      this.#waiters = this.#waiters.filter((waiter) => waiter.written > this.#writtenBuffers);
    }
  }

  /** Later rows may depend on the failed ones, so all are handed back, and the stream starts empty. */
  #fail(failure: Failure, batch: Batch): void {
    const rows = [...this.#queue.splice(0).flatMap((queued) => queued.rows), ...this.#takeFilling()];
    const error = ingestionError(failure, rows, batch.rows.length, this.#pastRows + 1);
    this.#pastRows += rows.length;
    if (this.#waiters.length === 0) this.#failed = { error, rows };
    for (const waiter of this.#waiters.splice(0)) waiter.reject(error);
  }
}

function isName(name: unknown): boolean {
  return typeof name === 'string' && name !== '' && !name.includes('\0');
}
