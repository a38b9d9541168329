/**
 * Real-time ingestion is COPY with a MODE. A batch is part of an ordinary transaction, so once it is acknowledged it is
 * durable and visible to everything. docs/ingestion.md has the rules.
 */
import { notSupported } from '../../core/errors.ts';
import { copiedRows } from '../copy/copied-rows.ts';
import { type CopyInRequest, copyIn } from '../copy/copy-in.ts';
import type { IngestionOptions } from '../copy/options.ts';
import type { CopyOption } from '../parser/ast.ts';
import { executing } from '../session/execution.ts';
import { untilAborted } from '../session/interrupts.ts';
import { FORCE_WORKERS } from '../session/settings/declarations.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { sliceIsOver, yieldThread } from '../workers/time-slice.ts';
import { ChangeWriter } from './change-writer.ts';
import { incompleteRow, missingColumns } from './columns.ts';
import { OPERATOR_COLUMN } from './operators.ts';
import { throttled } from './throttle.ts';

/** Returns the number of rows taken, those that an operator ignored included. */
export function ingest(context: StatementContext, request: CopyInRequest, { mode }: IngestionOptions): Promise<number> {
  return mode === 'cdc' ? applyChanges(context, request) : append(context, request);
}

function append(context: StatementContext, request: CopyInRequest): Promise<number> {
  const { table, columns } = request;
  const missing = missingColumns(table, columns);
  if (missing.length > 0) throw incompleteRow(table, missing);
  return executing(context, (execution) => copyIn(request, throttled(context, table), execution), { once: true });
}

/** Each step is a statement of its own, which sees those before it, and can run again if it meets another writer. */
async function applyChanges(context: StatementContext, request: CopyInRequest): Promise<number> {
  if (request.where !== null) throw notSupported('WHERE in COPY with MODE cdc');
  const { session, signal, callSettings } = context;
  const writer = new ChangeWriter(request.table, request.columns, context.catalog);
  // Nothing else keeps two writers from both inserting a key that is not enforced.
  if (!writer.key.index.definition.unique) await context.lock(`changes to table ${request.table.id}`, 'exclusive');
  const source = copiedRows(
    { ...request, columns: [OPERATOR_COLUMN, ...request.columns] },
    throttled(context, request.table),
    { jobs: session.engine.jobs, signal, settings: callSettings, forceWorkers: session.settings.get(FORCE_WORKERS) },
  );
  let count = 0;
  for await (const copied of source) {
    for (let done = 0; done < copied.rows.length; ) {
      done += await executing(context, (execution) => writer.step(copied, done, execution));
      if (sliceIsOver()) await yieldThread();
      signal.throwIfAborted();
    }
    count += copied.rows.length;
  }
  return count;
}

/** Hears out a client that repeats a batch. */
export async function skipData(
  { session, signal }: StatementContext,
  options: readonly CopyOption[],
  columnCount: number,
  { mode }: IngestionOptions,
): Promise<void> {
  const binary = options.some(({ name, value }) => name === 'format' && value === 'binary');
  const data = session.client.copyIn({ binary, columnCount: columnCount + (mode === 'cdc' ? 1 : 0) });
  const pieces = data[Symbol.asyncIterator]();
  while (!(await untilAborted(pieces.next(), signal)).done);
}
