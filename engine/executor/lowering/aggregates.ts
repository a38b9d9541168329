import { assert } from '../../../core/errors.ts';
import { FLOAT8, fixedScale, INT8, isInteger, NUMERIC, type SqlType } from '../../../core/types/sql-type.ts';
import { layoutOf } from '../../../core/vectors/vector.ts';
import type { AggregateOverload } from '../../functions/declaration.ts';
import { overloadById, overloadId } from '../../functions/registry.ts';
import { call, cast, constant, ifElse } from '../../plan/build.ts';
import type { Column, Expr, OverloadId } from '../../plan/expr.ts';
import type { Aggregate, AggregateCall } from '../../plan/plan.ts';
import { exprKey, volatilityOf } from '../../plan/walk-expr.ts';
import type { Aggregation } from '../operator.ts';
import { type AggregateState, pipeline } from '../pipeline.ts';
import { type Flow, feedsOf, flowOf, scratchColumn, withColumns, withStep } from './flow.ts';

type Call = Omit<AggregateCall, 'column'>;

export function lowerAggregate(node: Aggregate, input: Flow): Flow {
  const [flow, groups] = withColumns(
    input,
    node.groups.map((group) => group.expr),
  );
  const states = new StateList();
  const results = node.calls.map(({ column, ...aggregateCall }) => ({
    column,
    expr: states.resultOf(aggregateCall, column.type),
  }));
  const operator = states.all.every(canCombine)
    ? inParallel(flow, groups, states.all)
    : afterCollecting(flow, groups, states.all);
  const columns = [...node.groups.map((group) => group.column), ...states.columns];
  const aggregated = flowOf({ ...operator, timed: node }, columns);
  return results.length === 0 ? aggregated : withStep(aggregated, { kind: 'project', outputs: results });
}

function aggregateOverload(id: OverloadId): AggregateOverload {
  const overload = overloadById(id);
  assert(overload.kind === 'aggregate', `${id} was called as an aggregate`);
  return overload;
}

/** The states that the calls need, each once: an average is a sum and a count, which others may share. */
class StateList {
  readonly all: AggregateState[] = [];
  readonly columns: Column[] = [];
  readonly #byKey = new Map<string, Column>();

  resultOf(aggregateCall: Call, type: SqlType): Expr {
    const [arg] = aggregateCall.args;
    const { inline } = aggregateOverload(aggregateCall.overload);
    if (inline !== 'avg' || arg.type.kind === 'interval' || volatilityOf(arg) === 'volatile')
      return this.#state(aggregateCall, type);
    const sumId = overloadId('sum', arg.type.kind);
    const { returns } = aggregateOverload(sumId);
    const sum = this.#state(
      { ...aggregateCall, overload: sumId },
      typeof returns === 'function' ? returns([arg.type]) : (returns as SqlType),
    );
    const count = this.#state({ ...aggregateCall, overload: overloadId('count', 'any') }, INT8);
    const operand = type.kind === 'numeric' ? NUMERIC : FLOAT8;
    return call(overloadId('/', operand.kind, operand.kind), [cast(sum, operand), cast(count, operand)], type);
  }

  #state(aggregateCall: Call, type: SqlType): Column {
    const { overload, args, filter, distinct, orderBy } = aggregateCall;
    const exprs = filter === null ? args : [...args, filter];
    const key = [overload, distinct, ...exprs.map(exprKey)].join();
    const shareable = orderBy.length === 0 && exprs.every((expr) => volatilityOf(expr) !== 'volatile');
    const known = shareable ? this.#byKey.get(key) : undefined;
    if (known !== undefined) return known;
    const column = scratchColumn(type);
    this.all.push({ ...aggregateCall, type, kind: stateKind(aggregateCall) });
    this.columns.push(column);
    if (shareable) this.#byKey.set(key, column);
    return column;
  }
}

function stateKind({ overload, args, distinct, orderBy }: Call): AggregateState['kind'] {
  const { inline } = aggregateOverload(overload);
  if (inline === undefined || inline === 'avg' || distinct || orderBy.length > 0) return 'accumulator';
  if (inline === 'count') return 'count';
  const [{ type }] = args;
  if (inline === 'sum')
    return isInteger(type) || type.kind === 'float8' || fixedScale(type) !== undefined ? 'sum' : 'accumulator';
  const layout = layoutOf(type);
  return layout === 'text' || layout === 'encoded' || type.kind === 'enum' || type.kind === 'bool'
    ? 'accumulator'
    : inline;
}

function canCombine({ overload, distinct, orderBy }: AggregateState): boolean {
  const { inline } = aggregateOverload(overload);
  return inline !== undefined && inline !== 'avg' && !distinct && orderBy.length === 0;
}

function finalPipeline(source: readonly Column[], groupCount: number, states: readonly AggregateState[]) {
  return pipeline(source, [], {
    kind: 'aggregate',
    groups: source.slice(0, groupCount),
    states,
    partitioned: groupCount > 0,
  });
}

/** A sum of sums, a sum of counts, a least of the least. */
function inParallel(flow: Flow, groups: readonly Column[], states: readonly AggregateState[]): Aggregation {
  const source = [...groups, ...states].map(({ type }) => scratchColumn(type));
  const combined = states.map((state, index) => ({
    ...state,
    kind: state.kind === 'count' ? ('sum' as const) : state.kind,
    args: [source[groups.length + index]],
    filter: null,
  }));
  const partial = feedsOf(flow, { kind: 'aggregate', groups, states, partitioned: false });
  return { kind: 'aggregate', partial, final: finalPipeline(source, groups.length, combined) };
}

function afterCollecting(flow: Flow, groups: readonly Column[], states: readonly AggregateState[]): Aggregation {
  const outputs: Expr[] = [];
  const source: Column[] = [];
  const carry = (expr: Expr): Column => {
    outputs.push(expr);
    source.push(scratchColumn(expr.type));
    return source[source.length - 1];
  };
  groups.forEach(carry);
  const carried = states.map((state) => {
    const { filter } = state;
    // What the filter rejects is not evaluated.
    const operand = (expr: Expr) =>
      expr.kind === 'constant' ? expr : carry(filter === null ? expr : ifElse(filter, expr, constant(null, expr.type)));
    const orderBy = state.orderBy.map((key) => ({ ...key, expr: operand(key.expr) }));
    return { ...state, args: state.args.map(operand), orderBy, filter: filter && carry(filter) };
  });
  return {
    kind: 'aggregate',
    partial: feedsOf(flow, { kind: 'collect', outputs }),
    final: finalPipeline(source, groups.length, carried),
  };
}
