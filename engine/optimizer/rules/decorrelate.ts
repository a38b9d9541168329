import { and, conjuncts, constant, filter, ifElse, join, ONE_ROW, project, TRUE } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Aggregate, Join, JoinType, Plan, Project } from '../../plan/plan.ts';
import { substitute } from '../../plan/walk-expr.ts';
import { freeColumns, mapExprs } from '../../plan/walk-plan.ts';
import { canFail } from '../analysis/failure.ts';
import { propagatesNull } from '../analysis/nulls.ts';
import { takesTopRanked } from '../analysis/rankings.ts';
import { hasEffects, isAtMostOneRow, isExactlyOneRow } from '../analysis/rows.ts';
import { definitionsOf, idsOf, isPassThrough, outputIds, readsAny } from '../analysis/terms.ts';
import { bottomUp, extend, type Planner, type Rule } from '../rule.ts';
import { outerOf } from '../subqueries/key-sources.ts';
import { withNumberedRows } from '../subqueries/numbered.ts';
import { PullUp } from '../subqueries/pull-up.ts';

/**
 * Turns lateral joins, which run their right side for each left row, into ones that run it once. Inner subqueries go
 * first. One with a volatile call stays as it is, since it must run for each row.
 */
export const decorrelate: Rule = {
  needs: 'dependent',
  addsFeatures: true,
  apply: (plan, planner) =>
    bottomUp(plan, (node) => {
      if (node.kind !== 'join' || !node.lateral) return node;
      if (outerColumns(node).length === 0) return { ...node, lateral: false };
      // For one row, the right side does best as it is: its scans can seek the outer values.
      if (isAtMostOneRow(node.left) || hasEffects(node.right)) return node;
      if (planner.useIndexes && takesTopRanked(node.right)) return node;
      const byNumber = (left: Plan, number: Column) => flatten({ ...node, left }, number, planner);
      return flatten(node, null, planner) ?? withNumberedRows(node.left, planner, byNumber) ?? node;
    }),
};

function outerColumns({ left, right }: Join): Column[] {
  const available = outputIds(left);
  return freeColumns(right).filter((column) => available.has(column.id));
}

function isBareRow(plan: Plan): boolean {
  return plan.kind === 'values' && plan.columns.length === 0 && plan.rows.length === 1;
}

/** Takes what it can off the top of the right side, where no domain is needed, and pulls the references up the rest. */
function flatten(node: Join, number: Column | null, planner: Planner): Plan | null {
  const { type, left, right, condition } = node;
  if (type === 'inner' && isBareRow(right)) return filter(left, condition ?? TRUE);
  const outer = outerColumns(node);
  if (outer.length === 0) return { ...node, lateral: false };
  const emitsRight = type === 'inner' || type === 'left' || type === 'single';
  if (type !== 'inner' && emitsRight && condition === null && isExactlyOneRow(right)) {
    return flatten({ ...node, type: 'inner' }, number, planner);
  }
  const pullUp = new PullUp(outerOf(left, outer, number), planner);
  const simpler = simplerRight(node, emitsRight);
  if (simpler) return flatten(simpler, number, planner);
  if (right.kind === 'project' && mustFollowJoin(type, right, outer))
    return projectAfterJoin(node, right, number, planner);
  if (type === 'inner' && right.kind === 'generate') {
    const input = flatten({ ...node, right: right.input, condition: null }, number, planner);
    return input && filter({ ...right, input }, condition ?? TRUE);
  }
  if (type === 'inner' && right.kind === 'aggregate' && right.groups.length === 0) {
    return joinTotals(node, right, pullUp);
  }
  const pulled = pullUp.pull(right);
  if (!pulled) return null;
  return { ...join(type, left, pulled.plan, and([...pulled.terms, ...conjuncts(condition)])), mark: node.mark };
}

/** The same join with one node less on its right, if there is such a join. */
function simplerRight(node: Join, emitsRight: boolean): Join | null {
  const { right } = node;
  switch (right.kind) {
    case 'values': {
      if (right.rows.length !== 1) return null;
      const outputs = right.columns.map((column, index) => ({ column, expr: right.rows[0][index] }));
      return { ...node, right: project(ONE_ROW, outputs) };
    }
    case 'filter':
      if (!isExactlyOneRow(right.input)) return null;
      return { ...node, right: right.input, condition: and([right.predicate, ...conjuncts(node.condition)]) };
    case 'project':
      return emitsRight ? null : readingThrough(node, right);
    case 'sort':
      return emitsRight ? null : { ...node, right: right.input };
    case 'limit': {
      const asksForAnyRow = !emitsRight && node.condition === null && !node.mark?.test && right.offset === null;
      const count = right.count?.kind === 'constant' ? right.count.value : null;
      return asksForAnyRow && typeof count === 'number' && count > 0 ? { ...node, right: right.input } : null;
    }
    default:
      return null;
  }
}

/** The join with the input of the projection on its right. */
function readingThrough(node: Join, right: Project): Join {
  const definitions = definitionsOf(right.outputs);
  return { ...mapExprs(node, (expr) => substitute(expr, definitions)), right: right.input };
}

/** Before the join it would lack the outer row, fail on a row that nothing matches, or miss the total of no rows. */
function mustFollowJoin(type: JoinType, right: Project, outer: readonly Column[]): boolean {
  const outerIds = idsOf(outer);
  if (type === 'inner' && isExactlyOneRow(right)) return true;
  return right.outputs.some(({ expr }) => canFail(expr) || readsAny(expr, outerIds));
}

function projectAfterJoin(node: Join, right: Project, number: Column | null, planner: Planner): Plan | null {
  const computed = right.outputs.filter((output) => !isPassThrough(output));
  const inner = readingThrough(node, right);
  const own = outputIds(right.input);
  const staysNull = (expr: Expr) => node.type === 'inner' || propagatesNull(expr, own);
  // The columns of a row with no match must be NULL, whatever the projection would make of NULLs.
  const matched = computed.every(({ expr }) => staysNull(expr)) ? null : planner.columns.bind('matched', TRUE);
  const joined = flatten(matched ? { ...inner, right: extend(right.input, [matched]) } : inner, number, planner);
  const outputs = computed.map(({ column, expr }) => ({
    column,
    expr: matched && !staysNull(expr) ? ifElse(matched.column, expr, constant(null, expr.type)) : expr,
  }));
  return joined && extend(joined, outputs);
}

/** Each left row finds its group, or else takes what the aggregates give for no rows. */
function joinTotals(node: Join, totals: Aggregate, pullUp: PullUp): Plan | null {
  const { renamed, restored } = pullUp.emptyResults(totals);
  const grouped = pullUp.throughGroups(renamed);
  if (!grouped) return null;
  return filter(extend(join('left', node.left, grouped.plan, and(grouped.terms)), restored), node.condition ?? TRUE);
}
