import { unreachable } from '../../core/errors.ts';
import type { TextSettings } from '../../core/types/codec.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { typeCategory, typeName } from '../../core/types/type-info.ts';
import { overloadName } from '../functions/registry.ts';
import type { Column, Comparison, Expr, ExprOf } from '../plan/expr.ts';

const COMPARISONS: Readonly<Partial<Record<Comparison, string>>> = {
  distinct: 'IS DISTINCT FROM',
  notDistinct: 'IS NOT DISTINCT FROM',
};

/** Constants print alike in every session. */
const SETTINGS: TextSettings = { timeZone: 'UTC', extraFloatDigits: 1, intervalStyle: 'postgres', transactionTime: 0 };

/** A long list or a vector is cut to this many characters. */
const LONGEST_CONSTANT = 60;

/** Writes an expression much as SQL would. It is for reading, and is not meant to be parsed. */
export function expressionText(expr: Expr, nameOf: (column: Column) => string): string {
  const text = (part: Expr) => expressionText(part, nameOf);
  const operand = (part: Expr) => (isCompound(part) ? `(${text(part)})` : text(part));
  const term = (part: Expr) => (part.kind === 'and' || part.kind === 'or' ? `(${text(part)})` : text(part));
  switch (expr.kind) {
    case 'column':
      return nameOf(expr);
    case 'constant':
      return constantText(expr);
    case 'parameter':
      return `$${expr.index + 1}`;
    case 'call': {
      const name = overloadName(expr.overload);
      if (!isOperator(expr)) return `${name}(${expr.args.map(text).join(', ')})`;
      return expr.args.length === 1 ? `${name}${operand(expr.args[0])}` : expr.args.map(operand).join(` ${name} `);
    }
    case 'cast':
      return `${operand(expr.input)}::${typeName(expr.type)}`;
    case 'compare':
      return `${operand(expr.left)} ${COMPARISONS[expr.operator] ?? expr.operator} ${operand(expr.right)}`;
    case 'and':
    case 'or':
      return expr.terms.map(term).join(` ${expr.kind.toUpperCase()} `);
    case 'not':
      return expr.input.kind === 'isNull' ? `${operand(expr.input.input)} IS NOT NULL` : `NOT ${operand(expr.input)}`;
    case 'isNull':
      return `${operand(expr.input)} IS NULL`;
    case 'case': {
      const branches = expr.branches.map(({ when, result }) => `WHEN ${text(when)} THEN ${text(result)}`);
      return `CASE ${branches.join(' ')} ELSE ${text(expr.otherwise)} END`;
    }
    case 'coalesce':
      return `coalesce(${expr.terms.map(text).join(', ')})`;
    case 'quantified':
      return `${operand(expr.input)} ${expr.operator} ${expr.quantifier.toUpperCase()} (${text(expr.array)})`;
    case 'let':
      return `let(it = ${text(expr.value)}, ${text(expr.body)})`;
    case 'operand':
      return 'it';
    case 'lambda':
      return `(${expr.args.map(text).join(', ')}) -> ${text(expr.body)}`;
    case 'argument':
      return expr.name;
    case 'subquery':
      return '(subquery)';
    default:
      return unreachable(expr);
  }
}

function isOperator(call: ExprOf<'call'>): boolean {
  return !/^\w/.test(overloadName(call.overload));
}

function isCompound(expr: Expr): boolean {
  if (expr.kind === 'call') return isOperator(expr);
  return ['compare', 'and', 'or', 'not', 'isNull', 'quantified'].includes(expr.kind);
}

function constantText({ value, type }: ExprOf<'constant'>): string {
  if (value === null) return 'NULL';
  if (typeof value === 'boolean') return String(value);
  const whole = codecOf(type).format(value, SETTINGS);
  const shown = whole.length > LONGEST_CONSTANT ? `${whole.slice(0, LONGEST_CONSTANT)}...` : whole;
  return typeCategory(type) === 'N' ? shown : `'${shown.replaceAll("'", "''").replaceAll('\n', '\\n')}'`;
}
