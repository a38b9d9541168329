import type { Writable } from 'node:stream';
import { ByteWriter } from '../../core/byte-writer.ts';

const INITIAL_CAPACITY = 4 * 2 ** 10;
/** A result is sent in pieces of about this size. */
const FLUSH_SIZE = 64 * 2 ** 10;

/** Gathers messages, so that a small reply costs one write. */
export class Outbox extends ByteWriter {
  readonly #sink: Writable;

  constructor(sink: Writable) {
    super(INITIAL_CAPACITY);
    this.#sink = sink;
  }

  get isFull(): boolean {
    return this.length >= FLUSH_SIZE;
  }

  /** Whether the client has yet to take what was flushed. */
  get isBackedUp(): boolean {
    return this.#sink.writableNeedDrain;
  }

  /** Starts a message, and returns what `end` needs. */
  begin(type: string): number {
    this.reserve(5);
    this.buffer[this.length] = type.charCodeAt(0);
    this.length += 5;
    return this.length - 4;
  }

  end(start: number): void {
    this.patchInt32(start, this.length - start);
  }

  /** Fills in four bytes that were skipped. Called for every value, so it does without Buffer's checks. */
  patchInt32(offset: number, value: number): void {
    const { buffer } = this;
    buffer[offset] = value >> 24;
    buffer[offset + 1] = value >> 16;
    buffer[offset + 2] = value >> 8;
    buffer[offset + 3] = value;
  }

  /** Writes a string field. A NUL inside it would end the field early and derail the client. */
  string(value: string): void {
    this.text(value.replaceAll('\0', '\ufffd'));
    this.byte(0);
  }

  flush(): void {
    if (this.length === 0) return;
    if (this.#sink.writable) this.#sink.write(this.view());
    // Usually the kernel took it all, and the buffer is ours again.
    if (this.#sink.writableLength > 0 || this.buffer.length > 4 * FLUSH_SIZE) {
      this.buffer = Buffer.allocUnsafe(this.isFull ? 2 * FLUSH_SIZE : INITIAL_CAPACITY);
    }
    this.length = 0;
  }

  /** Waits until the client has caught up or gone, or `signal` aborts. */
  drained(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      if (!this.isBackedUp || signal?.aborted) return resolve();
      const finish = (): void => {
        this.#sink.off('drain', finish).off('close', finish);
        signal?.removeEventListener('abort', finish);
        resolve();
      };
      this.#sink.on('drain', finish).on('close', finish);
      signal?.addEventListener('abort', finish);
    });
  }
}
