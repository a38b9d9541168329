import { OUTPUTS_AHEAD, type Request } from './messages.ts';

/** The outputs of a job that runs on a worker. It ends only once the worker has let go of the job's memory. */
export class RemoteTask<Output> implements AsyncIterableIterator<Output> {
  readonly #id: number;
  readonly #send: (request: Request) => void;
  readonly #signal: AbortSignal | undefined;
  readonly #outputs: Output[] = [];
  #state: 'running' | 'stopping' | 'ended' = 'running';
  #error: Error | null = null;
  #waiters: (() => void)[] = [];

  constructor(id: number, send: (request: Request) => void, signal?: AbortSignal) {
    this.#id = id;
    this.#send = send;
    this.#signal = signal;
    signal?.addEventListener('abort', this.#stop);
  }

  /** A task that waits for its reader takes none of its worker's time. */
  get parked(): boolean {
    return this.#outputs.length >= OUTPUTS_AHEAD;
  }

  get stopping(): boolean {
    return this.#state === 'stopping';
  }

  deliver(output: Output): void {
    if (this.#state !== 'running') return;
    this.#outputs.push(output);
    this.#wake();
  }

  end(error: Error | null): void {
    if (this.#state === 'running') this.#error = error;
    this.#state = 'ended';
    this.#signal?.removeEventListener('abort', this.#stop);
    this.#wake();
  }

  async next(): Promise<IteratorResult<Output, undefined>> {
    while (this.#outputs.length === 0 && this.#state !== 'ended') await this.#change();
    if (this.#signal?.aborted) {
      await this.return();
      throw this.#signal.reason;
    }
    if (this.#outputs.length > 0) {
      if (this.#state === 'running') this.#send({ kind: 'taken', task: this.#id });
      return { done: false, value: this.#outputs.shift() as Output };
    }
    if (this.#error !== null) throw this.#error;
    return { done: true, value: undefined };
  }

  async return(): Promise<IteratorResult<Output, undefined>> {
    this.#stop();
    while (this.#state !== 'ended') await this.#change();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  readonly #stop = (): void => {
    this.#outputs.length = 0;
    if (this.#state !== 'running') return;
    this.#state = 'stopping';
    this.#send({ kind: 'stop', task: this.#id });
  };

  #change(): Promise<void> {
    return new Promise((resolve) => this.#waiters.push(resolve));
  }

  #wake(): void {
    for (const resolve of this.#waiters.splice(0)) resolve();
  }
}
