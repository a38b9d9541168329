import type { SqlType } from '../../core/types/sql-type.ts';
import type { StoredColumnId } from '../catalog/definitions.ts';
import type { Column, Expr } from '../plan/expr.ts';
import type { Modify } from '../plan/modify.ts';
import type { CteId, Generate, Join, Plan, Scan, Values, Window } from '../plan/plan.ts';
import type { StoredField } from '../tables/morsel.ts';
import type { Placement } from '../workers/job.ts';
import type { Pipeline } from './pipeline.ts';
import type { JoinTableShape } from './runtime/join-table.ts';
import type { SortField } from './runtime/sort-words.ts';

/** A plan cut into pipelines and what lies between them. It holds no running state, so a statement can reuse it. */
export type Operator = (
  | Collect
  | Aggregation
  | Sorting
  /** Some of the input's vectors, without copying them. */
  | { readonly kind: 'select'; readonly input: Operator; readonly fields: readonly number[] }
  | { readonly kind: 'values'; readonly node: Values }
  | { readonly kind: 'system'; readonly relation: string; readonly fields: readonly number[] }
  | { readonly kind: 'limit'; readonly input: Operator; readonly count: Expr | null; readonly offset: Expr | null }
  | Generation
  | Lateral
  | {
      readonly kind: 'with';
      readonly cte: CteId;
      readonly definition: Operator;
      readonly writes: boolean;
      readonly body: Operator;
    }
  | { readonly kind: 'cte'; readonly cte: CteId }
  | Recursion
  | { readonly kind: 'modify'; readonly node: Modify; readonly columns: readonly Column[]; readonly input: Operator }
) & {
  /** The node that EXPLAIN ANALYZE charges with its time. */
  readonly timed?: Plan;
};

export type OperatorOf<Kind extends Operator['kind']> = Extract<Operator, { readonly kind: Kind }>;

/** The rows of each feed in turn. */
export interface Collect {
  readonly kind: 'collect';
  readonly feeds: readonly Feed[];
}

/** A pipeline, with where its rows and its join tables come from. */
export interface Feed {
  readonly source: Source;
  readonly pipeline: Pipeline;
  readonly builds: readonly Build[];
  /** Where its functions need it to run. Null leaves that to the size of its input. */
  readonly placement: Placement | null;
}

export type Source =
  | { readonly kind: 'table'; readonly scan: Scan; readonly stored: readonly (StoredColumnId | StoredField)[] }
  | { readonly kind: 'operator'; readonly operator: Operator }
  /** The rows of a join table that the feeds before this one matched, or did not. */
  | { readonly kind: 'remainder'; readonly build: Build; readonly matched: boolean };

/** Makes one join table, which the feeds of an operator share. */
export interface Build {
  readonly input: Operator;
  readonly shape: JoinTableShape;
  readonly tracksMatches: boolean;
  /** When it is empty, the probe gives nothing. */
  readonly isRequired: boolean;
  /** It is the same each time that a lateral join or a recursion runs it. */
  readonly isReusable: boolean;
}

export interface Aggregation {
  readonly kind: 'aggregate';
  /** Each task of these aggregates its own rows. Where the states cannot be combined, they only collect. */
  readonly partial: readonly Feed[];
  readonly final: Pipeline;
}

export interface Sorting {
  readonly kind: 'sort';
  readonly input: Operator;
  readonly types: readonly SqlType[];
  readonly keys: readonly SortField[];
  /** How many of the input's columns are emitted. The rest are only keys or arguments. */
  readonly width: number;
  readonly top: Expr | null;
  /** As in the plan's sort. */
  readonly rankedShare?: number;
  /** Its calls are computed over the sorted rows, from the fields `inputs`, and emitted after them. */
  readonly window: { readonly node: Window; readonly inputs: readonly number[] } | null;
}

/** The input holds `width` columns to repeat, and then each call's arguments. */
export interface Generation {
  readonly kind: 'generate';
  readonly input: Operator;
  readonly width: number;
  readonly calls: Generate['calls'];
  readonly ordinality: boolean;
  /** The optimizer's guess, since the size of the input says little about the work. */
  readonly expectedRows: number;
}

/** Runs `right` for each row of `left`. For a mark join with a test, `right` gives the test's values. */
export interface Lateral {
  readonly kind: 'lateral';
  readonly type: Join['type'];
  readonly left: Operator;
  readonly leftColumns: readonly Column[];
  readonly right: Operator;
  readonly rightTypes: readonly SqlType[];
}

export interface Recursion {
  readonly kind: 'recursive';
  readonly cte: CteId;
  readonly types: readonly SqlType[];
  readonly seed: Operator;
  readonly step: Operator;
  readonly distinct: boolean;
}
