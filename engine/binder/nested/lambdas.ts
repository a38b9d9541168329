import { notSupported } from '../../../core/errors.ts';
import { INT4, partsOf, type SqlType } from '../../../core/types/sql-type.ts';
import { overloadById } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import type { Argument, Expr } from '../../plan/expr.ts';
import { someExpr } from '../../plan/walk-expr.ts';
import { nameOf, typeMismatch } from '../errors.ts';
import type { Scope } from '../scope.ts';
import type { Operand } from '../typing/operand.ts';

/** What a lambda is given: the parts of the containers before it, and for one array the index too. */
function argumentTypes(containers: readonly Operand[]): SqlType[] {
  const types = containers.flatMap(({ expr: { type }, position }) => {
    if (type.kind === 'array' || type.kind === 'map') return partsOf(type);
    throw typeMismatch(`a lambda applies to an array or a map, not to type ${nameOf(type)}`, position);
  });
  return types.length === 1 ? [...types, INT4] : types;
}

function waits(expr: Expr): boolean {
  const overload = expr.kind === 'call' ? overloadById(expr.overload) : null;
  return overload?.kind === 'scalar' && overload.connection === 'waits';
}

/** The body's type may still be `unknown`. The overload says what it must be. */
export function bindLambda(node: Ast.ExpressionOf<'lambda'>, containers: readonly Operand[], scope: Scope): Operand {
  const { parameters, position } = node;
  const types = argumentTypes(containers);
  const fewest = containers.length === 1 && containers[0].expr.type.kind === 'array' ? 1 : 2;
  if (parameters.length < fewest || parameters.length > 2) {
    throw syntaxError(`this lambda must have ${fewest === 1 ? 'one argument or two' : 'two arguments'}`, position);
  }
  if (parameters[0].name === parameters[1]?.name) {
    throw syntaxError(`argument name "${parameters[0].name}" used more than once`, parameters[1].position);
  }
  const first = scope.lambdaArguments.length;
  const args = parameters.map(
    ({ name }, at): Argument => ({ kind: 'argument', slot: first + at, name, type: types[at] }),
  );
  const body = scope.insideLambda(args).bind(node.body);
  if (someExpr(body.expr, waits))
    throw notSupported('a function that waits, such as nextval, in a lambda', { position });
  return { ...body, expr: { kind: 'lambda', type: body.expr.type, args, body: body.expr } };
}
