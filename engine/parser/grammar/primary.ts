import type { Expression, Identifier, Subscript, TypeName } from '../ast.ts';
import { syntaxError } from '../errors.ts';
import { builtinCall, functionCall } from './calls.ts';
import { countedInterval } from './intervals.ts';
import { string, unsignedInteger } from './literals.ts';
import { builtinName, isLabel, isName, isTypeOrFunctionName, label, qualify } from './names.ts';
import { atSubquery, expression, type Parser, query } from './parser.ts';
import { specialCall } from './special-calls.ts';
import { builtinType, intervalType, keywordType } from './types.ts';

/** An expression with no operator outside its brackets. */
export function primary(p: Parser): Expression {
  const { kind, value, suffix, start: position } = p.token;
  switch (kind) {
    case 'number':
      p.advance();
      return suffix ? { kind: 'number', text: value, suffix, position } : { kind: 'number', text: value, position };
    case 'string':
      p.advance();
      return { kind: 'string', value, position };
    case 'binary':
      return binaryLiteral(p);
    case 'bit-string':
      throw p.unsupported('a bit string', "For bytes, write X'1F'.");
    case 'parameter':
      p.advance();
      return indirection(p, { kind: 'parameter', number: Number(value), position });
    case 'word':
      return indirection(
        p,
        keywordExpression(p) ??
          specialCall(p) ??
          countedInterval(p) ??
          keywordTypeCall(p) ??
          keywordTypeLiteral(p) ??
          named(p),
      );
    case 'quoted':
      return indirection(p, named(p));
    default:
      return p.at('[') ? indirection(p, builtinCall('array', listElements(p, '[', ']'), position)) : parenthesized(p);
  }
}

/** A call where a name could also stand, as in FROM or an index. */
export function bareCall(p: Parser): Expression | null {
  let ahead = 1;
  while (p.at('.', ahead)) ahead += 2;
  return specialCall(p) ?? (isLabel(p.token) && !p.at('only') && p.at('(', ahead) ? named(p) : null);
}

function keywordExpression(p: Parser): Expression | null {
  const { key, start: position } = p.token;
  switch (key) {
    case 'true':
    case 'false':
      p.advance();
      return { kind: 'boolean', value: key === 'true', position };
    case 'null':
    case 'default':
      p.advance();
      return { kind: key, position };
    case 'case':
      return caseExpression(p);
    case 'array':
      p.advance();
      if (atSubquery(p)) return { kind: 'array-subquery', query: p.parenthesized(query), position };
      if (p.at('(')) return builtinCall('array', listElements(p, '(', ')'), position);
      return arrayElements(p, position);
    case 'exists':
      if (!p.at('(', 1)) return null;
      p.advance();
      if (!atSubquery(p) && p.groupHas('->')) return functionCall(p, builtinName(key, position));
      return { kind: 'exists', query: p.parenthesized(query), position };
    case 'row':
      return p.at('(', 1) ? overlaps(p, { kind: 'row', fields: rowFields(p), explicit: true, position }) : null;
    default:
      return null;
  }
}

function parenthesized(p: Parser): Expression {
  const { position } = p;
  if (atSubquery(p)) return indirection(p, { kind: 'subquery', query: p.parenthesized(query), position });
  const fields = p.parenthesizedList(expression);
  return fields.length === 1
    ? indirection(p, fields[0].kind === 'operator' ? { ...fields[0], parenthesized: true } : fields[0])
    : overlaps(p, { kind: 'row', fields, explicit: false, position });
}

function rowFields(p: Parser): Expression[] {
  if (p.accept('row ( )')) return [];
  p.accept('row');
  return p.parenthesizedList(expression);
}

function overlaps(p: Parser, row: Expression & { kind: 'row' }): Expression {
  const { position } = p;
  if (!p.accept('overlaps')) return row;
  const rightPosition = p.position;
  const right = rowFields(p);
  if (row.fields.length !== 2 || right.length !== 2) {
    const [side, at] = row.fields.length === 2 ? ['right', rightPosition] : ['left', row.position];
    throw syntaxError(`wrong number of parameters on ${side} side of OVERLAPS expression`, at);
  }
  return builtinCall('overlaps', [...row.fields, ...right], position);
}

function listElements(p: Parser, open: string, close: string): Expression[] {
  p.expect(open);
  const elements = p.at(close) ? [] : p.list(expression);
  p.expect(close);
  return elements;
}

function arrayElements(p: Parser, position = p.position): Expression {
  p.expect('[');
  const element = p.at('[') ? () => p.nested(arrayElements) : expression;
  const elements = p.at(']') ? [] : p.list(element);
  p.expect(']');
  return { kind: 'array', elements, position };
}

function caseExpression(p: Parser): Expression {
  const position = p.advance().start;
  const operand = p.at('when') ? null : p.expression();
  const branches = [];
  do {
    p.expect('when');
    const when = p.expression();
    p.expect('then');
    branches.push({ when, result: p.expression() });
  } while (p.at('when'));
  const otherwise = p.accept('else') ? p.expression() : null;
  p.expect('end');
  return { kind: 'case', operand, branches, otherwise, position };
}

function binaryLiteral(p: Parser): Expression {
  const { value, start: position } = p.token;
  if (/[^\da-f]/i.test(value)) throw p.errorAt(p.token, 'invalid hexadecimal digit');
  p.advance();
  const operand = { kind: 'string', value: `\\x${value.length % 2 === 1 ? '0' : ''}${value}`, position } as const;
  return { kind: 'cast', operand, type: builtinType('bytea', position), form: 'literal', position };
}

const CAST_FUNCTIONS = new Map(
  Object.entries({
    smallint: 'int2',
    int: 'int4',
    bigint: 'int8',
    float: 'float8',
    boolean: 'bool',
    timestamp: 'timestamp',
  }),
);

/** `int(x)` and `char(65)`. PostgreSQL lets these words name no function, and `timestamp(3) '...'` is a literal. */
function keywordTypeCall(p: Parser): Expression | null {
  const { key, start: position } = p.token;
  const name = CAST_FUNCTIONS.get(key);
  if ((name === undefined && key !== 'char') || !p.at('(', 1)) return null;
  const after = p.afterGroup(1);
  if (p.peek(after).kind === 'string' || p.at('with time', after) || p.at('without time', after)) return null;
  p.advance();
  const operand = p.parenthesized(expression);
  if (name === undefined) return builtinCall(key, [operand], position);
  const type = { ...builtinType(name, position), hasTwoMeanings: key === 'float' || key === 'timestamp' };
  return { kind: 'cast', operand, type, position };
}

const TYPE_CONTINUATIONS = new Set(['(', 'varying', 'precision', 'character', 'char', 'without']);

/** `timestamp '...'`, `interval '1' day`. The same words can name columns. */
function keywordTypeLiteral(p: Parser): Expression | null {
  const next = p.peek();
  const isQuotedInterval = p.at('interval') && next.kind === 'quoted' && /^\s*[-+]?\d/.test(next.value);
  if (next.kind !== 'string' && !isQuotedInterval && !TYPE_CONTINUATIONS.has(next.key) && !p.at('with time', 1)) {
    return null;
  }
  const type = keywordType(p, []);
  if (type === null) return null;
  const literal = typedLiteral(p, type);
  const takesFields = type.name === 'interval' && type.modifiers.length === 0;
  return takesFields ? { ...literal, type: intervalType(p, type.position) } : literal;
}

function typedLiteral(p: Parser, type: TypeName): Expression & { kind: 'cast' } {
  const { position } = p;
  return {
    kind: 'cast',
    operand: { kind: 'string', value: string(p), position },
    type,
    form: 'literal',
    position: type.position,
  };
}

/** A column, a call, or a literal after the name of its type. */
function named(p: Parser): Expression {
  const first = p.token;
  const namesFunction = isTypeOrFunctionName(first);
  if (!isName(first) && !(namesFunction && (p.at('(', 1) || p.peek().kind === 'string'))) {
    throw p.unexpected(namesFunction ? 1 : 0);
  }
  const parts = [label(p)];
  while (p.accept('.')) {
    if (p.accept('*')) return { kind: 'star', qualifiers: parts.map(nameOf), position: first.start };
    parts.push(label(p));
  }
  if (namesFunction || parts.length > 1) {
    if (p.at('(') && !atModifiersOfLiteral(p)) return functionCall(p, qualify(parts));
    if (p.at('(') || p.token.kind === 'string') {
      const modifiers = p.at('(') ? p.parenthesizedList(unsignedInteger) : [];
      return typedLiteral(p, { ...qualify(parts), modifiers, isArray: false });
    }
  }
  const qualifiers = parts.slice(0, -1).map(nameOf);
  const column = { kind: 'column', qualifiers, name: parts[parts.length - 1].name, position: first.start } as const;
  const standsAlone = first.kind === 'quoted' && parts.length === 1 && !p.at('[');
  return standsAlone && p.textFrom(first.start)[0] === '"' ? { ...column, doubleQuoted: true } : column;
}

function nameOf(identifier: Identifier): string {
  return identifier.name;
}

/** Applies the subscripts and field selections that follow. */
function indirection(p: Parser, base: Expression): Expression {
  const { position } = base;
  if (base.kind === 'star') return base;
  let operand = base;
  while (p.at('[') || p.at('.')) {
    p.deepen();
    if (p.accept('. *')) return { kind: 'field', operand, name: null, position };
    operand = p.accept('.')
      ? { kind: 'field', operand, name: label(p).name, position }
      : { kind: 'subscript', operand, subscripts: subscripts(p), position };
  }
  return operand;
}

export function subscripts(p: Parser): Subscript[] {
  const list: Subscript[] = [];
  while (p.accept('[')) {
    const lower = p.at(':') ? null : p.expression();
    if (p.accept(':') || lower === null) list.push({ kind: 'slice', lower, upper: p.at(']') ? null : p.expression() });
    else list.push({ kind: 'index', index: lower });
    p.expect(']');
  }
  return list;
}

/** `(3) '[1,2,3]'` after a name makes it a type, and not a function. */
function atModifiersOfLiteral(p: Parser): boolean {
  return p.peek().kind === 'number' && p.peek(p.afterGroup(0)).kind === 'string';
}
