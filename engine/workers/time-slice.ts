import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MILLISECONDS = 2;

let sliceStart: number | null = null;

/** Whether this thread has worked for a whole slice since its event loop last turned. */
export function sliceIsOver(): boolean {
  if (sliceStart !== null) return performance.now() - sliceStart > SLICE_MILLISECONDS;
  sliceStart = performance.now();
  setImmediate(() => {
    sliceStart = null;
  });
  return false;
}

/** Lets the thread's sockets, messages and timers be served. */
export function yieldThread(): Promise<void> {
  return nextTurn();
}
