import { concatBatches, gatherBatch, sliceBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type { ColumnDefinition, ObjectId, StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import type { CopiedRows } from '../copy/copied-rows.ts';
import { countedValues } from '../copy/copy-in.ts';
import { constant } from '../plan/build.ts';
import { evaluateWaiting } from '../writes/batch-query.ts';
import { firstViolation } from '../writes/constraints.ts';
import type { WriteContext } from '../writes/context.ts';
import { withGenerated } from '../writes/generated.ts';
import { selected } from '../writes/rows.ts';
import { deleteRows, insertChecked, updateRows } from '../writes/table-writes.ts';
import { ChangeKey } from './change-key.ts';
import { missingColumns, omittedColumns } from './columns.ts';
import { type ChangeRules, NetChanges } from './net-changes.ts';
import { refused } from './refusals.ts';

/** Few enough that a step does not hold the socket thread for long. */
const ROWS_PER_STEP = 2048;

/** Applies changes to a table by its primary key. A step looks its keys up together, and writes each key once. */
export class ChangeWriter {
  readonly key: ChangeKey;
  readonly #table: TableDefinition;
  readonly #given: readonly ColumnDefinition[];
  readonly #omitted: readonly ColumnDefinition[];
  readonly #assigned: readonly StoredColumnId[];
  readonly #rules: ChangeRules;
  readonly #rowsPerStep: number;

  constructor(table: TableDefinition, given: readonly ColumnDefinition[], catalog: Catalog) {
    this.#table = table;
    this.key = new ChangeKey(table, given);
    this.#given = given;
    this.#omitted = omittedColumns(table, given);
    this.#assigned = given.map(({ id }) => id).filter((id) => !this.key.index.columns.includes(id));
    this.#rules = {
      canCreate: missingColumns(table, given).length === 0,
      showsDeletions: catalog.referencesTo(table.id).length > 0,
    };
    this.#rowsPerStep = cascadesToItself(table.id, catalog) ? 1 : ROWS_PER_STEP;
  }

  /** Applies some of the changes from `start` on, and returns their number. Each is an operator and the given columns. */
  async step({ rows, locate }: CopiedRows, start: number, context: WriteContext): Promise<number> {
    const table = this.#table;
    const {
      length,
      vectors: [operators, ...vectors],
    } = sliceBatch(rows, start, Math.min(start + this.#rowsPerStep, rows.length));
    const given = await countedValues(this.#given, { length, vectors }, context.environment);
    const keys = this.key.of(given);
    const holders = await context.tables.findHolders(table, this.key.index.definition, keys);
    // Writers that lock in one order do not deadlock.
    const storedIds = holders.rowIds.filter((rowId) => rowId !== 0);
    await context.tables.lockRows(table, storedIds.toSorted(), 'no key update', 'wait');

    const net = new NetChanges(operators, holders, this.#rules);
    const versions = await this.#versions(net, given, holders.rowIds, storedIds, context);
    const violation = firstViolation(table, versions, context);
    if (violation !== null) throw locate(violation.error, start + net.versions[violation.row]);
    if (net.refusal !== null) {
      const key = sliceBatch(keys, net.played, net.played + 1);
      throw locate(refused(net.refusal, this.key.index, key, this.#given, context), start + net.played);
    }

    const { inserted, updated, updatedIds } = net.survivors();
    await deleteRows(table, new Float64Array(net.deleted), context);
    await updateRows(table, updatedIds, selected(versions, updated), this.#assigned, context);
    await insertChecked(table, selected(versions, inserted), context);
    return net.played;
  }

  /** Whole rows, also for the versions that do not last: they too must pass the table's checks. */
  async #versions(
    net: NetChanges,
    changes: Batch,
    rowIdOfKey: Float64Array,
    storedIds: Float64Array,
    context: WriteContext,
  ): Promise<Batch> {
    const given = selected(changes, new Int32Array(net.versions));
    const kept = this.#omitted.length === 0 ? given : await this.#omittedValues(net, rowIdOfKey, storedIds, context);
    const vectors = this.#table.columns.map(
      (column) => given.vectors[this.#given.indexOf(column)] ?? kept.vectors[this.#omitted.indexOf(column)],
    );
    return withGenerated(this.#table, { length: given.length, vectors });
  }

  /** A version takes the columns that the changes leave out from its stored row, or else from the table's identities. */
  async #omittedValues(
    { origins, createdRows }: NetChanges,
    rowIdOfKey: Float64Array,
    storedIds: Float64Array,
    { tables, environment }: WriteContext,
  ): Promise<Batch> {
    const omitted = this.#omitted;
    const stored = tables.readRows(
      this.#table,
      storedIds,
      omitted.map(({ id }) => id),
    );
    const fillers = omitted.map((column) => column.default?.expr ?? constant(null, column.type));
    const created =
      createdRows === 0 ? [] : [await evaluateWaiting(fillers, [], { length: createdRows, vectors: [] }, environment)];
    let next = 0;
    const storedRowOfKey = Array.from(rowIdOfKey, (rowId) => (rowId === 0 ? -1 : next++));
    const rows = origins.map((origin) => storedRowOfKey[origin] ?? stored.length + origin - rowIdOfKey.length);
    return gatherBatch(
      concatBatches(
        [stored, ...created],
        omitted.map(({ type }) => type),
      ),
      new Int32Array(rows),
    );
  }
}

/** If so, one change can alter the row that the next one names, and they cannot be looked up together. */
function cascadesToItself(table: ObjectId, catalog: Catalog): boolean {
  const reached = new Set([table]);
  for (const parent of reached) {
    for (const { child, key } of catalog.referencesTo(parent)) {
      if ([key.onDelete, key.onUpdate].every((action) => action === 'noAction' || action === 'restrict')) continue;
      if (child.id === table) return true;
      reached.add(child.id);
    }
  }
  return false;
}
