import { sliceIsOver, yieldThread } from '../workers/time-slice.ts';

/** Long work on the socket thread's own state, which yields wherever others may run. */
export type Steps<Result> = Generator<undefined, Result, void>;

export const ROWS_PER_STEP = 2048;

export async function inSlices<Result>(steps: Steps<Result>): Promise<Result> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    if (sliceIsOver()) await yieldThread();
  }
}

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}
