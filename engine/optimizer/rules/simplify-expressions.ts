import { DAY } from '../../../core/datetime/timestamp.ts';
import { SqlError } from '../../../core/errors.ts';
import { DATE, sameType } from '../../../core/types/sql-type.ts';
import { evaluateConstant } from '../../executor/evaluate.ts';
import type { CallSettings } from '../../functions/declaration.ts';
import { hasUnboundedCost } from '../../functions/registry.ts';
import { compare, constant, isConstant } from '../../plan/build.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import type { Plan } from '../../plan/plan.ts';
import { childExprs, inlineOperand, mapExpr, ownVolatility } from '../../plan/walk-expr.ts';
import { mapExprs } from '../../plan/walk-plan.ts';
import { isStrict } from '../analysis/nulls.ts';
import { MIRRORED } from '../analysis/terms.ts';
import { bottomUp, type Rule } from '../rule.ts';
import { negate, nullAsFalse, simplifyAnd, simplifyOr } from './simplify-logic.ts';

/**
 * Works out what is constant, and puts comparisons in the form that later rules look for, with the constant on the
 * right. Each rewrite keeps the value of the expression, NULL included, and its type.
 */
export const simplifyExpressions: Rule = {
  apply: (plan, { settings }) => bottomUp(plan, (node) => simplifyNode(node, settings)),
};

function simplifyNode(plan: Plan, settings: CallSettings): Plan {
  const node = mapExprs(plan, (expr) => simplified(expr, settings));
  return node.kind === 'filter' ? mapExprs(node, nullAsFalse) : node;
}

export function simplified(expr: Expr, settings: CallSettings): Expr {
  const visit = (part: Expr) => simplified(part, settings);
  if (expr.kind !== 'let') return simplify(mapExpr(expr, visit), settings);
  const value = visit(expr.value);
  const isFree = value.kind === 'constant' || value.kind === 'column';
  return isFree ? visit(inlineOperand(expr.body, value)) : { ...expr, value, body: visit(expr.body) };
}

/** The operands are simple already. */
function simplify(expr: Expr, settings: CallSettings): Expr {
  switch (expr.kind) {
    case 'column':
    case 'constant':
    case 'parameter':
    case 'lambda':
      return expr;
    case 'and':
      return simplifyAnd(expr);
    case 'or':
      return simplifyOr(expr);
    case 'not':
      return negate(expr.input);
    case 'case':
      return simplifyCase(expr);
    case 'compare':
      return nullOperand(expr) ?? fold(expr, settings) ?? simplifyComparison(expr);
    default:
      return nullOperand(expr) ?? fold(expr, settings) ?? expr;
  }
}

/** What is strict gives NULL for a NULL, so its other operands need not be computed. */
function nullOperand(expr: Expr): Expr | null {
  const isNull = childExprs(expr).some((child) => isConstant(child, null)) && isStrict(expr);
  return isNull ? constant(null, expr.type) : null;
}

/** One that fails is left to fail when a row reaches it, which may be never. */
function fold(expr: Expr, settings: CallSettings): Expr | null {
  if (!childExprs(expr).every((child) => child.kind === 'constant') || ownVolatility(expr) !== 'immutable') return null;
  if (expr.kind === 'call' && hasUnboundedCost(expr.overload)) return null;
  try {
    return constant(evaluateConstant(expr, { settings }), expr.type);
  } catch (error) {
    if (error instanceof SqlError) return null;
    throw error;
  }
}

function simplifyCase(expr: ExprOf<'case'>): Expr {
  const branches = expr.branches.filter(({ when }) => !isConstant(when, false) && !isConstant(when, null));
  const decided = branches.length === 0 ? expr.otherwise : isConstant(branches[0].when, true) && branches[0].result;
  if (decided) return sameType(decided.type, expr.type) ? decided : expr;
  return branches.length === expr.branches.length ? expr : { ...expr, branches };
}

function simplifyComparison(expr: ExprOf<'compare'>): Expr {
  const { operator, left, right } = expr;
  if (left.kind === 'constant' && right.kind !== 'constant') {
    return simplifyComparison({ ...expr, operator: MIRRORED[operator], left: right, right: left });
  }
  if (right.kind !== 'constant') return expr;
  if (operator === '=' && right.value === true) return left;
  if (operator === '=' && right.value === false) return negate(left);
  return compareAsDates(expr, right) ?? expr;
}

/** A date is its midnight, so `day < '2031-04-09 12:00'` is `day <= '2031-04-09'`, which a scan can use as a bound. */
function compareAsDates({ operator, left }: ExprOf<'compare'>, { value }: ExprOf<'constant'>): Expr | null {
  if (left.kind !== 'cast' || left.type.kind !== 'timestamp' || left.input.type.kind !== 'date') return null;
  if (typeof value !== 'number' || !Number.isFinite(value)) return null;
  const sinceMidnight = ((value % DAY) + DAY) % DAY;
  const day = constant((value - sinceMidnight) / DAY, DATE);
  if (sinceMidnight === 0) return compare(operator, left.input, day);
  if (operator === '<' || operator === '<=') return compare('<=', left.input, day);
  return operator === '>' || operator === '>=' ? compare('>', left.input, day) : null;
}
