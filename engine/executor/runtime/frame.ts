import type { Value } from '../../../core/values.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { ConnectionServices } from '../../functions/connection-services.ts';
import type { CallSettings } from '../../functions/declaration.ts';
import type { ColumnId } from '../../plan/expr.ts';
import type { Collector } from './collector.ts';
import type { GroupTable } from './group-table.ts';
import type { JoinTable } from './join-table.ts';

/** What an expression may read besides its row. Without `connection`, it can cross threads. */
export interface EvaluationContext {
  readonly settings: CallSettings;
  readonly parameters?: readonly Value[];
  /** The current left row of each enclosing lateral join. */
  readonly outer?: ReadonlyMap<ColumnId, Value>;
  readonly connection?: ConnectionServices | null;
}

/** All the state of a generated loop, kept outside it so that the loop can stop and resume. */
export interface Frame {
  readonly context: EvaluationContext;
  readonly tables: readonly JoinTable[];
  readonly collector: Collector;
  readonly groups: GroupTable | null;
  readonly counts: Float64Array | null;
  batch: Batch;
  /** 1 for each row of the batch to skip. */
  dead: Uint8Array | null;
  usesSieves: boolean;
  /** The positions in the batch that have passed the sieves. With no sieve, a position is its own index. */
  rows: Int32Array;
  /** One call takes the rows from index `at` to `end`, and leaves `at` on the first that it did not finish. */
  at: number;
  end: number;
  /** How many entries of join chains one call may visit. */
  budget: number;
  /** For each probe, where in its chain the unfinished row stopped (or -1), then whether it had met a match. */
  readonly resume: number[];
}
