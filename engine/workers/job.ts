import type { StoreReader } from '../../storage/store-reader.ts';
import type { MemoryOwner, MemoryPool } from './memory-pool.ts';

/** What a job finds in the thread that runs it. */
export interface ThreadResources {
  readonly store: StoreReader;
  readonly memory: MemoryPool;
  /** Owns the job's working memory, and is released when the job ends, even by the death of its thread. */
  readonly scratch: MemoryOwner;
}

/**
 * Work that can run in any thread. Its input and outputs are plain data. It yields an output, or `undefined` about
 * once a millisecond so that the thread can serve others and notice a cancel. It runs only a little ahead of
 * its reader, and its `finally` blocks run however it ends.
 */
export interface Job<Input, Output> {
  /** Unique, and listed in registry.ts, by which a worker finds the job. */
  readonly name: string;
  run(input: Input, thread: ThreadResources): JobSteps<Output>;
}

export type JobSteps<Output> = Generator<Output | Wait | undefined, void, void>;

/** Yielded by a job in the socket thread, to be parked until the promise settles. */
export class Wait {
  readonly until: Promise<unknown>;

  constructor(until: Promise<unknown>) {
    this.until = until;
  }
}

/** `here` is the socket thread, for work too small to be worth a message. */
export type Placement = 'here' | 'worker';

export interface JobRunner {
  readonly threads: number;
  readonly memory: MemoryPool;
  /** On a worker the job starts at once. An abort ends it, and the stream then throws the signal's reason. */
  stream<I, O>(job: Job<I, O>, input: I, placement: Placement, signal?: AbortSignal): AsyncIterableIterator<O>;
  /** For a job with exactly one output. */
  run<I, O>(job: Job<I, O>, input: I, placement: Placement, signal?: AbortSignal): Promise<O>;
}
