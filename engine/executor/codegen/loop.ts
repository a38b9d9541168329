import { INT4 } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import type { CollectSink, Pipeline } from '../pipeline.ts';
import type { Gathered } from '../runtime/collector.ts';
import type { Frame } from '../runtime/frame.ts';
import { emitAggregate } from './aggregate.ts';
import { js } from './code.ts';
import { emitCollect } from './collect.ts';
import type { Hoister, RowCompiler } from './expression.ts';
import { emitHash, emitKey } from './hash.ts';
import { ProbeEmitter, type Suspension } from './probe.ts';
import { compileSieves, type Sieve } from './sieves.ts';
import { beginStage, finishStage, type Stage } from './stage.ts';

/** A pipeline compiled for vectors of certain forms. */
export interface Loop {
  readonly sieves: readonly Sieve[];
  /** Takes the frame's rows until they or its budget run out. One that awaits kernels returns a generator. */
  readonly main: Stage<Generator<Promise<Value>, void, Value> | undefined>;
  readonly collected: readonly (Gathered | null)[];
}

/** The loop serves every frame whose `shapeOf` is that of `sample`. */
export function compileLoop(pipeline: Pipeline, sample: Frame, hoister: Hoister | null): Loop {
  const [sieves, steps] = sample.usesSieves ? compileSieves(pipeline, sample, hoister) : [[], pipeline.steps];
  const row = beginStage(pipeline.source, sample, hoister);
  const { out } = row;
  if (sample.tables.length > 0) out.emit(js`if (budget < 0) break;`);
  if (sample.dead !== null && !sample.usesSieves)
    out.emit(js`if (${out.input('batch', (frame) => frame.dead)}[row] !== 0) continue;`);

  const suspension: Suspension = [];
  let probes = 0;
  let openBlocks = 0;
  for (const step of steps) {
    if (step.kind === 'filter') {
      row.require(step.predicate);
    } else if (step.kind === 'project') {
      for (const { column, expr } of step.outputs) row.define(column, row.stored(expr) ?? row.emit(expr));
    } else if (step.kind === 'probe') {
      openBlocks += new ProbeEmitter(row, step, probes, sample.tables[probes++]).open(suspension);
    } else {
      out.emit(js`frame.counts[${step.counter}]++;`);
      suspension.push(js`frame.counts[${step.counter}]--;`);
    }
  }
  const { sink } = pipeline;
  const collected = sink.kind === 'collect' ? emitOutputs(row, sink) : emitAggregate(row, sink);
  while (openBlocks-- > 0) out.emit(js`}`);

  const main: Loop['main'] = finishStage(
    out,
    (statements) => js`const rows = frame.rows, resume = frame.resume;
    let at = frame.at, end = frame.end, budget = frame.budget;
    for (; at < end; at++) {
      const row = ${sieves.length > 0 ? js`rows[at]` : js`at`};
      ${statements}
    }
    frame.at = at;`,
  );
  return { sieves, main, collected };
}

function emitOutputs(row: RowCompiler, sink: CollectSink): (Gathered | null)[] {
  const { out } = row;
  const outputs = sink.outputs.map((expr) => row.stored(expr) ?? row.emit(expr));
  if (sink.hash !== undefined) {
    const value = emitHash(
      out,
      sink.hash.map((key) => emitKey(out, row.emit(key))),
    );
    outputs.push({ form: 'number', type: INT4, isNull: null, value });
  }
  return emitCollect(out, outputs);
}

/** All that the generated code takes for granted about its data. */
export function shapeOf({ batch, dead, tables, usesSieves }: Frame): string {
  let shape = `${dead === null}${usesSieves}`;
  for (const vector of batch.vectors) shape += vectorShape(vector);
  for (const table of tables) {
    shape += `|${table.lookup}${table.keySet?.key}`;
    for (const vector of table.batch.vectors) shape += vectorShape(vector);
  }
  return shape;
}

function vectorShape({ form, nulls }: Frame['batch']['vectors'][number]): string {
  return nulls === null ? form[0] : `${form[0]}?`;
}
