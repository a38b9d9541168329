import { SqlError } from './errors.ts';
import type { SqlState } from './sql-state.ts';

/** Whether an error is about a value, as those of SQLSTATE class 22 are. */
function isDataError(error: unknown, except?: SqlState): boolean {
  return error instanceof SqlError && error.code.startsWith('22') && error.code !== except;
}

/** The same function, giving NULL where it would fail on a value. */
export function tolerating<Args extends unknown[], Result>(
  compute: (...args: Args) => Result,
  except?: SqlState,
): (...args: Args) => Result | null {
  return (...args) => {
    // Every row may fail, and most of an error's cost is its stack trace.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    try {
      return compute(...args);
    } catch (error) {
      if (isDataError(error, except)) return null;
      throw error;
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  };
}
