import type { Wait } from '../../workers/job.ts';
import type { Runner } from './runner.ts';

const FIRST_STEP_ROWS = 64;
const MOST_STEP_ROWS = 1 << 13;
const TINY_STEP_ROWS = 2;

/** Sizes the calls of a loop to about a millisecond each, whatever a row costs. */
export class Pace {
  #rows: number;
  readonly #most: number;

  /** No more than `wanted` rows are evaluated before the reader can say that it has enough. */
  constructor(tinySteps: boolean, wanted: number) {
    this.#most = tinySteps ? TINY_STEP_ROWS : MOST_STEP_ROWS;
    this.#rows = Math.max(1, Math.min(FIRST_STEP_ROWS, wanted, this.#most));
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
