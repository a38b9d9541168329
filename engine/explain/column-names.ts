import type { Column, ColumnId } from '../plan/expr.ts';
import type { Plan } from '../plan/plan.ts';
import { childPlans, outputColumns } from '../plan/walk-plan.ts';

/** Tells apart the columns of a plan that share a name: `id`, `id#2` and so on, in the order that they are made. */
export function columnNames(plan: Plan): (column: Column) => string {
  const names = new Map<ColumnId, string>();
  const uses = new Map<string, number>();
  const visit = (node: Plan): void => {
    childPlans(node).forEach(visit);
    const bindings = node.kind === 'project' ? node.outputs : node.kind === 'aggregate' ? node.groups : [];
    for (const { column, expr } of bindings) {
      // A mere copy of a column keeps its name.
      if (expr.kind === 'column' && expr.name === column.name) names.set(column.id, names.get(expr.id) ?? expr.name);
    }
    for (const { id, name } of outputColumns(node)) {
      if (names.has(id)) continue;
      const count = (uses.get(name) ?? 0) + 1;
      uses.set(name, count);
      names.set(id, count === 1 ? name : `${name}#${count}`);
    }
  };
  visit(plan);
  return (column) => names.get(column.id) ?? column.name;
}
