import { arrayOf, BOOL, type SqlType, typeKey } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import { and, conjuncts, constant, disjuncts, FALSE, isConstant, not, or, TRUE } from '../../plan/build.ts';
import type { Comparison, Expr, ExprOf } from '../../plan/expr.ts';
import { exprKey, isVolatile, mapList } from '../../plan/walk-expr.ts';
import { canFail } from '../analysis/failure.ts';
import { asColumn } from '../analysis/terms.ts';

// These identities hold in three-valued logic as they do in two.

const NEGATED: Readonly<Record<Comparison, Comparison>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  distinct: 'notDistinct',
  notDistinct: 'distinct',
};

/** Fewer equalities than this are quicker tested in turn than looked up. */
const SHORTEST_LIST = 4;

/** NOT, moved inwards as far as it goes. Every type is totally ordered, NaN included, so `NOT a < b` is `a >= b`. */
export function negate(expr: Expr): Expr {
  switch (expr.kind) {
    case 'constant':
      return expr.value === null ? expr : constant(!expr.value, BOOL);
    case 'not':
      return expr.input;
    case 'compare':
      return { ...expr, operator: NEGATED[expr.operator] };
    case 'quantified':
      return { ...expr, operator: NEGATED[expr.operator], quantifier: expr.quantifier === 'any' ? 'all' : 'any' };
    case 'and':
      return or(expr.terms.map(negate));
    case 'or':
      return and(expr.terms.map(negate));
    default:
      return not(expr);
  }
}

/** For a predicate of which it only matters whether it is TRUE. */
export function nullAsFalse(predicate: Expr): Expr {
  if (predicate.kind !== 'and' && predicate.kind !== 'or') return isConstant(predicate, null) ? FALSE : predicate;
  const terms = mapList(predicate.terms, nullAsFalse);
  if (terms === predicate.terms) return predicate;
  return predicate.kind === 'and' ? simplifyAnd({ ...predicate, terms }) : or(terms);
}

export function simplifyAnd(expr: ExprOf<'and'>): Expr {
  return expr.terms.some((term) => isConstant(term, false)) ? FALSE : and(expr.terms);
}

export function simplifyOr(expr: ExprOf<'or'>): Expr {
  const terms = disjuncts(expr);
  if (terms.some((term) => isConstant(term, true))) return TRUE;
  return factorOut(terms) ?? or(gatherLists(terms));
}

/** `(a AND b) OR (a AND c)` is `a AND (b OR c)`, where `a` may turn out to be a join key. */
function factorOut(terms: readonly Expr[]): Expr | null {
  if (terms.length < 2 || !terms.some((term) => term.kind === 'and')) return null;
  const [first, ...others] = terms.map((term) => new Map(conjuncts(term).map((factor) => [exprKey(factor), factor])));
  const common = new Map<string, Expr>();
  for (const [key, factor] of first) {
    // One that can fail may be guarded by the factors before it, so it moves only if they all do.
    const unguarded = !canFail(factor) || [first, ...others].every((it) => [...it.keys()][common.size] === key);
    if (others.every((factors) => factors.has(key)) && unguarded) common.set(key, factor);
  }
  if (common.size === 0 || terms.some(isVolatile)) return null;
  const rests = [first, ...others].map((factors) =>
    and([...factors].flatMap(([key, it]) => (common.has(key) ? [] : it))),
  );
  return and([...common.values(), rests.some((rest) => isConstant(rest, true)) ? TRUE : or(gatherLists(rests))]);
}

interface ValueList {
  readonly input: Expr;
  readonly type: SqlType;
  readonly terms: Expr[];
  readonly values: Value[];
}

/** `a = 1 OR a = 2 OR ...` is `a = ANY ('{1,2,...}')`: data and not code. The list stands where its first term did. */
function gatherLists(terms: readonly Expr[]): readonly Expr[] {
  if (terms.length < SHORTEST_LIST) return terms;
  const lists = new Map<string, ValueList>();
  for (const term of terms) {
    if (term.kind !== 'compare' || term.operator !== '=' || term.right.kind !== 'constant') continue;
    const { left: input, right } = term;
    if (!asColumn(input) || right.type.kind === 'array') continue;
    const key = `${exprKey(input)} ${typeKey(right.type)}`;
    const list = lists.get(key) ?? { input, type: right.type, terms: [], values: [] };
    lists.set(key, list);
    list.terms.push(term);
    list.values.push(right.value);
  }
  const replaced = new Map<Expr, Expr>();
  for (const list of lists.values()) {
    if (list.terms.length < SHORTEST_LIST) continue;
    for (const term of list.terms) replaced.set(term, FALSE);
    replaced.set(list.terms[0], membership(list));
  }
  return terms.map((term) => replaced.get(term) ?? term);
}

function membership({ input, type, values }: ValueList): Expr {
  const array = constant({ dimensions: [{ lower: 1, length: values.length }], elements: values }, arrayOf(type));
  return { kind: 'quantified', type: BOOL, operator: '=', quantifier: 'any', input, array };
}
