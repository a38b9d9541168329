import { INT8 } from '../../../core/types/sql-type.ts';
import { overloadId } from '../../functions/registry.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Frame, Plan, SortKey, Window } from '../../plan/plan.ts';
import { freeColumns, outputColumns, somePlan } from '../../plan/walk-plan.ts';
import { isOrdered } from '../analysis/rows.ts';
import type { Planner } from '../rule.ts';
import { copyPlan } from './copy.ts';

const WHOLE_PARTITION: Frame = {
  unit: 'rows',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'unboundedFollowing' },
  exclude: 'none',
};

export function rowNumbers(input: Plan, column: Column, orderBy: readonly SortKey[]): Window {
  const call = { column, overload: overloadId('row_number'), args: [], filter: null, frame: WHOLE_PARTITION };
  return { kind: 'window', input, partitionBy: [], orderBy, calls: [call] };
}

/**
 * Stores the rows of `plan`, each with a number, and gives them to `use`. They can then be read twice and told apart,
 * even if `plan` cannot be run again or holds values that are equal without being the same.
 */
export function withNumberedRows(
  plan: Plan,
  planner: Planner,
  use: (rows: Plan, number: Column) => Plan | null,
): Plan | null {
  if (freeColumns(plan).length > 0 || somePlan(plan, (node) => node.kind === 'modify')) return null;
  const number = planner.columns.create('row_number', INT8);
  const numbered = rowNumbers(plan, number, []);
  const copy = copyPlan(numbered, planner.columns).plan;
  // The binder's ids are never negative.
  const cte = -1 - number.id;
  const definition = { plan: copy, columns: outputColumns(copy) };
  const rows: Plan = {
    kind: 'cteScan',
    cte,
    columns: outputColumns(numbered).map((column, field) => ({ column, field })),
  };
  planner.estimator.survey({ kind: 'with', cte, definition, body: rows });
  const used = use(rows, number);
  return used && { kind: 'with', cte, definition, body: isOrdered(plan) ? sortedBy(used, number) : used };
}

function sortedBy(input: Plan, expr: Expr): Plan {
  return { kind: 'sort', input, keys: [{ expr, descending: false, nullsFirst: false }], top: null };
}
