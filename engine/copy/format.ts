/** What reading and writing both know of the three formats. */
import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';

export const NEWLINE = 0x0a;
export const RETURN = 0x0d;
export const BACKSLASH = 0x5c;
export const PERIOD = 0x2e;

/** The control characters that the text format writes as a backslash and a letter, each with its letter. */
export const CONTROL_LETTERS: readonly (readonly [control: number, letter: number])[] = Array.from(
  'btnvfr',
  (letter, index) => [0x08 + index, letter.charCodeAt(0)],
);

/** A binary file starts with this, 32 bits of flags, and the length of an extension that follows. */
export const BINARY_SIGNATURE = Buffer.from('PGCOPY\n\xff\r\n\0', 'latin1');

/** Stands for the field count that ends a binary file, and for the length of a NULL. */
export const BINARY_NONE = -1;

export function badFormat(message: string, hint?: string): SqlError {
  return new SqlError(SqlState.BadCopyFileFormat, message, { hint });
}
