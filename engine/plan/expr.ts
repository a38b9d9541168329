import type { SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import type { Plan } from './plan.ts';

/** Unique within one statement, so an expression means the same wherever a rule moves it. */
export type ColumnId = number;

/** Both defines a column, in the node that makes it, and refers to it. */
export interface Column {
  readonly kind: 'column';
  readonly id: ColumnId;
  readonly type: SqlType;
  /** For EXPLAIN only. */
  readonly name: string;
}

/** Names one overload in the function registry. */
export type OverloadId = string;

export type Comparison = '=' | '<>' | '<' | '<=' | '>' | '>=' | 'distinct' | 'notDistinct';

interface Typed<Kind extends string> {
  readonly kind: Kind;
  readonly type: SqlType;
}

/**
 * A bound expression: immutable data with every overload and cast resolved. Operands that are compared or chosen
 * among have one kind of type, though their modifiers may differ; integers of different widths may be compared too.
 */
export type Expr =
  | Column
  | (Typed<'constant'> & { readonly value: Value })
  /** `index` counts from 0. */
  | (Typed<'parameter'> & { readonly index: number })
  /** A function or an operator. */
  | (Typed<'call'> & { readonly overload: OverloadId; readonly args: readonly Expr[] })
  /** An explicit cast cuts text that is too long, where any other refuses it. */
  | (Typed<'cast'> & { readonly input: Expr; readonly explicit: boolean })
  | (Typed<'compare'> & { readonly operator: Comparison; readonly left: Expr; readonly right: Expr })
  | (Typed<'and'> & { readonly terms: readonly Expr[] })
  | (Typed<'or'> & { readonly terms: readonly Expr[] })
  | (Typed<'not'> & { readonly input: Expr })
  | (Typed<'isNull'> & { readonly input: Expr })
  | (Typed<'case'> & { readonly branches: readonly CaseBranch[]; readonly otherwise: Expr })
  | (Typed<'coalesce'> & { readonly terms: readonly Expr[] })
  /** `input operator ANY (array)`, or `ALL`. An `IN` list is `= ANY`, so a long one is data and not code. */
  | (Typed<'quantified'> & {
      readonly operator: Comparison;
      readonly quantifier: 'any' | 'all';
      readonly input: Expr;
      readonly array: Expr;
    })
  /** Evaluates `value` once, for a `body` that names it several times: the operand of a simple CASE. */
  | (Typed<'let'> & { readonly value: Expr; readonly body: Expr })
  /** The value of the nearest enclosing `let`. It counts as volatile, so that no rule folds or moves it. */
  | Typed<'operand'>
  /** Only ever the last argument of a call. Its type is that of `body`. */
  | (Typed<'lambda'> & { readonly args: readonly Argument[]; readonly body: Expr })
  | Argument
  | Subquery;

/**
 * Both defines an argument of a lambda and refers to it. Slots count on from those of the enclosing lambdas, so that
 * lambdas written alike are equal. Apart from its lambda it counts as volatile, so that no rule folds or moves it.
 */
export interface Argument extends Typed<'argument'> {
  readonly slot: number;
  /** For EXPLAIN only. */
  readonly name: string;
}

export interface CaseBranch {
  readonly when: Expr;
  readonly result: Expr;
}

/**
 * Its plan may name columns of enclosing queries. The optimizer turns every subquery into a join, so the executor
 * sees none.
 */
export type Subquery = Typed<'subquery'> & { readonly plan: Plan } & (
    | { readonly mode: 'scalar'; readonly result: Column }
    | { readonly mode: 'exists' }
    /** The three-valued OR of `test` over the rows of `plan`. `test` sees both the plan's and the outer columns. */
    | { readonly mode: 'any'; readonly test: Expr }
  );

export type ExprOf<Kind extends Expr['kind']> = Extract<Expr, { readonly kind: Kind }>;
