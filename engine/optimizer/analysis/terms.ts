import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Column, ColumnId, Comparison, Expr } from '../../plan/expr.ts';
import type { Binding, Plan } from '../../plan/plan.ts';
import { childExprs, exprKey, isVolatile, someExpr, substitute } from '../../plan/walk-expr.ts';
import { outputColumns } from '../../plan/walk-plan.ts';

export type ColumnSet = ReadonlySet<ColumnId>;

export function idsOf(columns: readonly Column[]): Set<ColumnId> {
  const ids = new Set<ColumnId>();
  for (const column of columns) ids.add(column.id);
  return ids;
}

export function outputIds(plan: Plan): Set<ColumnId> {
  return idsOf(outputColumns(plan));
}

export function readsAny(expr: Expr, columns: ColumnSet): boolean {
  return someExpr(expr, (part) => part.kind === 'column' && columns.has(part.id));
}

export function readsOnly(expr: Expr, columns: ColumnSet): boolean {
  return !someExpr(expr, (part) => part.kind === 'column' && !columns.has(part.id));
}

/** Has one value for a whole run of the statement. */
export function isFixed(expr: Expr): boolean {
  return !someExpr(expr, (part) => part.kind === 'column') && !isVolatile(expr);
}

/** The column that `expr` is, seeing through casts that change no value. */
export function asColumn(expr: Expr): Column | null {
  if (expr.kind === 'column') return expr;
  return expr.kind === 'cast' && onlyRelabels(expr.input.type, expr.type) ? asColumn(expr.input) : null;
}

export function onlyRelabels(from: SqlType, to: SqlType): boolean {
  const holdsAnyText = to.kind === 'text' || (to.kind === 'varchar' && to.length === undefined);
  return holdsAnyText && (from.kind === 'text' || from.kind === 'varchar');
}

export function isPassThrough({ column, expr }: Binding): boolean {
  return expr.kind === 'column' && expr.id === column.id;
}

/** What each column stands for, in the form that `substitute` takes. */
export function definitionsOf(bindings: readonly Binding[]): Map<ColumnId, Expr> {
  const definitions = new Map<ColumnId, Expr>();
  for (const { column, expr } of bindings) definitions.set(column.id, expr);
  return definitions;
}

/** The operator that gives the same answer when the operands change places. */
export const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  '=': '=',
  '<>': '<>',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  distinct: 'distinct',
  notDistinct: 'notDistinct',
};

export interface Equality {
  readonly operator: '=' | 'notDistinct';
  readonly left: Expr;
  readonly right: Expr;
}

/** Reads `term` as an equality of something from `left` with something from `right`, which could be a hash key. */
export function equalityBetween(term: Expr, left: ColumnSet, right: ColumnSet): Equality | null {
  if (term.kind !== 'compare' || (term.operator !== '=' && term.operator !== 'notDistinct')) return null;
  const [first, second] = readsAny(term.left, left) ? [term.left, term.right] : [term.right, term.left];
  const separates =
    readsAny(first, left) && !readsAny(first, right) && readsAny(second, right) && !readsAny(second, left);
  return separates && !isVolatile(term) ? { operator: term.operator, left: first, right: second } : null;
}

/** Those that pass `test`, and then the others. */
export function partition<Item>(items: readonly Item[], test: (item: Item) => boolean): [Item[], Item[]] {
  const passed: Item[] = [];
  const failed: Item[] = [];
  for (const item of items) (test(item) ? passed : failed).push(item);
  return [passed, failed];
}

/** Keeps the first of terms that are written alike. Two volatile ones are never the same term. */
export function distinctTerms(terms: readonly Expr[]): readonly Expr[] {
  if (terms.length < 2) return terms;
  const seen = new Set<string>();
  return terms.filter((term) => seen.size < seen.add(exprKey(term)).size || isVolatile(term));
}

/** Past this many nodes, a term is not worth computing twice. It also stops nested views from doubling it endlessly. */
const LARGEST_SUBSTITUTION = 200;

/** Restates terms on `bindings` as terms on what those are computed from. The others are `kept`. */
export function termsBelow(terms: readonly Expr[], bindings: readonly Binding[]): { moved: Expr[]; kept: Expr[] } {
  const moved: Expr[] = [];
  const kept: Expr[] = [];
  if (terms.length === 0) return { moved, kept };
  const definitions = definitionsOf(bindings);
  for (const term of terms) {
    const restated = substitute(term, definitions);
    if (isVolatile(restated) || sizeOf(restated) > sizeOf(term) + LARGEST_SUBSTITUTION) kept.push(term);
    else moved.push(restated);
  }
  return { moved, kept };
}

export function sizeOf(expr: Expr): number {
  return childExprs(expr).reduce((size, child) => size + sizeOf(child), 1);
}
