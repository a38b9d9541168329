import { BOOL, INT4 } from '../../../core/types/sql-type.ts';
import {
  and,
  type ColumnFactory,
  compare,
  conjuncts,
  constant,
  FALSE,
  filter,
  ifElse,
  isNull,
  join,
  not,
  or,
  TRUE,
} from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { Join, Plan } from '../../plan/plan.ts';
import { isVolatile, substitute } from '../../plan/walk-expr.ts';
import { outputColumns } from '../../plan/walk-plan.ts';
import { canFail } from '../analysis/failure.ts';
import { streamsLeft } from '../analysis/rows.ts';
import { type ColumnSet, type Equality, equalityBetween, idsOf, outputIds, readsAny } from '../analysis/terms.ts';
import { isWorthHashing } from '../cost/costs.ts';
import { isNeverUnknown } from '../joins/mark-to-semi.ts';
import { bottomUp, type Planner, type Rule } from '../rule.ts';
import { outerDomain, outerOf } from '../subqueries/key-sources.ts';
import { withNumberedRows } from '../subqueries/numbered.ts';

/**
 * Gives keys to a join on `a.x = b.x OR a.y = b.y`, which would test every pair. Both sides are repeated once for each
 * branch of the OR, and joined on the branch and its keys. A pair counts only under the first branch that it passes.
 */
export const hashDisjunctions: Rule = {
  needs: 'join',
  apply: (plan, planner) =>
    bottomUp(plan, (node) => (node.kind === 'join' && !node.lateral ? (hashed(node, planner) ?? node) : node)),
};

interface Branch {
  readonly predicate: Expr;
  readonly keys: readonly Equality[];
  /** What it asks of each side alone. */
  readonly left: readonly Expr[];
  readonly right: readonly Expr[];
}

function hashed(node: Join, planner: Planner): Plan | null {
  const { estimator, columns } = planner;
  const [left, right] = [outputIds(node.left), outputIds(node.right)];
  const own = conjuncts(node.condition);
  if (own.some((term) => equalityBetween(term, left, right) || isVolatile(term))) return null;
  const terms = [...own, ...neededByRowTest(node, left, right)];
  const [leftRows, rightRows] = [estimator.rows(node.left), estimator.rows(node.right)];
  for (const term of terms) {
    const branches = branchesOf(term, left, right, own.includes(term));
    if (!branches || !isWorthHashing(leftRows, rightRows, branches.length)) continue;
    if (node.type !== 'inner') {
      const lookUp = (rows: Plan, number: Column | null) =>
        throughDomain({ ...node, left: rows }, number, terms, term, planner);
      return lookUp(node.left, null) ?? withNumberedRows(node.left, planner, lookUp);
    }
    const rest = terms.filter((other) => other !== term);
    return { ...joinBranches(node.left, node.right, branches, rest, columns), estimatedRows: estimator.rows(node) };
  }
  return null;
}

/** `(a, b) IN (SELECT x, y ...)` is false for a pair, unless they are equal or hold a NULL. */
function neededByRowTest(node: Join, left: ColumnSet, right: ColumnSet): Expr[] {
  const test = conjuncts(node.mark?.test ?? null);
  const keys = test.flatMap((term) => equalityBetween(term, left, right) ?? []);
  if (keys.length < 2 || test.some((term) => isNeverUnknown(term, node))) return [];
  const equal = and(keys.map((key) => compare(key.operator, key.left, key.right)));
  return [or([equal, ...keys.flatMap((key) => [isNull(key.left), isNull(key.right)])])];
}

/** Null unless `term` is an OR, and each branch has a key or else never relates the sides. No part of a row test guards another. */
function branchesOf(term: Expr, left: ColumnSet, right: ColumnSet, mayGuard: boolean): Branch[] | null {
  if (term.kind !== 'or') return null;
  const mustWait = (part: Expr) => mayGuard && canFail(part);
  const branches = term.terms.map((predicate) => {
    // The parts are computed apart from any that guard them.
    const parts = conjuncts(predicate).filter((part, index) => index === 0 || !mustWait(part));
    return {
      predicate,
      keys: parts.flatMap((part) => equalityBetween(part, left, right) ?? []),
      left: parts.filter((part) => !readsAny(part, right) && !mustWait(part)),
      right: parts.filter((part) => !readsAny(part, left) && !mustWait(part)),
    };
  });
  const isCheap = (it: Branch) =>
    it.keys.length > 0 || it.left.length + it.right.length >= conjuncts(it.predicate).length;
  return branches.every(isCheap) && branches.some((branch) => branch.keys.length > 0) ? branches : null;
}

function joinBranches(
  left: Plan,
  right: Plan,
  branches: readonly Branch[],
  rest: readonly Expr[],
  columns: ColumnFactory,
): Join {
  const [probe, build] = [repeated(left, 'left', branches, columns), repeated(right, 'right', branches, columns)];
  const isFirstPassed = byBranch(probe.branch, branches, ({ predicate }, index) =>
    and([...branches.slice(0, index).map((earlier) => compare('distinct', earlier.predicate, TRUE)), predicate]),
  );
  const keys = probe.keys.map((key, index) => compare('notDistinct', key, build.keys[index]));
  return join(
    'inner',
    probe.plan,
    build.plan,
    and([compare('=', probe.branch, build.branch), ...keys, isFirstPassed, ...rest]),
  );
}

/** Each row once for each branch that it might pass. The keys of the other branches are NULL. */
function repeated(plan: Plan, side: 'left' | 'right', branches: readonly Branch[], columns: ColumnFactory) {
  const branch = columns.create('branch', INT4);
  const numbers: Plan = {
    kind: 'values',
    columns: [branch],
    rows: branches.map((_, index) => [constant(index, INT4)]),
  };
  const mightPass = byBranch(branch, branches, (it) =>
    and([...it[side], ...it.keys.filter((key) => key.operator === '=').map((key) => not(isNull(key[side])))]),
  );
  const keys = branches.flatMap((it, index) =>
    it.keys.map((key) => ifElse(isBranch(branch, index), key[side], constant(null, key[side].type))),
  );
  return { plan: filter(join('inner', plan, numbers), mightPass), branch, keys };
}

function isBranch(branch: Column, index: number): Expr {
  return compare('=', branch, constant(index, INT4));
}

function byBranch(branch: Column, branches: readonly Branch[], predicateOf: (it: Branch, index: number) => Expr): Expr {
  const cases = branches.map((it, index) => ({ when: isBranch(branch, index), result: predicateOf(it, index) }));
  return { kind: 'case', type: BOOL, branches: cases, otherwise: FALSE };
}

/** Other joins must see each left row once. They look up its values among the matches of all such values. */
function throughDomain(
  node: Join,
  number: Column | null,
  terms: readonly Expr[],
  disjunction: Expr,
  planner: Planner,
): Plan | null {
  const read = outputColumns(node.left).filter((column) => readsAny(and(terms), idsOf([column])));
  const outer = outerOf(node.left, read, number);
  const domain = streamsLeft(node) ? outerDomain(outer, planner) : null;
  if (!domain) return null;
  const renamed = new Map(read.map((column, index) => [column.id, domain.columns[index]]));
  const mayGuard = conjuncts(node.condition).includes(disjunction);
  const branches = branchesOf(substitute(disjunction, renamed), idsOf(domain.columns), outputIds(node.right), mayGuard);
  if (!branches) return null;
  const rest = terms.filter((term) => term !== disjunction).map((term) => substitute(term, renamed));
  const right = joinBranches(domain.plan, node.right, branches, rest, planner.columns);
  return {
    ...node,
    right,
    condition: and(outer.columns.map((it, index) => compare('notDistinct', it, domain.columns[index]))),
  };
}
