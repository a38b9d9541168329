import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import { batchOf } from '../../core/vectors/builder.ts';
import { concatBatches, gatherBatch, rowRange } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { IndexDefinition, TableDefinition } from '../catalog/definitions.ts';
import { rowKeyOf } from '../executor/runtime/value-keys.ts';
import type { Column } from '../plan/expr.ts';
import type { ConflictUpdate, OnConflict } from '../plan/modify.ts';
import { keyIndexOf } from '../tables/keys/key-index.ts';
import type { KeyHolder } from '../tables/transaction.ts';
import { sliceIsOver, yieldThread } from '../workers/time-slice.ts';
import { evaluateWaiting } from './batch-query.ts';
import { checkRows } from './constraints.ts';
import type { WriteContext } from './context.ts';
import { rowsWhere, selected } from './rows.ts';
import { insertChecked, updateRows } from './table-writes.ts';

/** Some of the proposed rows, and the values that were written for them. */
interface Written {
  readonly rows: Int32Array;
  readonly values: Batch;
}

/** INSERT ... ON CONFLICT for one batch, whose vectors are the columns of `row`. The result is in its order. */
export async function insertOrResolve(
  table: TableDefinition,
  row: readonly Column[],
  onConflict: OnConflict,
  proposed: Batch,
  context: WriteContext,
): Promise<Written> {
  checkRows(table, proposed, context);
  const upsert = new Upsert(table, row, onConflict, proposed, context);
  for (let index = 0; index < proposed.length; index++) {
    await upsert.place(index);
    if (sliceIsOver()) await yieldThread();
  }
  return upsert.finish();
}

/** Decides row by row, and writes in bulk: rows wait until the end, or until a later one depends on them. */
class Upsert {
  readonly #table: TableDefinition;
  readonly #types: readonly SqlType[];
  readonly #row: readonly Column[];
  readonly #update: ConflictUpdate | null;
  readonly #proposed: Batch;
  readonly #context: WriteContext;
  readonly #arbiters: readonly Arbiter[];
  readonly #written: Written[] = [];
  readonly #inserts: number[] = [];
  /** By the id of the row in the way. */
  readonly #conflicts = new Map<number, { readonly row: number; readonly existing: Value[] }>();

  constructor(
    table: TableDefinition,
    row: readonly Column[],
    onConflict: OnConflict,
    proposed: Batch,
    context: WriteContext,
  ) {
    this.#table = table;
    this.#types = table.columns.map((column) => column.type);
    this.#row = row;
    this.#update = onConflict.update;
    this.#proposed = proposed;
    this.#context = context;
    this.#arbiters = table.indexes
      .filter((index) => onConflict.arbiters.includes(index.id))
      .map((index) => new Arbiter(table, index, proposed));
  }

  async place(row: number): Promise<void> {
    const keys = this.#arbiters.flatMap((arbiter) => {
      const values = arbiter.keys[row];
      return values === null ? [] : { arbiter, values };
    });
    const repeatsInsert = keys.some(({ arbiter, values }) => arbiter.isClaimed(values));
    const holder = repeatsInsert ? null : await this.#holderOf(keys);
    if (holder === null && !repeatsInsert) {
      this.#inserts.push(row);
      for (const { arbiter, values } of keys) arbiter.claim(values);
    } else if (this.#update !== null) {
      if (holder === null || holder.writtenByThisStatement) throw affectedTwice();
      if (!this.#conflicts.has(holder.rowId)) {
        this.#conflicts.set(holder.rowId, { row, existing: holder.read() });
        return;
      }
      // Whether this is an error depends on what the waiting update does to the row.
      await this.#applyUpdates(this.#update);
      await this.place(row);
    }
  }

  async finish(): Promise<Written> {
    if (this.#update !== null) await this.#applyUpdates(this.#update);
    const inserted = Int32Array.from(this.#inserts);
    const values = selected(this.#proposed, inserted);
    await insertChecked(this.#table, values, this.#context);
    const parts = [...this.#written, { rows: inserted, values }].filter((part) => part.rows.length > 0);
    if (parts.length <= 1) return parts[0] ?? { rows: inserted, values };
    const rows = Int32Array.from(parts.flatMap((part) => [...part.rows]));
    const order = rowRange(0, rows.length).sort((a, b) => rows[a] - rows[b]);
    const all = concatBatches(
      parts.map((part) => part.values),
      this.#types,
    );
    return { rows: rows.sort(), values: gatherBatch(all, order) };
  }

  async #holderOf(keys: readonly Key[]): Promise<KeyHolder | null> {
    for (const { arbiter, values } of keys) {
      const holder = await this.#context.tables.findConflict(this.#table, arbiter.index, values);
      if (holder !== null) return holder;
    }
    return null;
  }

  async #applyUpdates(update: ConflictUpdate): Promise<void> {
    if (this.#conflicts.size === 0) return;
    const { tables, environment } = this.#context;
    const rowIds = Float64Array.from(this.#conflicts.keys());
    const conflicts = [...this.#conflicts.values()];
    this.#conflicts.clear();
    // As in PostgreSQL, a row stays locked even if WHERE then spares it.
    await tables.lockRows(this.#table, rowIds, 'no key update', 'wait');
    const rows = Int32Array.from(conflicts, (conflict) => conflict.row);
    const existing = batchOf(
      this.#types,
      conflicts.map((conflict) => conflict.existing),
    );
    const columns = [...update.existing, ...this.#row];
    const pairs = { length: rows.length, vectors: [...existing.vectors, ...selected(this.#proposed, rows).vectors] };
    const kept = update.where ? rowsWhere(update.where, columns, pairs, environment) : rowRange(0, rows.length);
    if (kept.length === 0) return;
    const values = await evaluateWaiting(update.row, columns, selected(pairs, kept), environment);
    const keptIds = Float64Array.from(kept, (index) => rowIds[index]);
    await updateRows(this.#table, keptIds, values, update.assigned, this.#context);
    this.#written.push({ rows: kept.map((index) => rows[index]), values });
  }
}

/** A unique index whose conflicts are handled. */
class Arbiter {
  readonly index: IndexDefinition;
  /** For each proposed row. Null for one that can conflict with nothing here. */
  readonly keys: readonly (Value[] | null)[];
  readonly #identify: (key: readonly Value[]) => unknown;
  /** The keys of the rows that wait to be inserted. */
  readonly #claimed = new Set<unknown>();

  constructor(table: TableDefinition, index: IndexDefinition, proposed: Batch) {
    const keyIndex = keyIndexOf(table, index);
    this.index = index;
    this.keys = keyIndex.uniqueKeysOf(proposed);
    this.#identify = rowKeyOf(keyIndex.types);
  }

  isClaimed(key: readonly Value[]): boolean {
    return this.#claimed.has(this.#identify(key));
  }

  claim(key: readonly Value[]): void {
    this.#claimed.add(this.#identify(key));
  }
}

interface Key {
  readonly arbiter: Arbiter;
  readonly values: readonly Value[];
}

function affectedTwice(): SqlError {
  return new SqlError(SqlState.CardinalityViolation, 'ON CONFLICT DO UPDATE command cannot affect row a second time', {
    hint: 'Ensure that no rows proposed for insertion within the same command have duplicate constrained values.',
  });
}
