import { INT4 } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import type { CollectSink, Pipeline } from '../pipeline.ts';
import type { Gathered } from '../runtime/collector.ts';
import type { Frame } from '../runtime/frame.ts';
import { emitAggregate } from './aggregate.ts';
import { compileFunction, joined, js } from './code.ts';
import { emitCollect } from './collect.ts';
import { Emitter, type Input } from './emitter.ts';
import { type Hoister, RowCompiler } from './expression.ts';
import { emitHash, emitKey } from './hash.ts';
import { ProbeEmitter, type Suspension } from './probe.ts';

/** A pipeline compiled for vectors of certain forms. */
export interface Loop {
  /** Takes the frame's rows until they or its budget run out. One that awaits kernels returns a generator. */
  readonly call: (frame: Frame, inputs: readonly unknown[]) => Generator<Promise<Value>, void, Value> | undefined;
  readonly inputs: readonly Input[];
  readonly collected: readonly (Gathered | null)[];
}

/** The loop serves every frame whose `shapeOf` is that of `sample`. */
export function compileLoop(pipeline: Pipeline, sample: Frame, hoister: Hoister | null): Loop {
  const out = new Emitter();
  const row = new RowCompiler(out);
  row.hoister = hoister;
  row.addSource({ index: 0, position: js`row` }, pipeline.source, sample.batch);
  if (sample.tables.length > 0) out.emit(js`if (budget < 0) break;`);
  if (sample.dead !== null) out.emit(js`if (${out.input('batch', (frame) => frame.dead)}[row] !== 0) continue;`);

  const suspension: Suspension = [];
  let probes = 0;
  let openBlocks = 0;
  for (const step of pipeline.steps) {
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

  const newline = js`\n`;
  const source = js`function${out.waits ? js`*` : js``} loop(frame, inputs) {
    ${joined(out.prologue(), newline)}
    const resume = frame.resume;
    let row = frame.row, end = frame.end, budget = frame.budget;
    for (; row < end; row++) {
      ${joined(out.statements, newline)}
    }
    frame.row = row;
  }`;
  return { call: compileFunction(source) as Loop['call'], inputs: out.inputs, collected };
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
export function shapeOf({ batch, dead, tables }: Frame): string {
  let shape = dead === null ? '' : '-';
  for (const vector of batch.vectors) shape += vectorShape(vector);
  for (const table of tables) {
    shape += `|${table.lookup}`;
    for (const vector of table.batch.vectors) shape += vectorShape(vector);
  }
  return shape;
}

function vectorShape({ form, nulls }: Frame['batch']['vectors'][number]): string {
  return nulls === null ? form[0] : `${form[0]}?`;
}
