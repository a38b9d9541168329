import type { SqlType } from '../../../core/types/sql-type.ts';
import { concat, totalLength } from '../../../core/vectors/reshape.ts';
import type { Allocator, Batch } from '../../../core/vectors/vector.ts';

/** A column at a time, so that the thread can serve others in between. */
export function* concatInSteps(
  batches: readonly Batch[],
  types: readonly SqlType[],
  allocator: Allocator,
): Generator<undefined, Batch> {
  const vectors = [];
  for (const [field, type] of types.entries()) {
    vectors.push(
      concat(
        batches.map((batch) => batch.vectors[field]),
        type,
        allocator,
      ),
    );
    yield undefined;
  }
  return { length: totalLength(batches), vectors };
}
