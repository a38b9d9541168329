import { copyBytes } from '../../../core/byte-writer.ts';
import { batchBytes } from '../../../core/vectors/read.ts';
import { asBytes, sliceBatch } from '../../../core/vectors/reshape.ts';
import type { Batch, BytesVector, Vector } from '../../../core/vectors/vector.ts';
import type { StoredColumnId } from '../../catalog/definitions.ts';
import { withRoom } from './arrays.ts';

/** Stored columns with their ids. The first is the row id. */
export interface Rows extends Batch {
  readonly columns: readonly StoredColumnId[];
}

export interface Capacity {
  readonly rows: number;
  readonly bytes: number;
}

/** Rows in memory, column by column. It only grows, so a view of the rows so far never changes. */
export class Page {
  rows = 0;
  bytes = 0;
  readonly columns: readonly StoredColumnId[];
  readonly #growing: readonly GrowingColumn[];
  #view: readonly Vector[] | null = null;
  #sealed = false;

  /** A page that follows a `full` one starts at its size, and so is spared the copies of growing. */
  constructor(like: Rows, full: Page | null = null) {
    this.columns = like.columns;
    this.#growing = like.vectors.map((vector) => new GrowingColumn(familyOf(vector)));
    if (full === null || !full.#isShapedLike(like)) return;
    for (const [field, column] of this.#growing.entries()) column.sizeLike(full.#growing[field], full.rows);
  }

  get vectors(): readonly Vector[] {
    this.#view ??= this.#growing.map((column) => column.view(this.rows));
    return this.#view;
  }

  get rowIds(): Float64Array {
    return this.#growing[0].doubles;
  }

  seal(): void {
    this.#sealed = true;
  }

  /** Takes as many of the rows from `start` on as it has room for, and returns their number. */
  append(source: Rows, start: number, capacity: Capacity): number {
    if (this.#sealed || !this.#isShapedLike(source)) return 0;
    const rowBytes = averageRowBytes(source);
    const room = Math.min(capacity.rows - this.rows, Math.floor((capacity.bytes - this.bytes) / rowBytes));
    const count = Math.min(source.length - start, Math.max(room, this.rows === 0 ? 1 : 0));
    if (count === 0) return 0;
    const { vectors } = count === source.length ? source : sliceBatch(source, start, start + count);
    const plain = vectors.map((vector) => (vector.form === 'dictionary' ? asBytes(vector) : vector));
    for (const [field, vector] of plain.entries()) this.#growing[field].append(vector, this.rows);
    this.rows += count;
    this.bytes += batchBytes({ length: count, vectors: plain });
    this.#view = null;
    return count;
  }

  #isShapedLike({ columns, vectors }: Rows): boolean {
    return (
      columns.length === this.columns.length &&
      columns.every(
        (id, field) => id === this.columns[field] && familyOf(vectors[field]) === this.#growing[field].family,
      )
    );
  }
}

function averageRowBytes({ length, vectors }: Batch): number {
  let bytes = 0;
  for (const vector of vectors) {
    const values = vector.form === 'dictionary' ? vector.dictionary : vector;
    bytes += batchBytes({ length, vectors: [values] }) / Math.max(values.length, 1);
  }
  return bytes;
}

/** Vectors of one family can be appended to one another without knowing their type. */
type Family = 'integers' | 'doubles' | 'strings';

function familyOf({ form }: Vector): Family {
  if (form === 'int32') return 'integers';
  return form === 'float64' || form === 'wide' ? 'doubles' : 'strings';
}

const STRING_SLACK = 1.05;
const NO_BYTES = new Uint8Array(0);
const NO_INTEGERS = new Int32Array(0);
const NO_DOUBLES = new Float64Array(0);

class GrowingColumn {
  readonly family: Family;
  doubles = NO_DOUBLES;
  /** The values, or the offsets of strings. */
  #integers = NO_INTEGERS;
  #bytes = NO_BYTES;
  #rest: Float64Array | null = null;
  #nulls: Uint8Array | null = null;

  constructor(family: Family) {
    this.family = family;
  }

  sizeLike(other: GrowingColumn, rows: number): void {
    if (this.family === 'doubles') this.doubles = new Float64Array(rows);
    else this.#integers = new Int32Array(rows + 1);
    if (this.family === 'strings') this.#bytes = new Uint8Array(Math.ceil(other.#integers[rows] * STRING_SLACK));
  }

  append(vector: Exclude<Vector, { form: 'dictionary' }>, at: number): void {
    const { length, nulls } = vector;
    if (nulls !== null || this.#nulls !== null) this.#nulls = put(this.#nulls ?? NO_BYTES, nulls, at, length);
    if (vector.form === 'int32') this.#integers = put(this.#integers, vector.data, at, length);
    else if (vector.form === 'bytes') this.#appendStrings(vector, at);
    else {
      this.doubles = put(this.doubles, vector.data, at, length);
      const rest = vector.form === 'wide' ? vector.rest : null;
      if (rest !== null || this.#rest !== null) this.#rest = put(this.#rest ?? NO_DOUBLES, rest, at, length);
    }
  }

  view(length: number): Vector {
    const nulls = this.#nulls;
    if (this.family === 'integers') return { form: 'int32', length, nulls, data: this.#integers };
    if (this.family === 'strings') return { form: 'bytes', length, nulls, offsets: this.#integers, bytes: this.#bytes };
    if (this.#rest === null) return { form: 'float64', length, nulls, data: this.doubles };
    return { form: 'wide', length, nulls, data: this.doubles, rest: this.#rest };
  }

  #appendStrings({ length, offsets, bytes }: BytesVector, at: number): void {
    const ends = withRoom(this.#integers, at + length + 1);
    const shift = ends[at] - offsets[0];
    for (let row = 1; row <= length; row++) ends[at + row] = offsets[row] + shift;
    this.#integers = ends;
    this.#bytes = withRoom(this.#bytes, ends[at + length]);
    copyBytes(bytes, offsets[0], offsets[length], this.#bytes, ends[at]);
  }
}

/** With no source, it leaves zeroes. */
function put<T extends Uint8Array | Int32Array | Float64Array>(
  target: T,
  source: Uint8Array | Int32Array | Float64Array | null,
  at: number,
  length: number,
): T {
  const grown = withRoom(target, at + length);
  if (source === null) return grown;
  if (length === 1) grown[at] = source[0];
  else grown.set(source.subarray(0, length), at);
  return grown;
}
