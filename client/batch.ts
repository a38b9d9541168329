import type { Cell } from './cells.ts';
import type { Failure } from './errors.ts';
import type { StreamRow } from './row.ts';
import { Misfit, textOf } from './value-text.ts';

/** The name of each column's type. */
export type ColumnTypes = ReadonlyMap<string, string>;

/** Rows in a row that give the same columns, in COPY's text format. */
export interface Run {
  /** The index of its first row. */
  readonly start: number;
  readonly columns: readonly string[];
  readonly data: Buffer[];
}

const PIECE_CHARACTERS = 1 << 16;
const SPECIAL = /[\\\t\n\r]/;
const ALL_SPECIAL = new RegExp(SPECIAL, 'g');
const LONE_SURROGATE = /\p{Surrogate}/u;

/** The rows of one buffer. They keep their values, to be encoded again if the table's columns change. */
export class Batch {
  readonly rows: readonly StreamRow[];
  readonly #withOperators: boolean;
  #encoded: { readonly types: ColumnTypes; readonly result: Run[] | Failure } | null = null;

  constructor(rows: readonly StreamRow[], withOperators: boolean) {
    this.rows = rows;
    this.#withOperators = withOperators;
  }

  encode(types: ColumnTypes): Run[] | Failure {
    if (this.#encoded?.types !== types) this.#encoded = { types, result: this.#runs(types) };
    return this.#encoded.result;
  }

  prefix(length: number): Batch {
    return new Batch(this.rows.slice(0, length), this.#withOperators);
  }

  #runs(types: ColumnTypes): Run[] | Failure {
    const runs: Run[] = [];
    for (let start = 0, end = 1; start < this.rows.length; start = end++) {
      const columns = [...this.rows[start].values.keys()];
      if (columns.length === 0) return { code: '22P04', message: 'the row has no values', row: start };
      while (end < this.rows.length && fits(this.rows[end], columns)) end++;
      const data = this.#lines(start, end, columns, types);
      if (!Array.isArray(data)) return data;
      runs.push({ start, columns, data });
    }
    return runs;
  }

  #lines(start: number, end: number, columns: readonly string[], types: ColumnTypes): Buffer[] | Failure {
    const unknown = columns.find((column) => !types.has(column));
    if (unknown !== undefined)
      return { code: '42703', message: 'the table has no such column', row: start, column: unknown };
    const typeNames = columns.map((column) => types.get(column) ?? '');
    const pieces: Buffer[] = [];
    let text = '';
    for (let row = start; row < end; row++) {
      const { operator, values } = this.rows[row];
      if (this.#withOperators) text += `${operator}\t`;
      for (let field = 0; field < columns.length; field++) {
        const column = columns[field];
        try {
          text += fieldText(values.get(column) ?? null, typeNames[field]);
        } catch (error) {
          if (!(error instanceof Error)) throw error;
          return { code: error instanceof Misfit ? '42804' : '54000', message: error.message, row, column };
        }
        text += field + 1 < columns.length ? '\t' : '\n';
      }
      if (text.length < PIECE_CHARACTERS && row + 1 < end) continue;
      pieces.push(Buffer.from(text));
      text = '';
    }
    return pieces;
  }
}

/** A deletion can go with rows that give more columns, since the server reads only its key. */
function fits({ operator, values }: StreamRow, columns: readonly string[]): boolean {
  let shared = 0;
  for (const column of columns) if (values.has(column)) shared++;
  return shared === values.size && (shared === columns.length || operator.startsWith('DELETE'));
}

function fieldText(cell: Cell, type: string): string {
  if (cell === null) return '\\N';
  const text = textOf(cell, type);
  if (typeof cell === 'number') return text;
  if (text.includes('\0') || LONE_SURROGATE.test(text))
    throw new Misfit('text cannot hold NUL or half of a surrogate pair');
  return SPECIAL.test(text) ? text.replace(ALL_SPECIAL, (character) => JSON.stringify(character).slice(1, -1)) : text;
}
