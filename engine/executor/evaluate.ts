// Constants, defaults and checks go through the same generated loops as queries, so there is one evaluator.
import { notSupported } from '../../core/errors.ts';
import { castFunction } from '../../core/types/casts.ts';
import type { Value } from '../../core/values.ts';
import { readerOf } from '../../core/vectors/read.ts';
import { type Batch, heap } from '../../core/vectors/vector.ts';
import { overloadById } from '../functions/registry.ts';
import type { Column, Expr, ExprOf } from '../plan/expr.ts';
import type { Wait } from '../workers/job.ts';
import { type Hoister, leafValue } from './codegen/expression.ts';
import { type Pipeline, pipeline } from './pipeline.ts';
import { callSite } from './runtime/call-site.ts';
import type { EvaluationContext } from './runtime/frame.ts';
import { Runner } from './runtime/runner.ts';

export type { EvaluationContext };

const ONE_ROW: Batch = { length: 1, vectors: [] };

const constantPipelines = new WeakMap<Expr, Pipeline>();
const batchPipelines = new WeakMap<readonly Expr[], Pipeline>();

/** The value of an expression that reads no row. */
export function evaluateConstant(expr: Expr, context: EvaluationContext): Value {
  if (isLeaf(expr)) return leafValue(expr, context);
  const direct = applyDirectly(expr, context);
  return direct !== undefined ? direct : onlyValue(runWhole(startConstant(expr, context), 1), expr);
}

/** The same, for an expression that may call a function that waits, such as `nextval`. */
export function evaluateWaiting(expr: Expr, context: EvaluationContext): Value | Promise<Value> {
  if (isLeaf(expr)) return leafValue(expr, context);
  const direct = applyDirectly(expr, context);
  if (direct !== undefined) return direct;
  const runner = startConstant(expr, context);
  const waits = runner.advance(1);
  const result = () => onlyValue(runner.take(heap), expr);
  return waits === undefined ? result() : waitOut(waits).then(result);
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
  return runWhole(start(found, batch, context, evaluateConstant), batch.length);
}

/** One cast or call on known values needs no loop around its kernel. Undefined for anything else. */
function applyDirectly(expr: Expr, context: EvaluationContext): Value | undefined {
  if (expr.kind === 'cast' && isLeaf(expr.input)) {
    const value = leafValue(expr.input, context);
    return value === null ? null : castFunction(expr.input.type, expr.type, expr.explicit, context.settings)(value);
  }
  if (expr.kind !== 'call' || !expr.args.every(isLeaf)) return undefined;
  const overload = overloadById(expr.overload);
  if (overload.kind !== 'scalar' || overload.connection === 'waits') return undefined;
  const args = expr.args.map((arg) => leafValue(arg, context));
  return overload.strict && args.includes(null)
    ? null
    : (overload.prepare(callSite(expr.args, expr.type, context))(...args) as Value);
}

function isLeaf(expr: Expr): expr is ExprOf<'constant' | 'parameter' | 'column'> {
  return expr.kind === 'constant' || expr.kind === 'parameter' || expr.kind === 'column';
}

function onlyValue(batch: Batch, expr: Expr): Value {
  return readerOf(batch.vectors[0], expr.type)(0);
}

function startConstant(expr: Expr, context: EvaluationContext): Runner {
  const found = constantPipelines.get(expr) ?? pipeline([], [], { kind: 'collect', outputs: [expr] });
  constantPipelines.set(expr, found);
  return start(found, ONE_ROW, context, null);
}

function start(loop: Pipeline, batch: Batch, context: EvaluationContext, hoister: Hoister | null): Runner {
  const runner = new Runner(loop, { context, tables: [], groups: null, counts: null, hoister });
  runner.begin(batch, null);
  return runner;
}

function runWhole(runner: Runner, rows: number): Batch {
  const first = runner.advance(rows)?.next();
  if (first?.done !== false) return runner.take(heap);
  // Nobody will await it, and the error below says all that there is to say.
  first.value.until.catch(() => {});
  throw notSupported('a function that waits, such as nextval or pg_sleep, in this clause');
}

async function waitOut(waits: Iterable<Wait>): Promise<void> {
  for (const wait of waits) await wait.until;
}
