import { BOOL } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import { batchOf } from '../../../core/vectors/builder.ts';
import { rowsOf } from '../../../core/vectors/read.ts';
import { gatherBatch } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { Lateral } from '../operator.ts';
import { BATCH_ROWS } from '../runtime/pipeline-job.ts';
import { secondRow } from '../runtime/second-row.ts';
import { EVERYTHING, round, type Scope } from './scope.ts';

/** The join that is right for every correlation, and slow: the optimizer leaves it only what it cannot unnest. */
export async function* lateral(operator: Lateral, scope: Scope): AsyncGenerator<Batch, void> {
  const { type, leftColumns } = operator;
  const addedTypes = type === 'mark' ? [BOOL] : operator.rightTypes;
  for await (const batch of scope.open(operator.left, scope, EVERYTHING)) {
    const leftRows: number[] = [];
    const added: (readonly Value[])[] = [];
    const take = (): Batch => {
      const { length, vectors } = gatherBatch(batch, Int32Array.from(leftRows.splice(0)));
      return { length, vectors: [...vectors, ...batchOf(addedTypes, added.splice(0)).vectors] };
    };
    for (const [row, values] of rowsOf(
      batch,
      leftColumns.map((column) => column.type),
    ).entries()) {
      const outer = new Map(scope.context.outer);
      for (const [field, column] of leftColumns.entries()) outer.set(column.id, values[field]);
      for await (const rows of joined(operator, { ...scope, context: { ...scope.context, outer } })) {
        for (const right of rows) {
          leftRows.push(row);
          added.push(right);
        }
        if (leftRows.length >= BATCH_ROWS) yield take();
      }
    }
    if (leftRows.length > 0) yield take();
  }
}

/** What is added to one left row, for each time that it is emitted. */
async function* joined({ type, right, rightTypes }: Lateral, scope: Scope): AsyncGenerator<(readonly Value[])[], void> {
  const emitsRight = type === 'inner' || type === 'left' || type === 'single';
  const demand = emitsRight || rightTypes.length > 0 ? EVERYTHING : { memory: null, rows: 1 };
  let matches = 0;
  let mark: boolean | null = false;
  for await (const batch of round(right, scope, demand)) {
    const rows = rowsOf(batch, rightTypes);
    matches += rows.length;
    if (type === 'single' && matches > 1) throw secondRow();
    if (emitsRight) {
      yield rows;
    } else if (rows.some(([test = true]) => test === true)) {
      mark = true;
      break;
    } else if (rows.some(([test]) => test === null)) {
      mark = null;
    }
  }
  if (type === 'mark') yield [[mark]];
  else if (type === (mark ? 'semi' : 'anti')) yield [[]];
  else if (matches === 0 && (type === 'left' || type === 'single')) yield [rightTypes.map(() => null)];
}
