import { assert } from '../../../core/errors.ts';
import { INT8, type SqlType } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import { VectorBuilder } from '../../../core/vectors/builder.ts';
import { readerOf } from '../../../core/vectors/read.ts';
import { gather } from '../../../core/vectors/reshape.ts';
import type { Batch, Vector } from '../../../core/vectors/vector.ts';
import { overloadById } from '../../functions/registry.ts';
import type { Job } from '../../workers/job.ts';
import type { Generation } from '../operator.ts';
import { callSite } from './call-site.ts';
import type { EvaluationContext } from './frame.ts';
import { BATCH_ROWS } from './pipeline-job.ts';

export interface GenerateTask extends Pick<Generation, 'width' | 'calls' | 'ordinality'> {
  readonly batch: Batch;
  readonly context: EvaluationContext;
}

const ROWS_PER_STEP = 1024;

/** One set-returning call: its items for the current row, and the columns that they fill. */
class SetCall {
  readonly builders: readonly VectorBuilder[];
  readonly #open: (row: number) => Iterator<Value> | null;
  readonly #givesRecords: boolean;
  #items: Iterator<Value> | null = null;
  #item: Value = null;

  constructor(
    { overload: id, args, columns }: Generation['calls'][number],
    vectors: readonly Vector[],
    context: EvaluationContext,
  ) {
    const overload = overloadById(id);
    assert(overload.kind === 'set', `${id} was called as a set-returning function`);
    const { returns } = overload;
    const [first] = args.map((arg) => arg.type);
    const declared = typeof returns === 'function' ? returns(args.map((arg) => arg.type)) : returns;
    const item = typeof declared !== 'string' ? declared : first.kind === 'array' ? first.element : first;
    this.#givesRecords = item.kind === 'record';
    const type: SqlType = this.#givesRecords ? { kind: 'record', fields: columns } : columns[0].type;
    const kernel = overload.prepare(callSite(args, type, context));
    const readers = args.map((arg, index) => readerOf(vectors[index], arg.type));
    this.builders = columns.map((column) => new VectorBuilder(column.type));
    this.#open = (row) => {
      const values = readers.map((read) => read(row));
      return overload.strict && values.includes(null) ? null : kernel(...values)[Symbol.iterator]();
    };
  }

  start(row: number): void {
    this.#items = this.#open(row);
  }

  advance(): boolean {
    const next = this.#items?.next();
    if (next?.done !== false) this.#items = null;
    this.#item = next?.done === false ? next.value : null;
    return this.#items !== null;
  }

  append(): void {
    const { builders } = this;
    const item = this.#item;
    if (!this.#givesRecords) builders[0].append(item);
    else
      for (let field = 0; field < builders.length; field++)
        builders[field].append((item as readonly Value[] | null)?.[field] ?? null);
  }
}

export const generateRows: Job<GenerateTask, Batch> = {
  name: 'generateRows',
  *run({ batch, width, calls: definitions, ordinality, context }) {
    let field = width;
    const calls = definitions.map((call) => {
      field += call.args.length;
      return new SetCall(call, batch.vectors.slice(field - call.args.length, field), context);
    });
    const ordinals = ordinality ? new VectorBuilder(INT8) : null;
    const builders = [...calls.flatMap((call) => call.builders), ...(ordinals === null ? [] : [ordinals])];
    const sourceRows: number[] = [];
    const take = (): Batch => {
      const rows = Int32Array.from(width === 0 ? [] : sourceRows);
      const repeated = batch.vectors.slice(0, width).map((vector) => gather(vector, rows));
      return {
        length: sourceRows.splice(0).length,
        vectors: [...repeated, ...builders.map((builder) => builder.finish())],
      };
    };

    let work = 0;
    for (let row = 0; row < batch.length; row++) {
      for (const call of calls) call.start(row);
      for (let ordinal = 1; ; ordinal++) {
        if (++work % ROWS_PER_STEP === 0) yield sourceRows.length > BATCH_ROWS - ROWS_PER_STEP ? take() : undefined;
        let any = false;
        for (const call of calls) any = call.advance() || any;
        if (!any) break;
        for (const call of calls) call.append();
        ordinals?.appendNumber(ordinal);
        sourceRows.push(row);
      }
    }
    if (sourceRows.length > 0) yield take();
  },
};
