import type { Readable } from 'node:stream';
import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { type Frame, protocolViolation } from './frontend.ts';

const SMALL_MESSAGE_LIMIT = 10_000;
const LARGE_MESSAGE_LIMIT = 256 * 2 ** 20;
/** The socket is read ahead by this much, so that a client that hangs up in mid-query is noticed. */
const READ_AHEAD = 256 * 2 ** 10;

const SIZE_LIMITS = new Map([
  ...Array.from('QPBFd', (type) => [type, LARGE_MESSAGE_LIMIT] as const),
  ...Array.from('CDEHSXcf', (type) => [type, SMALL_MESSAGE_LIMIT] as const),
]);

/** Cuts what a client sends into messages. After an error from here, the stream cannot be followed any further. */
export class Inbox {
  readonly #source: Readable;
  #chunks: Buffer[] = [];
  /** Where the unread bytes of the first chunk begin. */
  #offset = 0;
  #buffered = 0;
  #ended = false;
  #next: Promise<Frame | null> | null = null;
  #waiter: { readonly size: number; readonly wake: () => void } | null = null;

  constructor(source: Readable) {
    this.#source = source;
    source.on('data', (chunk: Buffer) => this.#receive(chunk));
    source.on('end', () => this.#end());
    source.on('close', () => this.discard());
  }

  /** The body of a packet with no type byte, or null once the client has gone. */
  async nextStartupPacket(): Promise<Buffer | null> {
    if (!(await this.#fill(4))) return null;
    const size = this.#head(4).readUInt32BE(this.#offset);
    if (size < 8 || size > SMALL_MESSAGE_LIMIT) throw protocolViolation('invalid length of startup packet');
    return (await this.#fill(size)) ? this.#take(4, size) : null;
  }

  /**
   * The next message, or null once the client has gone. It stays the next until `advance`, so that a COPY that was
   * cancelled while it waited swallows nothing.
   */
  peek(): Promise<Frame | null> {
    this.#next ??= this.#read();
    return this.#next;
  }

  advance(): void {
    this.#next = null;
  }

  async #read(): Promise<Frame | null> {
    if (this.#buffered < 5 && !(await this.#fill(5))) return null;
    const head = this.#head(5);
    const type = String.fromCharCode(head[this.#offset]);
    const size = head.readUInt32BE(this.#offset + 1);
    checkFrame(type, size);
    if (this.#buffered <= size && !(await this.#fill(size + 1))) return null;
    return { type, body: this.#take(5, size + 1) };
  }

  /** Drops what is unread, and all that follows. */
  discard(): void {
    this.#chunks = [];
    this.#buffered = 0;
    this.#end();
    this.#source.resume();
  }

  #receive(chunk: Buffer): void {
    if (this.#ended) return;
    this.#chunks.push(chunk);
    this.#buffered += chunk.length;
    if (this.#waiter) {
      if (this.#buffered >= this.#waiter.size) this.#wake();
    } else if (this.#buffered > READ_AHEAD) {
      this.#source.pause();
    }
  }

  #end(): void {
    this.#ended = true;
    this.#wake();
  }

  #wake(): void {
    this.#waiter?.wake();
    this.#waiter = null;
  }

  async #fill(size: number): Promise<boolean> {
    if (this.#buffered < size && !this.#ended) {
      this.#source.resume();
      await new Promise<void>((wake) => {
        this.#waiter = { size, wake };
      });
    }
    return this.#buffered >= size;
  }

  /** The first chunk, joined with the others if it holds fewer than `size` unread bytes. */
  #head(size: number): Buffer {
    if (this.#chunks[0].length - this.#offset < size) {
      this.#chunks[0] = this.#chunks[0].subarray(this.#offset);
      this.#chunks = [Buffer.concat(this.#chunks)];
      this.#offset = 0;
    }
    return this.#chunks[0];
  }

  #take(headerSize: number, size: number): Buffer {
    const head = this.#head(size);
    const body = head.subarray(this.#offset + headerSize, this.#offset + size);
    this.#offset += size;
    this.#buffered -= size;
    if (this.#offset === head.length) {
      this.#chunks.shift();
      this.#offset = 0;
    }
    return body;
  }
}

function checkFrame(type: string, size: number): void {
  const limit = SIZE_LIMITS.get(type);
  if (limit === undefined) throw protocolViolation(`invalid frontend message type ${type.charCodeAt(0)}`);
  if (size < 4) throw protocolViolation('invalid message length');
  if (size > limit) {
    throw new SqlError(SqlState.ProgramLimitExceeded, `message of ${size} bytes exceeds the limit of ${limit} bytes`);
  }
}
