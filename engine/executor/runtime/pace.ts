import type { Wait } from '../../workers/job.ts';
import type { Runner } from './runner.ts';

const FIRST_STEP_ROWS = 64;

/** Sizes the calls of a loop to about a millisecond each, whatever a row costs. */
export class Pace {
  #rows: number;
  readonly #most: number;

  /** No more than `wanted` rows are evaluated before the reader can say that it has enough. */
  constructor(most: number, wanted: number) {
    this.#rows = Math.max(1, Math.min(FIRST_STEP_ROWS, wanted, most));
    this.#most = most;
  }

  advance(runner: Runner): Generator<Wait, void> | undefined {
    const start = performance.now();
    const waits = runner.advance(this.#rows);
    const elapsed = performance.now() - start;
    if (elapsed < 0.5) this.#rows = Math.min(this.#rows * 4, this.#most);
    else if (elapsed > 2) this.#rows = Math.ceil(this.#rows / 2);
    return waits;
  }
}
