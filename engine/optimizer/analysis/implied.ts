import { and, conjuncts, or } from '../../plan/build.ts';
import type { ColumnId, Expr } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { exprKey } from '../../plan/walk-expr.ts';
import { canFail } from './failure.ts';
import { rejectsNulls } from './nulls.ts';
import { streamsLeft } from './rows.ts';
import { asColumn, type ColumnSet, idsOf, isFixed, readsAny } from './terms.ts';

/** Adds to `terms` those that every row of `plan` has passed, as far down as its columns keep their meaning. */
export function knownTerms(plan: Plan, terms: Expr[] = []): Expr[] {
  if (plan.kind === 'filter') {
    for (const term of conjuncts(plan.predicate)) terms.push(term);
    return knownTerms(plan.input, terms);
  }
  if (plan.kind !== 'join' || !streamsLeft(plan)) return terms;
  if (plan.type === 'inner') {
    for (const term of conjuncts(plan.condition)) terms.push(term);
    knownTerms(plan.right, terms);
  }
  return knownTerms(plan.left, terms);
}

/** Groups the columns that `terms` equate. Each maps to the members of its group, as the terms spell them. */
export function equalColumns(terms: readonly Expr[]): Map<ColumnId, Map<ColumnId, Expr>> {
  const groups = new Map<ColumnId, Map<ColumnId, Expr>>();
  for (const term of terms) {
    if (term.kind !== 'compare' || term.operator !== '=') continue;
    const [left, right] = [asColumn(term.left), asColumn(term.right)];
    if (!left || !right) continue;
    const merged = groups.get(left.id) ?? new Map([[left.id, term.left]]);
    groups.set(left.id, merged);
    for (const [id, member] of groups.get(right.id) ?? [[right.id, term.right]]) {
      merged.set(id, member);
      groups.set(id, merged);
    }
  }
  return groups;
}

/** From `a = b` and `a < 5` follows `b < 5`. */
export function transitiveTerms(terms: readonly Expr[]): Expr[] {
  const groups = equalColumns(terms);
  const derived: Expr[] = [];
  if (groups.size === 0) return derived;
  for (const term of terms) {
    if (term.kind !== 'compare' && term.kind !== 'quantified') continue;
    const [subject, value] = term.kind === 'compare' ? [term.left, term.right] : [term.input, term.array];
    const column = asColumn(subject);
    const group = column && groups.get(column.id);
    if (!group || !isFixed(value) || canFail(value)) continue;
    for (const [id, member] of group) {
      if (id !== column.id)
        derived.push(term.kind === 'compare' ? { ...term, left: member } : { ...term, input: member });
    }
  }
  return derived;
}

/**
 * What an OR over two sides asks of one of them alone: `(a1 AND b1) OR (a2 AND b2)` needs `a1 OR a2`. Parts that can
 * fail are left out, since their guards may be.
 */
export function impliedWithout(term: Expr, otherSide: ColumnSet): Expr[] {
  if (term.kind !== 'or') return [];
  const branches: Expr[] = [];
  for (const branch of term.terms) {
    const parts = conjuncts(branch).filter((part) => !readsAny(part, otherSide) && !canFail(part));
    if (parts.length === 0) return [];
    branches.push(and(parts));
  }
  return [or(branches)];
}

/** Whether a row that passes `terms` is sure to pass `wanted`. It sees only the plain cases. */
export function implies(terms: readonly Expr[], wanted: Expr): boolean {
  const key = exprKey(wanted);
  if (terms.some((term) => exprKey(term) === key)) return true;
  if (wanted.kind === 'or') return wanted.terms.some((branch) => conjuncts(branch).every((it) => implies(terms, it)));
  const present = wanted.kind === 'not' && wanted.input.kind === 'isNull' && asColumn(wanted.input.input);
  return present ? terms.some((term) => rejectsNulls(term, idsOf([present]))) : false;
}
