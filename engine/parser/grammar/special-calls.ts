import type { Expression, ExpressionOf } from '../ast.ts';
import { builtinCall } from './calls.ts';
import { unsignedInteger, wordOrString } from './literals.ts';
import { expression, type Parser } from './parser.ts';
import { builtinType, typeName } from './types.ts';

/** Parses what stands between the parentheses. */
type SpecialForm = (p: Parser, position: number) => Expression;

const SPECIAL_FORMS = new Map<string, SpecialForm>([
  ['cast', cast],
  ['try_cast', (p, position) => ({ ...cast(p, position), form: 'try' })],
  ['extract', extract],
  ['normalize', normalize],
  ['nullif', nullif],
  ['overlay', overlay],
  ['position', positionIn],
  ['substring', substring('substring')],
  ['substr', substring('substr')],
  ['trim', trim],
  ...(['coalesce', 'greatest', 'least', 'grouping'] as const).map((kind): [string, SpecialForm] => [
    kind,
    (p, position) => ({ kind, args: p.list(expression), position }),
  ]),
]);

const CLOCK_KEYWORDS = new Set(['current_time', 'current_timestamp', 'localtime', 'localtimestamp']);
const VALUE_KEYWORDS = new Set([
  ...CLOCK_KEYWORDS,
  ...['current_date', 'current_catalog', 'current_schema', 'current_role', 'current_user', 'session_user', 'user'],
]);

const XML_FORMS = /^xml(?:concat|element|exists|forest|parse|pi|root|serialize|table)$/;

/** A function that has a syntax of its own, if one starts here. */
export function specialCall(p: Parser): Expression | null {
  const { key, start: position } = p.token;
  if (VALUE_KEYWORDS.has(key)) return valueKeyword(p);
  if (p.at('collation for')) throw p.unsupported('COLLATION FOR', 'All text sorts by code point.');
  if (!p.at('(', 1)) return null;
  if (XML_FORMS.test(key)) throw p.unsupported('XML');
  if (key === 'treat') throw p.unsupported('TREAT', 'Use CAST.');
  const form = SPECIAL_FORMS.get(key);
  if (form === undefined) return null;
  p.advance();
  return p.parenthesized(() => form(p, position));
}

/** The Lakehouse dialect writes these with empty parentheses. */
function valueKeyword(p: Parser): Expression {
  const { key, start: position } = p.advance();
  if (p.accept('( )') || !p.at('(') || !CLOCK_KEYWORDS.has(key)) return builtinCall(key, [], position);
  return builtinCall(key, [{ kind: 'number', text: String(p.parenthesized(unsignedInteger)), position }], position);
}

function after(p: Parser, keyword: string): Expression {
  p.expect(keyword);
  return p.expression();
}

function cast(p: Parser, position: number): ExpressionOf<'cast'> {
  const operand = p.expression();
  p.expect('as');
  return { kind: 'cast', operand, type: typeName(p), position };
}

function extract(p: Parser, position: number): Expression {
  const field: Expression = { kind: 'string', position: p.position, value: wordOrString(p) };
  return builtinCall('extract', [field, after(p, 'from')], position);
}

function normalize(p: Parser, position: number): Expression {
  const text = p.expression();
  const form = p.accept(',') ? p.expectAny(['nfc', 'nfd', 'nfkc', 'nfkd']) : 'nfc';
  return builtinCall('normalize', [text, { kind: 'string', value: form.toUpperCase(), position }], position);
}

function nullif(p: Parser, position: number): Expression {
  return { kind: 'nullif', left: p.expression(), right: after(p, ','), position };
}

function overlay(p: Parser, position: number): Expression {
  const args = p.list(expression);
  if (args.length === 1 && p.at('placing')) {
    args.push(after(p, 'placing'), after(p, 'from'));
    if (p.at('for')) args.push(after(p, 'for'));
  }
  return builtinCall('overlay', args, position);
}

function positionIn(p: Parser, position: number): Expression {
  const part = p.restrictedExpression();
  if (p.accept(',')) return builtinCall('locate', [part, ...p.list(expression)], position);
  p.expect('in');
  return builtinCall('position', [p.restrictedExpression(), part], position);
}

function substring(name: string): SpecialForm {
  return (p, position) => {
    const args = p.list(expression);
    return builtinCall(name, args.length === 1 ? [...args, ...substringBounds(p)] : args, position);
  };
}

function substringBounds(p: Parser): Expression[] {
  if (p.at('similar')) return [after(p, 'similar'), after(p, 'escape')];
  if (p.at('from')) return [after(p, 'from'), ...(p.at('for') ? [after(p, 'for')] : [])];
  if (!p.at('for')) return [];
  const length = after(p, 'for');
  if (p.at('from')) return [after(p, 'from'), length];
  const { position } = length;
  // The cast keeps a quoted length from choosing the overload that takes a pattern.
  return [
    { kind: 'number', text: '1', position },
    { kind: 'cast', operand: length, type: builtinType('int4', position), position },
  ];
}

function trim(p: Parser, position: number): Expression {
  const side = p.acceptAny(['both', 'leading', 'trailing']) ?? 'both';
  const name = { both: 'btrim', leading: 'ltrim', trailing: 'rtrim' }[side];
  const first = p.at('from') ? [] : p.list(expression);
  return builtinCall(name, first.length <= 1 && p.accept('from') ? [...p.list(expression), ...first] : first, position);
}
