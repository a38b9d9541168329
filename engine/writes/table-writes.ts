/** The three writes, with the constraints of the table. A batch has a vector for each of the table's columns. */

import type { Batch } from '../../core/vectors/vector.ts';
import type { StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import type { Selection } from '../tables/transaction.ts';
import { checkRows } from './constraints.ts';
import type { WriteContext } from './context.ts';
import { withDependents } from './generated.ts';
import { selected, selectedIds } from './rows.ts';

export async function insertRows(table: TableDefinition, batch: Batch, context: WriteContext): Promise<void> {
  checkRows(table, batch, context);
  await insertChecked(table, batch, context);
}

/** For rows that are known to satisfy NOT NULL and the checks. */
export async function insertChecked(table: TableDefinition, batch: Batch, context: WriteContext): Promise<void> {
  if (batch.length === 0) return;
  await context.tables.insert(table, batch);
  context.references.inserted(table, batch);
}

/** Skips the rows that the statement has changed already, and returns the others. */
export async function updateRows(
  table: TableDefinition,
  rowIds: Float64Array,
  batch: Batch,
  assigned: readonly StoredColumnId[],
  context: WriteContext,
): Promise<Selection> {
  if (batch.length === 0) return null;
  const changed = withDependents(table, assigned);
  const written = await context.tables.update(table, rowIds, batch, changed);
  // Checked only now, since the values of a skipped row do not count.
  const rows = selected(batch, written);
  checkRows(table, rows, context);
  context.references.updated(table, selectedIds(rowIds, written), rows, changed, context);
  return written;
}

/** Skips as `updateRows` does. */
export async function deleteRows(
  table: TableDefinition,
  rowIds: Float64Array,
  context: WriteContext,
): Promise<Selection> {
  if (rowIds.length === 0) return null;
  const written = await context.tables.delete(table, rowIds);
  context.references.deleted(table, selectedIds(rowIds, written), context);
  return written;
}
