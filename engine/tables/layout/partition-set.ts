import type { Value } from '../../../core/values.ts';
import { readerOf } from '../../../core/vectors/read.ts';
import { pickFields } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { StoredColumnId, TableDefinition } from '../../catalog/definitions.ts';
import { rowKeyOf } from '../../executor/runtime/value-keys.ts';
import type { RowFunction } from '../generation.ts';
import { computeOver, partitionFunctions } from './layout-key.ts';

/** Some of a table's partitions. */
export class PartitionSet {
  /** The stored columns that decide a row's partition. */
  readonly columns: readonly StoredColumnId[];
  readonly #table: TableDefinition;
  readonly #fields: readonly RowFunction[];
  readonly #identify: (values: readonly Value[]) => unknown;
  readonly #members = new Map<unknown, readonly Value[]>();

  constructor(table: TableDefinition) {
    this.#table = table;
    this.#fields = partitionFunctions(table);
    this.columns = [...new Set(this.#fields.flatMap(({ columns }) => columns))];
    this.#identify = rowKeyOf(this.#fields.map(({ type }) => type));
  }

  get size(): number {
    return this.#members.size;
  }

  /** For each partition, the value of each of its fields. */
  get members(): Iterable<readonly Value[]> {
    return this.#members.values();
  }

  add(values: readonly Value[]): void {
    this.#members.set(this.#identify(values), values);
  }

  /** `rows` has a vector for each of the table's columns. */
  addRows(rows: Batch): void {
    this.addKeys(
      pickFields(
        rows,
        this.columns.map((id) => this.#table.columns.findIndex((column) => column.id === id)),
      ),
    );
  }

  /** `batch` holds `columns`. */
  addKeys(batch: Batch): void {
    this.#eachRow(batch, (key, values) => {
      if (!this.#members.has(key)) this.#members.set(key, [...values]);
    });
  }

  /** The rows of `batch`, which holds `columns`, that lie in these partitions. */
  rowsInside(batch: Batch): Int32Array {
    const inside: number[] = [];
    this.#eachRow(batch, (key, _values, row) => {
      if (this.#members.has(key)) inside.push(row);
    });
    return Int32Array.from(inside);
  }

  #eachRow(batch: Batch, visit: (key: unknown, values: readonly Value[], row: number) => void): void {
    const readers = this.#fields.map((field) => readerOf(computeOver(field, this.columns, batch), field.type));
    const values: Value[] = [];
    for (let row = 0; row < batch.length; row++) {
      for (let field = 0; field < readers.length; field++) values[field] = readers[field](row);
      visit(this.#identify(values), values, row);
    }
  }
}
