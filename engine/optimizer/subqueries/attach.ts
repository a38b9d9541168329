import { BOOL } from '../../../core/types/sql-type.ts';
import { overloadId } from '../../functions/registry.ts';
import { and, type ColumnFactory, compare, constant, FALSE, ifElse, isNull, join, TRUE } from '../../plan/build.ts';
import type { Column, Expr, ExprOf, Subquery } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { inlineOperand, isVolatile, mapExpr, someExpr, substitute } from '../../plan/walk-expr.ts';
import { exprsOf, freeColumns, somePlan } from '../../plan/walk-plan.ts';
import { canFail } from '../analysis/failure.ts';
import { isAtMostOneRow, isExactlyOneRow } from '../analysis/rows.ts';
import { definitionsOf, outputIds } from '../analysis/terms.ts';
import { extend } from '../rule.ts';
import { type PlanCopy, renameColumns } from './copy.ts';

/** Gives the plan of a subquery, with its own subqueries lifted. */
export type PrepareSubquery = (plan: Plan) => PlanCopy;

/**
 * Joins subqueries to the input of a node, and gives the expressions that read their answers.
 *
 * A join works out an answer for every row, but a subquery in a CASE, COALESCE, AND or OR must not fail for a row that
 * never reaches it. So each carries its guards: the predicates that hold for the rows that do.
 */
export class SubqueryJoiner {
  /** The input, with the joins made so far. */
  plan: Plan;
  readonly #columns: ColumnFactory;
  readonly #prepare: PrepareSubquery;

  constructor(input: Plan, columns: ColumnFactory, prepare: PrepareSubquery) {
    this.plan = input;
    this.#columns = columns;
    this.#prepare = prepare;
  }

  lift(expr: Expr, guards: readonly Expr[] = []): Expr {
    switch (expr.kind) {
      case 'subquery':
        return this.#attach(expr, guards);
      case 'and':
        return { ...expr, terms: this.#inTurn(expr.terms, guards, (term) => compare('distinct', term, FALSE)) };
      case 'or':
        return { ...expr, terms: this.#inTurn(expr.terms, guards, isNotTrue) };
      case 'coalesce':
        return { ...expr, terms: this.#inTurn(expr.terms, guards, isNull) };
      case 'quantified': {
        const overRows = quantifiedOverRows(expr);
        return overRows ? this.lift(overRows, guards) : mapExpr(expr, (child) => this.lift(child, guards));
      }
      case 'let': {
        // A guard is computed outside the `let`, so it cannot hold an operand.
        const value = this.lift(expr.value, guards);
        if (hasSubquery(expr.body) && !isVolatile(value)) return this.lift(inlineOperand(expr.body, value), guards);
        return { ...expr, value, body: this.lift(expr.body, guards) };
      }
      case 'case': {
        const reached = [...guards];
        const branches = expr.branches.map((branch) => {
          const when = this.lift(branch.when, reached);
          const result = this.lift(branch.result, [...reached, compare('notDistinct', when, TRUE)]);
          reached.push(isNotTrue(when));
          return { when, result };
        });
        return { ...expr, branches, otherwise: this.lift(expr.otherwise, reached) };
      }
      default:
        return mapExpr(expr, (child) => this.lift(child, guards));
    }
  }

  #inTurn(terms: readonly Expr[], guards: readonly Expr[], goesOn: (term: Expr) => Expr): Expr[] {
    const reached = [...guards];
    return terms.map((term) => {
      const lifted = this.lift(term, reached);
      reached.push(goesOn(lifted));
      return lifted;
    });
  }

  #attach(subquery: Subquery, guards: readonly Expr[]): Expr {
    const { plan, renamed } = this.#prepare(subquery.plan);
    // A volatile guard would give another answer the second time.
    const guard = guards.length === 0 || guards.some(isVolatile) ? null : and(guards);
    if (subquery.mode === 'scalar') {
      return this.#attachScalar(plan, renamed.get(subquery.result.id) ?? subquery.result, guard);
    }
    const test = subquery.mode === 'any' ? this.lift(substitute(subquery.test, renamed), guards) : null;
    const column = this.#columns.create(test ? 'in' : 'exists', BOOL);
    const { right, lateral } = this.#correlate(plan, guard);
    this.plan = { ...join('mark', this.plan, right, null, lateral), mark: { column, test } };
    return column;
  }

  #attachScalar(plan: Plan, result: Column, guard: Expr | null): Expr {
    if (guard && plan.kind === 'project' && isExactlyOneRow(plan)) {
      // Computed where the subquery stood, the result is behind its guard.
      const value = substitute(result, definitionsOf(plan.outputs));
      if (canFail(value) && !isVolatile(value)) {
        this.#joinSingle(plan.input, guard);
        return value;
      }
    }
    this.#joinSingle(plan, guard);
    return result;
  }

  #joinSingle(plan: Plan, guard: Expr | null): void {
    const { right, lateral } = this.#correlate(plan, guard);
    this.plan = join('single', this.plan, right, guard && isAtMostOneRow(plan) ? null : guard, lateral);
  }

  /** A subquery that might fail sees NULLs in place of the values of a row that its guard turns away. */
  #correlate(plan: Plan, guard: Expr | null): { right: Plan; lateral: boolean } {
    const available = outputIds(this.plan);
    const outer = freeColumns(plan).filter((column) => available.has(column.id));
    const lateral = outer.length > 0;
    if (!lateral || !guard || !somePlan(plan, (node) => exprsOf(node).some(canFail))) return { right: plan, lateral };
    const masks = outer.map((it) => this.#columns.bind(it.name, ifElse(guard, it, constant(null, it.type))));
    this.plan = extend(this.plan, masks);
    return { right: renameColumns(plan, new Map(outer.map((it, index) => [it.id, masks[index].column]))), lateral };
  }
}

export function hasSubquery(expr: Expr): boolean {
  return someExpr(expr, (part) => part.kind === 'subquery');
}

/** `x = ANY (ARRAY(SELECT ...))` is `x IN (SELECT ...)`, which is hashed where an array is searched. */
function quantifiedOverRows({ operator, quantifier, input, array }: ExprOf<'quantified'>): Expr | null {
  if (quantifier !== 'any' || array.kind !== 'subquery' || array.plan.kind !== 'aggregate') return null;
  const { groups, calls, input: plan } = array.plan;
  const collects = calls.length === 1 && calls[0].overload === overloadId('array_collect', 'anyelement');
  if (!collects || groups.length > 0 || isVolatile(input)) return null;
  return { kind: 'subquery', type: BOOL, mode: 'any', plan, test: compare(operator, input, calls[0].args[0]) };
}

function isNotTrue(predicate: Expr): Expr {
  return compare('distinct', predicate, TRUE);
}
