import { unreachable } from '../../../core/errors.ts';
import { castContext } from '../../../core/types/casts.ts';
import { hasRule } from '../../../core/types/ruled-casts.ts';
import { isWholeField } from '../../functions/datetime/extract.ts';
import { overloadId, overloadName } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { call } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { callIn } from '../dialect/calls.ts';
import { castBy, castRules } from '../dialect/casts.ts';
import { greatestPartition } from '../dialect/max-partition.ts';
import { expandShorthand } from '../dialect/shorthands.ts';
import { tolerated } from '../dialect/tolerance.ts';
import { wrongObject } from '../errors.ts';
import { writtenName } from '../names.ts';
import { bindNestedForm } from '../nested/forms.ts';
import { jsonCast } from '../nested/json.ts';
import { findType } from '../resolve-type.ts';
import type { Scope } from '../scope.ts';
import { WHOLE_NUMERIC } from '../typing/coercion.ts';
import { isAssignable } from '../typing/kinds.ts';
import type { Operand } from '../typing/operand.ts';
import { bindAggregate, checkAggregateSyntax } from './aggregates.ts';
import { bindArguments, decorationOf, type ResolvedCall, resolveCall, undefinedFunction } from './resolve-call.ts';
import { bindSearchCall } from './search.ts';
import { bindSetCall } from './set-calls.ts';
import { bindVariadicCall } from './variadic.ts';
import { bindLongVector, withVectorsAndArrays } from './vectors.ts';
import { bindWindowCall } from './windows.ts';

export function bindCall(node: Ast.FunctionCall, scope: Scope): Expr {
  const nested = bindNestedForm(node, scope);
  if (nested) return nested;
  const search = bindSearchCall(node, scope) ?? bindLongVector(node, scope);
  if (search) return search;
  const variadic = bindVariadicCall(node, scope);
  if (variadic) return variadic;
  const expanded = expandShorthand(node, scope.dialect) ?? greatestPartition(node, scope.catalog);
  if (expanded) return scope.bind(expanded).expr;
  return callIn(scope.dialect, node, withVectorsAndArrays(node, bindArguments(node, scope)), (name, operands) => {
    const named = { ...node, name: { ...node.name, name } };
    return finishCall(named, operands, resolveCall(named, operands, scope), scope);
  });
}

export function finishCall(
  node: Ast.FunctionCall,
  operands: readonly Operand[],
  resolved: ResolvedCall | null,
  scope: Scope,
): Expr {
  if (resolved === null) return castByCall(node, operands, scope);
  const { overload } = resolved;
  switch (overload.kind) {
    case 'scalar':
      return wholeExtract(resolved) ?? tolerated(call(resolved.id, resolved.args, resolved.type), scope.dialect);
    case 'aggregate':
      checkAggregateSyntax(node, overload);
      return node.over ? bindWindowCall(node, node.over, resolved, scope) : bindAggregate(node, resolved, scope);
    case 'window':
      if (node.over) return bindWindowCall(node, node.over, resolved, scope);
      throw wrongObject(`window function ${writtenName(node.name)} requires an OVER clause`, node.position);
    case 'set':
      return bindSetCall(node, resolved, scope);
    default:
      return unreachable(overload);
  }
}

/** Most fields of a date are integers. A type that says so keeps them out of general decimal arithmetic. */
function wholeExtract({ id, args }: ResolvedCall): Expr | null {
  const [field, source] = args;
  if (overloadName(id) !== 'extract' || field.kind !== 'constant' || !isWholeField(String(field.value))) return null;
  return call(overloadId('extract_whole', 'text', source.type.kind), args, WHOLE_NUMERIC);
}

/** A type's name works as a function: `date(created_at)`. */
function castByCall(node: Ast.FunctionCall, operands: readonly Operand[], scope: Scope): Expr {
  const plain = operands.length === 1 && !decorationOf(node) && !node.over;
  const type = plain ? findType(node.name, [], scope.catalog) : undefined;
  const [rules, from] = [castRules(scope.dialect), operands[0]?.expr.type];
  const json = type && jsonCast(operands[0], type, scope.dialect, false);
  if (json) return json;
  if (type && (isAssignable(from, type) || castContext(from, type) || hasRule(from, type, rules))) {
    return castBy(rules, operands[0], type, node.position);
  }
  throw undefinedFunction(node, operands, scope);
}
