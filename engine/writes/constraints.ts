import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { TextSettings } from '../../core/types/codec.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { compareText } from '../../core/types/scalars/text.ts';
import { BOOL, type SqlType } from '../../core/types/sql-type.ts';
import { readerOf } from '../../core/vectors/read.ts';
import { sliceBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { Environment } from '../executor/environment.ts';
import { evaluateBatch } from '../executor/evaluate.ts';
import type { Column, Expr } from '../plan/expr.ts';
import { clipText } from './clip-text.ts';
import type { StatementScope } from './context.ts';
import { storedColumn } from './rows.ts';

const LONGEST_SHOWN = 64;

interface Broken {
  readonly row: number;
  readonly code: SqlState;
  readonly message: string;
  readonly culprit: { readonly column: string } | { readonly constraint: string };
}

export function checkRows(table: TableDefinition, batch: Batch, scope: StatementScope): void {
  const violation = firstViolation(table, batch, scope);
  if (violation !== null) throw violation.error;
}

/** The first row that breaks NOT NULL or a CHECK. Within a row, NOT NULL comes first, then the checks by name. */
export function firstViolation(
  table: TableDefinition,
  batch: Batch,
  { environment, catalog }: StatementScope,
): { row: number; error: SqlError } | null {
  const missing = firstNull(table, batch);
  const first = firstFailedCheck(table, sliceBatch(batch, 0, missing?.row ?? batch.length), environment) ?? missing;
  if (first === null) return null;
  const values = showRow(
    batch,
    first.row,
    table.columns.map((column) => column.type),
    environment.settings,
  );
  const error = new SqlError(first.code, first.message, {
    detail: `Failing row contains (${values.map((value) => clipText(value, LONGEST_SHOWN)).join(', ')}).`,
    schema: catalog.schemaName(table.schema),
    table: table.name,
    ...first.culprit,
  });
  return { row: first.row, error };
}

function firstNull(table: TableDefinition, batch: Batch): Broken | null {
  let first: Broken | null = null;
  for (const [field, { name, notNull }] of table.columns.entries()) {
    const row: number = notNull ? (batch.vectors[field].nulls?.indexOf(1) ?? -1) : -1;
    if (row < 0 || row >= (first?.row ?? batch.length)) continue;
    const message = `null value in column "${name}" of relation "${table.name}" violates not-null constraint`;
    first = { row, code: SqlState.NotNullViolation, message, culprit: { column: name } };
  }
  return first;
}

/** The evaluator reuses its code for the same arrays. */
const preparedChecks = new WeakMap<TableDefinition, { names: string[]; conditions: Expr[]; columns: Column[] }>();

function prepareChecks(table: TableDefinition) {
  const checks = table.checks.toSorted((a, b) => compareText(a.name, b.name));
  const prepared = {
    names: checks.map((check) => check.name),
    conditions: checks.map((check) => check.condition.expr),
    columns: table.columns.map(storedColumn),
  };
  preparedChecks.set(table, prepared);
  return prepared;
}

function firstFailedCheck(table: TableDefinition, batch: Batch, environment: Environment): Broken | null {
  if (table.checks.length === 0) return null;
  const { names, conditions, columns } = preparedChecks.get(table) ?? prepareChecks(table);
  const results = evaluateBatch(conditions, columns, batch, environment).vectors.map((vector) =>
    readerOf(vector, BOOL),
  );
  for (let row = 0; row < batch.length; row++) {
    const failed = results.findIndex((read) => read(row) === false);
    if (failed < 0) continue;
    const message = `new row for relation "${table.name}" violates check constraint "${names[failed]}"`;
    return { row, code: SqlState.CheckViolation, message, culprit: { constraint: names[failed] } };
  }
  return null;
}

/** The values of a row, as the detail of an error gives them. */
export function showRow(batch: Batch, row: number, types: readonly SqlType[], settings: TextSettings): string[] {
  return types.map((type, field) => {
    const value = readerOf(batch.vectors[field], type)(row);
    return value === null ? 'null' : codecOf(type).format(value, settings);
  });
}
