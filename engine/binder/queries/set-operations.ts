import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Dialect } from '../../dialect.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { and, type ColumnFactory, compare, join } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Relation } from '../../plan/plan.ts';
import { unifyIn } from '../dialect/conversions.ts';
import type { BoundQuery, Scope } from '../scope.ts';
import { toExactly } from '../typing/coercion.ts';
import { requireEquality } from '../typing/comparison.ts';
import { checkLockable } from './locking.ts';
import { distinctRows, isBare, numberRows } from './ordering.ts';
import { relationOf } from './outputs.ts';

/** A chain of operations leans left, and may be thousands long, so that side is followed with a loop. */
export function bindSetOperation(node: Ast.SetOperation, outer: Scope): BoundQuery {
  const scope = outer.nested();
  const bindSide = (side: Ast.Query) => {
    checkLockable(side.locking, 'UNION/INTERSECT/EXCEPT');
    return scope.query(side);
  };
  const chain = [node];
  let first = node.left;
  for (; first.body.kind === 'set-operation' && isBare(first); first = first.body.left) chain.push(first.body);
  return chain.reduceRight((left, step) => combineQueries(step, left, bindSide(step.right), scope), bindSide(first));
}

export function combineQueries(
  node: Ast.SetOperation,
  left: BoundQuery,
  right: BoundQuery,
  { columns: factory, dialect }: Scope,
): BoundQuery {
  const matched = matchColumns(node, left, right, dialect);
  const [a, b] = [left, right].map((side, index) =>
    relationOf(
      side,
      factory,
      matched.map(({ exprs }) => exprs[index]),
    ),
  );
  const { plan, columns } =
    node.operator === 'union' ? union(node, a, b, factory) : intersectOrExcept(node, a, b, factory);
  return {
    plan,
    outputs: left.outputs.map(({ name, position }, index) => ({ name, position, origin: null, expr: columns[index] })),
  };
}

/** For each column, its type and each side converted to exactly that. */
export function matchColumns(
  node: Ast.SetOperation,
  left: BoundQuery,
  right: BoundQuery,
  dialect: Dialect,
): { type: SqlType; exprs: Expr[] }[] {
  const operator = node.operator.toUpperCase();
  if (left.outputs.length !== right.outputs.length) {
    throw syntaxError(`each ${operator} query must have the same number of columns`, right.outputs[0]?.position);
  }
  return left.outputs.map((output, index) => {
    const { position } = output;
    const { type, exprs } = unifyIn(dialect, [output, right.outputs[index]], operator);
    if (node.operator !== 'union' || !node.all) requireEquality(type, position);
    return { type, exprs: exprs.map((expr) => toExactly({ expr, position }, type)) };
  });
}

function union({ all }: Ast.SetOperation, left: Relation, right: Relation, factory: ColumnFactory): Relation {
  const columns = left.columns.map(({ name, type }) => factory.create(name, type));
  const inputs = [left, right].flatMap((side) => branchesOf(side, all));
  const relation: Relation = { plan: { kind: 'unionAll', columns, inputs }, columns };
  return all ? relation : distinctRows(relation, factory);
}

/** Keeps a long chain of unions one node. An inner UNION need not remove the duplicates that the outer one will. */
function branchesOf(relation: Relation, keepDuplicates: boolean): readonly Relation[] {
  const { plan, columns } = relation;
  const isDistinct = plan.kind === 'aggregate' && plan.calls.length === 0;
  if (!keepDuplicates && isDistinct && plan.input.kind === 'unionAll') return plan.input.inputs;
  return plan.kind === 'unionAll' && columns.length === plan.columns.length ? plan.inputs : [relation];
}

/** With ALL, the nth copy of a row on the left meets the nth on the right. */
function intersectOrExcept(
  { operator, all }: Ast.SetOperation,
  left: Relation,
  right: Relation,
  factory: ColumnFactory,
): Relation {
  const numbered = ({ plan, columns }: Relation): Relation => {
    const copies = numberRows('row_number', plan, columns, [], factory);
    return { plan: copies.plan, columns: [...columns, copies.number] };
  };
  const [a, b] = all ? [numbered(left), numbered(right)] : [left, right];
  const equal = and(a.columns.map((column, index) => compare('notDistinct', column, b.columns[index])));
  const kept = { plan: join(operator === 'intersect' ? 'semi' : 'anti', a.plan, b.plan, equal), columns: left.columns };
  return all ? kept : distinctRows(kept, factory);
}
