import type { StoredColumnId } from '../../catalog/definitions.ts';
import { conjuncts } from '../../plan/build.ts';
import type { ColumnId, Expr } from '../../plan/expr.ts';
import type { Join, Plan, Scan } from '../../plan/plan.ts';
import { isVolatile } from '../../plan/walk-expr.ts';
import { exprsOf, somePlan } from '../../plan/walk-plan.ts';
import { asColumn, type ColumnSet, outputIds, readsAny } from './terms.ts';

// What can be proved of a plan's rows. Estimates are in ../cost, and are never grounds for a rewrite being right.

export function isExactlyOneRow(plan: Plan): boolean {
  switch (plan.kind) {
    case 'aggregate':
      return plan.groups.length === 0;
    case 'values':
      return plan.rows.length === 1;
    case 'project':
    case 'sort':
      return isExactlyOneRow(plan.input);
    default:
      return false;
  }
}

export function isAtMostOneRow(plan: Plan): boolean {
  return isUniqueOn(plan, new Set());
}

/** Whether no left row can have two matches. */
export function matchesAtMostOnce(join: Join): boolean {
  return isUniqueOn(join.right, pinnedColumns(join.condition, join.right));
}

/** The columns of `plan` that `predicate` equates with something from outside it. */
function pinnedColumns(predicate: Expr | null, plan: Plan): Set<ColumnId> {
  const own = outputIds(plan);
  const pinned = new Set<ColumnId>();
  const pin = (side: Expr, other: Expr) => {
    const column = asColumn(side);
    if (column && own.has(column.id) && !readsAny(other, own) && !isVolatile(other)) pinned.add(column.id);
  };
  for (const term of conjuncts(predicate)) {
    if (term.kind !== 'compare' || term.operator !== '=') continue;
    pin(term.left, term.right);
    pin(term.right, term.left);
  }
  return pinned;
}

/** Whether no two rows are equal in all of `columns`. NULLs are not equal. */
function isUniqueOn(plan: Plan, columns: ColumnSet): boolean {
  switch (plan.kind) {
    case 'scan':
      return coversUniqueKey(plan, columns);
    case 'values':
      return plan.rows.length <= 1;
    case 'filter':
      return isUniqueOn(plan.input, new Set([...columns, ...pinnedColumns(plan.predicate, plan.input)]));
    case 'project': {
      const sources = plan.outputs.flatMap((it) => (columns.has(it.column.id) ? (asColumn(it.expr)?.id ?? []) : []));
      return isUniqueOn(plan.input, new Set(sources));
    }
    case 'aggregate':
      return plan.groups.every((group) => columns.has(group.column.id));
    case 'limit':
      return (plan.count?.kind === 'constant' && plan.count.value === 1) || isUniqueOn(plan.input, columns);
    case 'sort':
      return isUniqueOn(plan.input, columns);
    case 'join':
      return keepsLeftRowsApart(plan) && isUniqueOn(plan.left, columns);
    default:
      return false;
  }
}

function keepsLeftRowsApart(join: Join): boolean {
  if (join.type === 'inner' || join.type === 'left') return matchesAtMostOnce(join);
  return streamsLeft(join);
}

/** A partial index says nothing of the rows that it leaves out. */
function coversUniqueKey(scan: Scan, columns: ColumnSet): boolean {
  const isCovered = (id: StoredColumnId) => scan.columns.some((it) => it.stored === id && columns.has(it.column.id));
  return scan.table.indexes.some(
    (it) =>
      it.kind === 'key' &&
      it.unique &&
      !it.deferral &&
      !it.predicate &&
      !it.expressions?.length &&
      it.columns.every(isCovered),
  );
}

/** Whether each row of the join comes from a left row, so that a filter on those may run first. */
export function streamsLeft({ type }: Join): boolean {
  return type !== 'right' && type !== 'full' && type !== 'rightSemi' && type !== 'rightAnti';
}

/** Whether the rows come in an order that a query asked for. */
export function isOrdered(plan: Plan): boolean {
  switch (plan.kind) {
    case 'sort':
      return true;
    case 'filter':
    case 'project':
    case 'limit':
    case 'generate':
    case 'modify':
      return isOrdered(plan.input);
    case 'join':
      return isOrdered(plan.left);
    case 'with':
      return isOrdered(plan.body);
    default:
      return false;
  }
}

/** Whether it matters how often the plan runs. */
export function hasEffects(plan: Plan): boolean {
  return somePlan(plan, (node) => node.kind === 'modify' || exprsOf(node).some(isVolatile));
}
