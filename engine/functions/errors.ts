import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';

/** Both are well under the sizes at which the runtime throws its own error, or ends the process. */
export const MAX_TEXT_LENGTH = 2 ** 28;
export const MAX_ARRAY_ELEMENTS = 2 ** 24;

/** Call it before making the text or the bytes. */
export function checkTextLength(length: number): void {
  if (length <= MAX_TEXT_LENGTH) return;
  throw new SqlError(SqlState.ProgramLimitExceeded, 'requested length too large', {
    detail: `A function's result may be at most ${MAX_TEXT_LENGTH} characters or bytes long.`,
  });
}

export function checkArraySize(count: number): void {
  if (count <= MAX_ARRAY_ELEMENTS) return;
  throw new SqlError(SqlState.ProgramLimitExceeded, `array size exceeds the maximum allowed (${MAX_ARRAY_ELEMENTS})`);
}

export function invalidParameter(message: string, hint?: string): SqlError {
  return new SqlError(SqlState.InvalidParameterValue, message, { hint });
}

export function outOfRange(message: string): SqlError {
  return new SqlError(SqlState.NumericValueOutOfRange, message);
}
