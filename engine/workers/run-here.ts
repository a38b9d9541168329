import { type JobSteps, Wait } from './job.ts';
import { sliceIsOver, yieldThread } from './time-slice.ts';

/** Runs a job's steps in this thread, a slice at a time. */
export async function* runHere<Output>(steps: JobSteps<Output>, signal?: AbortSignal): AsyncGenerator<Output, void> {
  signal?.throwIfAborted();
  for (const step of steps) {
    if (step instanceof Wait) await step.until;
    else if (step !== undefined) yield step;
    if (sliceIsOver()) await yieldThread();
    signal?.throwIfAborted();
  }
}
