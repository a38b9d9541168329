import type { TypeKind } from '../../../core/types/sql-type.ts';
import { ROW_ID } from '../../catalog/definitions.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Plan, Scan, Sort } from '../../plan/plan.ts';
import { substitute } from '../../plan/walk-expr.ts';
import { mapChildren } from '../../plan/walk-plan.ts';
import { hasEffects } from '../analysis/rows.ts';
import { definitionsOf } from '../analysis/terms.ts';
import { bottomUp, type Planner, type Rule } from '../rule.ts';

/**
 * Has a scan give only its first rows in the order of a sort that keeps the top few. As with `rankScans`, the sort asks
 * again for more if the filters between them leave it too few.
 */
export const orderScans: Rule = {
  needs: 'limit',
  apply: (plan, planner) =>
    planner.useIndexes
      ? bottomUp(plan, (node) => (node.kind === 'sort' && node.top && ordered(node, planner)) || node)
      : plan,
};

/** These are stored as numbers that sort as the values do. */
const KINDS = new Set<TypeKind>(['int2', 'int4', 'int8', 'date', 'timestamp', 'timestamptz']);

/** Under a stricter filter, the first segments seldom hold enough rows. */
const SMALLEST_SHARE = 0.001;

function ordered(sort: Sort, { estimator }: Planner): Plan | null {
  const key = sort.keys.at(0);
  const source = key && KINDS.has(key.expr.type.kind) && sourceOf(key.expr, sort.input);
  if (!source || source.scan.access || source.scan.ranking || hasEffects(sort)) return null;
  const { scan, expr } = source;
  const { descending, nullsFirst } = key;
  const stored = scan.columns.find(({ column }) => expr.kind === 'column' && column.id === expr.id)?.stored;
  if (stored === undefined || stored === ROW_ID) return null;
  const share = Math.min(estimator.rows(sort.input) / Math.max(estimator.rows(scan), 1), 1);
  if (share < SMALLEST_SHARE) return null;
  const visit = (plan: Plan): Plan =>
    plan === scan ? { ...scan, order: { stored, descending, nullsFirst } } : mapChildren(plan, visit);
  return { ...sort, input: visit(sort.input), rankedShare: share };
}

/** The scan under filters and projections alone, and `expr` in terms of its columns. */
function sourceOf(expr: Expr, plan: Plan): { scan: Scan; expr: Expr } | null {
  if (plan.kind === 'filter') return sourceOf(expr, plan.input);
  if (plan.kind === 'project') return sourceOf(substitute(expr, definitionsOf(plan.outputs)), plan.input);
  return plan.kind === 'scan' ? { scan: plan, expr } : null;
}
