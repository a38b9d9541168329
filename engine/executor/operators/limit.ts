import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { sliceBatch } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { Expr } from '../../plan/expr.ts';
import { evaluateConstant } from '../evaluate.ts';
import type { OperatorOf } from '../operator.ts';
import type { Scope } from './scope.ts';

export async function* limit(operator: OperatorOf<'limit'>, scope: Scope): AsyncGenerator<Batch, void> {
  const rowsIn = (expr: Expr | null, absent: number) =>
    Number((expr && evaluateConstant(expr, scope.context)) ?? absent);
  let toSkip = rowsIn(operator.offset, 0);
  if (toSkip < 0) throw new SqlError(SqlState.InvalidRowCountInResultOffsetClause, 'OFFSET must not be negative');
  let wanted = rowsIn(operator.count, Number.POSITIVE_INFINITY);
  if (wanted < 0) throw new SqlError(SqlState.InvalidRowCountInLimitClause, 'LIMIT must not be negative');
  if (wanted === 0) return;

  for await (const batch of scope.open(operator.input, scope, { memory: null, rows: toSkip + wanted })) {
    const start = Math.min(toSkip, batch.length);
    const end = Math.min(start + wanted, batch.length);
    toSkip -= start;
    wanted -= end - start;
    if (end > start) yield sliceBatch(batch, start, end);
    if (wanted === 0) return;
  }
}
