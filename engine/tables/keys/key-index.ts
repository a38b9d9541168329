import { assert, SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import { readerOf, rowsOf } from '../../../core/vectors/read.ts';
import { gatherBatch, rowRange, sliceBatch } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import { KeyEncoder, type KeyList } from '../../../index/key/keys.ts';
import type {
  IndexDefinition,
  KeyIndexDefinition,
  StoredColumnId,
  TableDefinition,
} from '../../catalog/definitions.ts';
import { evaluateBatch } from '../../executor/evaluate.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import { columnsIn } from '../../plan/walk-expr.ts';
import { keyDefinitionsOf } from '../../search/text/part-index.ts';
import { FIXED_SETTINGS } from '../generation.ts';
import { columnOf } from '../morsel-reader.ts';

const CONTEXT = { settings: FIXED_SETTINGS };

/** A key index of a table, resolved: which columns it reads, and how they become keys. */
export class KeyIndex {
  readonly table: TableDefinition;
  readonly definition: KeyIndexDefinition;
  /** Of its attachments. */
  readonly name: string;
  /** What the key and the predicate read. The methods take batches of these. */
  readonly columns: readonly StoredColumnId[];
  readonly types: readonly SqlType[];
  /** The parts of the key, as an error shows them. */
  readonly labels: readonly string[];
  readonly isComputed: boolean;
  readonly #inputs: readonly Column[];
  readonly #parts: readonly Expr[];
  /** Empty, or the predicate. */
  readonly #conditions: readonly Expr[];

  constructor(table: TableDefinition, definition: KeyIndexDefinition) {
    const input = (id: StoredColumnId): Column => {
      const { type, name } = columnOf(table, id);
      return { kind: 'column', id, type, name };
    };
    const expressions = [...(definition.expressions ?? [])];
    const parts = definition.columns.map(
      (id) => (id === 0 ? expressions.shift() : null) ?? { expr: input(id), text: quoteIdentifier(input(id).name) },
    );
    this.table = table;
    this.definition = definition;
    this.name = `key/${definition.id}`;
    this.isComputed = definition.columns.includes(0) || definition.predicate !== undefined;
    this.#parts = parts.map(({ expr }) => expr);
    this.#conditions = definition.predicate === undefined ? [] : [definition.predicate.expr];
    const read = new Set<StoredColumnId>();
    for (const expr of [...this.#parts, ...this.#conditions]) columnsIn(expr, read);
    this.columns = this.isComputed ? [...read] : definition.columns;
    this.#inputs = this.columns.map(input);
    this.types = this.#parts.map(({ type }) => type);
    this.labels = parts.map(({ text }) => text);
  }

  /** `columns` out of a batch that holds all of the table's. */
  project({ length, vectors }: Batch): Batch {
    const fieldOf = (id: StoredColumnId) => this.table.columns.findIndex((column) => column.id === id);
    return { length, vectors: this.columns.map((id) => vectors[fieldOf(id)]) };
  }

  /** Throws what the index's expressions throw for these rows. Every live row has passed this. */
  validate(batch: Batch): void {
    this.#evaluate(batch);
  }

  /** A row whose expressions fail is a dead one, and is left out. */
  keysOf(batch: Batch): KeyList {
    const encoder = new KeyEncoder(this.types, batch.length, this.definition.nullsNotDistinct === true);
    const encode = (start: number, end: number) => {
      try {
        const { rows, keys } = this.#evaluate(end - start === batch.length ? batch : sliceBatch(batch, start, end));
        encoder.add(keys, (row) => start + (rows?.[row] ?? row));
      } catch (error) {
        if (!(error instanceof SqlError) || error.code === SqlState.OutOfMemory) throw error;
        if (end - start === 1) return;
        encode(start, (start + end) >> 1);
        encode((start + end) >> 1, end);
      }
    };
    encode(0, batch.length);
    return encoder.finish();
  }

  valuesOf(batch: Batch): Value[][] {
    return rowsOf(this.#evaluate(batch).keys, this.types);
  }

  /** The rows that the index covers, or null for all, and the parts of their keys. */
  #evaluate(batch: Batch): { rows: Int32Array | null; keys: Batch } {
    if (!this.isComputed) return { rows: null, keys: batch };
    let rows: Int32Array | null = null;
    if (this.#conditions.length > 0) {
      const [verdicts] = evaluateBatch(this.#conditions, this.#inputs, batch, CONTEXT).vectors;
      const verdict = readerOf(verdicts, this.#conditions[0].type);
      rows = rowRange(0, batch.length).filter((row) => verdict(row) === true);
    }
    const covered = rows === null ? batch : gatherBatch(batch, rows);
    return { rows, keys: evaluateBatch(this.#parts, this.#inputs, covered, CONTEXT) };
  }
}

const resolved = new WeakMap<TableDefinition, readonly KeyIndex[]>();

export function keyIndexesOf(table: TableDefinition): readonly KeyIndex[] {
  let indexes = resolved.get(table);
  if (indexes === undefined) {
    indexes = keyDefinitionsOf(table).map((index) => new KeyIndex(table, index));
    resolved.set(table, indexes);
  }
  return indexes;
}

export function keyIndexOf(table: TableDefinition, index: IndexDefinition): KeyIndex {
  assert(index.kind === 'key', 'a key was looked for in another kind of index');
  return keyIndexesOf(table).find((candidate) => candidate.definition.id === index.id) ?? new KeyIndex(table, index);
}
