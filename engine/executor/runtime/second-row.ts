import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';

export function secondRow(): SqlError {
  return new SqlError(SqlState.CardinalityViolation, 'more than one row returned by a subquery used as an expression');
}
