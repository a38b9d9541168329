import { VectorBuilder } from '../../../core/vectors/builder.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { Values } from '../../plan/plan.ts';
import { sliceIsOver, yieldThread } from '../../workers/time-slice.ts';
import { evaluateWaiting } from '../evaluate.ts';
import { BATCH_ROWS } from '../runtime/pipeline-job.ts';
import type { Scope } from './scope.ts';

export async function* values({ columns, rows }: Values, { context, environment }: Scope): AsyncGenerator<Batch, void> {
  for (let start = 0; start < rows.length; start += BATCH_ROWS) {
    const length = Math.min(BATCH_ROWS, rows.length - start);
    const builders = columns.map(({ type }) => new VectorBuilder(type, length));
    for (let row = start; row < start + length; row++) {
      for (let field = 0; field < builders.length; field++) {
        const value = evaluateWaiting(rows[row][field], context);
        builders[field].append(value instanceof Promise ? await value : value);
      }
      if (row % 64 !== 63 || !sliceIsOver()) continue;
      await yieldThread();
      environment.signal.throwIfAborted();
    }
    yield { length, vectors: builders.map((builder) => builder.finish()) };
  }
}
