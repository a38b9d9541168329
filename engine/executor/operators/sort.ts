import { totalLength } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { BatchStream } from '../environment.ts';
import { evaluateConstant } from '../evaluate.ts';
import type { Sorting } from '../operator.ts';
import { BATCH_ROWS, type Demand } from '../runtime/pipeline-job.ts';
import { type SortTask, sortBatches } from '../runtime/sort-job.ts';
import { drain, EVERYTHING, materialize, placementFor, type Scope } from './scope.ts';

export async function* sort(operator: Sorting, scope: Scope, demand: Demand): AsyncGenerator<Batch, void> {
  const { jobs } = scope.environment;
  const { width, window } = operator;
  const top = Math.max(Number((operator.top && evaluateConstant(operator.top, scope.context)) ?? EVERYTHING.rows), 0);
  const pieces = jobs.memory.newOwner();
  try {
    const read = (within: Scope) =>
      top <= BATCH_ROWS ? leadingRows(operator, top, within) : materialize(operator.input, within, pieces);
    const { rankedShare } = operator;
    const batches = await (rankedShare === undefined ? read(scope) : widening(top, rankedShare, scope, read));
    if (batches.length > 0) yield* startSort(operator, { batches, top, width, window, memory: demand.memory }, scope);
  } finally {
    jobs.memory.releaseAll(pieces);
  }
}

/** Asks a ranked scan for more and more of its best rows, until `top` of them get through or it has given all. */
async function widening(
  top: number,
  expectedShare: number,
  scope: Scope,
  read: (within: Scope) => Promise<Batch[]>,
): Promise<Batch[]> {
  const enoughFor = (share: number) => Math.ceil(share < 1 ? (1.5 * top) / share : top);
  // An estimate can be far too low, and a narrow search costs little.
  for (let wanted = enoughFor(Math.max(expectedShare, 1 / 4)); wanted <= MOST_RANKED_ROWS; ) {
    const ranked = { wanted, heldBack: false };
    const batches = await read({ ...scope, ranked });
    const rows = totalLength(batches);
    if (rows >= top || !ranked.heldBack) return batches;
    wanted = Math.max(2 * wanted, enoughFor(Math.max(rows, 1) / wanted));
  }
  return read({ ...scope, ranked: undefined });
}

const MOST_RANKED_ROWS = 1 << 16;

/** Rows that include the first `top`, found without holding the others. */
async function leadingRows(operator: Sorting, top: number, scope: Scope): Promise<Batch[]> {
  let batches: Batch[] = [];
  let rows = 0;
  if (top === 0) return batches;
  for await (const batch of scope.open(operator.input, scope, { memory: null, rows: top, order: operator.keys })) {
    batches.push(batch);
    rows += batch.length;
    if (rows < 4 * BATCH_ROWS) continue;
    batches = await drain(
      startSort(operator, { batches, top, width: operator.types.length, window: null, memory: null }, scope),
    );
    rows = top;
  }
  return batches;
}

function startSort(
  { types, keys }: Sorting,
  task: Omit<SortTask, 'types' | 'keys' | 'settings'>,
  scope: Scope,
): BatchStream {
  const { jobs, signal, settings } = scope.environment;
  return jobs.stream(
    sortBatches,
    { ...task, types, keys, settings },
    placementFor(totalLength(task.batches), scope),
    signal,
  );
}
