import { unreachable } from '../../../core/errors.ts';
import { and, conjuncts } from '../../plan/build.ts';
import type { Column, ColumnId, Expr } from '../../plan/expr.ts';
import type { Aggregate, CteId, Filter, Generate, Join, Plan, Relation, Scan } from '../../plan/plan.ts';
import { childExprs, columnsIn } from '../../plan/walk-expr.ts';
import { childPlans } from '../../plan/walk-plan.ts';
import { asColumn, type ColumnSet, equalityBetween, outputIds, readsAny } from '../analysis/terms.ts';
import type { OptimizerContext } from '../context.ts';
import { type ColumnEstimate, guessColumn, positionOf } from './column-estimate.ts';
import { selectivityOf } from './selectivity.ts';

// Guesses, for what has no statistics.
const UNKNOWN_ROWS = 100;
const GENERATED_ROWS = 10;
const RECURSION_ROUNDS = 10;
const UNKNOWN_DISTINCT = 200;
/** However well the keys seem to match, an anti join is taken to keep this share. */
const LEAST_UNMATCHED = 0.1;

interface KeyPair {
  readonly left: Expr;
  readonly right: Expr;
}

/**
 * Estimates the rows of plans. It learns of columns from the plans that define them, so ask for the `rows` of a plan
 * before asking about expressions on it.
 */
export class Estimator {
  readonly #context: OptimizerContext;
  readonly #rows = new Map<Plan, number>();
  /** Worked out when first wanted, since most columns never are. */
  readonly #columns = new Map<ColumnId, ColumnEstimate | (() => ColumnEstimate | null) | null>();
  /** The share of a column's distinct values that passes the filter on its scan. */
  readonly #narrowed = new Map<ColumnId, () => number>();
  /** From `noteSharedKeys`: how many values a column has, and how many a key of several has that it is part of. */
  readonly #limits = new Map<ColumnId, number>();
  readonly #jointLimits = new Map<ColumnId, number>();
  readonly #ctes = new Map<CteId, Relation>();

  constructor(context: OptimizerContext) {
    this.#context = context;
  }

  /** Learns of the WITH queries in `plan`, so that their scans can be estimated apart from it. */
  survey(plan: Plan): void {
    if (plan.kind === 'with') this.#ctes.set(plan.cte, plan.definition);
    for (const child of childPlans(plan)) this.survey(child);
  }

  /** At least 1, so that a product never forgets its other factors. */
  rows(plan: Plan): number {
    let rows = this.#rows.get(plan);
    if (rows === undefined) {
      const estimated = this.#estimate(plan);
      rows = plan.estimatedRows ?? Math.min(Math.max(1, estimated), Number.MAX_SAFE_INTEGER);
      this.#rows.set(plan, rows);
    }
    return rows;
  }

  /** The share of the rows of `input` that pass. */
  selectivity(predicate: Expr, input: Plan): number {
    this.rows(input);
    const own = outputIds(input);
    return selectivityOf(predicate, (expr) => (readsAny(expr, own) ? this.#estimateOf(expr) : null));
  }

  /** The share of pairs that pass a join's condition. */
  pairSelectivity(predicate: Expr): number {
    return selectivityOf(predicate, (expr) => {
      const estimate = this.#estimateOf(expr);
      return estimate && { ...estimate, distinct: this.distinct(expr) };
    });
  }

  /** How many values `expr` draws from. Filters on other columns leave this alone, though fewer may then appear. */
  distinct(expr: Expr): number {
    const column = asColumn(expr);
    if (!column) return childExprs(expr).reduce((product, child) => product * this.distinct(child), 1);
    const distinct = this.#estimateOf(column)?.distinct ?? UNKNOWN_DISTINCT;
    const narrowed = distinct * (this.#narrowed.get(column.id)?.() ?? 1);
    return Math.max(1, Math.min(narrowed, this.#limits.get(column.id) ?? narrowed));
  }

  /**
   * Notes that both sides of `keys` hold the same `count` values. Taken as independent samples, they would seem to have
   * almost none in common.
   */
  noteSharedKeys(keys: readonly KeyPair[], count: number): void {
    const limits = keys.length === 1 ? this.#limits : this.#jointLimits;
    for (const { id } of keys.flatMap(({ left, right }) => [asColumn(left) ?? [], asColumn(right) ?? []].flat()))
      limits.set(id, count);
  }

  /** The share of pairs with equal keys. Several keys between two tables are taken as a key of the smaller. */
  keySelectivity(keys: readonly KeyPair[]): number {
    const counts = keys.map(({ left, right }) => Math.max(this.distinct(left), this.distinct(right)));
    const independent = counts.reduce((product, count) => product * count, 1);
    if (keys.length < 2) return 1 / independent;
    const limitOf = (expr: Expr) => this.#jointLimits.get(asColumn(expr)?.id ?? -1) ?? Number.POSITIVE_INFINITY;
    const shared = Math.max(...keys.flatMap(({ left, right }) => [limitOf(left), limitOf(right)]));
    if (shared < independent) return 1 / shared;
    const smaller = Math.min(
      this.#combinations(keys.map((it) => it.left)),
      this.#combinations(keys.map((it) => it.right)),
    );
    return 1 / Math.min(independent, Math.max(smaller, ...counts));
  }

  /** The share of left rows whose keys are among those of `rightRows` rows. */
  matchedShare(keys: readonly KeyPair[], rightRows: number): number {
    const present = Math.min(rightRows, this.#combinations(keys.map((key) => key.right)));
    return Math.min(1, present * this.keySelectivity(keys));
  }

  /** The rows of a join for each of its left rows. */
  fanOut(join: Join): number {
    const [left, right] = [outputIds(join.left), outputIds(join.right)];
    const { keys, rest } = splitCondition(join, left, right);
    const rightRows = this.rows(join.right);
    const passing = this.pairSelectivity(and(rest));
    const matches = rightRows * this.keySelectivity(keys) * passing;
    const matched = Math.min(matches, this.matchedShare(keys, rightRows));
    switch (join.type) {
      case 'inner':
        return matches;
      case 'semi':
      case 'rightSemi':
        return matched;
      case 'anti':
      case 'rightAnti':
        return Math.max(1 - matched, LEAST_UNMATCHED);
      case 'single':
      case 'mark':
        return 1;
      default:
        return Math.max(1, matches);
    }
  }

  #estimate(plan: Plan): number {
    switch (plan.kind) {
      case 'scan':
        return this.#ofScan(plan);
      case 'systemScan':
        return UNKNOWN_ROWS;
      case 'values':
        return this.#defineUnique(plan.columns, plan.rows.length);
      case 'filter':
        return this.#ofFilter(plan);
      case 'project':
        for (const { column, expr } of plan.outputs) this.#defineAs(column, expr);
        return this.rows(plan.input);
      case 'join': {
        const [left, right] = [this.rows(plan.left), this.rows(plan.right)];
        const rows = plan.estimatedRows ?? left * this.fanOut(plan);
        return plan.type === 'full' || plan.type === 'right' ? Math.max(rows, right) : rows;
      }
      case 'aggregate':
        return this.#ofAggregate(plan);
      case 'limit':
        return Math.min(this.rows(plan.input), numberIn(plan.count) ?? Number.POSITIVE_INFINITY);
      case 'sort':
        return Math.min(this.rows(plan.input), numberIn(plan.top) ?? Number.POSITIVE_INFINITY);
      case 'window':
      case 'modify':
        return this.rows(plan.input);
      case 'generate':
        return this.#ofGenerate(plan);
      case 'unionAll':
        return this.#defineUnique(
          plan.columns,
          plan.inputs.reduce((sum, input) => sum + this.rows(input.plan), 0),
        );
      case 'with':
        this.#ctes.set(plan.cte, plan.definition);
        return this.rows(plan.body);
      case 'recursive':
        return this.#defineUnique(plan.columns, this.rows(plan.seed.plan) * RECURSION_ROUNDS);
      case 'cteScan': {
        const definition = this.#ctes.get(plan.cte);
        if (!definition)
          return this.#defineUnique(
            plan.columns.map((it) => it.column),
            GENERATED_ROWS,
          );
        for (const { column, field } of plan.columns) this.#defineAs(column, definition.columns[field] ?? column);
        return this.rows(definition.plan);
      }
      default:
        return unreachable(plan);
    }
  }

  #ofScan({ table, columns }: Scan): number {
    const statistics = this.#context.statistics(table);
    const source = { rows: statistics.rows };
    for (const { column, stored, path } of columns) {
      if (this.#columns.has(column.id)) continue;
      this.#columns.set(column.id, () => {
        const known = !path && statistics.column(stored);
        if (!known) return guessColumn(source.rows, source);
        const distinct = Math.max(1, Math.min(known.distinct, source.rows));
        return { distinct, nullShare: known.nullShare, min: positionOf(known.min), max: positionOf(known.max), source };
      });
    }
    return source.rows;
  }

  #ofFilter({ input, predicate }: Filter): number {
    if (input.kind === 'scan') {
      for (const { column } of input.columns) {
        let share: number | undefined;
        const isOwn = (term: Expr) => columnsIn(term).size === 1 && columnsIn(term).has(column.id);
        const measure = () => this.selectivity(and(conjuncts(predicate).filter(isOwn)), input);
        this.#narrowed.set(column.id, () => {
          share ??= measure();
          return share;
        });
      }
    }
    return this.rows(input) * this.selectivity(predicate, input);
  }

  #ofAggregate({ input, groups, calls }: Aggregate): number {
    const inputRows = this.rows(input);
    const possible = this.#combinations(groups.map((group) => group.expr));
    const rows = groups.length === 0 ? 1 : Math.min(possible, inputRows);
    for (const { column, expr } of groups) this.#defineAs(column, expr);
    return this.#defineUnique(
      calls.map((call) => call.column),
      rows,
    );
  }

  #ofGenerate({ input, calls }: Generate): number {
    const lengths = calls.map(({ overload, args }) => {
      const [first, last] = overload.startsWith('generate_series(') && args.length === 2 ? args.map(numberIn) : [];
      return typeof first === 'number' && typeof last === 'number' ? last - first + 1 : GENERATED_ROWS;
    });
    return this.#defineUnique(
      calls.flatMap((call) => call.columns),
      this.rows(input) * Math.max(...lengths),
    );
  }

  #defineUnique(columns: readonly Column[], rows: number): number {
    const estimate = guessColumn(rows, { rows });
    for (const column of columns) this.#columns.set(column.id, estimate);
    return rows;
  }

  #defineAs(column: Column, expr: Expr): void {
    if (asColumn(expr)?.id === column.id) return;
    this.#columns.set(column.id, () => {
      const estimate = this.#estimateOf(expr) ?? guessColumn(1, { rows: Number.POSITIVE_INFINITY });
      return { ...estimate, distinct: this.distinct(expr) };
    });
  }

  #estimateOf(expr: Expr): ColumnEstimate | null {
    const column = asColumn(expr);
    if (!column) return null;
    const known = this.#columns.get(column.id) ?? null;
    if (typeof known !== 'function') return known;
    const estimate = known();
    this.#columns.set(column.id, estimate);
    return estimate;
  }

  /** How many different rows the expressions can make. */
  #combinations(exprs: readonly Expr[]): number {
    const bySource = new Map<ColumnEstimate['source'] | undefined, number>();
    for (const expr of exprs) {
      const source = this.#estimateOf(expr)?.source;
      bySource.set(source, (bySource.get(source) ?? 1) * this.distinct(expr));
    }
    let product = 1;
    for (const [source, count] of bySource) product *= Math.max(1, Math.min(count, source?.rows ?? count));
    return product;
  }
}

function numberIn(expr: Expr | null): number | null {
  return expr?.kind === 'constant' && typeof expr.value === 'number' ? expr.value : null;
}

function splitCondition(join: Join, left: ColumnSet, right: ColumnSet): { keys: KeyPair[]; rest: Expr[] } {
  const keys: KeyPair[] = [...join.keys];
  const rest: Expr[] = [];
  for (const term of conjuncts(join.condition)) {
    const equality = equalityBetween(term, left, right);
    if (equality) keys.push(equality);
    else rest.push(term);
  }
  return { keys, rest };
}
