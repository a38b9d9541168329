import { notSupported } from '../../../core/errors.ts';
import { arrayOf, BOOL, isInteger, type SqlType, UNKNOWN, VARCHAR } from '../../../core/types/sql-type.ts';
import type { SqlArray } from '../../../core/values.ts';
import type * as Ast from '../../parser/ast.ts';
import { and, constant, ONE_ROW, or } from '../../plan/build.ts';
import type { Comparison, Expr } from '../../plan/expr.ts';
import { someExpr } from '../../plan/walk-expr.ts';
import { allows } from '../clauses.ts';
import { withStringsConverted } from '../dialect/conversions.ts';
import { wrongObject } from '../errors.ts';
import type { Scope } from '../scope.ts';
import { coerce } from '../typing/coercion.ts';
import { findCommonType, sharedType } from '../typing/common-type.ts';
import {
  compareOperands,
  comparisonNamed,
  comparisonType,
  isVarcharColumn,
  toComparable,
} from '../typing/comparison.ts';
import { type Operand, typesOf } from '../typing/operand.ts';
import { arrayFrom } from './arrays.ts';
import { evaluatedOnce } from './once.ts';
import { applyOperator, resolveOperator } from './operators.ts';
import { bindComparison } from './predicates.ts';
import { generateSets, unnestCall } from './set-calls.ts';
import { quantify } from './subqueries.ts';

const MAX_UNROLLED = 100;

export function bindInList({ operand, list, negated, position }: Ast.ExpressionOf<'in-list'>, scope: Scope): Expr {
  const [operator, combine] = negated ? (['<>', and] as const) : (['=', or] as const);
  if (operand.kind === 'row')
    return combine(list.map((item) => bindComparison(operator, operand, item, position, scope)));
  const [value, ...items] = withStringsConverted(scope.bindAll([operand, ...list]), scope.dialect);
  const fixed = items.filter(({ expr }) => !readsRow(expr));
  const type = fixed.length > 1 ? findCommonType(typesOf([value, ...fixed])) : null;
  const compareEach = (input: Operand, others: readonly Operand[]) =>
    others.map((item) => compareOperands(operator, input, item, position));
  if (type === null || type.kind === 'array' || type.kind === 'record') {
    return items.length === 1
      ? compareEach(value, items)[0]
      : evaluatedOnce(value, (once) => combine(compareEach(once, items)));
  }
  const elements = fixed.map((item) => coerce(item, type));
  const array = { expr: arrayFrom(elements, sharedType(elements)), position };
  const search = (input: Operand) => quantified(operator, negated ? 'all' : 'any', input, array, position);
  if (fixed.length === items.length) return search(value);
  const varying = items.filter(({ expr }) => readsRow(expr));
  return evaluatedOnce(value, (once) => combine([search(once), ...compareEach(once, varying)]));
}

function readsRow(expr: Expr): boolean {
  return someExpr(expr, ({ kind }) => kind === 'column' || kind === 'subquery');
}

export function bindQuantifiedArray(node: Ast.ExpressionOf<'quantified-array'>, scope: Scope): Expr {
  const { operator, quantifier, position } = node;
  const [input, array] = scope.bindAll([node.left, node.array]);
  const comparison = comparisonNamed(operator);
  if (comparison) return quantified(comparison, quantifier, input, array, position);
  return quantifiedOperator(node, input, array, scope);
}

/** For operators other than comparisons, as in LIKE ANY. The elements become terms if they are known, or else rows. */
function quantifiedOperator(
  node: Ast.ExpressionOf<'quantified-array'>,
  input: Operand,
  array: Operand,
  scope: Scope,
): Expr {
  const { operator, quantifier, position } = node;
  const test = (left: Operand, expr: Expr) => {
    const result = applyOperator(operator, [left, { expr, position }], position);
    if (result.type.kind === 'bool') return result;
    throw wrongObject('op ANY/ALL (array) requires operator to yield boolean', position);
  };
  const written = elementType(array, position);
  const [, wanted] = resolveOperator(operator, [input, { expr: constant(null, written), position }], position).params;
  const element = written.kind !== 'unknown' ? written : typeof wanted === 'string' ? input.expr.type : wanted;
  const typed = coerce(array, arrayOf(element));

  const known = typed.kind === 'constant' && typed.value !== null ? (typed.value as SqlArray).elements : [];
  if (known.length > 0 && known.length <= MAX_UNROLLED) {
    const combine = quantifier === 'any' ? or : and;
    return evaluatedOnce(input, (once) => combine(known.map((value) => test(once, constant(value, element)))));
  }
  if (!allows(scope.clause, 'subquery'))
    throw notSupported(`${operator} ${quantifier.toUpperCase()} over this array in ${scope.clause}`, { position });
  // A NULL array makes the result unknown, as a NULL element does.
  const terms = [typed, arrayFrom([constant(null, element)], element)];
  const { item, ...elements } = unnestCall('element', { kind: 'coalesce', type: typed.type, terms }, scope.columns);
  return quantify(quantifier, generateSets(ONE_ROW, [elements]), test(input, item));
}

function elementType({ expr: { type } }: Operand, position: number): SqlType {
  if (type.kind === 'array') return type.element;
  if (type.kind === 'unknown') return UNKNOWN;
  throw wrongObject('op ANY/ALL (array) requires array on right side', position);
}

function quantified(
  operator: Comparison,
  quantifier: 'any' | 'all',
  input: Operand,
  array: Operand,
  position: number,
): Expr {
  const element = elementType(array, position);
  const compared = comparisonType(operator, input.expr.type, element, position);
  const typed = { expr: element.kind === 'unknown' ? coerce(array, arrayOf(compared)) : array.expr, position };
  const type = compared.kind === 'text' && isVarcharColumn(input.expr) ? VARCHAR : compared;
  return {
    kind: 'quantified',
    type: BOOL,
    operator,
    quantifier,
    input: toComparable(input, type),
    array: isInteger(element) && isInteger(type) ? typed.expr : coerce(typed, arrayOf(type)),
  };
}
