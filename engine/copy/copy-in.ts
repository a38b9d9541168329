/**
 * COPY FROM. The socket thread cuts the data into chunks of whole rows, workers parse a few of them at a time, and
 * their batches are written in order. No more is read from the client meanwhile, which bounds the memory.
 */

import { gatherBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import { givenValue } from '../binder/writes/assignments.ts';
import type { ColumnDefinition, TableDefinition } from '../catalog/definitions.ts';
import type { Environment } from '../executor/environment.ts';
import { constant } from '../plan/build.ts';
import type { Expr } from '../plan/expr.ts';
import { evaluateWaiting } from '../writes/batch-query.ts';
import { firstViolation } from '../writes/constraints.ts';
import type { WriteContext } from '../writes/context.ts';
import { withGenerated } from '../writes/generated.ts';
import { rowsWhere, storedColumn } from '../writes/rows.ts';
import { insertChecked } from '../writes/table-writes.ts';
import { type CopySource, copiedRows } from './copied-rows.ts';
import type { CopyRequest } from './options.ts';
import { oversizedValue } from './value-limits.ts';

export interface CopyInRequest extends CopyRequest {
  readonly table: TableDefinition;
  readonly columns: readonly ColumnDefinition[];
  /** Reads the table's columns by their stored ids. */
  readonly where: Expr | null;
}

/** Returns the number of rows loaded. */
export async function copyIn(request: CopyInRequest, client: CopySource, context: WriteContext): Promise<number> {
  let loaded = 0;
  for await (const { rows, locate } of copiedRows(request, client, context.environment)) {
    const { batch, kept } = await tableRows(rows, request, context.environment);
    const violation = oversizedValue(request.table, batch) ?? firstViolation(request.table, batch, context);
    if (violation !== null) throw locate(violation.error, kept?.[violation.row] ?? violation.row);
    await insertChecked(request.table, batch, context);
    loaded += batch.length;
  }
  return loaded;
}

/** Fills in the columns that were not copied, and applies WHERE. `kept` has the rows of `copied` that passed it. */
async function tableRows(
  copied: Batch,
  { table, columns, where }: CopyInRequest,
  environment: Environment,
): Promise<{ batch: Batch; kept: Int32Array | null }> {
  const copiedIds = columns.map((column) => column.id);
  const omitted = table.columns.filter((column) => !copiedIds.includes(column.id));
  const given = await countedValues(columns, copied, environment);
  const defaults = omitted.map((column) => column.default?.expr ?? constant(null, column.type));
  const filled = await evaluateWaiting(defaults, [], { length: copied.length, vectors: [] }, environment);
  const vectors = table.columns.map(
    (column) => given.vectors[copiedIds.indexOf(column.id)] ?? filled.vectors[omitted.indexOf(column)],
  );
  const batch = { length: copied.length, vectors };
  if (where === null) return { batch: withGenerated(table, batch), kept: null };
  const kept = rowsWhere(where, table.columns.map(storedColumn), batch, environment);
  return { batch: withGenerated(table, gatherBatch(batch, kept)), kept };
}

/** Moves the counters of `IDENTITY` and `DEFAULT SERIAL` columns on past the values that were copied. */
export async function countedValues(
  columns: readonly ColumnDefinition[],
  copied: Batch,
  environment: Environment,
): Promise<Batch> {
  if (!columns.some((column) => column.default?.counter)) return copied;
  const values = columns.map((column) => givenValue(column, storedColumn(column)));
  return evaluateWaiting(values, columns.map(storedColumn), copied, environment);
}
