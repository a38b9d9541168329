import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Value } from '../../core/values.ts';

export { checkTextLength, MAX_TEXT_LENGTH } from '../../core/limits.ts';

export const MAX_ARRAY_ELEMENTS = 2 ** 24;

/** The length of all the text and bytes in a value. Few elements can still make an array that is too large. */
export function contentLength(value: Value): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 0;
  if ('byteLength' in value) return value.byteLength;
  if ('elements' in value) return contentLength(value.elements);
  return 'length' in value ? value.reduce((total: number, part) => total + contentLength(part), 0) : 0;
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
