import { asBuffer } from '../../../core/byte-writer.ts';
import { BOOL, type SqlType } from '../../../core/types/sql-type.ts';
import type { Batch, BytesVector, DictionaryVector, Vector, WideVector } from '../../../core/vectors/vector.ts';
import type { Column, ColumnId, Expr } from '../../plan/expr.ts';
import type { Frame } from '../runtime/frame.ts';
import { type Code, js } from './code.ts';
import type { Emitter, Lifetime } from './emitter.ts';
import type { Operand } from './operand.ts';

/** A batch with a current row: the pipeline's input, or a join table. */
export interface RowSource {
  /** 0 for the input, and n + 1 for the nth join table. */
  readonly index: number;
  readonly position: Code;
}

export function batchOfSource(frame: Frame, source: number): Batch {
  return source === 0 ? frame.batch : frame.tables[source - 1].batch;
}

/** A column that is read from a vector, only where it is used. */
export class StoredColumn {
  readonly source: RowSource;
  readonly field: number;
  readonly type: SqlType;
  /** The code is made for vectors of one form, with NULLs or without. */
  readonly #form: Vector['form'];
  readonly #nullable: boolean;
  readonly #out: Emitter;
  readonly #arrays = new Map<string, Code>();

  constructor(out: Emitter, source: RowSource, field: number, type: SqlType, sample: Vector) {
    this.#out = out;
    this.source = source;
    this.field = field;
    this.type = type;
    this.#form = sample.form;
    this.#nullable = sample.nulls !== null;
  }

  get isDictionary(): boolean {
    return this.#form === 'dictionary';
  }

  get lifetime(): Lifetime {
    return this.source.index === 0 ? 'batch' : 'run';
  }

  load(): Operand {
    const out = this.#out;
    const { type } = this;
    const at = this.source.position;
    const isNull = this.#nullable ? out.constant(this.#isNull()) : null;
    const element = (lane: 'data' | 'rest') =>
      js`${this.#array(lane, (vector) => (vector as WideVector)[lane])}[${at}]`;
    switch (this.#form) {
      case 'int32':
      case 'float64':
        if (type.kind === 'bool')
          return { form: 'value', type: BOOL, isNull, value: out.constant(js`${element('data')} !== 0`) };
        return { form: 'number', type, isNull, value: out.constant(element('data')) };
      case 'wide':
        return {
          form: 'lanes',
          type,
          isNull,
          data: out.constant(element('data')),
          rest: out.constant(element('rest')),
        };
      case 'bytes':
        return this.#span(isNull, at, (vector) => vector as BytesVector);
      case 'dictionary':
        return this.#span(isNull, out.constant(this.#code()), (vector) => (vector as DictionaryVector).dictionary);
    }
  }

  /** For a dictionary: a number below `entriesOf` that is the same only for equal values. NULL is the last. */
  entry(): Code {
    return this.#nullable ? js`(${this.#isNull()} ? ${this.entries()} - 1 : ${this.#code()})` : this.#code();
  }

  entries(): Code {
    return this.#array('entries', entriesIn);
  }

  entriesOf(frame: Frame): number {
    return entriesIn(this.#vector(frame));
  }

  #isNull(): Code {
    return js`${this.#array('nulls', (vector) => vector.nulls)}[${this.source.position}] !== 0`;
  }

  #code(): Code {
    return js`${this.#array('codes', (vector) => (vector as DictionaryVector).codes)}[${this.source.position}]`;
  }

  #span(isNull: Code | null, at: Code, bytesOf: (vector: Vector) => BytesVector): Operand {
    const offsets = this.#array('offsets', (vector) => bytesOf(vector).offsets);
    const bytes = this.#array('bytes', (vector) => asBuffer(bytesOf(vector).bytes));
    const start = this.#out.constant(js`${offsets}[${at}]`);
    return { form: 'span', type: this.type, isNull, bytes, start, end: this.#out.constant(js`${offsets}[${at} + 1]`) };
  }

  #array(name: string, pick: (vector: Vector) => unknown): Code {
    const array = this.#arrays.get(name) ?? this.#out.input(this.lifetime, (frame) => pick(this.#vector(frame)));
    this.#arrays.set(name, array);
    return array;
  }

  #vector(frame: Frame): Vector {
    return batchOfSource(frame, this.source.index).vectors[this.field];
  }
}

function entriesIn(vector: Vector): number {
  return (vector as DictionaryVector).dictionary.length + 1;
}

/** The columns that the loop has reached so far. */
export class Row {
  readonly out: Emitter;
  readonly #columns = new Map<ColumnId, StoredColumn | Operand>();

  constructor(out: Emitter) {
    this.out = out;
  }

  addSource(source: RowSource, columns: readonly Column[], sample: Batch): void {
    columns.forEach(({ id, type }, field) => {
      this.#columns.set(id, new StoredColumn(this.out, source, field, type, sample.vectors[field]));
    });
  }

  define(column: Column, value: StoredColumn | Operand): void {
    this.#columns.set(column.id, value);
  }

  /** Undefined for a column of an enclosing query. */
  find(id: ColumnId): StoredColumn | Operand | undefined {
    return this.#columns.get(id);
  }

  stored(expr: Expr): StoredColumn | undefined {
    const found = expr.kind === 'column' ? this.find(expr.id) : undefined;
    return found instanceof StoredColumn ? found : undefined;
  }
}
