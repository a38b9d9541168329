import { notSupported } from '../../../core/errors.ts';
import { and, type ColumnFactory, conjuncts, filter, join, ONE_ROW, project } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Filter, Join, Limit, Plan, Values } from '../../plan/plan.ts';
import { exprsOf, freeColumnsOfExpr, mapChildren, mapExprs } from '../../plan/walk-plan.ts';
import { canFail } from '../analysis/failure.ts';
import { type ColumnSet, outputIds, partition } from '../analysis/terms.ts';
import { hasSubquery, SubqueryJoiner } from './attach.ts';
import { copyPlan, type PlanCopy } from './copy.ts';

/**
 * Turns each subquery into a join with the input of the node that held it: a single join for a value, and a mark join
 * for EXISTS and IN. Either emits each left row once and in order. A correlated one is lateral, which is always right.
 */
export function liftSubqueries(plan: Plan, columns: ColumnFactory): Plan {
  return new Lifter(columns).lift(plan);
}

function reaches(expr: Expr, columns: ColumnSet): boolean {
  return freeColumnsOfExpr(expr).some((column) => columns.has(column.id));
}

class Lifter {
  readonly #columns: ColumnFactory;
  /** The binder may put one subquery in two places, as BETWEEN does. Each needs columns of its own. */
  readonly #lifted = new Map<Plan, Plan>();

  constructor(columns: ColumnFactory) {
    this.#columns = columns;
  }

  lift(original: Plan): Plan {
    const plan = mapChildren(original, (child) => this.lift(child));
    if (!exprsOf(plan).some(hasSubquery)) return plan;
    switch (plan.kind) {
      case 'filter':
        return this.#inFilter(plan);
      case 'join':
        return this.#inJoin(plan);
      case 'values':
        return this.#inValues(plan);
      case 'limit':
        return this.#inLimit(plan);
      default:
        return this.#overInput(plan);
    }
  }

  #joiner(input: Plan): SubqueryJoiner {
    return new SubqueryJoiner(input, this.#columns, (plan) => this.#prepare(plan));
  }

  #prepare(subquery: Plan): PlanCopy {
    const earlier = this.#lifted.get(subquery);
    if (earlier) return copyPlan(earlier, this.#columns);
    const plan = this.lift(subquery);
    this.#lifted.set(subquery, plan);
    return { plan, renamed: new Map() };
  }

  #overInput(plan: Plan): Plan {
    if (!('input' in plan)) return plan;
    const joiner = this.#joiner(plan.input);
    const lifted = mapExprs(plan, (expr) => (hasSubquery(expr) ? joiner.lift(expr) : expr));
    return mapChildren(lifted, () => joiner.plan);
  }

  /** Each term sees only the rows that passed those before it. Plain terms that cannot fail go first. */
  #inFilter({ input, predicate }: Filter): Plan {
    const terms = conjuncts(predicate);
    const firstSubquery = terms.findIndex(hasSubquery);
    const [early, late] = partition(terms.slice(firstSubquery), (term) => !hasSubquery(term) && !canFail(term));
    let plan = filter(input, and([...terms.slice(0, firstSubquery), ...early]));
    for (const term of late) plan = this.#overInput(filter(plan, term));
    return plan;
  }

  #inJoin(plan: Join): Plan {
    const [nested, plain] = partition(conjuncts(plan.condition), hasSubquery);
    if (plan.type === 'inner') {
      const input = join('inner', plan.left, plan.right, and(plain), plan.lateral);
      return this.#inFilter({ kind: 'filter', input, predicate: and(nested) });
    }
    const [leftIds, rightIds] = [outputIds(plan.left), outputIds(plan.right)];
    if (nested.some((term) => reaches(term, leftIds) && reaches(term, rightIds))) return this.#acrossJoin(plan);
    const [left, right] = [this.#joiner(plan.left), this.#joiner(plan.right)];
    const lifted = nested.map((term) => (reaches(term, rightIds) ? right : left).lift(term));
    return { ...plan, left: left.plan, right: right.plan, condition: and([...plain, ...lifted]) };
  }

  /** A condition that needs both sides filters the side that may be missing, once for each row of the other. */
  #acrossJoin(plan: Join): Plan {
    if (plan.type === 'full') throw notSupported('a subquery that reads both sides of a FULL JOIN in its condition');
    const [kept, matched] = plan.type === 'right' ? [plan.right, plan.left] : [plan.left, plan.right];
    const matches = this.#inFilter({ kind: 'filter', input: matched, predicate: and(conjuncts(plan.condition)) });
    return join(plan.type === 'right' ? 'left' : plan.type, kept, matches, null, true);
  }

  #inValues({ columns, rows }: Values): Plan {
    const inputs = rows.map((row) => {
      const outputs = row.map((expr, index) => ({
        column: rows.length === 1 ? columns[index] : this.#columns.create(columns[index].name, columns[index].type),
        expr,
      }));
      return { plan: this.#overInput(project(ONE_ROW, outputs)), columns: outputs.map((output) => output.column) };
    });
    return inputs.length === 1 ? inputs[0].plan : { kind: 'unionAll', columns, inputs };
  }

  /** The counts are needed before the first row, so the limit runs as the right side of a join with their one row. */
  #inLimit(limit: Limit): Plan {
    const joiner = this.#joiner(ONE_ROW);
    const lifted = mapExprs(limit, (expr) => joiner.lift(expr));
    return join('inner', joiner.plan, lifted, null, true);
  }
}
