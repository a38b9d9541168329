/**
 * Conversions between types. `coerce` changes an expression's kind of type and leaves modifiers to whatever suits the
 * value; `toExactly` also applies the target's. Neither asks whether the context allows the cast: their callers do.
 */
import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { castContext, castFunction, castVolatility } from '../../../core/types/casts.ts';
import { BOOL, fixedScale, isInteger, NUMERIC, type SqlType, sameType, TEXT } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import { cast, constant } from '../../plan/build.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import { nameOf, typeMismatch } from '../errors.ts';
import { indeterminateParameter } from '../parameters.ts';
import { bare, isAssignable, sameKind } from './kinds.ts';
import { parseLiteral, WatchedSettings } from './literals.ts';
import { lookedUp } from './object-references.ts';
import { isUnknown, type Operand } from './operand.ts';
import { remembered } from './remembered.ts';

/** Integers keep decimal arithmetic on scaled integers. */
export const WHOLE_NUMERIC: SqlType = { kind: 'numeric', scale: 0 };

export function coerce(operand: Operand, type: SqlType, explicit = false): Expr {
  const { expr } = operand;
  if (isUnknown(operand)) return giveType(operand, bare(type));
  if (sameKind(expr.type, type)) return expr;
  return castTo(expr, type.kind === 'numeric' && isInteger(expr.type) ? WHOLE_NUMERIC : bare(type), explicit);
}

export function toExactly(operand: Operand, type: SqlType, explicit = false): Expr {
  // The fields of an interval say how its literal is read, as in INTERVAL '3' MONTH.
  const expr = isUnknown(operand) ? giveType(operand, type.kind === 'interval' ? type : bare(type)) : operand.expr;
  return expr.type.kind === type.kind && sameType(expr.type, type) ? expr : castTo(expr, type, explicit);
}

export function explicitCast(operand: Operand, type: SqlType, position: number): Expr {
  const from = operand.expr.type;
  if (!isAssignable(from, type) && castContext(from, type) === null) {
    throw new SqlError(SqlState.CannotCoerce, `cannot cast type ${nameOf(from)} to ${nameOf(type)}`, { position });
  }
  // Types of records are the same whatever their fields are called, and this gives them their names.
  if (from.kind === 'record') return castTo(operand.expr, type, true);
  if (!sameType(type, NUMERIC)) return toExactly(operand, type, true);
  // A bare numeric drops the precision. The scale is still known, and worth keeping.
  const expr = coerce(operand, type, true);
  return toExactly({ expr, position }, { kind: 'numeric', scale: fixedScale(expr.type) });
}

function giveType({ expr, position, infer }: Operand, type: SqlType): Expr {
  if (expr.kind === 'constant' && typeof expr.value === 'string')
    return lookedUp(parseLiteral(expr.value, type, position));
  infer?.(type);
  return lookedUp({ ...expr, type });
}

function castTo(expr: Expr, type: SqlType, explicit: boolean): Expr {
  return lookedUp((expr.kind === 'constant' && castConstant(expr, type, explicit)) || cast(expr, type, explicit));
}

/** Null for a cast that depends on the settings. */
function immutableCast(from: SqlType, to: SqlType, explicit: boolean): ((value: Value) => Value) | null {
  return castVolatility(from, to) === 'immutable' ? castFunction(from, to, explicit, new WatchedSettings()) : null;
}

const assignmentCast = remembered((from) => remembered((to) => immutableCast(from, to, false)));

/** Keeps long lists of literals as data. A cast that fails is left to fail when, and if, it is reached. */
function castConstant({ value, type: from }: ExprOf<'constant'>, to: SqlType, explicit: boolean): Expr | null {
  if (value === null) return constant(null, to);
  const convert = explicit ? immutableCast(from, to, true) : assignmentCast(from)(to);
  try {
    return convert && constant(convert(value), to);
  } catch (error) {
    if (error instanceof SqlError) return null;
    throw error;
  }
}

/** Where nothing suggests a type, a literal or a parameter is text. */
export function settle(operand: Operand): Expr {
  return isUnknown(operand) ? coerce(operand, TEXT) : operand.expr;
}

/** For a place that takes any type, and so says nothing about a parameter's. */
export function settleLiteral(operand: Operand): Expr {
  if (operand.expr.kind === 'parameter' && isUnknown(operand)) throw indeterminateParameter(operand.expr.index);
  return settle(operand);
}

/** `construct` is the clause or keyword that needs `type`. */
export function toArgument(operand: Operand, type: SqlType, construct: string): Expr {
  if (isAssignable(operand.expr.type, type)) return coerce(operand, type);
  const message = `argument of ${construct} must be type ${nameOf(type)}, not type ${nameOf(operand.expr.type)}`;
  throw typeMismatch(message, operand.position);
}

export function toBoolean(operand: Operand, construct: string): Expr {
  return toArgument(operand, BOOL, construct);
}

export interface Target {
  readonly name: string;
  readonly type: SqlType;
}

/** Makes a value fit to be stored in a column. */
export function assign(operand: Operand, target: Target, what = 'expression'): Expr {
  const { type } = operand.expr;
  if (isAssignable(type, target.type)) return toExactly(operand, target.type);
  throw typeMismatch(
    `column "${target.name}" is of type ${nameOf(target.type)} but ${what} is of type ${nameOf(type)}`,
    operand.position,
    'You will need to rewrite or cast the expression.',
  );
}
