import { notSupported, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { ColumnDefinition, TableDefinition } from '../../catalog/definitions.ts';
import type { Dialect } from '../../dialect.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import type { Expr } from '../../plan/expr.ts';
import { store } from '../dialect/casts.ts';
import { defaultOf, findColumn, givenValue, identityDetail, type Written } from './assignments.ts';

/** The column for each of the values that stand at `positions`. */
export function insertedColumns(
  table: TableDefinition,
  names: readonly Ast.TargetColumn[],
  positions: readonly number[],
): ColumnDefinition[] {
  const columns = names.length > 0 ? namedColumns(table, names) : positionalColumns(table, positions.length);
  if (positions.length > columns.length)
    throw syntaxError('INSERT has more expressions than target columns', positions[columns.length]);
  if (positions.length < names.length)
    throw syntaxError('INSERT has more target columns than expressions', names[positions.length].position);
  return columns.slice(0, positions.length);
}

/** A row with just enough values for the columns that are not generated passes over those that are. */
function positionalColumns(table: TableDefinition, count: number): ColumnDefinition[] {
  const visible = table.columns.filter(({ hidden }) => !hidden);
  const writable = visible.filter(({ generated }) => !generated);
  return writable.length === count ? writable : visible;
}

function namedColumns(table: TableDefinition, names: readonly Ast.TargetColumn[]): ColumnDefinition[] {
  const columns = new Set<ColumnDefinition>();
  for (const target of names) {
    const { name, position } = target;
    const column = findColumn(table, target);
    if (target.subscripts.length > 0) throw notSupported('inserting into a part of a column', { position });
    if (columns.has(column))
      throw new SqlError(SqlState.DuplicateColumn, `column "${name}" specified more than once`, { position });
    columns.add(column);
  }
  return [...columns];
}

export function insertedValue(
  column: ColumnDefinition,
  value: Written,
  overriding: Ast.Insert['overriding'],
  dialect: Dialect,
): Expr {
  if (value === null) return defaultOf(column);
  const expr = givenValue(column, store(value, column, dialect), value.position);
  if (column.identity && overriding === 'user') return defaultOf(column);
  if (column.identity !== 'always' || overriding === 'system') return expr;
  throw new SqlError(SqlState.GeneratedAlways, `cannot insert a non-DEFAULT value into column "${column.name}"`, {
    detail: identityDetail(column),
    hint: 'Use OVERRIDING SYSTEM VALUE to override.',
  });
}

/** Puts `values` in the table's order, with defaults for the other columns. */
export function completeRow(
  table: TableDefinition,
  targets: readonly ColumnDefinition[],
  values: readonly Expr[],
): Expr[] {
  return table.columns.map((column) => values[targets.indexOf(column)] ?? defaultOf(column));
}
