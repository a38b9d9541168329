import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import {
  BPCHAR,
  FLOAT8,
  isInteger,
  isNested,
  isReference,
  isUntyped,
  OID,
  partsOf,
  type SqlType,
  TEXT,
} from '../../../core/types/sql-type.ts';
import { isComparable, isOrdered } from '../../../core/types/type-info.ts';
import { compare } from '../../plan/build.ts';
import type { Comparison, Expr } from '../../plan/expr.ts';
import { nameOf } from '../errors.ts';
import { coerce } from './coercion.ts';
import { findCommonType } from './common-type.ts';
import { coercesImplicitly, isString, sameKind } from './kinds.ts';
import { isUnknown, type Operand } from './operand.ts';

const SYMBOLS: readonly Comparison[] = ['=', '<>', '<', '<=', '>', '>='];

export function comparisonNamed(symbol: string): Comparison | undefined {
  return SYMBOLS.find((comparison) => comparison === symbol);
}

function isEquality(operator: Comparison): boolean {
  return !['<', '<=', '>', '>='].includes(operator);
}

export function compareOperands(operator: Comparison, left: Operand, right: Operand, position?: number): Expr {
  const type = comparisonType(operator, left.expr.type, right.expr.type, position);
  const [a, b] = [typed(left, type), typed(right, type)];
  // Text and varchar compare alike, and a column that is not cast can use its index.
  const target = type.kind === 'text' ? ([a, b].find(({ expr }) => isVarcharColumn(expr))?.expr.type ?? type) : type;
  return compare(operator, toComparable(a, target), toComparable(b, target));
}

function typed(operand: Operand, type: SqlType): Operand {
  return isUnknown(operand) ? { expr: coerce(operand, type), position: operand.position } : operand;
}

export function isVarcharColumn(expr: Expr): boolean {
  return expr.kind === 'column' && expr.type.kind === 'varchar';
}

/** Integers of different widths compare as they are. */
export function toComparable(operand: Operand, type: SqlType): Expr {
  return isInteger(operand.expr.type) && isInteger(type) ? operand.expr : coerce(operand, type);
}

/** The type in which PostgreSQL's operator for these two would compare them. */
export function comparisonType(operator: Comparison, left: SqlType, right: SqlType, position?: number): SqlType {
  const type = meetingType(left.kind === 'unknown' ? right : left, right.kind === 'unknown' ? left : right);
  if (type && (isEquality(operator) ? isComparable(type) : isOrdered(type))) return type;
  throw undefinedOperator(comparisonNamed(operator) ?? '=', [left, right], position);
}

function meetingType(a: SqlType, b: SqlType): SqlType | null {
  if (isReference(a) || isReference(b)) return coercesImplicitly(a, OID) && coercesImplicitly(b, OID) ? OID : null;
  if (sameKind(a, b)) return a.kind === 'unknown' || a.kind === 'varchar' ? TEXT : a;
  // PostgreSQL's arrays compare only within one type.
  if (isNested(a) || partsOf(a).concat(partsOf(b)).some(isUntyped)) return findCommonType([a, b]);
  if (a.kind === 'array' || a.kind === 'record') return null;
  const kinds = [a.kind, b.kind];
  if (isString(a) && isString(b)) return kinds.includes('bpchar') && kinds.includes('varchar') ? BPCHAR : TEXT;
  const wider = coercesImplicitly(a, b) ? b : coercesImplicitly(b, a) ? a : null;
  return wider?.kind === 'float4' ? FLOAT8 : wider;
}

/** For whatever groups rows or removes duplicates. */
export function requireEquality(type: SqlType, position?: number): void {
  if (isComparable(type)) return;
  const message = `could not identify an equality operator for type ${nameOf(type)}`;
  throw new SqlError(SqlState.UndefinedFunction, message, { position });
}

export function requireOrder(type: SqlType, position: number): void {
  if (isOrdered(type)) return;
  throw new SqlError(SqlState.UndefinedFunction, `could not identify an ordering operator for type ${nameOf(type)}`, {
    position,
    hint: 'Use an explicit ordering operator or modify the query.',
  });
}

export function operatorSignature(symbol: string, types: readonly SqlType[]): string {
  return types.map(nameOf).toSpliced(-1, 0, symbol).join(' ');
}

export function undefinedOperator(symbol: string, types: readonly SqlType[], position?: number): SqlError {
  return new SqlError(SqlState.UndefinedFunction, `operator does not exist: ${operatorSignature(symbol, types)}`, {
    position,
    hint:
      types.length === 1
        ? 'No operator matches the given name and argument type. You might need to add an explicit type cast.'
        : 'No operator matches the given name and argument types. You might need to add explicit type casts.',
  });
}
