import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { CastRules } from '../../../core/types/ruled-casts.ts';
import {
  type ArrayType,
  arrayOf,
  CHAR,
  INT4,
  isNested,
  type SqlType,
  sameType,
  TEXT,
} from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import { overloadById, overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { call, cast, constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { castBy } from '../dialect/casts.ts';
import { withNumbersWidened } from '../dialect/conversions.ts';
import { nameOf, typeMismatch } from '../errors.ts';
import { jsonSubscript } from '../nested/json.ts';
import type { Scope } from '../scope.ts';
import { coerce, settle } from '../typing/coercion.ts';
import { unify } from '../typing/common-type.ts';
import { isAssignable } from '../typing/kinds.ts';
import { type Operand, typesOf } from '../typing/operand.ts';
import { applyOverload, chooseOverload } from '../typing/overloads.ts';
import { applyOperator } from './operators.ts';

const NO_LOWER_BOUND = constant(-(2 ** 31), INT4);
const NO_UPPER_BOUND = constant(2 ** 31 - 1, INT4);

/** Under a cast, `target` is its type and its rules: the elements are then cast one by one, and need no type in common. */
export function bindArray(
  node: Ast.ExpressionOf<'array'>,
  scope: Scope,
  target?: { type: ArrayType; rules: CastRules },
): Expr {
  const { position } = node;
  // An array of containers has one dimension, so inner brackets make its elements.
  const nests = target !== undefined && isNested(target.type);
  const operands = node.elements.map((element) =>
    element.kind === 'array'
      ? { expr: bindArray(element, scope, nests ? undefined : target), position: element.position }
      : scope.bind(element),
  );
  if (target) {
    const stacks = !nests && operands.some(({ expr }) => expr.type.kind === 'array');
    const type = stacks ? target.type : target.type.element;
    return arrayFrom(
      operands.map((operand) => castBy(target.rules, operand, type)),
      type,
      nests,
    );
  }
  if (operands.length === 0) {
    throw new SqlError(SqlState.IndeterminateDatatype, 'cannot determine type of empty array', {
      position,
      hint: 'Explicitly cast to the desired type, for example ARRAY[]::integer[].',
    });
  }
  const { exprs, type } = unify(withNumbersWidened(operands, scope.dialect), 'ARRAY');
  return arrayFrom(exprs, type);
}

/** Elements that are arrays make an array of one more dimension, unless it `nests` them. Literals make one constant. */
export function arrayFrom(elements: readonly Expr[], type: SqlType, nests = isNested(type)): Expr {
  if (type.kind === 'array' && !nests) return call(overloadId('array_stack', 'anyarray'), elements, type);
  const values = constantValues(elements);
  if (values) return constantArray(values, type);
  const deferred = constantValues(
    elements.map((element) => deferredText(element, type) ?? element),
    TEXT,
  );
  if (deferred) return cast(constantArray(deferred, TEXT), arrayOf(type));
  return call(overloadId('array_of', 'anyelement'), elements, arrayOf(type));
}

/** The text of a literal that is read at each run. */
function deferredText(expr: Expr, type: SqlType): Expr | null {
  return expr.kind === 'cast' && !expr.explicit && sameType(expr.type, type) ? expr.input : null;
}

export function constantValues(exprs: readonly Expr[], type?: SqlType): Value[] | null {
  const values: Value[] = [];
  for (const expr of exprs) {
    if (expr.kind !== 'constant' || (type && expr.value !== null && expr.type.kind !== type.kind)) return null;
    values.push(expr.value);
  }
  return values;
}

function constantArray(elements: readonly Value[], element: SqlType): Expr {
  const dimensions = elements.length === 0 ? [] : [{ lower: 1, length: elements.length }];
  return constant({ dimensions, elements }, arrayOf(element));
}

export function bindSubscript({ operand, subscripts }: Ast.ExpressionOf<'subscript'>, scope: Scope): Expr {
  return subscripted(scope.bind(operand), subscripts, scope);
}

function subscripted(container: Operand, subscripts: readonly Ast.Subscript[], scope: Scope): Expr {
  const array = settle(container);
  if (array.type.kind === 'jsonb') return subscripts.reduce((json, step) => jsonMember(json, step, scope), array);
  if (array.type.kind === 'json') {
    return subscripts.reduce((json, step) => jsonSubscript(json, step, scope, container.position), array);
  }
  if (subscripts.length > 1 && isNested(array.type)) {
    const inner = (expr: Expr, step: Ast.Subscript) => subscripted({ ...container, expr }, [step], scope);
    return subscripts.reduce(inner, array);
  }
  if (array.type.kind === 'map') return mapValue(array, subscripts[0], container.position, scope);
  if (array.type.kind === 'name' && subscripts.length === 1 && subscripts[0].kind === 'index') {
    return call(overloadId('name_subscript', 'name', 'int4'), [array, bindIndex(subscripts[0].index, scope)], CHAR);
  }
  if (array.type.kind !== 'array') throw notSubscriptable(container.expr.type, container.position);
  const indexes = subscripts.flatMap((subscript) => (subscript.kind === 'index' ? [subscript.index] : []));
  if (indexes.length === subscripts.length) {
    const args = [array, ...indexes.map((index) => bindIndex(index, scope))];
    const name = scope.dialect.name === 'lakehouse' ? 'array_offset' : 'array_subscript';
    return call(overloadId(name, 'anyarray', 'int4'), args, array.type.element);
  }
  // Beside a slice, a plain subscript n means 1:n.
  const bounds = subscripts.flatMap((subscript) =>
    subscript.kind === 'index'
      ? [constant(1, INT4), bindIndex(subscript.index, scope)]
      : [
          subscript.lower ? bindIndex(subscript.lower, scope) : NO_LOWER_BOUND,
          subscript.upper ? bindIndex(subscript.upper, scope) : NO_UPPER_BOUND,
        ],
  );
  return call(overloadId('array_slice', 'anyarray', 'int4'), [array, ...bounds], array.type);
}

function mapValue(map: Expr, subscript: Ast.Subscript, position: number, scope: Scope): Expr {
  if (subscript.kind === 'slice') throw typeMismatch('map subscript does not support slices', position);
  const operands = [{ expr: map, position }, scope.bind(subscript.index)];
  const id = overloadId('map_subscript', 'anymap', 'anycompatible');
  const choice = chooseOverload([{ id, name: '[]', overload: overloadById(id) }], typesOf(operands));
  if (typeof choice === 'string') {
    const [mapType, keyType] = typesOf(operands).map(nameOf);
    throw typeMismatch(`cannot look up a key of type ${keyType} in type ${mapType}`, operands[1].position);
  }
  const { args, type } = applyOverload(choice, operands);
  return call(id, args, type);
}

export function notSubscriptable(type: SqlType, position: number): SqlError {
  return typeMismatch(`cannot subscript type ${nameOf(type)} because it does not support subscripting`, position);
}

export function bindIndex(node: Ast.Expression, scope: Scope): Expr {
  const index = scope.bind(node);
  if (!isAssignable(index.expr.type, INT4))
    throw typeMismatch('array subscript must have type integer', index.position);
  return coerce(index, INT4);
}

/** A subscript is a step of a path, so `'0'` reaches into an array and `0` into an object. */
function jsonMember(json: Expr, subscript: Ast.Subscript, scope: Scope): Expr {
  if (subscript.kind === 'slice') {
    throw typeMismatch('jsonb subscript does not support slices', (subscript.upper ?? subscript.lower)?.position);
  }
  const key = scope.bind(subscript.index);
  const { position } = key;
  if (!['unknown', 'text', 'varchar', 'int2', 'int4'].includes(key.expr.type.kind)) {
    const hint = 'jsonb subscript must be coercible to either integer or text.';
    throw typeMismatch(`subscript type ${nameOf(key.expr.type)} is not supported`, position, hint);
  }
  const operands: Operand[] = [json, arrayFrom([coerce(key, TEXT)], TEXT)].map((expr) => ({ expr, position }));
  return applyOperator('#>', operands, position);
}
