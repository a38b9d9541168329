import { notSupported } from '../../../core/errors.ts';
import { arrayOf } from '../../../core/types/sql-type.ts';
import { spreadingId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { call, constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { typeMismatch } from '../errors.ts';
import type { Scope } from '../scope.ts';
import { coerce } from '../typing/coercion.ts';
import { resolveCall, undefinedFunction } from './resolve-call.ts';

/** `f(VARIADIC array)`, resolved as a call with one element. An ARRAY constructor needs none of this. */
export function bindVariadicCall(node: Ast.FunctionCall, scope: Scope): Expr | null {
  if (!node.variadic || node.namedArgs.length > 0 || node.args.at(-1)?.kind === 'array') return null;
  const operands = scope.bindAll(node.args);
  const array = operands[operands.length - 1];
  const { type } = array.expr;
  const element = { expr: constant(null, type.kind === 'array' ? type.element : type), position: array.position };
  const resolved = resolveCall(node, operands.with(-1, element), scope);
  if (!resolved?.overload.variadic || resolved.overload.params.length !== operands.length) {
    throw undefinedFunction(node, operands, scope);
  }
  const { id, overload, args } = resolved;
  const repeated = overload.params[operands.length - 1];
  if (overload.kind !== 'scalar' || typeof overload.returns !== 'object') {
    throw notSupported(`calling ${node.name.name} with VARIADIC`, { position: node.position });
  }
  if (typeof repeated === 'string' ? type.kind !== 'array' : type.kind !== 'array' && type.kind !== 'unknown') {
    throw typeMismatch('VARIADIC argument must be an array', array.position);
  }
  const elements = typeof repeated === 'string' ? array.expr : coerce(array, arrayOf(repeated));
  return call(spreadingId(id), args.with(-1, elements), resolved.type);
}
