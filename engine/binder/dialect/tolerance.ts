import { typeCategory } from '../../../core/types/type-info.ts';
import type { Dialect } from '../../dialect.ts';
import { isLakehouseOverload, overloadName, tolerantId } from '../../functions/registry.ts';
import type { Expr } from '../../plan/expr.ts';

const ARITHMETIC = new Set([
  '+',
  '-',
  '*',
  '/',
  '%',
  'DIV',
  'pmod',
  'abs',
  'decimal_divide',
  'round',
  'bround',
  'ceil',
  'floor',
]);
const TIME_PARSING = new Set(['to_date', 'to_timestamp', 'to_timestamp_ntz', 'unix_timestamp']);

/** Numbers, times and intervals. The same symbols on vectors or JSON fail for other reasons. */
const COMPUTED_CATEGORIES = new Set(['N', 'D', 'T']);

/** Where the settings ask for it, makes a call give NULL in place of an error. */
export function tolerated(expr: Expr, dialect: Dialect): Expr {
  if (expr.kind !== 'call') return expr;
  const name = overloadName(expr.overload);
  const tolerant = TIME_PARSING.has(name)
    ? dialect.tolerantTimeParsing && isLakehouseOverload(expr.overload)
    : dialect.tolerantArithmetic && ARITHMETIC.has(name) && COMPUTED_CATEGORIES.has(typeCategory(expr.type));
  return tolerant ? { ...expr, overload: tolerantId(expr.overload) } : expr;
}
