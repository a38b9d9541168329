import { assert } from '../../../core/errors.ts';
import { rowsOf } from '../../../core/vectors/read.ts';
import { gatherBatch } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { CteId } from '../../plan/plan.ts';
import type { OperatorOf, Recursion } from '../operator.ts';
import type { Demand } from '../runtime/pipeline-job.ts';
import { rowKeyOf } from '../runtime/value-keys.ts';
import { EVERYTHING, materialize, round, type Scope } from './scope.ts';

function defining(scope: Scope, cte: CteId, rows: () => Promise<readonly Batch[]>): Scope {
  return { ...scope, ctes: new Map(scope.ctes).set(cte, rows) };
}

export async function* withCte(
  { cte, definition, writes, body }: OperatorOf<'with'>,
  scope: Scope,
  demand: Demand,
): AsyncGenerator<Batch, void> {
  let computed: Promise<Batch[]> | null = null;
  const rows = () => {
    computed ??= materialize(definition, scope, scope.memory);
    return computed;
  };
  if (writes) await rows();
  yield* scope.open(body, defining(scope, cte, rows), demand);
}

export async function* scanCte(cte: CteId, scope: Scope): AsyncGenerator<Batch, void> {
  const rows = scope.ctes.get(cte);
  assert(rows !== undefined, 'a scan lies outside the WITH that it reads');
  yield* await rows();
}

export async function* recursive(
  { cte, types, seed, step, distinct }: Recursion,
  scope: Scope,
): AsyncGenerator<Batch, void> {
  const keyOf = rowKeyOf(types);
  const seen = new Set<unknown>();
  const isNew = (key: unknown) => !seen.has(key) && Boolean(seen.add(key));
  const unseen = (batch: Batch) =>
    gatherBatch(
      batch,
      Int32Array.from(rowsOf(batch, types).flatMap((values, row) => (isNew(keyOf(values)) ? [row] : []))),
    );

  for (let stream = round(seed, scope, EVERYTHING); ; ) {
    const found: Batch[] = [];
    for await (const all of stream) {
      const batch = distinct ? unseen(all) : all;
      if (batch.length === 0) continue;
      found.push(batch);
      yield batch;
    }
    if (found.length === 0) return;
    stream = round(
      step,
      defining(scope, cte, async () => found),
      EVERYTHING,
    );
  }
}
