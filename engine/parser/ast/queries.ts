import type { Expression, FunctionCall, SortKey, WindowSpecification } from './expressions.ts';
import type { Identifier, Located, QualifiedName, TypeName } from './names.ts';
import type { Write } from './writes.ts';

/** A body and the clauses around it. Parentheses leave no trace: `(SELECT ...) ORDER BY 1` is one query. */
export interface Query extends Located {
  readonly kind: 'query';
  readonly with: With | null;
  readonly body: Select | Values | SetOperation;
  readonly orderBy: readonly SortKey[];
  /** `LIMIT ALL` is a NULL literal. */
  readonly limit: Expression | null;
  readonly withTies: boolean;
  readonly offset: Expression | null;
  readonly locking: readonly LockingClause[];
}

export interface With extends Located {
  readonly recursive: boolean;
  readonly tables: readonly CommonTable[];
}

export interface CommonTable {
  readonly name: Identifier;
  readonly columns: readonly Identifier[];
  readonly materialized: boolean | null;
  readonly statement: Query | Write;
}

/** `TABLE t` arrives as `SELECT * FROM t`. */
export interface Select extends Located {
  readonly kind: 'select';
  readonly distinct: boolean;
  /** With `distinct` set. */
  readonly distinctOn: readonly Expression[];
  readonly items: readonly SelectItem[];
  readonly from: readonly FromItem[];
  readonly where: Expression | null;
  readonly groupBy: readonly GroupingElement[];
  /** `GROUP BY DISTINCT` */
  readonly distinctGroupingSets: boolean;
  readonly groupByAll?: boolean;
  readonly having: Expression | null;
  readonly qualify?: Expression;
  readonly windows: readonly { readonly name: Identifier; readonly specification: WindowSpecification }[];
}

export interface SelectItem {
  readonly expression: Expression;
  readonly alias: Identifier | null;
  /** `AS (a, b)`, for the columns of a generator. */
  readonly aliases?: readonly Identifier[];
  /** The text of an expression with no alias, which names it in the Lakehouse dialect. */
  readonly written?: string;
  /** The last word of the expression, where PostgreSQL takes that for its alias. */
  readonly postgresAlias?: string;
  /** `* EXCEPT (a, b)` */
  readonly except?: readonly Identifier[];
}

/** `TABLESAMPLE (10)` or `TABLESAMPLE (10 ROWS)` */
export interface Sample extends Located {
  readonly amount: string;
  readonly unit: 'percent' | 'rows';
}

/** A `list` is one expression, several in parentheses, or the empty `()`. */
export type GroupingElement =
  | { readonly kind: 'list'; readonly expressions: readonly Expression[] }
  | { readonly kind: 'rollup' | 'cube'; readonly lists: readonly (readonly Expression[])[] }
  | { readonly kind: 'sets'; readonly elements: readonly GroupingElement[] };

export interface Values extends Located {
  readonly kind: 'values';
  readonly rows: readonly (readonly Expression[])[];
}

export interface SetOperation extends Located {
  readonly kind: 'set-operation';
  readonly operator: 'union' | 'intersect' | 'except';
  readonly all: boolean;
  readonly left: Query;
  readonly right: Query;
}

export interface LockingClause extends Located {
  readonly strength: 'update' | 'no-key-update' | 'share' | 'key-share';
  /** Empty for all. */
  readonly tables: readonly Identifier[];
  readonly wait: 'wait' | 'nowait' | 'skip-locked';
}

export type FromItem = TableReference | DerivedTable | FunctionTable | Join;

export interface Alias extends Identifier {
  readonly columns: readonly Identifier[];
}

/** What a SHOW or a DESC lists. The statement arrives as a query that reads it. */
export type Listing =
  | { readonly of: 'tables'; readonly schema: string | null }
  | { readonly of: 'schemas' | 'schemas extended' | 'vclusters' }
  | { readonly of: 'schema properties' | 'vcluster' | 'vcluster extended'; readonly name: string }
  | { readonly of: 'columns' | 'definition' | 'properties' | 'table' | 'table extended'; readonly table: QualifiedName }
  | {
      readonly of: 'partitions' | 'partitions extended';
      readonly table: QualifiedName;
      readonly within: readonly Expression[];
    };

export interface TableReference extends Located {
  /** In place of the relation that `name` would stand for. */
  readonly listing?: Listing;
  readonly kind: 'table';
  readonly sample?: Sample;
  readonly name: QualifiedName;
  readonly alias: Alias | null;
}

export interface DerivedTable extends Located {
  readonly kind: 'derived';
  readonly query: Query;
  readonly lateral: boolean;
  readonly alias: Alias | null;
}

/** Always lateral. `ROWS FROM (f(), g())` has several functions. */
export interface FunctionTable extends Located {
  readonly kind: 'function';
  readonly functions: readonly {
    /** A call, or something with a call's syntax, such as COALESCE or CAST. */
    readonly call: FunctionCall | Expression;
    /** `AS t(a int, b text)` */
    readonly columns: readonly { readonly name: Identifier; readonly type: TypeName }[];
  }[];
  readonly withOrdinality: boolean;
  /** For a LATERAL VIEW, which needs no alias: the names after its AS, and whether it always gives a row. */
  readonly view?: { readonly columns: readonly Identifier[]; readonly outer: boolean };
  readonly alias: Alias | null;
}

export interface Join extends Located {
  readonly kind: 'join';
  readonly type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';
  readonly left: FromItem;
  readonly right: FromItem;
  readonly condition:
    | { readonly kind: 'on'; readonly predicate: Expression }
    | { readonly kind: 'using'; readonly columns: readonly Identifier[]; readonly alias: Identifier | null }
    | { readonly kind: 'natural' | 'cross' };
  readonly alias: Alias | null;
}
