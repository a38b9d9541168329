import { passThrough, project } from '../plan/build.ts';
import type { Column } from '../plan/expr.ts';
import type { Binding, Plan } from '../plan/plan.ts';
import { mapChildren, outputColumns } from '../plan/walk-plan.ts';
import type { OptimizerContext } from './context.ts';
import type { Estimator } from './cost/estimator.ts';

/** What the rules share while one statement is planned. */
export interface Planner extends OptimizerContext {
  readonly estimator: Estimator;
  /** The nodes that rules have copied so far. */
  copiedNodes: number;
  /** The columns that the statement returns. */
  readonly results: readonly Column[];
}

/** A kind of node that a plan holds. `dependent` is a lateral join, or a join that was a subquery. */
export type Feature = Plan['kind'] | 'dependent';

/**
 * Rewrites a plan into one with the same rows. Columns are found by id, so a rule may reorder them and add more. It
 * returns the nodes that it does not change as they are.
 */
export interface Rule {
  /** The rule is skipped for a plan without this, so that simple statements pay for few rules. */
  readonly needs?: Feature;
  /** It may make kinds of node that the plan did not have, and that later rules need to see. */
  readonly addsFeatures?: boolean;
  /** Runs even when rules are off. */
  readonly required?: boolean;
  apply(plan: Plan, planner: Planner): Plan;
}

/** Rewrites every node, after its inputs. */
export function bottomUp(plan: Plan, rewrite: (node: Plan) => Plan): Plan {
  const visit = (node: Plan): Plan => rewrite(mapChildren(node, visit));
  return visit(plan);
}

/** The columns of `plan`, and then `added`. */
export function extend(plan: Plan, added: readonly Binding[]): Plan {
  return added.length === 0 ? plan : project(plan, [...outputColumns(plan).map(passThrough), ...added]);
}
