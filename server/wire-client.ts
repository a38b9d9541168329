import { SqlError } from '../core/errors.ts';
import { SqlState } from '../core/sql-state.ts';
import type { TextSettings } from '../core/types/codec.ts';
import type { Batch } from '../core/vectors/vector.ts';
import type { Client, CopyFormat, Notice, ResultColumn } from '../engine/session/client.ts';
import { sliceIsOver, yieldThread } from '../engine/workers/time-slice.ts';
import * as backend from './protocol/backend.ts';
import { dataRowWriter } from './protocol/data-rows.ts';
import { protocolViolation, readString } from './protocol/frontend.ts';
import type { Inbox } from './protocol/inbox.ts';
import type { Outbox } from './protocol/outbox.ts';

interface Owner {
  currentSql(): string;
  terminate(error: Error): void;
}

/** Turns what a session says into messages, no faster than the client reads them. */
export class WireClient implements Client {
  readonly #inbox: Inbox;
  readonly #out: Outbox;
  readonly #owner: Owner;
  /** Changes when a COPY is abandoned, which tells its reader to leave the messages that follow alone. */
  #copyNumber = 0;

  constructor(inbox: Inbox, out: Outbox, owner: Owner) {
    this.#inbox = inbox;
    this.#out = out;
    this.#owner = owner;
  }

  /** Sends a full outbox. Gives a promise if the client, or the other connections, must be waited for. */
  pace(signal?: AbortSignal): Promise<void> | undefined {
    if (this.#out.isFull) this.#out.flush();
    return this.#out.isBackedUp || sliceIsOver() ? this.#wait(signal) : undefined;
  }

  async #wait(signal?: AbortSignal): Promise<void> {
    await this.#out.drained(signal);
    // A write that the kernel takes at once drains without a trip through the event loop.
    await yieldThread();
  }

  describeRows(columns: readonly ResultColumn[]): void {
    backend.writeRowDescription(this.#out, columns);
  }

  async rows(
    batch: Batch,
    columns: readonly ResultColumn[],
    settings: TextSettings,
    signal: AbortSignal,
  ): Promise<void> {
    const writeRow = dataRowWriter(this.#out, batch, columns, settings);
    for (let row = 0; row < batch.length && !signal.aborted; ) {
      while (row < batch.length && !this.#out.isFull) writeRow(row++);
      if (this.#out.isFull) await this.pace(signal);
    }
    signal.throwIfAborted();
  }

  complete(tag: string): void {
    backend.writeCommandComplete(this.#out, tag);
    if (this.#out.isFull) this.#out.flush();
  }

  emptyQuery(): void {
    backend.writeSignal(this.#out, backend.Signal.EmptyQueryResponse);
  }

  copyIn(format: CopyFormat): AsyncIterable<Uint8Array> {
    backend.writeCopyResponse(this.#out, 'in', format);
    this.#out.flush();
    return this.#copyData(this.#copyNumber);
  }

  abandonCopy(): void {
    this.#copyNumber++;
  }

  async *#copyData(copyNumber: number): AsyncGenerator<Uint8Array> {
    for (;;) {
      const frame = await this.#inbox.peek();
      if (frame === null || copyNumber !== this.#copyNumber) {
        throw new SqlError(SqlState.ConnectionFailure, 'unexpected end of data during COPY from stdin');
      }
      this.#inbox.advance();
      switch (frame.type) {
        case 'd':
          yield frame.body;
          break;
        case 'c':
          return;
        case 'f':
          throw new SqlError(SqlState.QueryCanceled, `COPY from stdin failed: ${readString(frame.body)}`);
        // A driver sends Flush or Sync before it can know that its statement was a COPY.
        case 'H':
        case 'S':
          break;
        default:
          throw this.#loseSynchronization(frame.type);
      }
    }
  }

  #loseSynchronization(type: string): SqlError {
    const code = type.charCodeAt(0).toString(16).toUpperCase();
    const error = protocolViolation(`unexpected message type 0x${code} during COPY from stdin`);
    this.terminate(error);
    return error;
  }

  beginCopyOut(format: CopyFormat): void {
    backend.writeCopyResponse(this.#out, 'out', format);
  }

  copyOut(bytes: Uint8Array, rowEnds: ArrayLike<number>): Promise<void> | undefined {
    for (let row = 0; row < rowEnds.length; row++) {
      backend.writeCopyData(this.#out, bytes, row === 0 ? 0 : rowEnds[row - 1], rowEnds[row]);
      if (this.#out.isFull) this.#out.flush();
    }
    return this.pace();
  }

  endCopyOut(): void {
    backend.writeSignal(this.#out, backend.Signal.CopyDone);
  }

  notice(notice: Notice): void {
    backend.writeReport(this.#out, notice, this.#owner.currentSql());
    this.#out.flush();
  }

  settingChanged(name: string, value: string): void {
    backend.writeParameterStatus(this.#out, name, value);
  }

  notification(processId: number, channel: string, payload: string): void {
    backend.writeNotification(this.#out, processId, channel, payload);
    this.#out.flush();
  }

  terminate(error: Error): void {
    this.#owner.terminate(error);
  }
}
