import { UNKNOWN } from '../../../core/types/sql-type.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { call, constant, ifElse } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { compareIn, unifyIn, withStringsConverted } from '../dialect/conversions.ts';
import { refused } from '../errors.ts';
import type { Scope } from '../scope.ts';
import { settle } from '../typing/coercion.ts';
import { comparisonType, requireOrder, toComparable } from '../typing/comparison.ts';
import { type Operand, startOf } from '../typing/operand.ts';
import { findComputed } from './computed.ts';
import { evaluatedOnce } from './once.ts';

export function bindCase(node: Ast.ExpressionOf<'case'>, scope: Scope): Expr {
  const build = (test: (when: Ast.Expression) => Expr): Expr => {
    const bound = node.branches.map(({ when, result }) => ({ when: test(when), result: scope.bind(result) }));
    const fallback = node.otherwise
      ? scope.bind(node.otherwise)
      : { expr: constant(null, UNKNOWN), position: node.position };
    // ELSE comes first, and so has the most say in the type.
    const { type, exprs } = unifyIn(scope.dialect, [fallback, ...bound.map(({ result }) => result)], 'CASE');
    const branches = bound.map(({ when }, index) => ({ when, result: exprs[index + 1] }));
    return { kind: 'case', type, branches, otherwise: exprs[0] };
  };
  if (node.operand === null)
    return withoutSets(
      build((when) => scope.condition(when, 'CASE/WHEN')),
      'CASE',
      scope,
    );
  const operand = scope.bind(node.operand);
  const result = evaluatedOnce({ expr: settle(operand), position: operand.position }, (value) =>
    build((when) =>
      compareIn(scope.dialect, node.nullsMatch ? 'notDistinct' : '=', value, scope.bind(when), startOf(when)),
    ),
  );
  return withoutSets(result, 'CASE', scope);
}

export function bindCoalesce({ args }: { readonly args: readonly Ast.Expression[] }, scope: Scope): Expr {
  const { type, exprs } = unifyIn(scope.dialect, scope.bindAll(args), 'COALESCE');
  return withoutSets({ kind: 'coalesce', type, terms: exprs }, 'COALESCE', scope);
}

/** A set is produced before the condition is tested, which is never what was meant. */
function withoutSets(expr: Expr, construct: string, { level }: Scope): Expr {
  const set = findComputed([expr], 'set', level);
  if (!set) return expr;
  const hint = 'You might be able to move the set-returning function into a LATERAL FROM item.';
  throw refused(`set-returning functions are not allowed in ${construct}`, level.mentions.get(set), hint);
}

export function bindExtreme(node: Ast.Expression & { readonly args: readonly Ast.Expression[] }, scope: Scope): Expr {
  const { type, exprs } = unifyIn(scope.dialect, scope.bindAll(node.args), node.kind.toUpperCase());
  requireOrder(type, node.position);
  return call(overloadId(node.kind, 'anycompatible'), exprs, type);
}

/** NULLIF has the type that `=` takes on its left, and PostgreSQL has an `=` that takes these beside wider types. */
const MIXED_OPERANDS = new Set(['float4', 'date', 'timestamp', 'name']);

export function bindNullIf(node: Ast.ExpressionOf<'nullif'>, scope: Scope): Expr {
  const [left, right] = withStringsConverted(scope.bindAll([node.left, node.right]), scope.dialect);
  const type = comparisonType('=', left.expr.type, right.expr.type, node.position);
  const first: Operand = {
    expr: MIXED_OPERANDS.has(left.expr.type.kind) ? left.expr : toComparable(left, type),
    position: left.position,
  };
  return evaluatedOnce(first, (value) => {
    const equal = compareIn(scope.dialect, '=', value, right, node.position);
    return ifElse(equal, constant(null, value.expr.type), value.expr);
  });
}
