/** Small operations on the batches that are written. */
import { assert } from '../../core/errors.ts';
import { BOOL } from '../../core/types/sql-type.ts';
import { readerOf } from '../../core/vectors/read.ts';
import { gatherBatch, rowRange } from '../../core/vectors/reshape.ts';
import type { Batch, Vector } from '../../core/vectors/vector.ts';
import type { ColumnDefinition, StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import type { Environment } from '../executor/environment.ts';
import { evaluateBatch } from '../executor/evaluate.ts';
import type { Column, Expr } from '../plan/expr.ts';
import type { Selection } from '../tables/transaction.ts';

/** How a stored expression refers to a column of its table. */
export function storedColumn({ id, name, type }: ColumnDefinition): Column {
  return { kind: 'column', id, name, type };
}

/** Where the given columns lie in a row of `table`. */
export function fieldsOf(table: TableDefinition, ids: readonly StoredColumnId[]): number[] {
  return ids.map((id) => table.columns.findIndex((column) => column.id === id));
}

export function columnsOf(table: TableDefinition, ids: readonly StoredColumnId[]): ColumnDefinition[] {
  return fieldsOf(table, ids).map((field) => table.columns[field]);
}

export function pick(batch: Batch, fields: readonly number[]): Batch {
  return { length: batch.length, vectors: fields.map((field) => batch.vectors[field]) };
}

export function selected(batch: Batch, rows: Selection): Batch {
  return rows === null || rows.length === batch.length ? batch : gatherBatch(batch, rows);
}

export function selectedIds(rowIds: Float64Array, rows: Selection): Float64Array {
  return rows === null ? rowIds : new Float64Array(rows).map((row) => rowIds[row]);
}

export function rowsSatisfying(length: number, test: (row: number) => boolean): Int32Array {
  return rowRange(0, length).filter(test);
}

export function rowIdsIn(vector: Vector): Float64Array {
  assert(vector.form === 'float64', 'row ids are not safe integers');
  return vector.data.subarray(0, vector.length);
}

/** The rows for which `predicate` is true. */
export function rowsWhere(
  predicate: Expr,
  columns: readonly Column[],
  batch: Batch,
  environment: Environment,
): Int32Array {
  const read = readerOf(evaluateBatch([predicate], columns, batch, environment).vectors[0], BOOL);
  return rowsSatisfying(batch.length, (row) => read(row) === true);
}
