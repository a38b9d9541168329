import { ROW_ID } from '../../catalog/definitions.ts';
import { overloadById } from '../../functions/registry.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/plan.ts';
import { childExprs } from '../../plan/walk-expr.ts';
import { asColumn, type ColumnSet, outputIds } from './terms.ts';

/** Whether the top of `expr` gives NULL when any operand is NULL. */
export function isStrict(expr: Expr): boolean {
  if (expr.kind === 'call') return overloadById(expr.overload).strict;
  if (expr.kind === 'compare') return expr.operator !== 'distinct' && expr.operator !== 'notDistinct';
  return expr.kind === 'cast' || expr.kind === 'not';
}

/** Whether `expr` is sure to be NULL when all of `columns` are. */
export function propagatesNull(expr: Expr, columns: ColumnSet): boolean {
  if (expr.kind === 'column') return columns.has(expr.id);
  return isStrict(expr) && childExprs(expr).some((child) => propagatesNull(child, columns));
}

/** Whether `predicate` is sure not to be TRUE when all of `columns` are NULL. */
export function rejectsNulls(predicate: Expr, columns: ColumnSet): boolean {
  switch (predicate.kind) {
    case 'and':
      return predicate.terms.some((term) => rejectsNulls(term, columns));
    case 'or':
      return predicate.terms.every((term) => rejectsNulls(term, columns));
    case 'quantified':
      return predicate.quantifier === 'any' && predicate.operator === '=' && propagatesNull(predicate.input, columns);
    case 'not':
      return propagatesNull(predicate.input.kind === 'isNull' ? predicate.input.input : predicate.input, columns);
    default:
      return propagatesNull(predicate, columns);
  }
}

/** Whether `expr` has a value in every row of `plan`. */
export function isNeverNull(expr: Expr, plan: Plan): boolean {
  if (expr.kind === 'constant') return expr.value !== null;
  const column = asColumn(expr);
  return column !== null && isColumnNeverNull(column, plan);
}

function isColumnNeverNull(column: Column, plan: Plan): boolean {
  switch (plan.kind) {
    case 'scan': {
      const stored = plan.columns.find((it) => it.column.id === column.id)?.stored;
      return stored === ROW_ID || plan.table.columns.some((it) => it.id === stored && it.notNull);
    }
    case 'filter':
      return rejectsNulls(plan.predicate, new Set([column.id])) || isColumnNeverNull(column, plan.input);
    case 'sort':
    case 'limit':
    case 'window':
      return isColumnNeverNull(column, plan.input);
    case 'project':
    case 'aggregate': {
      const binding = (plan.kind === 'project' ? plan.outputs : plan.groups).find((it) => it.column.id === column.id);
      return binding !== undefined && isNeverNull(binding.expr, plan.input);
    }
    case 'join': {
      const side = outputIds(plan.right).has(column.id) ? 'right' : 'left';
      return !isPadded(plan, side) && isColumnNeverNull(column, plan[side]);
    }
    default:
      return false;
  }
}

/** Whether the join makes up rows of NULLs for that side. */
export function isPadded({ type }: Join, side: 'left' | 'right'): boolean {
  return type === 'full' || type === (side === 'left' ? 'right' : 'left') || (type === 'single' && side === 'right');
}
