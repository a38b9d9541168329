import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { typeName, withoutModifiers } from '../../core/types/type-info.ts';

export function typeMismatch(message: string, position?: number, hint?: string): SqlError {
  return new SqlError(SqlState.DatatypeMismatch, message, { position, hint });
}

export function wrongObject(message: string, position?: number): SqlError {
  return new SqlError(SqlState.WrongObjectType, message, { position });
}

export function invalidReference(message: string, position?: number): SqlError {
  return new SqlError(SqlState.InvalidColumnReference, message, { position });
}

/** For what PostgreSQL refuses too, in its own words. */
export function refused(message: string, position?: number, hint?: string): SqlError {
  return new SqlError(SqlState.FeatureNotSupported, message, { position, hint });
}

/** A type as messages name it. */
export function nameOf(type: SqlType): string {
  return typeName(withoutModifiers(type));
}

/** Runs `work`, and points its errors at `position`. */
export function pointingAt<Result>(position: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof SqlError ? error.with({ position }) : error;
  }
}
