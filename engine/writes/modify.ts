/**
 * Applies the writes of a plan. NOT NULL and CHECK are enforced batch by batch, unique keys by the table store when the
 * statement finishes, and foreign keys after that, in references/.
 */

import { SqlError, unreachable } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { batchOf } from '../../core/vectors/builder.ts';
import { readerOf } from '../../core/vectors/read.ts';
import { sliceBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { BatchStream } from '../executor/environment.ts';
import type { Column } from '../plan/expr.ts';
import { columnsReadBy, MergeOperation, type Modify, type ModifyAction, type OnConflict } from '../plan/modify.ts';
import { sliceIsOver, yieldThread } from '../workers/time-slice.ts';
import type { WriteContext } from './context.ts';
import { withGenerated } from './generated.ts';
import { lockRows } from './lock-rows.ts';
import { insertOrResolve } from './on-conflict.ts';
import { Replaced } from './partitions.ts';
import { pick, rowIdsIn, rowsSatisfying, selected } from './rows.ts';
import { deleteRows, insertRows, updateRows } from './table-writes.ts';

/** Few enough that writing them does not hold the socket thread for long. */
const ROWS_PER_STEP = 4096;

type WriteAction = Exclude<ModifyAction, { kind: 'lock' }>;

/** The implementation of `Environment.modify`. */
export async function* modify(
  { table, action }: Modify,
  columns: readonly Column[],
  input: BatchStream,
  context: WriteContext,
): BatchStream {
  const fields = columnsReadBy(action).map(({ id }) => columns.findIndex((column) => column.id === id));
  if (action.kind === 'lock') return yield* lockRows(table, action, fields[0], input, context);
  const replaced = action.kind === 'insert' && action.overwrite ? new Replaced(table, action.overwrite) : null;
  for await (const batch of input) {
    for (let start = 0; start < batch.length; start += ROWS_PER_STEP) {
      const step = sliceBatch(batch, start, Math.min(start + ROWS_PER_STEP, batch.length));
      const written = await write(table, action, completed(table, action, step, fields), fields, context);
      replaced?.add(pick(written, fields));
      if (written.length > 0) yield written;
      if (sliceIsOver()) await yieldThread();
      context.environment.signal.throwIfAborted();
    }
  }
  await replaced?.delete(context);
}

/** Puts the values of the generated columns where the plan left NULLs or old values, so that RETURNING sees them. */
function completed(table: TableDefinition, action: WriteAction, batch: Batch, fields: readonly number[]): Batch {
  if ((action.kind !== 'insert' && action.kind !== 'update') || !table.columns.some(({ generated }) => generated))
    return batch;
  const rowFields = fields.slice(fields.length - table.columns.length);
  const row = withGenerated(table, pick(batch, rowFields));
  return { ...batch, vectors: batch.vectors.map((vector, field) => row.vectors[rowFields.indexOf(field)] ?? vector) };
}

/** `fields` are where `columnsReadBy(action)` lie in the batch. Returns the rows that were written. */
async function write(
  table: TableDefinition,
  action: WriteAction,
  batch: Batch,
  fields: readonly number[],
  context: WriteContext,
): Promise<Batch> {
  switch (action.kind) {
    case 'insert': {
      if (action.onConflict === undefined) {
        await insertRows(table, pick(batch, fields), context);
        return batch;
      }
      return upsert(table, action, action.onConflict, batch, fields, context);
    }
    case 'update': {
      const rowIds = rowIdsIn(batch.vectors[fields[0]]);
      return selected(batch, await updateRows(table, rowIds, pick(batch, fields.slice(1)), action.assigned, context));
    }
    case 'delete':
      return selected(batch, await deleteRows(table, rowIdsIn(batch.vectors[fields[0]]), context));
    case 'merge':
      await merge(table, action, pick(batch, fields), context);
      return batch;
    default:
      return unreachable(action);
  }
}

async function upsert(
  table: TableDefinition,
  action: WriteAction,
  onConflict: OnConflict,
  batch: Batch,
  fields: readonly number[],
  context: WriteContext,
): Promise<Batch> {
  const input = pick(batch, fields);
  const { rows, values, inserted } = await insertOrResolve(table, columnsReadBy(action), onConflict, input, context);
  const rowFields = fields.slice(fields.length - table.columns.length);
  const vectors = selected(batch, rows).vectors.map(
    (vector, field) => values.vectors[rowFields.indexOf(field)] ?? vector,
  );
  if (onConflict.updated) {
    const isNew = new Set(inserted);
    const flags = Array.from(rows, (row) => [isNew.has(row) ? 0 : 1]);
    [vectors[fields[0]]] = batchOf([onConflict.updated.type], flags).vectors;
  }
  return { length: rows.length, vectors };
}

async function merge(
  table: TableDefinition,
  action: WriteAction & { kind: 'merge' },
  { length, vectors: [operations, ...vectors] }: Batch,
  context: WriteContext,
): Promise<void> {
  const operationOf = readerOf(operations, action.operation.type);
  const part = (operation: number) => {
    const rows = rowsSatisfying(length, (row) => operationOf(row) === operation);
    const [ids, ...values] = selected({ length, vectors }, rows).vectors;
    return { ids, batch: { length: rows.length, vectors: values } };
  };
  const deletes = part(MergeOperation.Delete);
  const updates = part(MergeOperation.Update);
  const deleted = await deleteRows(table, rowIdsIn(deletes.ids), context);
  const updated = await updateRows(
    table,
    rowIdsIn(updates.ids),
    withGenerated(table, updates.batch),
    action.assigned,
    context,
  );
  if ((deleted && deleted.length < deletes.ids.length) || (updated && updated.length < updates.ids.length)) {
    throw new SqlError(SqlState.CardinalityViolation, 'MERGE command cannot affect row a second time', {
      hint: 'Ensure that not more than one source row matches any one target row.',
    });
  }
  await insertRows(table, withGenerated(table, part(MergeOperation.Insert).batch), context);
}
