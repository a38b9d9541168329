import { negateInterval } from '../../../core/datetime/interval.ts';
import { parseLakehouseTimestamp } from '../../../core/datetime/lakehouse-timestamp.ts';
import { parseInterval } from '../../../core/datetime/parse-interval.ts';
import { SqlError } from '../../../core/errors.ts';
import { decimalOf, multiply } from '../../../core/numeric/decimal.ts';
import { formatDecimal, parseDecimal } from '../../../core/numeric/decimal-text.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { tolerating } from '../../../core/tolerance.ts';
import {
  FLOAT4,
  FLOAT8,
  INT2,
  INT8,
  INTERVAL,
  type IntervalType,
  NUMERIC,
  type SqlType,
  TINYINT,
  UNKNOWN,
} from '../../../core/types/sql-type.ts';
import { typeCategory } from '../../../core/types/type-info.ts';
import type { Decimal } from '../../../core/values.ts';
import type { Dialect } from '../../dialect.ts';
import { unitInterval } from '../../functions/lakehouse/dates.ts';
import type * as Ast from '../../parser/ast.ts';
import { constant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { pointingAt } from '../errors.ts';
import { applyOperator } from '../expressions/operators.ts';
import type { Scope } from '../scope.ts';
import { explicitCast, toExactly } from '../typing/coercion.ts';
import { numberLiteral, parseLiteral } from '../typing/literals.ts';
import type { Operand } from '../typing/operand.ts';
import { castBy, castRules, literalText } from './casts.ts';
import { typeOfDigits } from './decimals.ts';

const SUFFIX_TYPES: Record<Ast.NumberSuffix, SqlType> = {
  y: TINYINT,
  s: INT2,
  l: INT8,
  f: FLOAT4,
  d: FLOAT8,
  bd: NUMERIC,
};

export function bindNumber({ text, suffix, position }: Ast.ExpressionOf<'number'>, { name }: Dialect): Expr {
  if (!suffix && name !== 'lakehouse') return numberLiteral(text, position);
  const type = suffix ? SUFFIX_TYPES[suffix] : /e/i.test(text) ? FLOAT8 : null;
  const expr = type ? parseLiteral(text, type, position) : numberLiteral(text, position);
  if (expr.kind !== 'constant' || expr.type.kind !== 'numeric') return expr;
  return { ...expr, type: typeOfDigits(expr.value as Decimal) ?? expr.type };
}

/** `DATE '...'` and its like. Bad text is an error in both dialects, and PostgreSQL's forms are read in both. */
export function typedLiteral(operand: Operand, type: SqlType, position: number, dialect: Dialect): Expr {
  const text = dialect.name === 'lakehouse' ? literalText(operand) : null;
  if (text !== null && type.kind === 'interval' && type.fields?.startsWith('day to')) {
    return pointingAt(operand.position, () => dayTimeLiteral(text, type, position));
  }
  const isTime = text !== null && typeCategory(type) === 'D' && tolerating(parseLakehouseTimestamp)(text) !== null;
  return isTime
    ? castBy({ ...castRules(dialect), tolerant: true }, operand, type, position)
    : explicitCast(operand, type, position);
}

/** The sign covers the whole of `'-2 06:15'`, where PostgreSQL gives it to the days alone. */
function dayTimeLiteral(text: string, type: IntervalType, position: number): Expr {
  const [, sign, rest = text, hour] = /^\s*([-+]?)(\d+ +(\d+)[\d:.]*)\s*$/.exec(text) ?? [];
  if (Number(hour) > 23)
    throw new SqlError(SqlState.IntervalFieldOverflow, `interval field value out of range: "${text}"`);
  const value = parseInterval(rest, type.fields);
  return toExactly({ expr: constant(sign === '-' ? negateInterval(value) : value, INTERVAL), position }, type);
}

/** `INTERVAL 2 * 3 DAY`, `INTERVAL '6' HOURS` */
export function bindInterval({ count, unit, mayBeAlias, position }: Ast.ExpressionOf<'interval'>, scope: Scope): Expr {
  const written = scope.bind(count);
  if (mayBeAlias && scope.dialect.name === 'postgres') return explicitCast(written, INTERVAL, position);
  const one = unitInterval(unit.name);
  const type: SqlType = one.months === 0 ? INTERVAL : { kind: 'interval', fields: 'month' };
  const text = count.kind === 'number' ? count.text : literalText(written);
  if (text === null) {
    const product = applyOperator('*', [{ expr: constant(one, INTERVAL), position }, written], position);
    return toExactly({ expr: product, position }, type);
  }
  const [factor, name] = unit.name.startsWith('quarter') ? [3, 'month'] : [1, unit.name];
  const amount = pointingAt(written.position, () => formatDecimal(multiply(parseDecimal(text), decimalOf(factor))));
  return explicitCast({ expr: constant(`${amount} ${name}`, UNKNOWN), position: written.position }, type, position);
}
