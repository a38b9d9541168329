import { setMaxListeners } from 'node:events';
import { Worker } from 'node:worker_threads';
import { fromPortableError, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { MemoryPool } from './memory-pool.ts';
import type { Reply, Request, WorkerSetup } from './messages.ts';
import { RemoteTask } from './remote-task.ts';

/** How long a closing worker may take over its current step before it is ended by force. */
const CLOSE_GRACE_MILLISECONDS = 2000;
const STOP_GRACE_MILLISECONDS = 500;

/** One worker thread, as the socket thread sees it. */
export class WorkerHandle {
  alive = true;
  readonly #worker: Worker;
  readonly #memory: MemoryPool;
  readonly #tasks = new Map<number, RemoteTask<unknown>>();
  readonly #exited: Promise<void>;
  readonly #started: Promise<unknown>;
  #ready = false;
  #failure: Error | null = null;

  constructor(setup: WorkerSetup, memory: MemoryPool) {
    this.#memory = memory;
    // The embedding program's own flags, such as --input-type, can keep a worker from starting.
    this.#worker = new Worker(new URL('./worker.js', import.meta.url), { workerData: setup, execArgv: [] });
    this.#worker.on('message', (reply: Reply) => this.#receive(reply));
    this.#worker.on('error', (error: NodeJS.ErrnoException) => {
      const outOfHeap = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      this.#failure = outOfHeap ? new SqlError(SqlState.OutOfMemory, 'out of memory') : error;
    });
    this.#exited = new Promise((resolve) => this.#worker.once('exit', () => resolve(this.#failTasks())));
    this.#started = new Promise((resolve) => this.#worker.once('message', resolve).once('exit', resolve));
  }

  get load(): number {
    let running = 0;
    for (const task of this.#tasks.values()) if (!task.parked) running++;
    return running;
  }

  start<Output>(job: string, input: unknown, signal?: AbortSignal): RemoteTask<Output> {
    const id = this.#memory.newOwner();
    this.#send({ kind: 'start', task: id, job, input });
    // One statement has as many tasks as the machine has cores, which is no leak.
    if (signal !== undefined) setMaxListeners(0, signal);
    const task = new RemoteTask<Output>(id, this.#send, signal);
    this.#tasks.set(id, task);
    return task;
  }

  async close(): Promise<void> {
    this.#send({ kind: 'close' });
    // Ending a thread while it loads a native module aborts the process.
    await this.#started;
    const deadline = setTimeout(() => void this.#worker.terminate(), CLOSE_GRACE_MILLISECONDS);
    await this.#exited;
    clearTimeout(deadline);
  }

  readonly #send = (request: Request): void => {
    this.#worker.postMessage(request);
    if (request.kind === 'stop') this.#watch(request.task);
  };

  /** A task that does not stop is inside one long call. Ending the thread stops it, once no other task would be lost. */
  #watch(id: number): void {
    setTimeout(() => {
      if (!this.#tasks.has(id)) return;
      if (!this.#ready || ![...this.#tasks.values()].every((task) => task.stopping)) return this.#watch(id);
      this.alive = false;
      void this.#worker.terminate();
    }, STOP_GRACE_MILLISECONDS).unref();
  }

  #receive(reply: Reply): void {
    this.#ready = true;
    if (reply.kind === 'ready') return;
    if (reply.kind === 'output') {
      this.#tasks.get(reply.task)?.deliver(reply.output);
    } else {
      this.#end(reply.task, reply.error && fromPortableError(reply.error));
    }
  }

  #end(id: number, error: Error | null): void {
    this.#memory.releaseAll(id);
    this.#tasks.get(id)?.end(error);
    this.#tasks.delete(id);
  }

  #failTasks(): void {
    this.alive = false;
    for (const id of this.#tasks.keys())
      this.#end(id, this.#failure ?? new Error('a worker thread ended unexpectedly'));
  }
}
