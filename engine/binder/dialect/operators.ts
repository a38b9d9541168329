import { isNumber } from '../../../core/types/ruled-casts.ts';
import {
  DATE,
  FLOAT8,
  fixedScale,
  isInteger,
  NUMERIC,
  type SqlType,
  TEXT,
  TIMESTAMP,
} from '../../../core/types/sql-type.ts';
import { isScalar } from '../../../core/types/type-info.ts';
import type { Interval } from '../../../core/values.ts';
import type { Dialect } from '../../dialect.ts';
import { overloadId } from '../../functions/registry.ts';
import { call, cast } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { applyOperator } from '../expressions/operators.ts';
import { coerce } from '../typing/coercion.ts';
import { comparisonNamed } from '../typing/comparison.ts';
import { isUnknown, type Operand, typesOf } from '../typing/operand.ts';
import { castBy } from './casts.ts';
import { compareIn, converted, isText, withStringsConverted } from './conversions.ts';
import { asDecimal, capped, type DecimalType, decimalResult, MAX_PRECISION } from './decimals.ts';
import { tolerated } from './tolerance.ts';

const ARITHMETIC = new Set(['+', '-', '*', '/', '%', 'DIV']);

/** An operator, with the meaning that it has in `dialect`. */
export function operatorIn(dialect: Dialect, symbol: string, operands: readonly Operand[], position: number): Expr {
  const isNullSafe = symbol === '<=>' && !typesOf(operands).some(({ kind }) => kind === 'vector');
  const comparison = isNullSafe ? 'notDistinct' : comparisonNamed(symbol);
  if (comparison && operands.length === 2) return compareIn(dialect, comparison, operands[0], operands[1], position);
  const apply: Apply = (name, given) => tolerated(applyOperator(name, given, position), dialect);
  if (dialect.name !== 'lakehouse') return apply(symbol, operands);
  if (symbol === '^') return apply('#', operands);
  if (symbol === '||') return apply(symbol, asStrings(operands, dialect));
  if (!ARITHMETIC.has(symbol)) return apply(symbol, operands);
  const numbers = asNumbers(operands, dialect);
  return numbers ? onNumbers(symbol, numbers, dialect, apply) : onOthers(symbol, operands, apply);
}

type Apply = (symbol: string, operands: readonly Operand[]) => Expr;

/** Unless `||` joins containers, JSON or binaries, it joins strings. */
function asStrings(operands: readonly Operand[], dialect: Dialect): readonly Operand[] {
  const joinsStrings = typesOf(operands).every(
    (type) => isScalar(type) && !['bytea', 'json', 'jsonb', 'vector'].includes(type.kind),
  );
  return joinsStrings ? operands.map((operand) => converted(operand, TEXT, dialect)) : operands;
}

/** Null when this is no arithmetic on numbers. */
function asNumbers(operands: readonly Operand[], dialect: Dialect): readonly Operand[] | null {
  if (!operands.every((operand) => isNumber(operand.expr.type) || isText(operand) || isUnknown(operand))) return null;
  if (typesOf(operands).some(isNumber)) return withStringsConverted(operands, dialect);
  return operands.map((operand) => converted(operand, FLOAT8, dialect));
}

function onNumbers(symbol: string, operands: readonly Operand[], dialect: Dialect, apply: Apply): Expr {
  const types = typesOf(operands);
  if (symbol === '/' && types.every((type) => isInteger(type) || type.kind === 'unknown')) {
    return apply(
      symbol,
      operands.map((operand) => converted(operand, FLOAT8, dialect)),
    );
  }
  const [a, b] = operands.map(({ expr }) => asDecimal(expr));
  if (symbol === 'DIV' || !types.some(({ kind }) => kind === 'numeric') || !a || b === null)
    return apply(symbol, operands);
  if (operands.length === 1) return { ...apply(symbol, operands), type: a };
  const exact = decimalResult(symbol, a, b);
  if (symbol === '/') return divideDecimals(operands, exact, dialect);
  return fitted(apply(symbol, operands), exact, dialect);
}

export function divideDecimals(operands: readonly Operand[], exact: DecimalType, dialect: Dialect): Expr {
  const args = operands.map((operand) => coerce(operand, NUMERIC));
  const type = { kind: 'numeric', scale: capped(exact).scale } as const;
  return fitted(
    tolerated(call(overloadId('lakehouse.decimal_divide', 'numeric', 'numeric'), args, type), dialect),
    exact,
    dialect,
  );
}

/** A result is sure to fit its type unless that was capped. Then it is rounded, and may overflow. */
function fitted(expr: Expr, exact: DecimalType, dialect: Dialect): Expr {
  if (exact.precision <= MAX_PRECISION && fixedScale(expr.type) === exact.scale) return { ...expr, type: exact };
  return narrowed(expr, capped(exact), dialect);
}

/** Casts the result of arithmetic, for which not fitting is an overflow and no failed cast. */
export function narrowed(expr: Expr, type: SqlType, { tolerantArithmetic }: Dialect): Expr {
  return castBy({ lakehouse: false, tolerant: tolerantArithmetic, cutsText: false }, { expr, position: 0 }, type);
}

function onOthers(symbol: string, operands: readonly Operand[], apply: Apply): Expr {
  const dates = operands.filter(({ expr }) => expr.type.kind === 'date');
  if (symbol === '-' && dates.length === 2) {
    return apply(
      symbol,
      operands.map((operand) => ({ ...operand, expr: cast(operand.expr, TIMESTAMP) })),
    );
  }
  const result = apply(symbol, operands);
  return dates.length === 1 && operands.some(({ expr }) => isWholeMonths(expr)) ? cast(result, DATE) : result;
}

function isWholeMonths(expr: Expr): boolean {
  if (expr.type.kind !== 'interval') return false;
  if (/year|month/.test(expr.type.fields ?? '')) return true;
  const value = expr.kind === 'constant' ? (expr.value as Interval | null) : null;
  return value !== null && value.months !== 0 && value.days === 0 && value.micros === 0;
}
