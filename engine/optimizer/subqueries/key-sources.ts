import type { SqlType, TypeKind } from '../../../core/types/sql-type.ts';
import { overloadById } from '../../functions/registry.ts';
import { aggregate, and, conjuncts, filter } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { AggregateCall, Plan } from '../../plan/plan.ts';
import { isVolatile, substitute } from '../../plan/walk-expr.ts';
import { childPlans, exprsOf, somePlan } from '../../plan/walk-plan.ts';
import { isPadded } from '../analysis/nulls.ts';
import { type ColumnSet, idsOf, isPassThrough, outputIds, readsAny } from '../analysis/terms.ts';
import type { Planner } from '../rule.ts';
import { copyPlan, type PlanCopy } from './copy.ts';

/** A semi join with more nodes than this is left out, or each copy would hold those made before it. */
const LARGEST_COPIED_SUBQUERY = 4;
/** A copy may be copied in turn. These stop a chain of subqueries from doubling the plan at each link. */
const LARGEST_COPY = 40;
const MOST_COPIED = 2000;

/**
 * Plans whose rows hold every combination of `keys` that the rows of `plan` hold, and perhaps more. Each may be run a
 * second time. The first is the closest to `plan`, and the later ones are cheaper.
 */
export function keySources(plan: Plan, keys: ColumnSet, { copiedNodes }: Planner): Plan[] {
  if (copiedNodes > MOST_COPIED) return [];
  return supersets(plan, keys).filter((source) => nodeCount(source) <= LARGEST_COPY && isRepeatable(source));
}

function supersets(plan: Plan, keys: ColumnSet): Plan[] {
  const suppliesKeys = (ids: ColumnSet) => [...keys].every((id) => ids.has(id));
  switch (plan.kind) {
    case 'filter':
      return supersets(plan.input, keys).map((source) => {
        const missing = outputIds(plan.input);
        for (const id of outputIds(source)) missing.delete(id);
        return filter(source, and(conjuncts(plan.predicate).filter((term) => !readsAny(term, missing))));
      });
    case 'project': {
      const passed = new Set(plan.outputs.filter(isPassThrough).map((output) => output.column.id));
      return suppliesKeys(passed) ? supersets(plan.input, keys) : [plan];
    }
    case 'join': {
      if (!isPadded(plan, 'left') && suppliesKeys(outputIds(plan.left))) {
        const thins = plan.type === 'semi' || plan.type === 'anti';
        const worthKeeping = plan.type === 'inner' || (thins && nodeCount(plan.right) <= LARGEST_COPIED_SUBQUERY);
        return [...(worthKeeping ? [plan] : []), ...supersets(plan.left, keys)];
      }
      const fromRight = plan.type === 'inner' && !plan.lateral && suppliesKeys(outputIds(plan.right));
      return [plan, ...(fromRight ? supersets(plan.right, keys) : [])];
    }
    default:
      return [plan];
  }
}

function nodeCount(plan: Plan): number {
  return childPlans(plan).reduce((count, child) => count + nodeCount(child), 1);
}

/** Whether a second run gives the same rows, in whatever order the threads deliver them. */
function isRepeatable(plan: Plan): boolean {
  return !somePlan(plan, (node) => {
    switch (node.kind) {
      case 'limit':
      case 'window':
      case 'modify':
      case 'with':
      case 'recursive':
      case 'systemScan':
        return true;
      case 'aggregate':
        if (node.calls.some(dependsOnOrder)) return true;
    }
    return exprsOf(node).some(isVolatile);
  });
}

function dependsOnOrder({ overload, column }: AggregateCall): boolean {
  const declared = overloadById(overload);
  const rounds = column.type.kind === 'float4' || column.type.kind === 'float8';
  return rounds || declared.kind !== 'aggregate' || declared.inline === undefined;
}

const PLAINLY_EQUAL: ReadonlySet<TypeKind> = new Set<TypeKind>([
  'bool',
  'int2',
  'int4',
  'int8',
  'oid',
  'text',
  'varchar',
  'name',
  'bytea',
  'uuid',
  'date',
  'time',
  'timestamp',
  'timestamptz',
  'enum',
]);

/** Whether values of the type that are equal cannot be told apart, as 1.0 and 1.00 can. */
function equalMeansSame(type: SqlType): boolean {
  switch (type.kind) {
    case 'numeric':
      return type.scale !== undefined;
    case 'bpchar':
      return type.length !== undefined;
    case 'array':
      return equalMeansSame(type.element);
    default:
      return PLAINLY_EQUAL.has(type.kind);
  }
}

export function copySource(source: Plan, planner: Planner): PlanCopy {
  planner.copiedNodes += nodeCount(source);
  return copyPlan(source, planner.columns);
}

/** The distinct values of some expressions, over a copy of the plan that they read. */
export interface Domain {
  readonly plan: Plan;
  readonly columns: readonly Column[];
}

export function domainOf(source: Plan, exprs: readonly Expr[], planner: Planner): Domain {
  const { columns } = planner;
  const { plan, renamed } = copySource(source, planner);
  const groups = exprs.map((expr) =>
    columns.bind(expr.kind === 'column' ? expr.name : 'key', substitute(expr, renamed)),
  );
  return { plan: aggregate(plan, groups), columns: groups.map((group) => group.column) };
}

/** The rows that a join must answer for, and the columns that its answers depend on. */
export interface Outer {
  readonly plan: Plan;
  readonly columns: readonly Column[];
  /** Whether `columns` hold a number that is different in every row. */
  readonly numbered: boolean;
}

/** Null unless equal values are sure to get the same answer, and can be computed a second time. */
export function outerDomain({ plan, columns, numbered }: Outer, planner: Planner): Domain | null {
  if (!numbered && !columns.every((column) => equalMeansSame(column.type))) return null;
  const source = keySources(plan, idsOf(columns), planner).at(0);
  return source ? domainOf(source, columns, planner) : null;
}

/** `number` is from `withNumberedRows`. */
export function outerOf(plan: Plan, read: readonly Column[], number: Column | null): Outer {
  return { plan, columns: number ? [...read, number] : read, numbered: number !== null };
}
