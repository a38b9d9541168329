import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { parseBool } from '../../core/types/scalars/bool.ts';
import type * as Ast from '../parser/ast.ts';

/** An option with no value is on. */
export function isOn({ name, value }: Ast.Option): boolean {
  const on = value === null || parseBool(value);
  if (on === undefined) throw new SqlError(SqlState.SyntaxError, `${name} requires a Boolean value`);
  return on;
}

export function unknownOption(command: string, { name, position }: Ast.Option): SqlError {
  return new SqlError(SqlState.SyntaxError, `unrecognized ${command} option "${name}"`, { position });
}
