/** Writes that take whole partitions. */

import { INT8 } from '../../core/types/sql-type.ts';
import { gather, sliceBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import { ROW_ID } from '../catalog/definitions.ts';
import { evaluateConstant } from '../executor/evaluate.ts';
import { execute } from '../executor/execute.ts';
import { boundsIn } from '../optimizer/analysis/bounds.ts';
import { and, compare, conjuncts, constant, filter, isNull } from '../plan/build.ts';
import type { Column, Expr } from '../plan/expr.ts';
import type { Overwrite } from '../plan/modify.ts';
import type { Plan } from '../plan/plan.ts';
import { columnsIn } from '../plan/walk-expr.ts';
import { PartitionSet } from '../tables/layout/partition-set.ts';
import { columnOf } from '../tables/morsel-reader.ts';
import { sliceIsOver, yieldThread } from '../workers/time-slice.ts';
import type { WriteContext } from './context.ts';
import { columnsOf, rowIdsIn, storedColumn } from './rows.ts';
import { deleteRows } from './table-writes.ts';

const ROWS_PER_STEP = 4096;

/**
 * What INSERT OVERWRITE replaces: the partitions that receive rows, or the one that it names in full, which for a table
 * with no partitions is all of it. The old rows go last, as the statement's snapshot shows none of the new ones.
 */
export class Replaced {
  readonly #table: TableDefinition;
  readonly #fixed: Overwrite['fixed'];
  readonly #received: PartitionSet | null;

  constructor(table: TableDefinition, { fixed }: Overwrite) {
    this.#table = table;
    this.#fixed = fixed;
    this.#received = fixed.length === (table.layout?.partitions.length ?? 0) ? null : new PartitionSet(table);
  }

  /** `rows` has a vector for each of the table's columns. */
  add(rows: Batch): void {
    this.#received?.addRows(rows);
  }

  async delete(context: WriteContext): Promise<void> {
    if (this.#received?.size === 0) return;
    const terms = this.#fixed.map(({ stored, value }) => {
      const known = evaluateConstant(value, context.environment);
      const column = storedColumn(columnOf(this.#table, stored));
      return known === null ? isNull(column) : compare('=', column, constant(known, column.type));
    });
    await deleteWhere(this.#table, and(terms), this.#received, context);
  }
}

/** Deletes the rows that pass `condition`, which reads stored columns, and lie in `within` if that is given. Counts them. */
export async function deleteWhere(
  table: TableDefinition,
  condition: Expr,
  within: PartitionSet | null,
  context: WriteContext,
): Promise<number> {
  const rowId: Column = { kind: 'column', id: ROW_ID, name: 'row id', type: INT8 };
  const columns = [rowId, ...columnsOf(table, within?.columns ?? []).map(storedColumn)];
  let count = 0;
  for await (const batch of execute({ plan: scanWhere(table, columns, condition), columns }, context.environment)) {
    for (let start = 0; start < batch.length; start += ROWS_PER_STEP) {
      const step = sliceBatch(batch, start, Math.min(start + ROWS_PER_STEP, batch.length));
      const [ids, ...vectors] = step.vectors;
      const doomed = rowIdsIn(within ? gather(ids, within.rowsInside({ length: step.length, vectors })) : ids);
      await deleteRows(table, doomed, context);
      count += doomed.length;
      if (sliceIsOver()) await yieldThread();
    }
  }
  return count;
}

/** A plan that gives `columns`, which have their stored ids, and skips the rows that `condition` lets it. */
export function scanWhere(table: TableDefinition, columns: readonly Column[], condition: Expr): Plan {
  const read = new Map(
    [...columns, ...columnsOf(table, [...columnsIn(condition)]).map(storedColumn)].map((column) => [column.id, column]),
  );
  const bounds = boundsIn(conjuncts(condition), new Set(read.keys())).flatMap(({ subject, operator, value }) =>
    subject.kind === 'column' ? { stored: subject.id, operator, value } : [],
  );
  const scanned = [...read.values()].map((column) => ({ column, stored: column.id }));
  return filter({ kind: 'scan', table, columns: scanned, bounds, access: null }, condition);
}
