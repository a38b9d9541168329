import { SqlError } from './errors.ts';
import { SqlState } from './sql-state.ts';

/** At three bytes a character, this is still under the 512 MB that the runtime can decode. */
export const MAX_TEXT_LENGTH = 2 ** 27;

/** Call it before making the text or the bytes. */
export function checkTextLength(length: number): void {
  if (length <= MAX_TEXT_LENGTH) return;
  throw new SqlError(SqlState.ProgramLimitExceeded, 'requested length too large', {
    detail: `A function's result may be at most ${MAX_TEXT_LENGTH} characters or bytes long.`,
  });
}
