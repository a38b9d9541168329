import type { Expression } from '../ast.ts';
import { builtinCall } from './calls.ts';
import { identifier, qualifiedName } from './names.ts';
import { atSubquery, expression, type Parser, query } from './parser.ts';
import { primary } from './primary.ts';
import { atExpression } from './soft-words.ts';
import { typeName } from './types.ts';

/** PostgreSQL's precedence, from the loosest. */
const Level = {
  None: 0,
  Or: 1,
  And: 2,
  Not: 3,
  Is: 4,
  Comparison: 5,
  Membership: 6,
  Other: 7,
  Sum: 8,
  Product: 9,
  Power: 10,
  TimeZone: 11,
  Collate: 12,
  Sign: 13,
  Cast: 14,
} as const;

const SYMBOL_LEVELS = new Map<string, number>([
  ...['=', '<>', '<', '<=', '>', '>='].map((symbol) => [symbol, Level.Comparison] as const),
  ['+', Level.Sum],
  ['-', Level.Sum],
  ['*', Level.Product],
  ['/', Level.Product],
  ['%', Level.Product],
  ['^', Level.Power],
]);

const MEMBERSHIP_WORDS = new Set(['between', 'in', 'like', 'ilike', 'similar']);

/** Parses an expression whose operators all bind more tightly than `floor`. */
export function operatorExpression(p: Parser, restricted: boolean, floor: number = Level.None): Expression {
  return p.nested(() => {
    let left = prefix(p, restricted);
    for (let level = infixLevel(p, restricted); level > floor; level = infixLevel(p, restricted)) {
      p.deepen();
      left = infix(p, left, level, restricted);
    }
    return left;
  });
}

/** The level of the operator that starts here. */
function infixLevel(p: Parser, restricted: boolean): number {
  const { kind, key } = p.token;
  if (kind === 'operator') return SYMBOL_LEVELS.get(key) ?? Level.Other;
  if (kind !== 'word') return key === '::' ? Level.Cast : Level.None;
  if (p.at('operator (')) return Level.Other;
  if (key === 'div') return atExpression(p, 1) ? Level.Product : Level.None;
  if (restricted) return p.at('is distinct') || p.at('is not distinct') ? Level.Is : Level.None;
  switch (key) {
    case 'or':
      return Level.Or;
    case 'and':
      return Level.And;
    case 'is':
    case 'isnull':
    case 'notnull':
      return Level.Is;
    case 'at':
      return p.at('at time') ? Level.TimeZone : Level.None;
    case 'collate':
      return Level.Collate;
    case 'similar':
      // SUBSTRING has a SIMILAR of its own.
      return p.at('similar to') ? Level.Membership : Level.None;
    default:
      return atMembership(p, key === 'not' ? 1 : 0) ? Level.Membership : Level.None;
  }
}

function atMembership(p: Parser, ahead: number): boolean {
  const { key } = p.peek(ahead);
  return MEMBERSHIP_WORDS.has(key) || ((key === 'rlike' || key === 'regexp') && atExpression(p, ahead + 1));
}

function prefix(p: Parser, restricted: boolean): Expression {
  const { kind, key, start: position } = p.token;
  if ((key === 'not' || key === '!') && !restricted) {
    p.advance();
    return { kind: 'not', operand: operatorExpression(p, false, Level.Not), position };
  }
  const isSign = key === '-' || key === '+';
  const isOperator = kind === 'operator' ? isSign || !SYMBOL_LEVELS.has(key) : p.at('operator (');
  if (!isOperator) return primary(p);
  const name = operatorName(p);
  const right = operatorExpression(p, restricted, isSign ? Level.Sign : Level.Other);
  if (key !== '-' || right.kind !== 'number') return { kind: 'operator', name, left: null, right, position };
  // Folding the sign is what lets -2147483648 be an integer.
  return { ...right, text: right.text.startsWith('-') ? right.text.slice(1) : `-${right.text}`, position };
}

/** A symbol, or `OPERATOR(pg_catalog.symbol)`. */
function operatorName(p: Parser): string {
  if (p.accept('div')) return 'DIV';
  if (!p.accept('operator (')) return p.advance().value;
  if (p.token.kind !== 'operator') {
    if (p.token.value !== 'pg_catalog' && p.at('.', 1)) throw p.unsupported('an operator outside pg_catalog');
    identifier(p);
    p.expect('.');
  }
  if (p.token.kind !== 'operator') throw p.unexpected();
  const name = p.advance().value;
  p.expect(')');
  return name;
}

function infix(p: Parser, left: Expression, level: number, restricted: boolean): Expression {
  const { position } = p;
  switch (level) {
    case Level.Or:
    case Level.And:
      return junction(p, left, level);
    case Level.Is:
      return test(p, left, restricted);
    case Level.Membership:
      return membership(p, left);
    case Level.TimeZone:
      p.expect('at time zone');
      return builtinCall('timezone', [operatorExpression(p, false, level), left], position);
    case Level.Collate:
      p.advance();
      return { kind: 'collate', operand: left, collation: qualifiedName(p), position };
    case Level.Cast:
      p.advance();
      return { kind: 'cast', operand: left, type: typeName(p), position };
    default: {
      const name = operatorName(p);
      if (!restricted && atQuantifier(p)) return quantified(p, left, name, position);
      const right =
        level === Level.Comparison ? lastOperand(p, level, restricted) : operatorExpression(p, restricted, level);
      return { kind: 'operator', name, left, right, position };
    }
  }
}

/** The right operand of an operator that does not chain: `a < b < c` is an error. */
function lastOperand(p: Parser, level: number, restricted = false): Expression {
  const operand = operatorExpression(p, restricted, level);
  if (infixLevel(p, restricted) === level) throw p.unexpected();
  return operand;
}

function junction(p: Parser, first: Expression, level: number): Expression {
  const { position } = p;
  const kind = level === Level.And ? 'and' : 'or';
  const operands = first.kind === kind ? [...first.operands] : [first];
  while (p.accept(kind)) operands.push(operatorExpression(p, false, level));
  return { kind, operands, position };
}

function negateIf(negated: boolean, operand: Expression): Expression {
  return negated ? { kind: 'not', operand, position: operand.position } : operand;
}

function test(p: Parser, operand: Expression, restricted: boolean): Expression {
  const { key, start: position } = p.advance();
  if (key !== 'is') return { kind: 'is', operand, test: 'null', negated: key === 'notnull', position };
  const negated = p.accept('not');
  if (p.opens('distinct from')) {
    return { kind: 'distinct', left: operand, right: lastOperand(p, Level.Is, restricted), negated, position };
  }
  if (p.at('document')) throw p.unsupported('XML');
  const form = p.acceptAny(['nfc', 'nfd', 'nfkc', 'nfkd']);
  if (form === null && !p.at('normalized')) {
    return { kind: 'is', operand, test: p.expectAny(['null', 'true', 'false', 'unknown']), negated, position };
  }
  p.expect('normalized');
  const value = (form ?? 'nfc').toUpperCase();
  return negateIf(negated, builtinCall('is_normalized', [operand, { kind: 'string', value, position }], position));
}

function membership(p: Parser, operand: Expression): Expression {
  const { position } = p;
  const negated = p.accept('not');
  if (p.accept('between')) {
    const symmetric = p.acceptAny(['symmetric', 'asymmetric']) === 'symmetric';
    const low = p.restrictedExpression();
    p.expect('and');
    return { kind: 'between', operand, low, high: lastOperand(p, Level.Membership), symmetric, negated, position };
  }
  if (p.acceptAny(['rlike', 'regexp']))
    return negateIf(negated, builtinCall('rlike', [operand, lastOperand(p, Level.Membership)], position));
  if (!p.accept('in')) return patternMatch(p, operand, negated, position);
  if (!atSubquery(p)) return { kind: 'in-list', operand, list: p.parenthesizedList(expression), negated, position };
  const comparison = { left: operand, operator: '=', quantifier: 'any', position } as const;
  return negateIf(negated, { kind: 'quantified-subquery', ...comparison, query: p.parenthesized(query) });
}

function patternMatch(p: Parser, left: Expression, negated: boolean, position: number): Expression {
  const word = p.expectAny(['like', 'ilike', 'similar to']);
  const name = (negated ? '!' : '') + { like: '~~', ilike: '~~*', 'similar to': '~' }[word];
  if (word !== 'similar to' && atQuantifier(p)) return quantified(p, left, name, position);
  const args = [lastOperand(p, Level.Membership)];
  if (p.accept('escape')) args.push(lastOperand(p, Level.Membership));
  if (word === 'like' || word === 'ilike') {
    const right = args.length === 1 ? args[0] : builtinCall('like_escape', args, position);
    return { kind: 'operator', name, left, right, position };
  }
  return { kind: 'operator', name, left, right: builtinCall('similar_to_escape', args, position), position };
}

function atQuantifier(p: Parser): boolean {
  return p.at('any') || p.at('some') || p.at('all');
}

function quantified(p: Parser, left: Expression, operator: string, position: number): Expression {
  const quantifier = p.advance().key === 'all' ? 'all' : 'any';
  if (atSubquery(p)) {
    return { kind: 'quantified-subquery', left, operator, quantifier, query: p.parenthesized(query), position };
  }
  return { kind: 'quantified-array', left, operator, quantifier, array: p.parenthesized(expression), position };
}
