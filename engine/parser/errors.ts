import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';

export function syntaxError(message: string, position?: number, hint?: string): SqlError {
  return new SqlError(SqlState.SyntaxError, message, { position, hint });
}

/** An error that quotes the text from `start` to `end`. */
export function errorNear(problem: string, sql: string, start: number, end: number): SqlError {
  const place = start >= sql.length ? 'at end of input' : `at or near "${sql.slice(start, end)}"`;
  return syntaxError(`${problem} ${place}`, start);
}
