import type { Expression } from '../ast.ts';
import type { Token } from '../lexer.ts';
import { string } from './literals.ts';
import { isName, label } from './names.ts';
import type { Parser } from './parser.ts';

const UNIT = /^(?:(?:micro|milli)?second|minute|hour|day|week|month|quarter|year)s?$/;
const POSTGRES_FIELD = /^(?:second|minute|hour|day|month|year)$/;
const OPERATORS = new Set(['+', '-', '*', '/', '%']);

function isUnit(token: Token): boolean {
  return token.kind === 'word' && UNIT.test(token.key);
}

/** Whether arithmetic and then a unit follow INTERVAL, which is otherwise a column. */
function atCount(p: Parser): boolean {
  let ahead = p.at('-', 1) || p.at('+', 1) ? 2 : 1;
  for (;;) {
    const token = p.peek(ahead);
    if (token.kind === 'number' || token.kind === 'parameter') ahead++;
    else if (isName(token) && !['between', 'div', 'rlike', 'regexp'].includes(token.key))
      for (ahead++; p.at('.', ahead); ) ahead += 2;
    else if (token.key !== '(') return false;
    if (p.at('(', ahead)) ahead = p.afterGroup(ahead);
    if (!OPERATORS.has(p.peek(ahead).key)) return isUnit(p.peek(ahead));
    ahead++;
  }
}

/** The spellings that PostgreSQL lacks: `INTERVAL 2 * 3 DAY`, and `INTERVAL '6' HOURS`. */
export function countedInterval(p: Parser): Expression | null {
  if (!p.at('interval')) return null;
  const { position } = p;
  const [first, second] = [p.peek(1), p.peek(2)];
  const isQuoted = first.kind === 'string' || (first.kind === 'quoted' && /^[-+]?[\d.]+$/.test(first.value));
  if (isQuoted ? !isUnit(second) || POSTGRES_FIELD.test(second.key) : !atCount(p)) return null;
  p.advance();
  const count: Expression = isQuoted
    ? { kind: 'string', position: p.position, value: string(p) }
    : p.restrictedExpression();
  return { kind: 'interval', count, unit: label(p), position };
}

/**
 * PostgreSQL reads `SELECT INTERVAL '6' hours` as six seconds with an alias. This marks such an interval at the end of
 * a select item, so that the binder can read it either way.
 */
export function markFinalUnit(node: Expression, unitPosition: number): Expression {
  const mark = (part: Expression) => markFinalUnit(part, unitPosition);
  switch (node.kind) {
    case 'interval':
      return node.unit.position === unitPosition ? { ...node, mayBeAlias: true } : node;
    case 'operator':
    case 'distinct':
      return { ...node, right: mark(node.right) };
    case 'between':
      return { ...node, high: mark(node.high) };
    case 'not':
      return { ...node, operand: mark(node.operand) };
    case 'and':
    case 'or':
      return { ...node, operands: node.operands.map(mark) };
    default:
      return node;
  }
}

/** Whether the tokens just read are `INTERVAL '...' unit`, with a unit that PostgreSQL does not know there. */
export function afterForeignUnit(p: Parser): boolean {
  const unit = p.peek(-1);
  return (
    isUnit(unit) && !POSTGRES_FIELD.test(unit.key) && p.peek(-2).kind === 'string' && p.peek(-3).key === 'interval'
  );
}
