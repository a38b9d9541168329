import { passThrough, project } from '../../plan/build.ts';
import type { ColumnId } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/plan.ts';
import { columnsIn, withFields } from '../../plan/walk-expr.ts';
import { columnsPassedOn, exprsOf, mapChildren, outputColumns } from '../../plan/walk-plan.ts';
import { idsOf } from '../analysis/terms.ts';
import type { Rule } from '../rule.ts';

/** A node that stores rows stores all their columns. A projection beneath it drops those that have served their turn. */
export const trimInputs: Rule = {
  apply: (plan, { results }) => trim(plan, idsOf(results)),
};

/** `read` gathers the columns that the nodes visited so far read. Each is visited before the nodes that it reads from. */
function trim(plan: Plan, read: Set<ColumnId>): Plan {
  for (const expr of exprsOf(plan)) columnsIn(expr, read);
  for (const { id } of columnsPassedOn(plan)) read.add(id);
  switch (plan.kind) {
    case 'join':
      return trimJoin(plan, read);
    case 'sort':
    case 'window':
    case 'generate':
    case 'modify':
      return mapChildren(plan, (input) => trim(narrowed(input, read), read));
    default:
      return mapChildren(plan, (child) => trim(child, read));
  }
}

function trimJoin(join: Join, read: Set<ColumnId>): Join {
  const right = trim(narrowed(join.right, read), read);
  return withFields(join, { left: trim(join.lateral ? narrowed(join.left, read) : join.left, read), right });
}

function narrowed(plan: Plan, read: ReadonlySet<ColumnId>): Plan {
  const columns = outputColumns(plan);
  const kept = columns.filter((column) => read.has(column.id));
  return kept.length === columns.length ? plan : project(plan, kept.map(passThrough));
}
