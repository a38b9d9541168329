import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { FLOAT8, INT8 } from '../../../core/types/sql-type.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { call, compare, constant, filter } from '../../plan/build.ts';
import type { Plan } from '../../plan/plan.ts';
import type { Scope } from '../scope.ts';
import { parseLiteral } from '../typing/literals.ts';
import { sortRows } from './ordering.ts';
import { extend } from './outputs.ts';

/** Every row has the same chance, whichever method was named. */
export function sampleRows(input: Plan, { amount, unit, position }: Ast.Sample, scope: Scope): Plan {
  const random = call(overloadId('random'), [], FLOAT8);
  if (unit === 'percent') {
    if (Number(amount) >= 0 && Number(amount) <= 100)
      return filter(input, compare('<', random, constant(Number(amount) / 100, FLOAT8)));
    throw new SqlError(SqlState.InvalidTablesampleArgument, 'sample percentage must be between 0 and 100', {
      position,
    });
  }
  const lot = scope.columns.bind('lot', random);
  const shuffled = sortRows(extend(input, [lot]), [{ expr: lot.column, descending: false, nullsFirst: false }]);
  return { kind: 'limit', input: shuffled, count: parseLiteral(amount, INT8, position), offset: null };
}
