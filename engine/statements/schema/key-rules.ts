/** What the Lakehouse dialect asks of primary and unique keys. */

import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { partsOf } from '../../../core/types/sql-type.ts';
import type { ColumnDefinition, KeyState, TableDefinition } from '../../catalog/definitions.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';

type Key = Ast.Constraint & { readonly kind: 'primary-key' | 'unique' };

export function keyState({ catalog }: StatementContext, { kind, state, position }: Key, isNewTable: boolean): KeyState {
  const enabled =
    state.enabled ?? (kind === 'primary-key' || state.validated === true || catalog.dialect.name !== 'lakehouse');
  const validated = state.validated ?? enabled;
  if (validated && !enabled)
    throw notSupported('a key with DISABLE VALIDATE', { position, hint: 'Use DISABLE NOVALIDATE.' });
  if (enabled && !validated && !isNewTable) throw notSupported('adding a key with ENABLE NOVALIDATE', { position });
  return { declaredAs: kind, enabled, validated, relied: state.relied ?? true };
}

/** PostgreSQL allows these keys, so only the Lakehouse dialect refuses them. */
export function checkLakehouseKey(
  table: TableDefinition,
  { kind, position }: Key,
  columns: readonly ColumnDefinition[],
): void {
  const invalid = (message: string) => new SqlError(SqlState.InvalidTableDefinition, message, { position });
  if (kind === 'primary-key') {
    const unfit = columns.find(
      ({ type }) => ['float4', 'float8', 'json', 'jsonb'].includes(type.kind) || partsOf(type).length > 0,
    );
    if (unfit)
      throw invalid(`primary key column "${unfit.name}" cannot be of type FLOAT, DOUBLE, JSON or a nested type`);
    return;
  }
  const implied = table.indexes.find(
    (index) =>
      index.kind === 'key' &&
      index.constraint &&
      index.columns.every((id) => columns.some((column) => column.id === id)),
  );
  if (implied) throw invalid(`a unique key cannot equal or include another key, as this one does "${implied.name}"`);
}
