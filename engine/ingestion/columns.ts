import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { ColumnDefinition, TableDefinition } from '../catalog/definitions.ts';

export function omittedColumns(table: TableDefinition, given: readonly ColumnDefinition[]): ColumnDefinition[] {
  return table.columns.filter((column) => !given.includes(column));
}

/** The columns for want of which a batch cannot create rows. The server fills in only those that are its own to fill. */
export function missingColumns(table: TableDefinition, given: readonly ColumnDefinition[]): ColumnDefinition[] {
  return omittedColumns(table, given).filter(
    (column) => !(column.identity || column.default?.counter || column.generated || column.hidden),
  );
}

export function missingData(table: TableDefinition, missing: readonly ColumnDefinition[], detail: string): SqlError {
  const names = missing.map(({ name }) => `"${name}"`).join(', ');
  const message = `missing data for ${missing.length === 1 ? 'column' : 'columns'} ${names} of relation "${table.name}"`;
  return new SqlError(SqlState.BadCopyFileFormat, message, { detail, table: table.name, column: missing[0].name });
}

export function incompleteRow(table: TableDefinition, missing: readonly ColumnDefinition[]): SqlError {
  return missingData(table, missing, 'Real-time ingestion applies no defaults, so a new row must give every column.');
}
