import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';

/** Carries a cancel request or a timeout to the work that a session is doing. With none under way, it is dropped. */
export class Interrupts {
  #watched: AbortController[] = [];
  #reason: Error | null = null;
  #timer: NodeJS.Timeout | undefined;

  /** Until `clear`. A suspended portal keeps its controller, and is watched again whenever it runs. */
  watch(controller: AbortController): void {
    if (this.#reason) controller.abort(this.#reason);
    this.#watched.push(controller);
  }

  interrupt(reason: Error): void {
    if (this.#watched.length === 0) return;
    this.#reason ??= reason;
    for (const controller of this.#watched) controller.abort(this.#reason);
  }

  /** Replaces the earlier limit. 0 is none. */
  limitTime(milliseconds: number): void {
    clearTimeout(this.#timer);
    if (milliseconds > 0) this.#timer = setTimeout(() => this.interrupt(canceled('statement timeout')), milliseconds);
  }

  clear(): void {
    this.limitTime(0);
    this.#watched = [];
    this.#reason = null;
  }
}

export function canceled(cause: 'user request' | 'statement timeout'): SqlError {
  return new SqlError(SqlState.QueryCanceled, `canceling statement due to ${cause}`);
}

/** Stops waiting for the promise when the signal is aborted, and throws its reason. */
export function untilAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
