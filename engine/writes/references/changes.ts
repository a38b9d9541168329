import { codecOf } from '../../../core/types/codecs.ts';
import { type SqlType, typeKey } from '../../../core/types/sql-type.ts';
import { readerOf } from '../../../core/vectors/read.ts';
import { copyBatch, gatherBatch } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { Catalog } from '../../catalog/catalog.ts';
import type {
  ForeignKeyDefinition,
  ObjectId,
  ReferentialAction,
  StoredColumnId,
  TableDefinition,
} from '../../catalog/definitions.ts';
import type { TableStatement } from '../../tables/transaction.ts';
import { columnsOf, fieldsOf, pick, rowsSatisfying } from '../rows.ts';

/** The values of one foreign key that one kind of write touched. */
export interface KeyChange {
  readonly child: ObjectId;
  readonly key: ForeignKeyDefinition;
  /** `referenced` keys were written to the child. The others are gone from the parent. */
  readonly event: 'referenced' | 'deleted' | 'updated';
  /** Of the key's columns, in the table that was written. */
  readonly types: readonly SqlType[];
  /** The key's columns. For `updated`, their old values and then their new ones. */
  readonly batches: Batch[];
}

/** A key written to the child is only checked, as under NO ACTION. */
export function actionFor({ event, key }: KeyChange): ReferentialAction {
  if (event === 'referenced') return 'noAction';
  return event === 'deleted' ? key.onDelete : key.onUpdate;
}

interface Tables {
  readonly tables: TableStatement;
  readonly catalog: Catalog;
}

/** What writes have done to the two ends of foreign keys. */
export class ReferenceChanges {
  readonly #changes = new Map<string, KeyChange>();

  get isEmpty(): boolean {
    return this.#changes.size === 0;
  }

  get all(): KeyChange[] {
    return [...this.#changes.values()];
  }

  inserted(table: TableDefinition, rows: Batch): void {
    for (const key of table.foreignKeys) {
      const keys = copyBatch(pick(rows, fieldsOf(table, key.columns)));
      this.add({ child: table.id, key, event: 'referenced', types: typesOf(table, key.columns), batches: [keys] });
    }
  }

  updated(
    table: TableDefinition,
    rowIds: Float64Array,
    rows: Batch,
    assigned: readonly StoredColumnId[],
    { tables, catalog }: Tables,
  ): void {
    const isAssigned = (columns: readonly StoredColumnId[]) => columns.some((id) => assigned.includes(id));
    // Many clients assign every column, so a key that is assigned has often not changed.
    const changesTo = (columns: readonly StoredColumnId[]) => {
      const types = typesOf(table, columns);
      const before = tables.readRows(table, rowIds, columns);
      const after = pick(rows, fieldsOf(table, columns));
      const changed = differingRows(before, after, types);
      return { types, before: gatherBatch(before, changed), after: gatherBatch(after, changed) };
    };
    for (const key of table.foreignKeys) {
      if (!isAssigned(key.columns)) continue;
      const { types, after } = changesTo(key.columns);
      this.add({ child: table.id, key, event: 'referenced', types, batches: [after] });
    }
    for (const { child, key } of catalog.referencesTo(table.id)) {
      if (!isAssigned(key.parentColumns)) continue;
      const { types, before, after } = changesTo(key.parentColumns);
      const both = { length: after.length, vectors: [...before.vectors, ...after.vectors] };
      this.add({ child: child.id, key, event: 'updated', types, batches: [both] });
    }
  }

  deleted(table: TableDefinition, rowIds: Float64Array, { tables, catalog }: Tables): void {
    for (const { child, key } of catalog.referencesTo(table.id)) {
      const keys = tables.readRows(table, rowIds, key.parentColumns);
      this.add({ child: child.id, key, event: 'deleted', types: typesOf(table, key.parentColumns), batches: [keys] });
    }
  }

  /** Takes over the change's list of batches. */
  add(change: KeyChange): void {
    if (change.batches.every((batch) => batch.length === 0)) return;
    const name = `${change.key.id} ${change.event} ${change.types.map(typeKey)}`;
    const earlier = this.#changes.get(name);
    if (earlier === undefined) this.#changes.set(name, change);
    else for (const batch of change.batches) earlier.batches.push(batch);
  }
}

function typesOf(table: TableDefinition, ids: readonly StoredColumnId[]): SqlType[] {
  return columnsOf(table, ids).map((column) => column.type);
}

function differingRows(before: Batch, after: Batch, types: readonly SqlType[]): Int32Array {
  const tests = types.map((type, field) => {
    const codec = codecOf(type);
    const [readOld, readNew] = [before, after].map((batch) => readerOf(batch.vectors[field], type));
    return (row: number) => {
      const [old, updated] = [readOld(row), readNew(row)];
      return old === null || updated === null ? old !== updated : codec.compare(old, updated) !== 0;
    };
  });
  return rowsSatisfying(before.length, (row) => tests.some((differs) => differs(row)));
}
