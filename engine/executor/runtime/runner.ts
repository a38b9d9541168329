import type { Value } from '../../../core/values.ts';
import type { Allocator, Batch } from '../../../core/vectors/vector.ts';
import { Wait } from '../../workers/job.ts';
import type { Lifetime } from '../codegen/emitter.ts';
import type { Hoister } from '../codegen/expression.ts';
import { compileLoop, type Loop, shapeOf } from '../codegen/loop.ts';
import { batchOfSource } from '../codegen/row.ts';
import type { Pipeline } from '../pipeline.ts';
import { Collector } from './collector.ts';
import type { Frame } from './frame.ts';

const NO_ROWS: Batch = { length: 0, vectors: [] };

const loopsByPipeline = new WeakMap<Pipeline, Map<string, Loop>>();

/** Feeds batches through a pipeline, compiling a variant of its loop for each shape of data that it meets. */
export class Runner {
  readonly #pipeline: Pipeline;
  readonly #frame: Frame;
  readonly #hoister: Hoister | null;
  readonly #inputsByLoop = new Map<Loop, unknown[]>();
  #loop!: Loop;
  #inputs: unknown[] = [];

  constructor(
    pipeline: Pipeline,
    state: Pick<Frame, 'context' | 'tables' | 'groups' | 'counts'>,
    hoister: Hoister | null,
  ) {
    const { context, tables, groups, counts } = state;
    const resume = tables.flatMap(() => [-1, 0]);
    this.#pipeline = pipeline;
    this.#hoister = hoister;
    this.#frame = {
      context,
      tables,
      groups,
      counts,
      collector: new Collector(),
      batch: NO_ROWS,
      dead: null,
      row: 0,
      end: 0,
      budget: 0,
      resume,
    };
  }

  get collector(): Collector {
    return this.#frame.collector;
  }

  get finished(): boolean {
    return this.#frame.row === this.#frame.batch.length;
  }

  /** What the last batch gave must have been taken. */
  begin(batch: Batch, dead: Uint8Array | null): void {
    const frame = this.#frame;
    frame.batch = batch;
    frame.dead = dead;
    frame.row = 0;
    this.#loop = this.#loopForFrame();
    const inputs = this.#inputsByLoop.get(this.#loop);
    this.#inputs = inputs ?? new Array(this.#loop.inputs.length).fill(null);
    if (inputs === undefined) {
      this.#inputsByLoop.set(this.#loop, this.#inputs);
      this.#refresh('run');
    }
    this.#refresh('batch');
  }

  /** Takes up to `rows` more rows. If the loop awaits kernels, it returns the steps that do so. */
  advance(rows: number): Generator<Wait, void> | undefined {
    const frame = this.#frame;
    frame.end = Math.min(frame.row + rows, frame.batch.length);
    // Resuming enters each chain again, which must leave something to spend.
    frame.budget = frame.tables.length === 0 ? 0 : rows + frame.tables.length;
    const mostOutputs = frame.end - frame.row + frame.budget;
    frame.collector.reserve(mostOutputs);
    frame.groups?.makeRoom();
    this.#refresh('call');
    const waiting = this.#loop.call(frame, this.#inputs);
    return waiting && awaitKernels(waiting);
  }

  take(allocator: Allocator): Batch {
    return this.#frame.collector.take(this.#loop.collected, (source) => batchOfSource(this.#frame, source), allocator);
  }

  #refresh(lifetime: Lifetime): void {
    const { inputs } = this.#loop;
    for (let index = 0; index < inputs.length; index++) {
      if (inputs[index].lifetime === lifetime) this.#inputs[index] = inputs[index].get(this.#frame);
    }
  }

  #loopForFrame(): Loop {
    const loops = loopsByPipeline.get(this.#pipeline) ?? new Map<string, Loop>();
    if (loops.size === 0) loopsByPipeline.set(this.#pipeline, loops);
    const shape = shapeOf(this.#frame);
    const loop = loops.get(shape) ?? compileLoop(this.#pipeline, this.#frame, this.#hoister);
    loops.set(shape, loop);
    return loop;
  }
}

function* awaitKernels(loop: Generator<Promise<Value>, void, Value>): Generator<Wait, void> {
  let settled: Value = null;
  for (let step = loop.next(); !step.done; step = loop.next(settled)) {
    yield new Wait(
      step.value.then((value) => {
        settled = value;
      }),
    );
  }
}
