import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { concatBatches, gatherBatch, rowRange, sliceBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { Column } from '../plan/expr.ts';
import type { ConflictUpdate, OnConflict } from '../plan/modify.ts';
import { columnsIn } from '../plan/walk-expr.ts';
import { type KeyIndex, keyIndexesOf } from '../tables/keys/key-index.ts';
import type { KeyHolders } from '../tables/transaction.ts';
import { evaluateWaiting } from './batch-query.ts';
import { checkRows } from './constraints.ts';
import type { WriteContext } from './context.ts';
import { withGenerated } from './generated.ts';
import { rowsWhere, selected, selectedIds } from './rows.ts';
import { insertChecked, updateRows } from './table-writes.ts';

/** Some of the proposed rows, and the values that were written for them. */
interface Written {
  readonly rows: Int32Array;
  readonly values: Batch;
}

type Resolved = Written & { readonly inserted: Int32Array };

/** INSERT ... ON CONFLICT for one batch, whose vectors are `columns` and end in the row. The result is in its order. */
export async function insertOrResolve(
  table: TableDefinition,
  columns: readonly Column[],
  onConflict: OnConflict,
  input: Batch,
  context: WriteContext,
): Promise<Resolved> {
  return new Upsert(table, columns, onConflict, input, context).run();
}

/** What one arbiter says of the proposed rows. */
interface Lookup extends KeyHolders {
  /** 1 for each key that a row waits to be inserted with. */
  readonly claimed: Uint8Array;
}

/** Stand where the id of the row in the way would. */
const NO_HOLDER = 0;
const WRITTEN_BY_STATEMENT = -1;

/** Looks all the keys up together, decides row by row, and writes in bulk. */
class Upsert {
  readonly #table: TableDefinition;
  readonly #columns: readonly Column[];
  readonly #input: Batch;
  readonly #update: ConflictUpdate | null;
  readonly #proposed: Batch;
  readonly #context: WriteContext;
  readonly #arbiters: readonly KeyIndex[];
  readonly #written: Written[] = [];
  readonly #inserts: number[] = [];
  /** The proposed rows whose updates wait, by the id of the row in the way. */
  readonly #conflicts = new Map<number, number>();
  /** The rows that were updated since the keys were looked up. */
  readonly #updated = new Set<number>();

  constructor(
    table: TableDefinition,
    columns: readonly Column[],
    onConflict: OnConflict,
    input: Batch,
    context: WriteContext,
  ) {
    this.#table = table;
    this.#columns = columns;
    this.#input = input;
    this.#update = onConflict.update;
    this.#proposed = { ...input, vectors: input.vectors.slice(columns.length - table.columns.length) };
    this.#context = context;
    this.#arbiters = keyIndexesOf(table).filter(({ definition }) => onConflict.arbiters.includes(definition.id));
  }

  async run(): Promise<Resolved> {
    checkRows(this.#table, this.#proposed, this.#context);
    const lookups = await this.#lookUp(this.#proposed);
    for (let row = 0; row < this.#proposed.length; row++) {
      let holder = holderOf(lookups, row);
      // Whether a second conflict with one row is an error depends on what the first does to it.
      while (this.#conflicts.has(holder) || this.#updated.has(holder)) {
        for (const rowId of await this.#applyUpdates()) this.#updated.add(rowId);
        if (this.#updated.has(holder))
          holder = holderOf(await this.#lookUp(sliceBatch(this.#proposed, row, row + 1)), 0);
      }
      if (holder === NO_HOLDER) {
        this.#inserts.push(row);
        for (const { keyOfRow, claimed } of lookups) if (keyOfRow[row] >= 0) claimed[keyOfRow[row]] = 1;
      } else if (this.#update !== null) {
        if (holder === WRITTEN_BY_STATEMENT) throw affectedTwice();
        this.#conflicts.set(holder, row);
      }
    }
    await this.#applyUpdates();
    const inserted = new Int32Array(this.#inserts);
    const values = selected(this.#proposed, inserted);
    await insertChecked(this.#table, values, this.#context);
    return { ...inOrder([{ rows: inserted, values }, ...this.#written], this.#table), inserted };
  }

  async #lookUp(rows: Batch): Promise<Lookup[]> {
    const lookups: Lookup[] = [];
    for (const index of this.#arbiters) {
      const holders = await this.#context.tables.findHolders(this.#table, index.definition, index.project(rows));
      lookups.push({ ...holders, claimed: new Uint8Array(holders.rowIds.length) });
    }
    return lookups;
  }

  /** Returns the ids of the rows that it changed. */
  async #applyUpdates(): Promise<Iterable<number>> {
    const update = this.#update;
    if (update === null || this.#conflicts.size === 0) return [];
    const { tables, environment } = this.#context;
    const rowIds = new Float64Array([...this.#conflicts.keys()]);
    const rows = new Int32Array([...this.#conflicts.values()]);
    this.#conflicts.clear();
    // As in PostgreSQL, a row stays locked even if WHERE then spares it.
    await tables.lockRows(this.#table, rowIds, 'no key update', 'wait');
    const fields = existingFieldsRead(update);
    const existing = tables.readRows(
      this.#table,
      rowIds,
      fields.map((field) => this.#table.columns[field].id),
    );
    const columns = [...fields.map((field) => update.existing[field]), ...this.#columns];
    const pairs = { length: rows.length, vectors: [...existing.vectors, ...selected(this.#input, rows).vectors] };
    const kept = update.where && rowsWhere(update.where, columns, pairs, environment);
    if (kept?.length === 0) return [];
    const values = withGenerated(
      this.#table,
      await evaluateWaiting(update.row, columns, selected(pairs, kept), environment),
    );
    const keptIds = selectedIds(rowIds, kept);
    await updateRows(this.#table, keptIds, values, update.assigned, this.#context);
    this.#written.push({ rows: kept?.map((index) => rows[index]) ?? rows, values });
    return keptIds;
  }
}

function holderOf(lookups: readonly Lookup[], row: number): number {
  for (const { keyOfRow, claimed } of lookups)
    if (keyOfRow[row] >= 0 && claimed[keyOfRow[row]] === 1) return WRITTEN_BY_STATEMENT;
  for (const { keyOfRow, rowIds, isFresh } of lookups) {
    const key = keyOfRow[row];
    if (key >= 0 && rowIds[key] !== NO_HOLDER) return isFresh[key] === 1 ? WRITTEN_BY_STATEMENT : rowIds[key];
  }
  return NO_HOLDER;
}

function existingFieldsRead({ existing, row, where }: ConflictUpdate): number[] {
  const read = new Set<Column['id']>();
  for (const expr of where === null ? row : [where, ...row]) columnsIn(expr, read);
  return existing.flatMap(({ id }, field) => (read.has(id) ? [field] : []));
}

function inOrder(written: readonly Written[], table: TableDefinition): Written {
  const parts = written.filter((part) => part.rows.length > 0);
  if (parts.length <= 1) return parts[0] ?? written[0];
  const rows = new Int32Array(parts.flatMap((part) => [...part.rows]));
  const order = rowRange(0, rows.length).sort((a, b) => rows[a] - rows[b]);
  const all = concatBatches(
    parts.map((part) => part.values),
    table.columns.map((column) => column.type),
  );
  return { rows: rows.sort(), values: gatherBatch(all, order) };
}

function affectedTwice(): SqlError {
  return new SqlError(SqlState.CardinalityViolation, 'ON CONFLICT DO UPDATE command cannot affect row a second time', {
    hint: 'Ensure that no rows proposed for insertion within the same command have duplicate constrained values.',
  });
}
