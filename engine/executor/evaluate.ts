// Constants, defaults and checks go through the same generated loops as queries, so there is one evaluator.
import { notSupported } from '../../core/errors.ts';
import type { Value } from '../../core/values.ts';
import { readerOf } from '../../core/vectors/read.ts';
import { type Batch, heap } from '../../core/vectors/vector.ts';
import type { Column, Expr } from '../plan/expr.ts';
import { type Hoister, leafValue } from './codegen/expression.ts';
import { type Pipeline, pipeline } from './pipeline.ts';
import type { EvaluationContext } from './runtime/frame.ts';
import { Runner } from './runtime/runner.ts';

export type { EvaluationContext };

const ONE_ROW: Batch = { length: 1, vectors: [] };

const constantPipelines = new WeakMap<Expr, Pipeline>();
const batchPipelines = new WeakMap<readonly Expr[], Pipeline>();

/** The value of an expression that reads no row. */
export function evaluateConstant(expr: Expr, context: EvaluationContext): Value {
  if (expr.kind === 'constant' || expr.kind === 'parameter' || expr.kind === 'column') return leafValue(expr, context);
  const found = constantPipelines.get(expr) ?? pipeline([], [], { kind: 'collect', outputs: [expr] });
  constantPipelines.set(expr, found);
  return readerOf(runWhole(found, ONE_ROW, context, null).vectors[0], expr.type)(0);
}

/** A vector for each expression, over a batch that holds `columns`. Passing the same arrays again reuses the code. */
export function evaluateBatch(
  exprs: readonly Expr[],
  columns: readonly Column[],
  batch: Batch,
  context: EvaluationContext,
): Batch {
  const known = batchPipelines.get(exprs);
  const found = known?.source === columns ? known : pipeline(columns, [], { kind: 'collect', outputs: exprs });
  batchPipelines.set(exprs, found);
  return runWhole(found, batch, context, evaluateConstant);
}

function runWhole(loop: Pipeline, batch: Batch, context: EvaluationContext, hoister: Hoister | null): Batch {
  const runner = new Runner(loop, { context, tables: [], groups: null, counts: null }, hoister);
  runner.begin(batch, null);
  const waits = runner.advance(batch.length);
  if (waits?.next().done === false) throw notSupported('waiting inside this expression');
  return runner.take(heap);
}
