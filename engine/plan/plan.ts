import type { SqlType } from '../../core/types/sql-type.ts';
import type {
  IndexDefinition,
  SearchIndexDefinition,
  StoredColumnId,
  TableDefinition,
} from '../catalog/definitions.ts';
import type { Lookup } from '../search/text/lookup.ts';
import type { Column, Expr, OverloadId } from './expr.ts';
import type { Modify } from './modify.ts';

/** A query as immutable data that can cross threads. Operators own the running state. */
export type Plan = (
  | Scan
  | SystemScan
  | Values
  | Filter
  | Project
  | Join
  | Aggregate
  | Sort
  | Limit
  | Window
  | Generate
  | UnionAll
  | With
  | Recursive
  | CteScan
  | Modify
) & {
  /** Set by the optimizer, and shown by EXPLAIN. */
  readonly estimatedRows?: number;
};

/** `bounds` and `access` only let the scan skip rows. The filter they came from stays above it. */
export interface Scan {
  readonly kind: 'scan';
  readonly table: TableDefinition;
  /** With a `path`, the column is a field of the stored one: these are the ids of fields, outermost first. */
  readonly columns: readonly {
    readonly column: Column;
    readonly stored: StoredColumnId;
    readonly path?: readonly number[];
  }[];
  readonly bounds: readonly ScanBound<Expr>[];
  readonly access: Access<Expr> | null;
  readonly ranking?: Ranking<Expr>;
  readonly order?: ScanOrder;
}

/** Lets a scan give only its first rows by a column, in no order: at least as many as the sort above asks for. */
export interface ScanOrder {
  readonly stored: StoredColumnId;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** In a plan, `V` is an expression that reads no column of the scan; the table gets its value, of the column's kind. */
export interface ScanBound<V> {
  readonly stored: StoredColumnId;
  /** For a bound on a field of the stored column. `name` is for EXPLAIN. */
  readonly field?: { readonly path: readonly number[]; readonly name: string; readonly type: SqlType };
  readonly operator: '=' | '<' | '<=' | '>' | '>=';
  readonly value: V;
  /** `= ANY`: the value is an array. Only for a table with a layout. */
  readonly isList?: true;
}

/** A way to find candidate rows through an index. */
export interface Access<V> {
  readonly index: IndexDefinition;
  /** What `args` mean, and what is asked of the index. */
  readonly probe: Probe;
  readonly args: readonly V[];
}

export type Probe =
  /** `args` are values for the first `equal` key columns, then for each bound on the next column. */
  | { readonly kind: 'key'; readonly equal: number; readonly range: readonly ('<' | '<=' | '>' | '>=')[] }
  /** `args` is one array of values for the first key column. */
  | { readonly kind: 'keyList' }
  /** It may ask other inverted indexes and Bloom filters too, and says which of `args` is for which. */
  | { readonly kind: 'lookup'; readonly lookup: Lookup }
  /** `args` is the query text. The scan then stands for the aggregate `token_counts` over it, and emits one row. */
  | { readonly kind: 'tokenCounts' };

/** Has a scan give only the rows that are nearest or most relevant to `query`: as many as the sort above asks for. */
export interface Ranking<V> {
  readonly index: SearchIndexDefinition;
  readonly query: V;
  /** The filter passes no row that is farther than this. */
  readonly within: V | null;
}

/** A relation that the connection computes, such as a catalog view. `field` indexes its columns. */
export interface SystemScan {
  readonly kind: 'systemScan';
  readonly relation: string;
  readonly columns: readonly { readonly column: Column; readonly field: number }[];
}

/** A SELECT with no FROM reads one row of no columns. */
export interface Values {
  readonly kind: 'values';
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Expr[])[];
}

export interface Filter {
  readonly kind: 'filter';
  readonly input: Plan;
  readonly predicate: Expr;
}

/** A column passes through when `expr` is `column` itself. */
export interface Binding {
  readonly column: Column;
  readonly expr: Expr;
}

/** Emits exactly its outputs. Keeps the order of its input, as a filter and a limit do. */
export interface Project {
  readonly kind: 'project';
  readonly input: Plan;
  readonly outputs: readonly Binding[];
}

export type JoinType =
  /** These emit the left columns, then the right ones. */
  | 'inner'
  | 'left'
  | 'right'
  | 'full'
  /** A left join that fails with 21000 when a left row has two matches. */
  | 'single'
  /** The left rows that have a match, or have none. */
  | 'semi'
  | 'anti'
  /** The same for the right rows, so that the smaller side can be the one held in memory. */
  | 'rightSemi'
  | 'rightAnti'
  /** Every left row, then `mark.column`. */
  | 'mark';

export interface JoinKey {
  readonly left: Expr;
  readonly right: Expr;
  /**
   * What a NULL does: match nothing, match another NULL, or make the mark unknown as `IN` does. The last is for a mark
   * join with this one key, no condition and no test.
   */
  readonly nulls: 'skip' | 'match' | 'unknown';
}

/** The right side is hashed by `keys`, and the left streams past it in order. A match passes `keys` and `condition`. */
export interface Join {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly left: Plan;
  readonly right: Plan;
  readonly keys: readonly JoinKey[];
  readonly condition: Expr | null;
  /** The mark is the three-valued OR of `test` over the matches; with no test, whether there is a match. */
  readonly mark: { readonly column: Column; readonly test: Expr | null } | null;
  /** The right side reads left columns, and so runs once for each left row. Never with a `right*` or `full` type. */
  readonly lateral: boolean;
}

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** An ordered-set aggregate takes its direct arguments first, and then the ordered one. */
export interface AggregateCall {
  readonly column: Column;
  readonly overload: OverloadId;
  readonly args: readonly Expr[];
  readonly distinct: boolean;
  readonly filter: Expr | null;
  readonly orderBy: readonly SortKey[];
}

/** Emits the groups, then the calls. With no groups it emits one row, even for no input. */
export interface Aggregate {
  readonly kind: 'aggregate';
  readonly input: Plan;
  readonly groups: readonly Binding[];
  readonly calls: readonly AggregateCall[];
}

export interface Sort {
  readonly kind: 'sort';
  readonly input: Plan;
  readonly keys: readonly SortKey[];
  /** How many leading rows anyone will read, as a bigint expression that reads no input column. */
  readonly top: Expr | null;
  /** Present when it drives a ranked scan: about what share of that scan's rows will reach it. */
  readonly rankedShare?: number;
}

/** Both are bigint expressions that read no input column. NULL means none. */
export interface Limit {
  readonly kind: 'limit';
  readonly input: Plan;
  readonly count: Expr | null;
  readonly offset: Expr | null;
}

export type FrameBound =
  | { readonly kind: 'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' }
  /** For ROWS and GROUPS, `offset` is a bigint. For RANGE it is the bound itself: the sort key moved by the offset. */
  | { readonly kind: 'preceding' | 'following'; readonly offset: Expr };

export interface Frame {
  readonly unit: 'rows' | 'range' | 'groups';
  readonly start: FrameBound;
  readonly end: FrameBound;
  readonly exclude: 'none' | 'currentRow' | 'group' | 'ties';
}

/** `overload` is a window function or an aggregate. */
export interface WindowCall {
  readonly column: Column;
  readonly overload: OverloadId;
  readonly args: readonly Expr[];
  readonly filter: Expr | null;
  readonly frame: Frame;
}

/** Emits the input columns, then the calls, sorted by partition and order. */
export interface Window {
  readonly kind: 'window';
  readonly input: Plan;
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly calls: readonly WindowCall[];
}

/**
 * Runs set-returning functions side by side for each input row, padding the shorter ones with NULLs. Emits the input
 * columns, each call's columns, then the ordinality.
 */
export interface Generate {
  readonly kind: 'generate';
  readonly input: Plan;
  readonly calls: readonly {
    readonly overload: OverloadId;
    readonly args: readonly Expr[];
    readonly columns: readonly Column[];
  }[];
  readonly ordinality: Column | null;
}

/** A plan, and which of its columns are wanted, in order. */
export interface Relation {
  readonly plan: Plan;
  readonly columns: readonly Column[];
}

/** Each input's columns have exactly the types of `columns`. The other set operations are joins and aggregates. */
export interface UnionAll {
  readonly kind: 'unionAll';
  readonly columns: readonly Column[];
  readonly inputs: readonly Relation[];
}

export type CteId = number;

/** Computes `definition` at most once, for the scans in `body`. One that writes runs even if nothing reads it. */
export interface With {
  readonly kind: 'with';
  readonly cte: CteId;
  readonly definition: Relation;
  readonly body: Plan;
}

/** Emits `seed`, then runs `step` until it gives no new row. In `step`, a scan of `cte` reads the last round. */
export interface Recursive {
  readonly kind: 'recursive';
  readonly cte: CteId;
  readonly columns: readonly Column[];
  readonly seed: Relation;
  readonly step: Relation;
  readonly distinct: boolean;
}

/** `field` indexes the columns of the definition. */
export interface CteScan {
  readonly kind: 'cteScan';
  readonly cte: CteId;
  readonly columns: readonly { readonly column: Column; readonly field: number }[];
}
