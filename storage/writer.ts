import { once } from 'node:events';
import { constants } from 'node:os';
import { Worker } from 'node:worker_threads';
import { SqlError } from '../core/errors.ts';
import { SqlState } from '../core/sql-state.ts';
import type { Change } from './changes.ts';
import type { WriteReply, WriteRequest } from './writer-thread.ts';

/** The socket thread's handle on the writer thread. */
export class Writer {
  readonly #thread: Worker;
  readonly #exited: Promise<unknown>;
  readonly #waiting = new Map<number, (failure: Error | null) => void>();
  #nextId = 0;
  #refusal: Error | null = null;
  #onIdle: (() => void) | null = null;

  static async start(dataFile: string): Promise<Writer> {
    const thread = new Worker(new URL('./writer-thread.js', import.meta.url), { workerData: dataFile, execArgv: [] });
    await once(thread, 'message');
    return new Writer(thread);
  }

  private constructor(thread: Worker) {
    this.#thread = thread;
    this.#exited = new Promise((resolve) => thread.once('exit', resolve));
    thread.on('message', ({ ids, failure }: WriteReply) => this.#settle(ids, failure && writeError(failure)));
    thread.on('error', (error) => {
      this.#refusal = error;
      this.#settle([...this.#waiting.keys()], error);
    });
  }

  /** Applies all of `changes` or none, and resolves once they are on disk. `transfer` is given away. */
  write(changes: readonly Change[], urgent: boolean, transfer: ArrayBuffer[] = []): Promise<void> {
    if (this.#refusal !== null) return Promise.reject(this.#refusal);
    return new Promise((resolve, reject) => {
      const id = this.#nextId++;
      this.#thread.postMessage({ id, changes, urgent } satisfies WriteRequest, transfer);
      this.#waiting.set(id, (failure) => (failure === null ? resolve() : reject(failure)));
    });
  }

  /** Lets the thread finish. Terminating it inside a transaction would hang the process. */
  async close(): Promise<void> {
    this.#refusal ??= new SqlError(SqlState.AdminShutdown, 'the server is shutting down');
    if (this.#waiting.size > 0) {
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
      });
    }
    this.#thread.postMessage('close');
    await this.#exited;
  }

  #settle(ids: readonly number[], failure: Error | null): void {
    for (const id of ids) {
      this.#waiting.get(id)?.(failure);
      this.#waiting.delete(id);
    }
    if (this.#waiting.size === 0) this.#onIdle?.();
  }
}

function writeError({ code, message }: NonNullable<WriteReply['failure']>): SqlError {
  // After a colon, lmdb adds the last thing that it noted, which may have nothing to do with the failure.
  const [reason] = message.split(':');
  const full = code === constants.errno.ENOSPC || code === constants.errno.EDQUOT;
  return new SqlError(full ? SqlState.DiskFull : SqlState.IoError, `could not write to the data directory: ${reason}`, {
    hint: 'Check that the disk has free space.',
  });
}
