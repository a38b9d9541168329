/** Implicit conversion. The Lakehouse dialect converts some operands first, and PostgreSQL's rules then do the rest. */

import { isNumber } from '../../../core/types/ruled-casts.ts';
import { FLOAT8, type SqlType, UNKNOWN } from '../../../core/types/sql-type.ts';
import type { Dialect } from '../../dialect.ts';
import { overloadName } from '../../functions/registry.ts';
import type { Comparison, Expr } from '../../plan/expr.ts';
import { coerce } from '../typing/coercion.ts';
import { findCommonType, unify } from '../typing/common-type.ts';
import { compareOperands } from '../typing/comparison.ts';
import { bare, isString } from '../typing/kinds.ts';
import { isUnknown, type Operand, typesOf } from '../typing/operand.ts';
import { castBy, castRules, literalText } from './casts.ts';
import { asDecimal, capped, widerDecimal } from './decimals.ts';

const OUTRANKS_STRINGS = new Set(['bool', 'date', 'timestamp', 'timestamptz', 'interval']);

export function outranksStrings(type: SqlType): boolean {
  return isNumber(type) || OUTRANKS_STRINGS.has(type.kind);
}

export function isText(operand: Operand): boolean {
  return isString(operand.expr.type) || literalText(operand) !== null;
}

export function converted(operand: Operand, type: SqlType, dialect: Dialect): Operand {
  return { expr: castBy(castRules(dialect), operand, type), position: operand.position };
}

/** A string that meets a number, a time, a boolean or an interval becomes one. */
export function withStringsConverted(operands: readonly Operand[], dialect: Dialect): readonly Operand[] {
  if (dialect.name !== 'lakehouse' || !operands.some(isText)) return operands;
  const others = typesOf(operands).filter(outranksStrings);
  const type = others.length > 0 && findCommonType(others);
  return type
    ? operands.map((operand) => (isText(operand) ? converted(operand, bare(type), dialect) : operand))
    : operands;
}

/** Decimals meet in one that holds them all, and a float meets any other number as a double. */
export function withNumbersWidened(operands: readonly Operand[], dialect: Dialect): readonly Operand[] {
  const known = dialect.name === 'lakehouse' ? operands.filter((operand) => !isUnknown(operand)) : [];
  const type = known.length > 1 && typesOf(known).every(isNumber) ? widerNumber(known.map(({ expr }) => expr)) : null;
  return type
    ? operands.map((operand) => (isUnknown(operand) ? operand : converted(operand, type, dialect)))
    : operands;
}

function widerNumber(exprs: readonly Expr[]): SqlType | null {
  const kinds = new Set(exprs.map(({ type }) => type.kind));
  if (kinds.has('float4') || kinds.has('float8')) return kinds.size > 1 ? FLOAT8 : null;
  const decimals = exprs.map(asDecimal);
  return kinds.has('numeric') && decimals.every((type) => type !== null) ? capped(decimals.reduce(widerDecimal)) : null;
}

/** PostgreSQL compares only arrays of one type. */
function withArraysWidened(operands: readonly Operand[], dialect: Dialect): readonly Operand[] {
  const types = typesOf(operands);
  const type = dialect.name === 'lakehouse' && types.every(({ kind }) => kind === 'array') && findCommonType(types);
  return type ? operands.map((operand) => ({ ...operand, expr: coerce(operand, type) })) : operands;
}

export function compareIn(
  dialect: Dialect,
  operator: Comparison,
  left: Operand,
  right: Operand,
  position?: number,
): Expr {
  const [a, b] = withArraysWidened(withStringsConverted([left, right], dialect), dialect);
  return compareOperands(operator, a, b, position);
}

export function unifyIn(dialect: Dialect, operands: readonly Operand[], construct: string): ReturnType<typeof unify> {
  return unify(withNumbersWidened(withStringsConverted(operands.map(untypedIfRaising), dialect), dialect), construct);
}

/** `raise_error` gives no value, so it suits any type. */
function untypedIfRaising(operand: Operand): Operand {
  const { expr } = operand;
  return expr.kind === 'call' && overloadName(expr.overload) === 'raise_error'
    ? { ...operand, expr: { ...expr, type: UNKNOWN } }
    : operand;
}
