import { arrayOf, UNTYPED_TEXT } from '../../../core/types/sql-type.ts';
import { generators } from '../../functions/nested/generators.ts';
import { lambdaFunctions } from '../../functions/nested/lambdas.ts';
import { listFunctions } from '../../functions/nested/lists.ts';
import { listSets } from '../../functions/nested/sets.ts';
import { constant, isConstant } from '../../plan/build.ts';
import { isUnknown, type Operand } from '../typing/operand.ts';

const NULL_ARRAY = constant(null, arrayOf(UNTYPED_TEXT));

const TAKE_AN_ARRAY_FIRST = new Set(
  [listFunctions, listSets, lambdaFunctions, generators]
    .flatMap((family) => family.functions)
    .filter(({ overloads }) => overloads[0].params[0] === 'anyarray')
    .map(({ name }) => name),
);

const TAKE_TWO_ARRAYS_OR_MORE = new Set(['arrays_zip', 'zip_with', 'map_from_arrays']);

/** PostgreSQL's functions refuse a bare NULL for an array, whose type it cannot know. The Lakehouse ones take it. */
export function withNullArrays(name: string, operands: readonly Operand[]): Operand[] {
  return operands.map((operand, index) => {
    const isArray = TAKE_TWO_ARRAYS_OR_MORE.has(name) || (index === 0 && TAKE_AN_ARRAY_FIRST.has(name));
    return isArray && isUnknown(operand) && isConstant(operand.expr, null) ? { ...operand, expr: NULL_ARRAY } : operand;
  });
}
