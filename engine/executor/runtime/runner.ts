import type { Value } from '../../../core/values.ts';
import type { Allocator, Batch } from '../../../core/vectors/vector.ts';
import { Wait } from '../../workers/job.ts';
import type { Lifetime } from '../codegen/emitter.ts';
import type { Hoister } from '../codegen/expression.ts';
import { compileLoop, type Loop, shapeOf } from '../codegen/loop.ts';
import { batchOfSource } from '../codegen/row.ts';
import type { Stage } from '../codegen/stage.ts';
import type { Pipeline } from '../pipeline.ts';
import { Collector } from './collector.ts';
import type { Frame } from './frame.ts';

const NO_ROWS: Batch = { length: 0, vectors: [] };
const NO_POSITIONS = new Int32Array(0);

const loopsByPipeline = new WeakMap<Pipeline, Map<string, Loop>>();

/** For fewer rows than this, sieves cost more to compile than they save. */
const FEWEST_SIEVED_ROWS = 2048;

export interface RunnerOptions extends Pick<Frame, 'context' | 'tables' | 'groups' | 'counts'> {
  readonly hoister: Hoister | null;
  readonly alwaysSieves?: boolean;
}

/** Feeds batches through a pipeline, compiling a variant of its loop for each shape of data that it meets. */
export class Runner {
  readonly #pipeline: Pipeline;
  readonly #options: RunnerOptions;
  readonly #frame: Frame;
  readonly #inputsByStage = new Map<Stage<unknown>, unknown[]>();
  #loop!: Loop;
  /** The first row of the batch that neither a sieve nor the loop has seen. */
  #nextRow = 0;

  constructor(pipeline: Pipeline, options: RunnerOptions) {
    const { context, tables, groups, counts } = options;
    this.#pipeline = pipeline;
    this.#options = options;
    this.#frame = {
      context,
      tables,
      groups,
      counts,
      collector: new Collector(),
      batch: NO_ROWS,
      dead: null,
      usesSieves: false,
      rows: NO_POSITIONS,
      at: 0,
      end: 0,
      budget: 0,
      resume: tables.flatMap(() => [-1, 0]),
    };
  }

  get collector(): Collector {
    return this.#frame.collector;
  }

  get finished(): boolean {
    const { at, end, batch } = this.#frame;
    return at === end && this.#nextRow === batch.length;
  }

  /** The last batch must be finished, and what it gave taken. */
  begin(batch: Batch, dead: Uint8Array | null): void {
    const frame = this.#frame;
    frame.batch = batch;
    frame.dead = dead;
    frame.usesSieves = this.#options.alwaysSieves === true || batch.length >= FEWEST_SIEVED_ROWS;
    this.#nextRow = 0;
    this.#loop = this.#loopForFrame();
    for (const stage of [...this.#loop.sieves, this.#loop.main]) {
      if (!this.#inputsByStage.has(stage)) {
        this.#inputsByStage.set(stage, new Array(stage.inputs.length).fill(null));
        this.#refresh(stage, 'run');
      }
      this.#refresh(stage, 'batch');
    }
  }

  /** Takes up to `rows` more rows. If the loop awaits kernels, it returns the steps that do so. */
  advance(rows: number): Generator<Wait, void> | undefined {
    const frame = this.#frame;
    if (frame.at === frame.end) this.#select(rows);
    frame.budget = frame.tables.length === 0 ? 0 : rows;
    frame.collector.reserve(frame.end - frame.at + frame.budget);
    frame.groups?.makeRoom();
    const { main } = this.#loop;
    const waiting = main.call(frame, this.#refresh(main, 'call'));
    return waiting && awaitKernels(waiting);
  }

  take(allocator: Allocator): Batch {
    return this.#frame.collector.take(this.#loop.collected, (source) => batchOfSource(this.#frame, source), allocator);
  }

  #select(rows: number): void {
    const frame = this.#frame;
    const { sieves } = this.#loop;
    const first = this.#nextRow;
    const count = Math.min(rows, frame.batch.length - first);
    this.#nextRow += count;
    frame.at = sieves.length === 0 ? first : 0;
    frame.end = frame.at + count;
    if (sieves.length === 0) return;
    if (frame.rows.length < count) frame.rows = new Int32Array(count);
    countFrom(first, frame.rows, count);
    for (const sieve of sieves) sieve.call(frame, this.#refresh(sieve, 'call'));
  }

  #refresh(stage: Stage<unknown>, lifetime: Lifetime): readonly unknown[] {
    const { inputs } = stage;
    const values = this.#inputsByStage.get(stage) as unknown[];
    for (let index = 0; index < inputs.length; index++) {
      if (inputs[index].lifetime === lifetime) values[index] = inputs[index].get(this.#frame);
    }
    return values;
  }

  #loopForFrame(): Loop {
    const loops = loopsByPipeline.get(this.#pipeline) ?? new Map<string, Loop>();
    if (loops.size === 0) loopsByPipeline.set(this.#pipeline, loops);
    const shape = shapeOf(this.#frame);
    const loop = loops.get(shape) ?? compileLoop(this.#pipeline, this.#frame, this.#options.hoister);
    loops.set(shape, loop);
    return loop;
  }
}

function countFrom(first: number, target: Int32Array, count: number): void {
  for (let index = 0; index < count; index++) target[index] = first + index;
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
