import { type ColumnFactory, passThrough, project } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Binding, Plan, Relation } from '../../plan/plan.ts';
import { outputColumns } from '../../plan/walk-plan.ts';
import type { RangeColumn } from '../range.ts';
import type { BoundQuery } from '../scope.ts';
import { settle } from '../typing/coercion.ts';

/** Gives each output a column. `exprs` replaces the outputs, where their reader has converted them. */
export function relationOf(
  { plan, outputs }: BoundQuery,
  factory: ColumnFactory,
  exprs: readonly Expr[] = outputs.map(settle),
): Relation {
  const bindings = exprs.map((expr, index) =>
    expr.kind === 'column' ? passThrough(expr) : factory.bind(outputs[index].name, expr),
  );
  const computes = bindings.some(({ column, expr }) => column !== expr);
  return { plan: computes ? project(plan, bindings) : plan, columns: bindings.map(({ column }) => column) };
}

/** A query as FROM sees it. */
export function asTable(query: BoundQuery, factory: ColumnFactory): { plan: Plan; columns: RangeColumn[] } {
  const { plan, columns } = relationOf(query, factory);
  return { plan, columns: query.outputs.map(({ name, origin }, index) => ({ name, origin, expr: columns[index] })) };
}

/** Adds columns, and keeps those that are there. */
export function extend(plan: Plan, bindings: readonly Binding[]): Plan {
  return bindings.length === 0 ? plan : project(plan, [...outputColumns(plan).map(passThrough), ...bindings]);
}
