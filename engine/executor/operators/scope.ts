import type { Batch } from '../../../core/vectors/vector.ts';
import type { CteId } from '../../plan/plan.ts';
import type { Placement } from '../../workers/job.ts';
import type { MemoryOwner } from '../../workers/memory-pool.ts';
import { sliceIsOver, yieldThread } from '../../workers/time-slice.ts';
import type { BatchStream, Environment } from '../environment.ts';
import type { Build, Operator } from '../operator.ts';
import type { EvaluationContext } from '../runtime/frame.ts';
import type { JoinTable } from '../runtime/join-table.ts';
import type { Demand } from '../runtime/pipeline-job.ts';
import { onHeap } from './on-heap.ts';

/** What operators share while they run. A lateral join and a recursion give each round a scope of its own. */
export interface Scope {
  readonly environment: Environment;
  readonly context: EvaluationContext;
  /** Holds what must outlive the operator that made it, until the scope ends. */
  readonly memory: MemoryOwner;
  readonly ctes: ReadonlyMap<CteId, () => Promise<readonly Batch[]>>;
  /** What the sort above asks of its ranked scan, which says whether it held rows back. Without it, all are wanted. */
  readonly ranked?: { readonly wanted: number; heldBack: boolean };
  readonly statement: {
    readonly memory: MemoryOwner;
    readonly reusableBuilds: Map<Build, JoinTable>;
    readonly counters: BigInt64Array | null;
  };
  /** Starts an operator. Its batches are never empty. */
  open(operator: Operator, scope: Scope, demand: Demand): BatchStream;
}

export const EVERYTHING: Demand = { memory: null, rows: Number.POSITIVE_INFINITY };

/** Less work than this is over sooner than a worker could answer. */
const LARGEST_LOCAL_ROWS = 8192;

export function placementFor(rows: number, scope: Scope): Placement {
  return rows > LARGEST_LOCAL_ROWS || scope.environment.forceWorkers ? 'worker' : 'here';
}

export function contextFor(placement: Placement, { context }: Scope): EvaluationContext {
  return placement === 'here' ? context : { ...context, connection: null };
}

export async function drain<Item>(stream: AsyncIterable<Item>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const item of stream) items.push(item);
  return items;
}

/** All of an operator's rows, for as long as `memory` is held. */
export function materialize(operator: Operator, scope: Scope, memory: MemoryOwner): Promise<Batch[]> {
  return drain(scope.open(operator, scope, { ...EVERYTHING, memory }));
}

/** Runs an operator with memory of its own, which is released when it ends. The batches are on the heap. */
export async function* round(operator: Operator, scope: Scope, demand: Demand): AsyncGenerator<Batch, void> {
  const { memory: pool } = scope.environment.jobs;
  const memory = pool.newOwner();
  try {
    if (sliceIsOver()) await yieldThread();
    scope.environment.signal.throwIfAborted();
    for await (const batch of scope.open(operator, { ...scope, memory }, demand)) yield onHeap(batch);
  } finally {
    pool.releaseAll(memory);
  }
}
