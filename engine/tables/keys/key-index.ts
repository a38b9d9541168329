import { assert } from '../../../core/errors.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import type { Value } from '../../../core/values.ts';
import { rowsOf } from '../../../core/vectors/read.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import { encodeKeys, type KeyList } from '../../../index/key/keys.ts';
import type { IndexDefinition, StoredColumnId, TableDefinition } from '../../catalog/definitions.ts';

/** A key index of a table, resolved: which columns it reads, and how they become keys. */
export class KeyIndex {
  readonly table: TableDefinition;
  readonly definition: IndexDefinition;
  readonly unique: boolean;
  /** Of its attachments. */
  readonly name: string;
  readonly columns: readonly StoredColumnId[];
  readonly types: readonly SqlType[];
  /** The parts of the key, as an error shows them. */
  readonly labels: readonly string[];

  constructor(table: TableDefinition, definition: IndexDefinition & { kind: 'key' }) {
    this.table = table;
    this.definition = definition;
    this.unique = definition.unique;
    this.name = `key/${definition.id}`;
    this.columns = definition.columns;
    const columns = definition.columns.map((id) => {
      const column = table.columns.find((candidate) => candidate.id === id);
      assert(column !== undefined, 'an index names a column that its table does not have');
      return column;
    });
    this.types = columns.map((column) => column.type);
    this.labels = columns.map((column) => column.name);
  }

  /** `columns` out of a batch that holds all of the table's. */
  project({ length, vectors }: Batch): Batch {
    const fieldOf = (id: StoredColumnId) => this.table.columns.findIndex((column) => column.id === id);
    return { length, vectors: this.columns.map((id) => vectors[fieldOf(id)]) };
  }

  /** `batch` holds `columns`. */
  keysOf(batch: Batch): KeyList {
    return encodeKeys(this.types, batch);
  }

  valuesOf(batch: Batch): Value[][] {
    return rowsOf(batch, this.types);
  }
}

const resolved = new WeakMap<TableDefinition, readonly KeyIndex[]>();

export function keyIndexesOf(table: TableDefinition): readonly KeyIndex[] {
  let indexes = resolved.get(table);
  if (indexes === undefined) {
    indexes = table.indexes.flatMap((index) => (index.kind === 'key' ? [new KeyIndex(table, index)] : []));
    resolved.set(table, indexes);
  }
  return indexes;
}

export function keyIndexOf(table: TableDefinition, index: IndexDefinition): KeyIndex {
  assert(index.kind === 'key', 'a key was looked for in another kind of index');
  return keyIndexesOf(table).find((candidate) => candidate.definition.id === index.id) ?? new KeyIndex(table, index);
}
