import type { Value } from '../../../core/values.ts';
import { evaluateConstant } from '../../executor/evaluate.ts';
import { columnsIn, volatilityOf } from '../../plan/walk-expr.ts';
import { typeMismatch } from '../errors.ts';
import { settle } from '../typing/coercion.ts';
import { isString } from '../typing/kinds.ts';
import type { Operand } from '../typing/operand.ts';

/** Nothing immutable reads them. */
const NO_SETTINGS = {
  timeZone: 'UTC',
  extraFloatDigits: 1,
  intervalStyle: 'postgres',
  transactionTime: 0,
  statementTime: 0,
} as const;

/** The value of an argument that decides a type, and so must be known now. Undefined if it is not. */
export function knownValue(operand: Operand): Value | undefined {
  const expr = settle(operand);
  if (columnsIn(expr).size > 0 || volatilityOf(expr) !== 'immutable') return undefined;
  return evaluateConstant(expr, { settings: NO_SETTINGS });
}

export function constantText(operand: Operand, what: string): string {
  const value = isString(settle(operand).type) ? knownValue(operand) : undefined;
  if (typeof value === 'string' && value !== '') return value;
  throw typeMismatch(`${what} must be a constant string that is not empty`, operand.position);
}
