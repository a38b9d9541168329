import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { TextSettings } from '../../core/types/codec.ts';
import { codecOf } from '../../core/types/codecs.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import { INT8 } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import { rowsOf } from '../../core/vectors/read.ts';
import { bindScalar } from '../binder/bind.ts';
import { invalidReference } from '../binder/errors.ts';
import type { PartitionField, TableDefinition } from '../catalog/definitions.ts';
import { columnById } from '../catalog/lookup.ts';
import { partitionFieldText } from '../catalog/table-properties.ts';
import { overloadId } from '../functions/registry.ts';
import { requireSqlWrites } from '../ingestion/ingest-only.ts';
import type * as Ast from '../parser/ast.ts';
import { aggregate, aggregateCall, and } from '../plan/build.ts';
import type { Column, Expr } from '../plan/expr.ts';
import type { Plan } from '../plan/plan.ts';
import { columnsIn } from '../plan/walk-expr.ts';
import type { ExecutionOptions } from '../session/execution.ts';
import { type Execution, executing } from '../session/execution.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { lastModified, partitionId } from '../tables/layout/activity.ts';
import { partitionExprs, partitionFunctions } from '../tables/layout/layout-key.ts';
import { PartitionSet } from '../tables/layout/partition-set.ts';
import { deleteWhere, scanWhere } from '../writes/partitions.ts';
import { columnsOf, storedColumn } from '../writes/rows.ts';

/** The conditions of one PARTITION clause, over the table's stored columns. */
export function partitionCondition(
  context: StatementContext,
  table: TableDefinition,
  terms: readonly Ast.Expression[],
): Expr {
  const fields = requirePartitions(table);
  const condition = and(
    terms.map((term) => bindScalar(term, { catalog: context.catalog, clause: 'PARTITION clauses', table })),
  );
  // A condition on the input of a transform could take a part of a partition.
  const stray = [...columnsIn(condition)].find(
    (id) => !fields.some(({ column, transform }) => column === id && !transform),
  );
  if (stray === undefined) return condition;
  throw invalidReference(`"${columnById(table, stray).name}" is not a partition column of table "${table.name}"`);
}

export function requirePartitions({ name, layout }: TableDefinition): readonly PartitionField[] {
  if (layout && layout.partitions.length > 0) return layout.partitions;
  throw new SqlError(SqlState.WrongObjectType, `table "${name}" is not partitioned`);
}

/** The table is locked against writers. With `mustExist`, a clause that finds no rows is an error. */
export async function deletePartitions(
  context: StatementContext,
  table: TableDefinition,
  clauses: readonly (readonly Ast.Expression[])[],
  mustExist = false,
): Promise<void> {
  requireSqlWrites(table, 'delete partitions of');
  for (const terms of clauses) {
    const condition = partitionCondition(context, table, terms);
    const count = await executing(context, (execution) => deleteWhere(table, condition, null, execution), {
      latest: true,
    });
    if (count > 0 || !mustExist) continue;
    throw new SqlError(SqlState.UndefinedObject, `table "${table.name}" has no such partition`, {
      position: terms[0].position,
      hint: 'A partition exists only while it has rows.',
    });
  }
}

export interface Partition {
  /** Of each partition field. */
  readonly values: readonly Value[];
  readonly rows: number;
}

/** The partitions that have rows which pass `condition`, in the order of their values. */
export function partitionsOf(
  context: StatementContext,
  table: TableDefinition,
  condition: Expr,
  options?: ExecutionOptions,
): Promise<Partition[]> {
  const output = (index: number, type: SqlType): Column => ({
    kind: 'column',
    id: table.lastColumnId + 1 + index,
    name: 'value',
    type,
  });
  const groups = partitionExprs(table).map((expr, index) => ({ expr, column: output(index, expr.type) }));
  const count = aggregateCall(output(groups.length, INT8), overloadId('count'), []);
  const read = columnsOf(table, new PartitionSet(table).columns).map(storedColumn);
  const keys = groups.map(({ column }) => ({ expr: column, descending: false, nullsFirst: true }));
  const plan: Plan = {
    kind: 'sort',
    input: aggregate(scanWhere(table, read, condition), groups, [count]),
    keys,
    top: null,
  };
  const columns = [...groups, count].map(({ column }) => column);
  const list = async (execution: Execution) => {
    const partitions: Partition[] = [];
    for await (const batch of execution.run({ plan, columns })) {
      for (const row of rowsOf(
        batch,
        columns.map(({ type }) => type),
      ))
        partitions.push({ values: row.slice(0, -1), rows: Number(row.at(-1)) });
    }
    return partitions;
  };
  return executing(context, list, options);
}

/** SHOW PARTITIONS. Partitions share segments, so the bytes are a share of the table's, and there are no files to count. */
export async function partitionRows(
  context: StatementContext,
  table: TableDefinition,
  listing: Ast.Listing & { within: readonly Ast.Expression[] },
): Promise<Value[][]> {
  const partitions = await partitionsOf(context, table, partitionCondition(context, table, listing.within));
  const { store } = context.session.engine;
  const activity = store.activityOf(table.id);
  const rowBytes = store.bytesOf(table.id) / Math.max(1, context.transaction.store.statistics(table).rows);
  return partitions.map(({ values, rows }) => {
    const name = partitionName(table, values, context.callSettings);
    if (listing.of === 'partitions') return [name];
    const id = partitionId(table, values);
    const { created = null, modified = null } = activity.get(id) ?? {};
    return [name, rows, Math.round(rows * rowBytes), null, created, lastModified(table, activity, id), modified, null];
  });
}

/** As `yr=2031/mo=04`. */
function partitionName(table: TableDefinition, values: readonly Value[], settings: TextSettings): string {
  const functions = partitionFunctions(table);
  const parts = requirePartitions(table).map((field, index) => {
    const value = values[index];
    return `${partitionFieldText(table, field, String)}=${value === null ? 'NULL' : codecOf(functions[index].type).format(value, settings)}`;
  });
  return parts.join('/');
}
