import { aggregate, constant } from '../../plan/build.ts';
import type { Column, ColumnId, Expr } from '../../plan/expr.ts';
import type { Binding, Plan } from '../../plan/plan.ts';
import { exprKey, mapExpr } from '../../plan/walk-expr.ts';
import { outputColumns } from '../../plan/walk-plan.ts';
import { groupingError } from '../expressions/aggregates.ts';
import type { Range } from '../range.ts';
import type { Scope } from '../scope.ts';
import type { GroupBy, GroupingSet } from './group-by.ts';
import { aggregateSets, groupingMask } from './grouping-sets.ts';
import { extend } from './outputs.ts';
import { rewritePlan } from './rewrite.ts';

/** Moves expressions from the rows of a query to its groups, and refuses those that have no one value in a group. */
export class Grouping {
  readonly #input: Plan;
  readonly #scope: Scope;
  readonly #inputColumns: ReadonlySet<ColumnId>;
  readonly #written: GroupBy;
  /** By `exprKey`: the written keys in order, then the columns that were found to depend on them. */
  readonly #groups = new Map<string, Binding>();

  constructor(input: Plan, groupBy: GroupBy | null, scope: Scope) {
    this.#input = input;
    this.#scope = scope;
    this.#inputColumns = new Set(outputColumns(input).map(({ id }) => id));
    this.#written = groupBy ?? { keys: [], sets: [[]] };
    for (const key of this.#written.keys) this.#addGroup(key);
    for (const arg of scope.level.directArgs) this.rewrite(arg);
  }

  readonly rewrite = (expr: Expr): Expr => {
    const mayBeKey = this.#written.keys.some((key) => key.kind === expr.kind);
    return (mayBeKey && this.#groups.get(exprKey(expr))?.column) || this.#rewritePart(expr);
  };

  /** Call it last: rewriting may add groups. */
  plan(): Plan {
    const { level, columns } = this.#scope;
    const groups = [...this.#groups.values()];
    const calls = [...level.aggregates.values()];
    const dependents = groups.map((_, index) => index).slice(this.#written.keys.length);
    const sets = this.#written.sets.map((set): GroupingSet => [...set, ...dependents]);
    const masks = [...level.groupings.values()].map(({ column, args, position }) => ({
      column,
      values: sets.map((set) =>
        groupingMask(
          args.map((arg) => this.#keyIndex(arg, position)),
          set,
        ),
      ),
    }));
    if (sets.length > 1) return aggregateSets({ input: this.#input, groups, calls, sets, masks }, columns);
    const constants = masks.map(({ column, values }) => ({ column, expr: constant(values[0], column.type) }));
    return extend(aggregate(this.#input, groups, calls), constants);
  }

  #addGroup(expr: Expr): Column {
    const binding = this.#scope.columns.bind(expr.kind === 'column' ? expr.name : 'key', expr);
    this.#groups.set(exprKey(expr), binding);
    return binding.column;
  }

  #keyIndex(arg: Expr, position: number): number {
    const index = this.#written.keys.map(exprKey).indexOf(exprKey(arg));
    if (index >= 0) return index;
    throw groupingError('arguments to GROUPING must be grouping expressions of the associated query level', position);
  }

  #rewritePart(expr: Expr): Expr {
    if (expr.kind === 'column') return this.#rewriteColumn(expr, false);
    const rebuilt = mapExpr(expr, (part) => (part.kind === 'constant' ? part : this.rewrite(part)));
    if (rebuilt.kind !== 'subquery') return rebuilt;
    const inner = (part: Expr) => (part.kind === 'column' ? this.#rewriteColumn(part, true) : part);
    return { ...rebuilt, plan: rewritePlan(rebuilt.plan, { expr: inner }) };
  }

  #rewriteColumn(column: Column, inSubquery: boolean): Column {
    if (!this.#inputColumns.has(column.id)) return column;
    const group = this.#groups.get(exprKey(column));
    if (group) return group.column;
    const { level } = this.#scope;
    const source = level.sourceOf(column.id);
    // What has no source marks the presence of a row, whose own columns are checked too.
    if (!source || this.#isKeyGrouped(source.range)) return this.#addGroup(column);
    const name = `${source.range.name ?? 'unnamed_subquery'}.${source.name}`;
    const message = inSubquery
      ? `subquery uses ungrouped column "${name}" from outer query`
      : `column "${name}" must appear in the GROUP BY clause or be used in an aggregate function`;
    throw groupingError(message, level.mentions.get(column));
  }

  /** A table's primary key decides all its other columns. */
  #isKeyGrouped({ table, columns }: Range): boolean {
    const primaryKey = table?.definition.indexes.find(
      (index) => index.kind === 'key' && index.primary && !index.deferral,
    );
    if (!primaryKey) return false;
    const { keys, sets } = this.#written;
    const alwaysGrouped = keys.filter((_, index) => sets.every((set) => set.includes(index))).map(exprKey);
    return primaryKey.columns.every((id) =>
      columns.some(({ origin, expr }) => origin?.column === id && alwaysGrouped.includes(exprKey(expr))),
    );
  }
}
