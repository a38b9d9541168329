import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { overloadGroups } from '../../functions/registry.ts';
import { call, not } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { compareOperands, comparisonNamed, operatorSignature, undefinedOperator } from '../typing/comparison.ts';
import { type Operand, typesOf } from '../typing/operand.ts';
import { applyOverload, type Candidate, chooseOperator } from '../typing/overloads.ts';

/** The optimizer and the executor then need to know only the positive form. */
const NEGATIONS = new Map([
  ['!~~', '~~'],
  ['!~~*', '~~*'],
]);

export function applyOperator(symbol: string, operands: readonly Operand[], position: number): Expr {
  const comparison = comparisonNamed(symbol);
  if (comparison && operands.length === 2) return compareOperands(comparison, operands[0], operands[1], position);
  const chosen = resolveOperator(symbol, operands, position);
  const { args, type } = applyOverload(chosen, operands);
  const result = call(chosen.id, args, type);
  return NEGATIONS.has(symbol) ? not(result) : result;
}

export function resolveOperator(symbol: string, operands: readonly Operand[], position: number): Candidate {
  const types = typesOf(operands);
  const choices = overloadGroups(NEGATIONS.get(symbol) ?? symbol, 'postgres').map((group) =>
    chooseOperator(group, types),
  );
  const choice = choices.find((found) => found !== 'none') ?? 'none';
  if (choice === 'none') throw undefinedOperator(symbol, types, position);
  if (choice !== 'ambiguous') return choice;
  throw new SqlError(SqlState.AmbiguousFunction, `operator is not unique: ${operatorSignature(symbol, types)}`, {
    position,
    hint: 'Could not choose a best candidate operator. You might need to add explicit type casts.',
  });
}
