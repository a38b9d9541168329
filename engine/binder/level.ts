import type * as Ast from '../parser/ast.ts';
import type { Column, ColumnId, Expr, OverloadId } from '../plan/expr.ts';
import type { AggregateCall, SortKey, WindowCall } from '../plan/plan.ts';
import type { Presence, Range } from './range.ts';

export interface WindowUse {
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly call: WindowCall;
}

export interface SetCall {
  readonly overload: OverloadId;
  readonly args: readonly Expr[];
  readonly columns: readonly Column[];
}

/** A use of `grouping(...)`, which `column` stands for. */
export interface GroupingCall {
  readonly column: Column;
  readonly args: readonly Expr[];
  readonly position: number;
}

export type Computed = 'aggregate' | 'window' | 'set';

/**
 * What one SELECT collects while its expressions are bound. A call that needs a plan node of its own is kept here, and
 * a column takes its place in the expression. The maps are keyed so that calls that are written alike are made once.
 */
export class Level {
  /** All that FROM has brought in so far, visible or not. */
  readonly ranges: Range[] = [];
  readonly presences: Presence[] = [];
  readonly aggregates = new Map<string, AggregateCall>();
  readonly windows = new Map<string, WindowUse>();
  readonly sets = new Map<string, SetCall>();
  readonly groupings = new Map<string, GroupingCall>();
  /** The direct arguments of ordered-set aggregates, which must be grouped. */
  readonly directArgs: Expr[] = [];
  readonly namedWindows = new Map<string, Ast.WindowSpecification>();
  /** What the columns that stand for calls stand for. */
  readonly computed = new Map<ColumnId, Computed>();
  /** Each mention of a column is an object of its own, so that an error found later can point at the right one. */
  readonly mentions = new Map<Column, number>();
  /** The select list, once the clauses that cannot use its names are bound. */
  aliases: readonly Ast.SelectItem[] = [];
  readonly locking: readonly Ast.LockingClause[];
  /** Where `score()` finds its matches. */
  where: Ast.Expression | null = null;

  constructor(locking: readonly Ast.LockingClause[] = []) {
    this.locking = locking;
  }

  add(range: Range): Range {
    this.ranges.push(range);
    return range;
  }

  mention(column: Column, position: number): Column {
    const copy = { ...column };
    this.mentions.set(copy, position);
    return copy;
  }

  /** The range that a column comes from, and its name there. */
  sourceOf(id: ColumnId): { readonly range: Range; readonly name: string } | undefined {
    for (const range of this.ranges) {
      const column = range.columns.find(({ expr }) => expr.kind === 'column' && expr.id === id);
      if (column) return { range, name: column.name };
    }
    return undefined;
  }

  owns(id: ColumnId): boolean {
    return this.computed.has(id) || this.sourceOf(id) !== undefined;
  }
}
