import { assert, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import type { Job, JobRunner, JobSteps, Placement } from './job.ts';
import { MemoryPool } from './memory-pool.ts';
import type { WorkerSetup } from './messages.ts';
import { runHere } from './run-here.ts';
import { WorkerHandle } from './worker-handle.ts';

export interface PoolOptions {
  readonly threads: number;
  readonly memoryLimit: number;
  readonly store: StoreReader;
}

/** Runs jobs in the socket thread or on the least busy worker. A worker that died is replaced when next needed. */
export class WorkerPool implements JobRunner {
  readonly threads: number;
  readonly memory: MemoryPool;
  readonly #store: StoreReader;
  readonly #setup: WorkerSetup;
  readonly #workers: WorkerHandle[];
  #closed = false;

  constructor({ threads, memoryLimit, store }: PoolOptions) {
    this.threads = threads;
    this.memory = MemoryPool.withLimit(memoryLimit);
    this.#store = store;
    this.#setup = { store: store.location, memory: this.memory.shared };
    this.#workers = Array.from({ length: threads }, () => new WorkerHandle(this.#setup, this.memory));
  }

  stream<I, O>(job: Job<I, O>, input: I, placement: Placement, signal?: AbortSignal): AsyncIterableIterator<O> {
    if (placement === 'here') return runHere(this.#withScratch(job, input), signal);
    signal?.throwIfAborted();
    return this.#leastBusy().start<O>(job.name, input, signal);
  }

  async run<I, O>(job: Job<I, O>, input: I, placement: Placement, signal?: AbortSignal): Promise<O> {
    const outputs: O[] = [];
    for await (const output of this.stream(job, input, placement, signal)) outputs.push(output);
    assert(outputs.length === 1, `job ${job.name} did not give exactly one output`);
    return outputs[0];
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#workers.map((worker) => worker.close()));
  }

  *#withScratch<I, O>(job: Job<I, O>, input: I): JobSteps<O> {
    const { memory } = this;
    const scratch = memory.newOwner();
    try {
      yield* job.run(input, { store: this.#store, memory, scratch });
    } finally {
      memory.releaseAll(scratch);
    }
  }

  #leastBusy(): WorkerHandle {
    if (this.#closed) throw shuttingDown();
    this.#workers.forEach((worker, index) => {
      if (!worker.alive) this.#workers[index] = new WorkerHandle(this.#setup, this.memory);
    });
    return this.#workers.reduce((best, worker) => (worker.load < best.load ? worker : best));
  }
}

function shuttingDown(): SqlError {
  return new SqlError(SqlState.AdminShutdown, 'the server is shutting down');
}
