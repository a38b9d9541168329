import type { SqlType } from '../../core/types/sql-type.ts';
import { overloadById } from '../functions/registry.ts';
import type { Column, Expr, OverloadId } from '../plan/expr.ts';
import type { Binding, Join, JoinKey, SortKey } from '../plan/plan.ts';

/** What becomes one generated loop: each row of `source` passes through the steps into the sink. Plain data. */
export interface Pipeline {
  /** Lets a worker find what it compiled for an earlier copy. */
  readonly id: number;
  readonly source: readonly Column[];
  readonly steps: readonly Step[];
  readonly sink: Sink;
}

export type Step =
  | { readonly kind: 'filter'; readonly predicate: Expr }
  /** Adds columns. The earlier ones stay readable. */
  | { readonly kind: 'project'; readonly outputs: readonly Binding[] }
  | ProbeStep
  /** Counts the rows that get here, for EXPLAIN ANALYZE. */
  | { readonly kind: 'count'; readonly counter: number };

/** The nth probe of a pipeline reads the nth join table of its task. */
export interface ProbeStep extends Pick<Join, 'type' | 'condition' | 'mark'> {
  readonly kind: 'probe';
  /** Both sides are columns, of types that hash alike. */
  readonly keys: readonly (JoinKey & { readonly left: Column; readonly right: Column })[];
  /** The columns of the join table. */
  readonly columns: readonly Column[];
}

export type Sink = CollectSink | AggregateSink;

export interface CollectSink {
  readonly kind: 'collect';
  readonly outputs: readonly Expr[];
  /** When present, the hash of these is one more output. */
  readonly hash?: readonly Column[];
}

/** Emits the groups, then the states' results. */
export interface AggregateSink {
  readonly kind: 'aggregate';
  readonly groups: readonly Column[];
  readonly states: readonly AggregateState[];
  /** Several tasks read the same rows, and each keeps the groups of its share of the hashes. */
  readonly partitioned: boolean;
}

export interface AggregateState {
  /** All but `accumulator` are cells of the group's row, which the loop updates in place. */
  readonly kind: 'count' | 'sum' | 'min' | 'max' | 'accumulator';
  readonly overload: OverloadId;
  readonly type: SqlType;
  readonly args: readonly Expr[];
  readonly filter: Expr | null;
  readonly distinct: boolean;
  readonly orderBy: readonly SortKey[];
}

let lastId = 0;

export function pipeline(source: readonly Column[], steps: readonly Step[], sink: Sink): Pipeline {
  return { id: ++lastId, source, steps, sink };
}

/** Whether the top of `expr` calls a function that reads or changes the connection. */
export function touchesConnection(expr: Expr): boolean {
  const overload = expr.kind === 'call' ? overloadById(expr.overload) : null;
  return overload?.kind === 'scalar' && overload.connection !== undefined;
}

export function exprsOfStep(step: Step): Expr[] {
  switch (step.kind) {
    case 'filter':
      return [step.predicate];
    case 'project':
      return step.outputs.map((output) => output.expr);
    case 'probe':
      return [step.condition, step.mark?.test].filter((expr) => expr != null);
    case 'count':
      return [];
  }
}
