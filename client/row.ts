import { type Cell, toCell } from './cells.ts';

export const OPERATORS = ['INSERT', 'INSERT_IGNORE', 'UPSERT', 'UPDATE', 'DELETE', 'DELETE_IGNORE'] as const;

export type Operator = (typeof OPERATORS)[number];

export interface Row {
  readonly operator: Operator;
  /** What has been set, by column. */
  readonly values: ReadonlyMap<string, unknown>;
  /** Keeps a copy of the value. `null` is NULL, and `undefined` leaves the column out. */
  setValue(column: string, value: unknown): void;
}

export class StreamRow implements Row {
  readonly operator: Operator;
  #values: Map<string, Cell>;
  #isShared: boolean;

  constructor(operator: Operator, shared?: Map<string, Cell>) {
    this.operator = operator;
    this.#values = shared ?? new Map();
    this.#isShared = shared !== undefined;
  }

  get values(): ReadonlyMap<string, Cell> {
    return this.#values;
  }

  setValue(column: string, value: unknown): void {
    if (typeof column !== 'string') throw new TypeError('a column is named by a string');
    if (this.#isShared) this.#values = new Map(this.#values);
    this.#isShared = false;
    if (value === undefined) this.#values.delete(column);
    else this.#values.set(column, toCell(value, column));
  }

  /** A row that later calls of `setValue` on this one do not reach. */
  snapshot(): StreamRow {
    this.#isShared = true;
    return new StreamRow(this.operator, this.#values);
  }
}
