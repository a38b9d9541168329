/** Checks and rewrites the rows that a table has when its definition changes. The table is locked against writers. */
import { assert, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { INT8 } from '../../../core/types/sql-type.ts';
import {
  type CheckDefinition,
  type ColumnDefinition,
  ROW_ID,
  type TableDefinition,
} from '../../catalog/definitions.ts';
import { filter, isNull, not, project, TRUE } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Scan } from '../../plan/plan.ts';
import { columnsIn } from '../../plan/walk-expr.ts';
import { executing, firstRow } from '../../session/execution.ts';
import type { StatementContext } from '../../session/statement-context.ts';

/** As stored expressions name it. */
export function storedColumn({ id, name, type }: Pick<ColumnDefinition, 'id' | 'name' | 'type'>): Column {
  return { kind: 'column', id, name, type };
}

const ROW_ID_COLUMN = storedColumn({ id: ROW_ID, name: 'row id', type: INT8 });

function scanFor(table: TableDefinition, exprs: readonly Expr[]): Scan {
  const read = new Set(exprs.flatMap((expr) => [...columnsIn(expr)]));
  const columns = [ROW_ID_COLUMN, ...table.columns.map(storedColumn)].filter(({ id }) => read.has(id));
  return {
    kind: 'scan',
    table,
    columns: columns.map((column) => ({ column, stored: column.id })),
    bounds: [],
    access: null,
  };
}

export async function hasRow(
  context: StatementContext,
  table: TableDefinition,
  condition: Expr = TRUE,
): Promise<boolean> {
  const plan = filter(scanFor(table, [condition]), condition);
  return (await firstRow(context, { plan, columns: [] }, { latest: true })) !== null;
}

export async function checkNoNulls(
  context: StatementContext,
  table: TableDefinition,
  column: ColumnDefinition,
): Promise<void> {
  if (!(await hasRow(context, table, isNull(storedColumn(column))))) return;
  throw new SqlError(
    SqlState.NotNullViolation,
    `column "${column.name}" of relation "${table.name}" contains null values`,
    {
      schema: context.catalog.schemaName(table.schema),
      table: table.name,
      column: column.name,
    },
  );
}

export async function checkCondition(
  context: StatementContext,
  table: TableDefinition,
  check: CheckDefinition,
): Promise<void> {
  if (!(await hasRow(context, table, not(check.condition.expr)))) return;
  throw new SqlError(
    SqlState.CheckViolation,
    `check constraint "${check.name}" of relation "${table.name}" is violated by some row`,
    {
      schema: context.catalog.schemaName(table.schema),
      table: table.name,
      constraint: check.name,
    },
  );
}

/** Stores `value`, which may read the row, in one column of every row. */
export async function fillColumn(
  context: StatementContext,
  table: TableDefinition,
  target: ColumnDefinition,
  value: Expr,
): Promise<void> {
  const exprs = [
    ROW_ID_COLUMN,
    ...table.columns.map((column) => (column.id === target.id ? value : storedColumn(column))),
  ];
  const outputs = exprs.map((expr, index) => ({
    expr,
    column: storedColumn({ id: table.lastColumnId + 1 + index, name: 'value', type: expr.type }),
  }));
  const relation = { plan: project(scanFor(table, exprs), outputs), columns: outputs.map(({ column }) => column) };
  await executing(
    context,
    async (execution) => {
      for await (const {
        length,
        vectors: [rowIds, ...vectors],
      } of execution.run(relation)) {
        assert(rowIds.form === 'float64', 'a row id is not a safe integer');
        await execution.tables.update(table, rowIds.data.subarray(0, length), { length, vectors }, [target.id]);
      }
    },
    { latest: true },
  );
}
