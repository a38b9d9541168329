// What an aggregate keeps beyond its two cells, and how its result is made.
import { assert, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { type Exact, toExact, type Value } from '../../../core/values.ts';
import type { VectorBuilder } from '../../../core/vectors/builder.ts';
import type { Accumulator } from '../../functions/declaration.ts';
import { overloadById } from '../../functions/registry.ts';
import type { SortKey } from '../../plan/plan.ts';
import type { AggregateState } from '../pipeline.ts';
import { callSite } from './call-site.ts';
import type { EvaluationContext } from './frame.ts';
import { rowKeyOf } from './value-keys.ts';

export interface StateStore {
  readonly type: SqlType;
  /** Appends a group's result, given how many rows the state took and its value cell. */
  finish(builder: VectorBuilder, group: number, rows: number, cell: number): void;
}

export function stateStoreOf(state: AggregateState, context: EvaluationContext): StateStore {
  switch (state.kind) {
    case 'count':
      return { type: state.type, finish: (builder, _group, rows) => builder.appendNumber(rows) };
    case 'sum':
      return new Sums(state.type);
    case 'min':
    case 'max':
      return new Extremes(state.type, state.kind);
    case 'accumulator':
      return new Accumulators(state, context);
  }
}

class Sums implements StateStore {
  readonly type: SqlType;
  /** What each group has moved out of its cell. Infinity is a numeric NaN. */
  readonly #carried = new Map<number, bigint | number>();

  constructor(type: SqlType) {
    this.type = type;
  }

  /** Takes over a cell and an addend whose sum would lose a digit. The loop then clears the cell. */
  carry(group: number, cell: number, addend: Exact): void {
    const carried = this.#carried.get(group) ?? 0n;
    const metNaN = typeof carried === 'number' || addend === Number.POSITIVE_INFINITY;
    this.#carried.set(group, metNaN ? Number.POSITIVE_INFINITY : carried + BigInt(cell) + BigInt(addend));
  }

  /** Called when a sum of floats is not finite. */
  checkOverflow(cell: number, addend: number): void {
    if (!Number.isFinite(cell) || !Number.isFinite(addend)) return;
    throw new SqlError(SqlState.NumericValueOutOfRange, 'value out of range: overflow');
  }

  finish(builder: VectorBuilder, group: number, rows: number, cell: number): void {
    const carried = this.#carried.size === 0 ? undefined : this.#carried.get(group);
    if (rows === 0) builder.appendNull();
    else if (typeof carried === 'bigint') builder.appendExact(toExact(carried + BigInt(cell)));
    else builder.appendNumber(carried ?? cell);
  }
}

class Extremes implements StateStore {
  readonly type: SqlType;
  readonly #kind: 'min' | 'max';
  /** The best of each group's values that needed a bigint. Its cell has the best of the others. */
  readonly #wide = new Map<number, bigint>();

  constructor(type: SqlType, kind: 'min' | 'max') {
    this.type = type;
    this.#kind = kind;
  }

  /** Returns what stands for the value in the cell: a number that loses to every value that a cell holds exactly. */
  offer(group: number, value: bigint): number {
    const best = this.#wide.get(group);
    if (best === undefined || this.#beats(value, best)) this.#wide.set(group, value);
    return this.#kind === 'min' ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
  }

  #beats(value: bigint, best: Exact): boolean {
    return this.#kind === 'min' ? value < best : value > best;
  }

  finish(builder: VectorBuilder, group: number, rows: number, cell: number): void {
    const wide = this.#wide.size === 0 ? undefined : this.#wide.get(group);
    if (rows === 0) builder.appendNull();
    else builder.appendExact(wide !== undefined && this.#beats(wide, cell) ? wide : cell);
  }
}

/** An aggregate that runs as it was declared, with DISTINCT and ORDER BY put in front of it. */
class Accumulators implements StateStore {
  readonly type: SqlType;
  readonly #create: () => Accumulator;
  readonly #groups: (Accumulator | undefined)[] = [];

  constructor(state: AggregateState, context: EvaluationContext) {
    const overload = overloadById(state.overload);
    assert(overload.kind === 'aggregate', `${state.overload} was called as an aggregate`);
    this.type = state.type;
    let create = overload.prepare(callSite(state.args, state.type, context));
    // PostgreSQL finds the distinct values by sorting them, and so an aggregate sees them in order.
    const byValue = state.distinct && overload.inline === undefined;
    const keys = [
      ...state.orderBy,
      ...(byValue ? state.args.map((expr) => ({ expr, descending: false, nullsFirst: false })) : []),
    ];
    if (keys.length > 0) create = ordered(create, state.args.length, keys);
    this.#create = state.distinct
      ? distinct(
          create,
          state.args.map((arg) => arg.type),
        )
      : create;
  }

  /** Its `add` takes the arguments, then the ORDER BY keys. */
  of(group: number): Accumulator {
    while (this.#groups.length <= group) this.#groups.push(undefined);
    this.#groups[group] ??= this.#create();
    return this.#groups[group];
  }

  finish(builder: VectorBuilder, group: number): void {
    builder.append(this.of(group).result());
    this.#groups[group] = undefined;
  }
}

function distinct(create: () => Accumulator, argTypes: readonly SqlType[]): () => Accumulator {
  const keyOf = rowKeyOf(argTypes);
  return () => {
    const inner = create();
    const seen = new Set<unknown>();
    return {
      add(...values) {
        const known = seen.size;
        if (seen.add(keyOf(values)).size > known) inner.add(...values);
      },
      result: () => inner.result(),
    };
  };
}

/** A row holds the arguments and then the keys. Keys past its end are the arguments again. */
function ordered(create: () => Accumulator, argCount: number, keys: readonly SortKey[]): () => Accumulator {
  const codecs = keys.map((key) => codecOf(key.expr.type));
  const compare = (a: readonly Value[], b: readonly Value[]): number => {
    for (let index = 0; index < keys.length; index++) {
      const field = (argCount + index) % a.length;
      const [x, y] = [a[field], b[field]];
      const { descending, nullsFirst } = keys[index];
      if (x === y) continue;
      if (x === null || y === null) return (x === null) === nullsFirst ? -1 : 1;
      const order = codecs[index].compare(x, y);
      if (order !== 0) return descending ? -order : order;
    }
    return 0;
  };
  return () => {
    const rows: Value[][] = [];
    return {
      add: (...values) => void rows.push(values),
      result() {
        const inner = create();
        for (const row of rows.sort(compare)) inner.add(...row.slice(0, argCount));
        return inner.result();
      },
    };
  };
}
