import type { Expression, FunctionCall, Identifier, QualifiedName } from '../ast.ts';
import { syntaxError } from '../errors.ts';
import { builtinName, columnList, identifier, isTypeOrFunctionName, label } from './names.ts';
import type { Parser } from './parser.ts';
import { orderBy, windowSpecification } from './windows.ts';

function plainCall(name: QualifiedName, args: readonly Expression[]): FunctionCall {
  return {
    kind: 'call',
    name,
    args,
    namedArgs: [],
    star: false,
    distinct: false,
    variadic: false,
    orderBy: [],
    withinGroup: false,
    filter: null,
    over: null,
    position: name.position,
  };
}

export function builtinCall(name: string, args: readonly Expression[], position: number): FunctionCall {
  return plainCall(builtinName(name, position), args);
}

/** What follows the name of a function: its arguments, and the clauses of aggregates and window functions. */
export function functionCall(p: Parser, name: QualifiedName): FunctionCall {
  const call = withinGroup(p, { ...plainCall(name, []), ...p.parenthesized(() => callArguments(p, name.name)) });
  const filter = p.opens('filter ( where') ? p.expression() : null;
  if (filter !== null) p.expect(')');
  if (p.at('ignore nulls') || p.at('respect nulls')) throw p.unsupported(`${p.token.key.toUpperCase()} NULLS`);
  if (!p.accept('over')) return { ...call, filter };
  return { ...call, filter, over: p.at('(') ? windowSpecification(p) : { kind: 'named', name: identifier(p) } };
}

/** The functions that take a lambda, and which of their arguments it is. Anywhere else, `->` reads JSON. */
const LAMBDA_PLACES = new Map([
  ...'transform filter exists forall array_sort_by_key map_filter transform_keys transform_values'
    .split(' ')
    .map((name) => [name, 1] as const),
  ['zip_with', 2],
]);

function lambda(p: Parser): Expression {
  const { position } = p;
  const parameters = p.at('(') ? columnList(p) : [identifier(p)];
  p.expectPrefix('->');
  return { kind: 'lambda', parameters, body: p.expression(), position };
}

function callArguments(p: Parser, name: string): Partial<FunctionCall> {
  if (p.at(')')) return {};
  if (p.accept('*')) return { star: true };
  const distinct = p.acceptAny(['all', 'distinct']) === 'distinct';
  const args: Expression[] = [];
  const namedArgs: { name: Identifier; value: Expression }[] = [];
  let variadic: boolean;
  do {
    variadic = p.accept('variadic');
    if ((p.at('=>', 1) || p.at(':=', 1)) && isTypeOrFunctionName(p.token)) {
      const parameter = label(p);
      p.advance();
      namedArgs.push({ name: parameter, value: p.expression() });
    } else if (namedArgs.length > 0) {
      throw syntaxError('positional argument cannot follow named argument', p.expression().position);
    } else {
      args.push(LAMBDA_PLACES.get(name) === args.length ? lambda(p) : p.expression());
    }
  } while (!variadic && p.accept(','));
  const keys = orderBy(p);
  if (name === 'group_concat' && p.accept('separator')) args.push(p.expression());
  return { args, namedArgs, distinct, variadic, orderBy: keys };
}

function withinGroup(p: Parser, call: FunctionCall): FunctionCall {
  const { position } = p;
  if (!p.opens('within group (')) return call;
  if (!p.at('order')) throw p.unexpected();
  const keys = orderBy(p);
  p.expect(')');
  if (call.orderBy.length > 0) throw syntaxError('cannot use multiple ORDER BY clauses with WITHIN GROUP', position);
  if (call.distinct) throw syntaxError('cannot use DISTINCT with WITHIN GROUP', position);
  if (call.variadic) throw syntaxError('cannot use VARIADIC with WITHIN GROUP', position);
  return { ...call, orderBy: keys, withinGroup: true };
}
