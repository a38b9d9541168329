import type { SqlType } from '../../../core/types/sql-type.ts';
import { hasUnboundedCost } from '../../functions/registry.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { someExpr } from '../../plan/walk-expr.ts';
import type { Placement } from '../../workers/job.ts';
import type { Build, Feed, Operator, Source } from '../operator.ts';
import { exprsOfStep, pipeline, type Sink, type Step, touchesConnection } from '../pipeline.ts';

/** A pipeline that has no sink yet. */
export interface Branch {
  readonly source: Source;
  readonly columns: readonly Column[];
  readonly steps: readonly Step[];
  readonly builds: readonly Build[];
}

/** The rows of a plan node: those of each branch in turn. A UNION ALL has several, and so has a right join. */
export type Flow = readonly Branch[];

export function flowOf(operator: Operator, columns: readonly Column[]): Flow {
  return [{ source: { kind: 'operator', operator }, columns, steps: [], builds: [] }];
}

export function withStep(flow: Flow, step: Step): Flow {
  return flow.map((branch) => ({ ...branch, steps: [...branch.steps, step] }));
}

let lastColumnId = 0;

/** Its id is negative, unlike those of a plan. */
export function scratchColumn(type: SqlType): Column {
  return { kind: 'column', id: --lastColumnId, type, name: 'scratch' };
}

/** Makes each expression a column, so that it is computed once however often it is read. */
export function withColumns(flow: Flow, exprs: readonly Expr[]): [Flow, Column[]] {
  const bindings = exprs.map((expr) => ({ column: expr.kind === 'column' ? expr : scratchColumn(expr.type), expr }));
  const outputs = bindings.filter(({ column, expr }) => column !== expr);
  return [
    outputs.length === 0 ? flow : withStep(flow, { kind: 'project', outputs }),
    bindings.map(({ column }) => column),
  ];
}

export function feedsOf(flow: Flow, sink: Sink): Feed[] {
  return flow.map(({ source, columns, steps, builds }) => ({
    source,
    builds,
    pipeline: pipeline(columns, steps, sink),
    placement: placementNeededBy([...steps.flatMap(exprsOfStep), ...exprsOfSink(sink)]),
  }));
}

/** An operator that emits `outputs` for each row of the flow. */
export function collect(flow: Flow, outputs: readonly Expr[]): Operator {
  const [{ source, columns, steps }] = flow;
  if (flow.length === 1 && steps.length === 0 && source.kind === 'operator') {
    const fields = outputs.map((expr) => fieldOf(columns, expr));
    if (fields.length === columns.length && fields.every((field, index) => field === index)) return source.operator;
    if (!fields.includes(-1)) return { kind: 'select', input: source.operator, fields };
  }
  return { kind: 'collect', feeds: feedsOf(flow, { kind: 'collect', outputs }) };
}

/** Where an expression is among `exprs` as the same column, or -1. */
export function fieldOf(exprs: readonly Expr[], expr: Expr): number {
  return exprs.findIndex((other) => other.kind === 'column' && expr.kind === 'column' && other.id === expr.id);
}

/** `exprs`, then those of `more` that are not among them, with the field of each of `more`. */
export function extended(exprs: readonly Expr[], more: readonly Expr[]): [Expr[], number[]] {
  const all = [...exprs];
  const fields = more.map((expr) => {
    const field = fieldOf(all, expr);
    return field >= 0 ? field : all.push(expr) - 1;
  });
  return [all, fields];
}

function placementNeededBy(exprs: readonly Expr[]): Placement | null {
  if (usesConnection(exprs)) return 'here';
  const isSlow = (part: Expr) => part.kind === 'call' && hasUnboundedCost(part.overload);
  return exprs.some((expr) => someExpr(expr, isSlow)) ? 'worker' : null;
}

export function usesConnection(exprs: readonly Expr[]): boolean {
  return exprs.some((expr) => someExpr(expr, touchesConnection));
}

function exprsOfSink(sink: Sink): readonly Expr[] {
  if (sink.kind === 'collect') return sink.outputs;
  return sink.states.flatMap(({ args, filter, orderBy }) => [
    ...args,
    ...orderBy.map((key) => key.expr),
    ...(filter ? [filter] : []),
  ]);
}
