/**
 * COPY FROM. The socket thread cuts the data into chunks of whole rows, workers parse a few of them at a time, and
 * their batches are written in order. No more is read from the client meanwhile, which bounds the memory.
 */
import { fromPortableError, SqlError } from '../../core/errors.ts';
import { gatherBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { ColumnDefinition, TableDefinition } from '../catalog/definitions.ts';
import type { Environment } from '../executor/environment.ts';
import { constant } from '../plan/build.ts';
import type { Expr } from '../plan/expr.ts';
import type { Client } from '../session/client.ts';
import { evaluateWaiting } from '../writes/batch-query.ts';
import { firstViolation } from '../writes/constraints.ts';
import type { WriteContext } from '../writes/context.ts';
import { rowsWhere, storedColumn } from '../writes/rows.ts';
import { insertChecked } from '../writes/table-writes.ts';
import { type CopyRequest, resolveOptions } from './options.ts';
import { locateRow } from './parse-chunk.ts';
import { parseInOrder } from './parse-in-order.ts';

export interface CopyInRequest extends CopyRequest {
  readonly table: TableDefinition;
  readonly columns: readonly ColumnDefinition[];
  /** Reads the table's columns by their stored ids. */
  readonly where: Expr | null;
}

/** Returns the number of rows loaded. */
export async function copyIn(request: CopyInRequest, client: Client, context: WriteContext): Promise<number> {
  const options = resolveOptions(request, 'FROM');
  const data = client.copyIn({ binary: options.format === 'binary', columnCount: request.columns.length });
  const columns = request.columns.map(({ name, type }) => ({ name, type }));
  let loaded = 0;
  let linesBefore = 0;
  const located = (error: Error, line: number, place: string) =>
    error instanceof SqlError
      ? error.with({ context: `COPY ${request.table.name}, line ${linesBefore + line}${place}` })
      : error;

  for await (const { chunk, parsed } of parseInOrder(data, columns, options, context.environment)) {
    const { batch, kept } = await tableRows(parsed.batch, request, context.environment);
    const violation = firstViolation(request.table, batch, context);
    if (violation !== null) {
      const { line, place } = locateRow(chunk, kept?.[violation.row] ?? violation.row);
      throw located(violation.error, line, place);
    }
    if (parsed.failure !== null)
      throw located(fromPortableError(parsed.failure.error), parsed.line, parsed.failure.place);
    await insertChecked(request.table, batch, context);
    loaded += batch.length;
    linesBefore += parsed.line;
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
  const defaults = omitted.map((column) => column.default?.expr ?? constant(null, column.type));
  const filled = await evaluateWaiting(defaults, [], { length: copied.length, vectors: [] }, environment);
  const vectors = table.columns.map(
    (column) => copied.vectors[copiedIds.indexOf(column.id)] ?? filled.vectors[omitted.indexOf(column)],
  );
  const batch = { length: copied.length, vectors };
  if (where === null) return { batch, kept: null };
  const kept = rowsWhere(where, table.columns.map(storedColumn), batch, environment);
  return { batch: gatherBatch(batch, kept), kept };
}
