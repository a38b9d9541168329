import type { Identifier, Located, QualifiedName, TypeName } from './names.ts';
import type { Query } from './queries.ts';

export type Expression = Located &
  (
    | /** As written, with a leading minus folded in: `-1.5e3`. */ {
        readonly kind: 'number';
        readonly text: string;
        readonly suffix?: NumberSuffix;
      }
    | { readonly kind: 'string'; readonly value: string }
    /** `INTERVAL count unit`. With `mayBeAlias`, PostgreSQL takes the unit for the name of an output. */
    | { readonly kind: 'interval'; readonly count: Expression; readonly unit: Identifier; readonly mayBeAlias?: true }
    | { readonly kind: 'boolean'; readonly value: boolean }
    | { readonly kind: 'null' }
    /** `$1` has the number 1. */
    | { readonly kind: 'parameter'; readonly number: number }
    /** `a`, `t.a`, `s.t.a`. It may also name a whole row, and `"a"` may be a string. */
    | {
        readonly kind: 'column';
        readonly qualifiers: readonly string[];
        readonly name: string;
        readonly doubleQuoted?: true;
      }
    /** `*`, `t.*` */
    | { readonly kind: 'star'; readonly qualifiers: readonly string[] }
    /** `(record).name`, or `(record).*` when `name` is null. */
    | { readonly kind: 'field'; readonly operand: Expression; readonly name: string | null }
    | { readonly kind: 'subscript'; readonly operand: Expression; readonly subscripts: readonly Subscript[] }
    /**
     * A prefix operator has no `left`. `!=` is `<>`. LIKE and ILIKE are `~~` and `~~*`, negated `!~~` and `!~~*`, with
     * `like_escape(pattern, escape)` for ESCAPE. SIMILAR TO is `~` on `similar_to_escape(pattern[, escape])`.
     */
    | {
        readonly kind: 'operator';
        readonly name: string;
        readonly left: Expression | null;
        readonly right: Expression;
        readonly parenthesized?: true;
      }
    | { readonly kind: 'and' | 'or'; readonly operands: readonly Expression[] }
    | { readonly kind: 'not'; readonly operand: Expression }
    | {
        readonly kind: 'is';
        readonly operand: Expression;
        readonly test: 'null' | 'true' | 'false' | 'unknown';
        readonly negated: boolean;
      }
    /** `IS [NOT] DISTINCT FROM` */
    | { readonly kind: 'distinct'; readonly left: Expression; readonly right: Expression; readonly negated: boolean }
    | {
        readonly kind: 'between';
        readonly operand: Expression;
        readonly low: Expression;
        readonly high: Expression;
        readonly symmetric: boolean;
        readonly negated: boolean;
      }
    | {
        readonly kind: 'in-list';
        readonly operand: Expression;
        readonly list: readonly Expression[];
        readonly negated: boolean;
      }
    | (Quantified & { readonly kind: 'quantified-array'; readonly array: Expression })
    /** `x IN (query)` is `x = ANY (query)`, and NOT IN is `not` around that. */
    | (Quantified & { readonly kind: 'quantified-subquery'; readonly query: Query })
    | { readonly kind: 'subquery' | 'exists' | 'array-subquery'; readonly query: Query }
    | FunctionCall
    /** `CAST(x AS t)`, `x::t`, `TRY_CAST(x AS t)`, and the literal `t 'text'`. */
    | {
        readonly kind: 'cast';
        readonly operand: Expression;
        readonly type: TypeName;
        readonly form?: 'try' | 'literal';
      }
    | { readonly kind: 'collate'; readonly operand: Expression; readonly collation: QualifiedName }
    | {
        readonly kind: 'case';
        readonly operand: Expression | null;
        /** As in `decode`, a NULL operand matches a NULL. */
        readonly nullsMatch?: boolean;
        readonly branches: readonly { readonly when: Expression; readonly result: Expression }[];
        readonly otherwise: Expression | null;
      }
    | { readonly kind: 'coalesce' | 'greatest' | 'least' | 'grouping'; readonly args: readonly Expression[] }
    | { readonly kind: 'nullif'; readonly left: Expression; readonly right: Expression }
    /** `ARRAY[...]`. Inner brackets are arrays too. */
    | { readonly kind: 'array'; readonly elements: readonly Expression[] }
    /** `x -> e` or `(x, y) -> e`, only where a function takes one. */
    | { readonly kind: 'lambda'; readonly parameters: readonly Identifier[]; readonly body: Expression }
    /** `ROW(a, b)` is explicit, and `(a, b)` is not. */
    | { readonly kind: 'row'; readonly fields: readonly Expression[]; readonly explicit: boolean }
    /** The word DEFAULT. The grammar takes it anywhere, and the binder knows where it has a meaning. */
    | { readonly kind: 'default' }
  );

export type ExpressionOf<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

export type NumberSuffix = 'y' | 's' | 'l' | 'f' | 'd' | 'bd';

export type Subscript =
  | { readonly kind: 'index'; readonly index: Expression }
  | { readonly kind: 'slice'; readonly lower: Expression | null; readonly upper: Expression | null };

interface Quantified {
  readonly left: Expression;
  readonly operator: string;
  readonly quantifier: 'any' | 'all';
}

/**
 * Special syntax arrives as calls in `pg_catalog`, as in PostgreSQL: `extract('year', x)`, `substring`, `position(text,
 * part)`, `overlay`, `btrim`, `ltrim`, `rtrim`, `timezone(zone, x)`, `overlaps`, `normalize`, `is_normalized`.
 * `CURRENT_DATE`, `LOCALTIMESTAMP(3)`, `CURRENT_USER` and their like are calls of functions with those names.
 */
export interface FunctionCall extends Located {
  readonly kind: 'call';
  readonly name: QualifiedName;
  /** Empty for `count(*)`. */
  readonly args: readonly Expression[];
  /** `name => value`. These follow `args`. */
  readonly namedArgs: readonly { readonly name: Identifier; readonly value: Expression }[];
  readonly star: boolean;
  readonly distinct: boolean;
  /** The last argument is marked VARIADIC. */
  readonly variadic: boolean;
  /** Inside the parentheses, or else in WITHIN GROUP. */
  readonly orderBy: readonly SortKey[];
  readonly withinGroup: boolean;
  readonly filter: Expression | null;
  readonly over: WindowSpecification | { readonly kind: 'named'; readonly name: Identifier } | null;
}

export interface SortKey {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nulls: 'first' | 'last' | null;
}

export interface WindowSpecification extends Located {
  readonly kind: 'specification';
  /** The window that this one extends: `(w ORDER BY x)`. */
  readonly base: Identifier | null;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortKey[];
  readonly frame: WindowFrame | null;
}

/** The parser has checked that `start` may come before `end`. */
export interface WindowFrame extends Located {
  readonly unit: 'rows' | 'range' | 'groups';
  readonly start: FrameBound;
  readonly end: FrameBound;
  readonly exclude: 'current-row' | 'group' | 'ties' | null;
}

export type FrameBound =
  | { readonly kind: 'unbounded-preceding' | 'current-row' | 'unbounded-following' }
  | { readonly kind: 'preceding' | 'following'; readonly offset: Expression };

/** An expression of a definition, which the catalog keeps for display. */
export interface WrittenExpression {
  readonly expression: Expression;
  readonly text: string;
}
