import { BOOL, type SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import type { Column, Comparison, Expr, ExprOf, OverloadId } from './expr.ts';
import type { Aggregate, AggregateCall, Binding, Join, JoinType, Plan, Project, Values } from './plan.ts';

/** Hands out the columns of one statement. The binder and then the optimizer draw from the same one. */
export class ColumnFactory {
  #nextId = 0;

  create(name: string, type: SqlType): Column {
    return { kind: 'column', id: this.#nextId++, type, name };
  }

  /** A new column that holds `expr`. */
  bind(name: string, expr: Expr): Binding {
    return { column: this.create(name, expr.type), expr };
  }
}

export function constant(value: Value, type: SqlType): ExprOf<'constant'> {
  return { kind: 'constant', type, value };
}

export const TRUE: Expr = constant(true, BOOL);
export const FALSE: Expr = constant(false, BOOL);

export function isConstant(expr: Expr, value: boolean | null): boolean {
  return expr.kind === 'constant' && expr.value === value;
}

/** The terms of an AND, however it is nested. TRUE and no predicate have none. */
export function conjuncts(predicate: Expr | null): readonly Expr[] {
  if (predicate === null || isConstant(predicate, true)) return [];
  return predicate.kind === 'and' ? predicate.terms.flatMap(conjuncts) : [predicate];
}

/** The terms of an OR, however it is nested. FALSE has none. */
export function disjuncts(predicate: Expr): readonly Expr[] {
  if (isConstant(predicate, false)) return [];
  return predicate.kind === 'or' ? predicate.terms.flatMap(disjuncts) : [predicate];
}

export function and(operands: readonly Expr[]): Expr {
  const terms = operands.flatMap(conjuncts);
  return terms.length > 1 ? { kind: 'and', type: BOOL, terms } : (terms[0] ?? TRUE);
}

export function or(operands: readonly Expr[]): Expr {
  const terms = operands.flatMap(disjuncts);
  return terms.length > 1 ? { kind: 'or', type: BOOL, terms } : (terms[0] ?? FALSE);
}

export function not(input: Expr): Expr {
  return { kind: 'not', type: BOOL, input };
}

export function isNull(input: Expr): Expr {
  return { kind: 'isNull', type: BOOL, input };
}

export function compare(operator: Comparison, left: Expr, right: Expr): Expr {
  return { kind: 'compare', type: BOOL, operator, left, right };
}

export function call(overload: OverloadId, args: readonly Expr[], type: SqlType): Expr {
  return { kind: 'call', type, overload, args };
}

export function cast(input: Expr, type: SqlType, explicit = false): Expr {
  return { kind: 'cast', type, input, explicit };
}

/** `CASE WHEN when THEN result ELSE otherwise END`, of the type of `result`. */
export function ifElse(when: Expr, result: Expr, otherwise: Expr): Expr {
  return { kind: 'case', type: result.type, branches: [{ when, result }], otherwise };
}

/** What a SELECT with no FROM reads. */
export const ONE_ROW: Values = { kind: 'values', columns: [], rows: [[]] };

/** Just `input` when the predicate is TRUE. */
export function filter(input: Plan, predicate: Expr): Plan {
  return isConstant(predicate, true) ? input : { kind: 'filter', input, predicate };
}

export function passThrough(column: Column): Binding {
  return { column, expr: column };
}

export function project(input: Plan, outputs: readonly Binding[]): Project {
  return { kind: 'project', input, outputs };
}

/** A join with no keys yet: the optimizer finds them in the condition. */
export function join(type: JoinType, left: Plan, right: Plan, condition: Expr | null = null, lateral = false): Join {
  const kept = condition === null || isConstant(condition, true) ? null : condition;
  return { kind: 'join', type, left, right, keys: [], condition: kept, mark: null, lateral };
}

export function aggregate(input: Plan, groups: readonly Binding[], calls: readonly AggregateCall[] = []): Aggregate {
  return { kind: 'aggregate', input, groups, calls };
}

/** A call with no DISTINCT, FILTER or ORDER BY. */
export function aggregateCall(column: Column, overload: OverloadId, args: readonly Expr[]): AggregateCall {
  return { column, overload, args, distinct: false, filter: null, orderBy: [] };
}
