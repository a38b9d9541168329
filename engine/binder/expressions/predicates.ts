import type * as Ast from '../../parser/ast.ts';
import { and, compare, FALSE, isNull, not, or, TRUE } from '../../plan/build.ts';
import type { Comparison, Expr } from '../../plan/expr.ts';
import { compareIn } from '../dialect/conversions.ts';
import { operatorIn } from '../dialect/operators.ts';
import { withXorPrecedence } from '../dialect/xor-precedence.ts';
import type { Scope } from '../scope.ts';
import { settleLiteral } from '../typing/coercion.ts';
import { comparisonNamed } from '../typing/comparison.ts';
import { isUnknown, type Operand } from '../typing/operand.ts';
import { evaluatedOnce } from './once.ts';
import { fieldsOf } from './records.ts';
import { bindSpreading, compareRows } from './rows.ts';
import { compareWithRowSubquery } from './subqueries.ts';

export function bindOperator(node: Ast.ExpressionOf<'operator'>, scope: Scope): Expr {
  const { name, left, right, position } = scope.dialect.name === 'lakehouse' ? withXorPrecedence(node) : node;
  const comparison = comparisonNamed(name);
  if (comparison && left) return bindComparison(comparison, left, right, position, scope);
  if (!left) return operatorIn(scope.dialect, name, [scope.bind(right)], position);
  // A chain such as a + b + c leans left, and may be thousands long, so that side is followed with a loop.
  const steps = [{ name, right, position }];
  let first = left;
  for (; first.kind === 'operator' && first.left && !comparisonNamed(first.name); first = first.left) steps.push(first);
  return steps.reduceRight((sofar: Operand, step) => {
    const expr = operatorIn(scope.dialect, step.name, [sofar, scope.bind(step.right)], step.position);
    return { expr, position: sofar.position };
  }, scope.bind(first)).expr;
}

export function bindComparison(
  operator: Comparison,
  left: Ast.Expression,
  right: Ast.Expression,
  position: number,
  scope: Scope,
): Expr {
  if (left.kind === 'row') {
    const fields = () => bindSpreading(left.fields, scope);
    if (right.kind === 'row')
      return compareRows(operator, fields, () => bindSpreading(right.fields, scope), position, scope);
    if (right.kind === 'subquery') return compareWithRowSubquery(operator, fields, right, position, scope);
  }
  // This form works for every type, even one with no equality.
  if ((operator === 'distinct' || operator === 'notDistinct') && (left.kind === 'null' || right.kind === 'null')) {
    const test = isNull(settleLiteral(scope.bind(left.kind === 'null' ? right : left)));
    return operator === 'distinct' ? not(test) : test;
  }
  return compareIn(scope.dialect, operator, scope.bind(left), scope.bind(right), position);
}

export function bindIs({ operand, test, negated }: Ast.ExpressionOf<'is'>, scope: Scope): Expr {
  if (test === 'null') return testForNull(scope.bind(operand), negated);
  const input = scope.condition(operand, `IS ${negated ? 'NOT ' : ''}${test.toUpperCase()}`);
  if (test === 'unknown') return negated ? not(isNull(input)) : isNull(input);
  return compare(negated ? 'distinct' : 'notDistinct', input, test === 'true' ? TRUE : FALSE);
}

/** A row is null when all its fields are, and not null when none is. */
function testForNull(operand: Operand, negated: boolean): Expr {
  const test = (input: Expr) => (negated ? not(isNull(input)) : isNull(input));
  if (operand.expr.type.kind !== 'record') return test(settleLiteral(operand));
  return evaluatedOnce(operand, ({ expr }) => and(fieldsOf(expr).map((field) => test(field.expr))));
}

export function bindBetween(node: Ast.ExpressionOf<'between'>, scope: Scope): Expr {
  const { operand, low, high, symmetric, negated, position } = node;
  const build = (compareTo: (operator: Comparison, bound: Ast.Expression) => Expr): Expr => {
    const within = (from: Ast.Expression, to: Ast.Expression) =>
      negated ? or([compareTo('<', from), compareTo('>', to)]) : and([compareTo('>=', from), compareTo('<=', to)]);
    return symmetric ? (negated ? and : or)([within(low, high), within(high, low)]) : within(low, high);
  };
  const value = operand.kind === 'row' ? null : scope.bind(operand);
  // A row compares by its fields, and a literal or a parameter takes its type from the first bound.
  if (value === null || isUnknown(value))
    return build((operator, bound) => bindComparison(operator, operand, bound, position, scope));
  return evaluatedOnce(value, (once) =>
    build((operator, bound) => compareIn(scope.dialect, operator, once, scope.bind(bound), position)),
  );
}
