import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';
import { pointingAt } from '../errors.ts';
import { decorationOf } from '../expressions/resolve-call.ts';
import type { Scope } from '../scope.ts';
import { bindList, bindMap, bindNamedStruct, bindStruct, bindStructUpdate } from './constructors.ts';
import { bindFromJson } from './json.ts';

/** The functions whose types no signature can state. Null leaves a call to the usual search among overloads. */
const FORMS = new Map<string, (node: Ast.FunctionCall, scope: Scope) => Expr | null>([
  ['array', bindList],
  ['map', bindMap],
  ['struct', bindStruct],
  ['named_struct', bindNamedStruct],
  ['struct_update', bindStructUpdate],
  ['from_json', bindFromJson],
]);

export function bindNestedForm(node: Ast.FunctionCall, scope: Scope): Expr | null {
  const bind = (node.name.schema ?? 'pg_catalog') === 'pg_catalog' ? FORMS.get(node.name.name) : undefined;
  if (!bind || decorationOf(node) || node.over || node.variadic || node.namedArgs.length > 0) return null;
  return pointingAt(node.position, () => bind(node, scope));
}
