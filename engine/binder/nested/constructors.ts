/** `array()`, `map()`, `struct()` and `named_struct()`, whose types come from their arguments' types and values. */

import { mapOf } from '../../../core/types/nested/map.ts';
import { findField, structOf } from '../../../core/types/nested/struct.ts';
import { INT4, type SqlType, UNTYPED_TEXT } from '../../../core/types/sql-type.ts';
import { invalidParameter } from '../../functions/errors.ts';
import { wrongArgument } from '../../functions/nested/types.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { call, constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { withNumbersWidened } from '../dialect/conversions.ts';
import { arrayFrom, constantValues } from '../expressions/arrays.ts';
import { fieldNamed } from '../expressions/records.ts';
import { bindSpreading } from '../expressions/rows.ts';
import type { Scope } from '../scope.ts';
import { assign, settle } from '../typing/coercion.ts';
import { unify } from '../typing/common-type.ts';
import { isUnknown, type Operand } from '../typing/operand.ts';
import { constantText } from './constants.ts';

/** A bare literal stays open to whatever type the container is later given. */
function asItem(operand: Operand): Expr {
  const expr = settle(operand);
  return isUnknown(operand) ? { ...expr, type: UNTYPED_TEXT } : expr;
}

function asItems(operands: readonly Operand[], construct: string, scope: Scope): { type: SqlType; exprs: Expr[] } {
  if (operands.every(isUnknown)) return { type: UNTYPED_TEXT, exprs: operands.map(asItem) };
  return unify(withNumbersWidened(operands, scope.dialect), construct);
}

function listFrom({ type, exprs }: { type: SqlType; exprs: readonly Expr[] }): Expr {
  return arrayFrom(exprs, type, true);
}

/** Unlike `ARRAY[...]`, it keeps elements that are arrays whole. */
export function bindList({ args }: Ast.FunctionCall, scope: Scope): Expr {
  return listFrom(asItems(scope.bindAll(args), 'array', scope));
}

function pairsOf({ name, args }: Ast.FunctionCall, scope: Scope): [Operand[], Operand[]] {
  if (args.length % 2 === 1) throw invalidParameter(`${name.name} needs an even number of arguments`);
  const operands = scope.bindAll(args);
  return [operands.filter((_, index) => index % 2 === 0), operands.filter((_, index) => index % 2 === 1)];
}

export function bindMap(node: Ast.FunctionCall, scope: Scope): Expr {
  const [keys, values] = pairsOf(node, scope).map((operands) => asItems(operands, 'map', scope));
  const args = [listFrom(keys), listFrom(values)];
  return call(overloadId('map_from_arrays', 'any', 'any'), args, mapOf(keys.type, values.type));
}

function structFrom(names: readonly string[], operands: readonly Operand[]): Expr {
  if (operands.length === 0) throw invalidParameter('a struct needs at least one field');
  const exprs = operands.map(asItem);
  const type = structOf(exprs.map((expr, index) => ({ name: names[index], type: expr.type })));
  const values = constantValues(exprs);
  return values ? constant(values, type) : call(overloadId('row_of', 'any'), exprs, type);
}

export function bindStruct({ args }: Ast.FunctionCall, scope: Scope): Expr {
  const operands = bindSpreading(args, scope);
  return structFrom(
    operands.map((_, index) => `col${index + 1}`),
    operands,
  );
}

export function bindNamedStruct(node: Ast.FunctionCall, scope: Scope): Expr {
  const [names, values] = pairsOf(node, scope);
  return structFrom(
    names.map((name) => constantText(name, 'the name of a field')),
    values,
  );
}

export function bindStructUpdate({ args }: Ast.FunctionCall, scope: Scope): Expr | null {
  if (args.length !== 3) return null;
  const [struct, name, value] = scope.bindAll(args);
  const { type } = struct.expr;
  if (type.kind !== 'struct') throw wrongArgument('struct_update', 'a struct', type);
  const field = fieldNamed(struct.expr, constantText(name, 'the name of a field'), name.position);
  const fitted = assign(value, { name: field.name, type: field.expr.type });
  const index = constant(findField(type, field.name), INT4);
  return call(overloadId('with_field', 'anyelement', 'int4', 'any'), [struct.expr, index, fitted], type);
}
