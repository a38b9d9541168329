/** A position counts the batches that one writer has committed to one table. It is an entry in their last commit. */
import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { ObjectId, TableDefinition } from '../catalog/definitions.ts';
import type { IngestionOptions } from '../copy/options.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { decodeCounts, encodeCounts } from '../tables/table-records.ts';
import { TABLE_ENTRIES, type Transaction, tableEntryPrefix } from '../tables/transaction.ts';

export interface WriterPosition {
  readonly writer: string;
  readonly position: number;
  /** When the transaction that moved it began, in microseconds since 1970. */
  readonly time: number;
}

/** Also names the lock by which connections with one writer id take turns. */
function keyOf(table: ObjectId, writer: string): string {
  return `${tableEntryPrefix(table)}writer/${writer}`;
}

/** Waits for the writer's turn, and moves its position on. Returns false if the batch is a repeat. */
export async function takeTurn(
  context: StatementContext,
  table: TableDefinition,
  { numbered }: IngestionOptions,
): Promise<boolean> {
  if (numbered === null) return true;
  const { writer, sequence } = numbered;
  const { store, startTime } = context.transaction;
  const key = keyOf(table.id, writer);
  await context.lock(key, 'exclusive');
  const entry = store.entry(key);
  const [position] = entry === null ? [0] : decodeCounts(entry.value);
  if (sequence === position && entry?.isOwn) return true;
  const batch = `batch ${sequence} of writer "${writer}"`;
  if (sequence > position + 1) {
    throw new SqlError(SqlState.ObjectNotInPrerequisiteState, `${batch} leaves a gap in table "${table.name}"`, {
      detail: `The writer's position is ${position}, so its next batch is ${position + 1}.`,
      table: table.name,
    });
  }
  if (sequence > position) store.putEntry(key, encodeCounts(sequence, startTime));
  else context.notice(`${batch} is already in table "${table.name}", skipping`, SqlState.DuplicateObject);
  return sequence > position;
}

/** Returns whether the writer had a position. */
export async function removeWriter(
  context: StatementContext,
  table: TableDefinition,
  writer: string,
): Promise<boolean> {
  context.requireWritable('lakewire_remove_writer()', table);
  const key = keyOf(table.id, writer);
  await context.lock(key, 'exclusive');
  const { store } = context.transaction;
  if (store.entry(key) === null) return false;
  store.putEntry(key, null);
  return true;
}

export function positionsOf(transaction: Transaction): Map<ObjectId, WriterPosition[]> {
  const byTable = new Map<ObjectId, WriterPosition[]>();
  for (const [key, value] of transaction.entries(TABLE_ENTRIES)) {
    const table = Number.parseInt(key.slice(TABLE_ENTRIES.length), 10);
    const prefix = keyOf(table, '');
    if (!key.startsWith(prefix)) continue;
    const [position, time] = decodeCounts(value);
    if (!byTable.has(table)) byTable.set(table, []);
    byTable.get(table)?.push({ writer: key.slice(prefix.length), position, time });
  }
  return byTable;
}
