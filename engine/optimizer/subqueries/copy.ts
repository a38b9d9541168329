import type { ColumnFactory } from '../../plan/build.ts';
import type { Column, ColumnId, Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { mapExpr, withFields } from '../../plan/walk-expr.ts';
import { childPlans, mapChildren, mapExprs, outputColumns } from '../../plan/walk-plan.ts';

/** A plan with columns of its own, which can stand in one statement with the plan that it was made from. */
export interface PlanCopy {
  readonly plan: Plan;
  /** The copy's column for each of the original's. */
  readonly renamed: ReadonlyMap<ColumnId, Column>;
}

/** `plan` holds no subquery and no write. */
export function copyPlan(plan: Plan, columns: ColumnFactory): PlanCopy {
  const renamed = new Map<ColumnId, Column>();
  const define = (node: Plan): void => {
    childPlans(node).forEach(define);
    for (const { id, name, type } of outputColumns(node)) {
      if (!renamed.has(id)) renamed.set(id, columns.create(name, type));
    }
  };
  define(plan);
  return { plan: renameColumns(plan, renamed), renamed };
}

/** Replaces columns throughout `plan`, where they are defined and where they are read. */
export function renameColumns(plan: Plan, renamed: ReadonlyMap<ColumnId, Column>): Plan {
  const rename = (column: Column) => renamed.get(column.id) ?? column;
  const inExpr = (expr: Expr): Expr => (expr.kind === 'column' ? rename(expr) : mapExpr(expr, inExpr));
  const visit = (node: Plan): Plan => renameDefinitions(mapExprs(mapChildren(node, visit), inExpr), rename);
  return visit(plan);
}

function renameDefinitions(plan: Plan, rename: (column: Column) => Column): Plan {
  const one = <Item extends { readonly column: Column }>(item: Item): Item => ({
    ...item,
    column: rename(item.column),
  });
  const all = <Item extends { readonly columns: readonly Column[] }>(item: Item): Item => ({
    ...item,
    columns: item.columns.map(rename),
  });
  switch (plan.kind) {
    case 'scan':
      return { ...plan, columns: plan.columns.map(one) };
    case 'systemScan':
    case 'cteScan':
      return { ...plan, columns: plan.columns.map(one) };
    case 'values':
      return all(plan);
    case 'project':
      return { ...plan, outputs: plan.outputs.map(one) };
    case 'join':
      return withFields(plan, { mark: plan.mark && one(plan.mark) });
    case 'aggregate':
      return { ...plan, groups: plan.groups.map(one), calls: plan.calls.map(one) };
    case 'window':
      return { ...plan, calls: plan.calls.map(one) };
    case 'generate':
      return { ...plan, calls: plan.calls.map(all), ordinality: plan.ordinality && rename(plan.ordinality) };
    case 'unionAll':
      return { ...all(plan), inputs: plan.inputs.map(all) };
    case 'with':
      return { ...plan, definition: all(plan.definition) };
    case 'recursive':
      return { ...all(plan), seed: all(plan.seed), step: all(plan.step) };
    default:
      return plan;
  }
}
