/** Calls whose result the Lakehouse dialect types or computes in its own way. */
import { lakehouseName } from '../../../core/types/lakehouse-name.ts';
import { FLOAT8, INT4, INT8, isInteger, TEXT } from '../../../core/types/sql-type.ts';
import type { Dialect } from '../../dialect.ts';
import type * as Ast from '../../parser/ast.ts';
import { constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { ownVolatility, someExpr } from '../../plan/walk-expr.ts';
import { decorationOf } from '../expressions/resolve-call.ts';
import type { Operand } from '../typing/operand.ts';
import { castBy, literalText } from './casts.ts';
import { asDecimal, capped, type DecimalType, decimalType, MAX_PRECISION } from './decimals.ts';
import { divideDecimals, narrowed, operatorIn } from './operators.ts';

/** Calls a function as the written call would, with its DISTINCT, FILTER and OVER. */
export type Invoke = (name: string, operands: readonly Operand[]) => Expr;

const ROUNDING = new Set(['round', 'bround', 'ceil', 'ceiling', 'floor']);
const KEEPS_TYPE = new Set(['min', 'max', 'abs', 'first_value', 'last_value', 'nth_value', 'lag', 'lead']);

/** The fields of `extract`, and the functions that give them. */
const FIELDS = new Map([
  ...['year', 'quarter', 'month', 'week', 'day', 'hour', 'minute', 'second'].map((field) => [field, field] as const),
  ...Object.entries({ dow: 'dayofweek', dow_iso: 'dayofweek_iso', doy: 'dayofyear' }),
]);

export function callIn(dialect: Dialect, node: Ast.FunctionCall, operands: readonly Operand[], invoke: Invoke): Expr {
  const { name } = node.name;
  if (name === 'typeof' && operands.length === 1 && !decorationOf(node) && !node.over) {
    return constant(lakehouseName(literalText(operands[0]) === null ? operands[0].expr.type : TEXT), TEXT);
  }
  if (name === 'extract' && operands.length === 2) return extract(dialect, operands, invoke);
  if (dialect.name !== 'lakehouse' || operands.length === 0) return invoke(name, operands);
  const [{ expr: first }] = operands;
  const decimal = first.type.kind === 'numeric' ? asDecimal(first) : null;
  if (name === 'avg' && (decimal || isInteger(first.type))) return average(dialect, operands, decimal, invoke);
  const result = invoke(name, operands);
  if (name === 'sum' && first.type.kind === 'int8') return narrowed(result, INT8, dialect);
  const type = decimal && result.type.kind === 'numeric' && decimalResultOf(name, decimal, operands);
  return type ? narrowed(result, type, dialect) : result;
}

function decimalResultOf(name: string, type: DecimalType, [, second, third]: readonly Operand[]): DecimalType | null {
  const { precision, scale } = type;
  if (name === 'sum') return decimalType(Math.min(precision + 10, MAX_PRECISION), scale);
  if (KEEPS_TYPE.has(name)) return third ? null : type;
  const places = !second ? 0 : second.expr.kind === 'constant' ? second.expr.value : null;
  if (!ROUNDING.has(name) || typeof places !== 'number') return null;
  const kept = Math.max(Math.min(places, scale), 0);
  return decimalType(Math.min(Math.max(precision - scale, -places) + 1 + kept, MAX_PRECISION), kept);
}

/** The exact sum over the count, so that the mean is rounded once. */
function average(dialect: Dialect, operands: readonly Operand[], decimal: DecimalType | null, invoke: Invoke): Expr {
  const [{ expr, position }] = operands;
  const exact = decimal && decimalType(decimal.precision + 4, decimal.scale + 4);
  // Two aggregates would hold one subquery twice, or see different values of a volatile argument.
  if (someExpr(expr, (part) => part.kind === 'subquery' || ownVolatility(part) === 'volatile'))
    return narrowed(invoke('avg', operands), exact ? capped(exact) : FLOAT8, dialect);
  const [sum, count] = ['sum', 'count'].map((name) => ({ expr: invoke(name, operands), position }));
  if (!exact)
    return operatorIn(dialect, '/', [{ expr: narrowed(sum.expr, FLOAT8, dialect), position }, count], position);
  return divideDecimals([sum, count], exact, dialect);
}

function extract({ name }: Dialect, operands: readonly Operand[], invoke: Invoke): Expr {
  const [field, source] = operands;
  const written = literalText(field)?.toLowerCase() ?? '';
  const reader = name === 'lakehouse' || written === 'dow_iso' ? FIELDS.get(written) : undefined;
  if (!reader) return invoke('extract', operands);
  if (!['interval', 'time'].includes(source.expr.type.kind)) return invoke(reader, [source]);
  return castBy(
    { lakehouse: true, tolerant: false, cutsText: false },
    { ...source, expr: invoke('extract', operands) },
    INT4,
  );
}
