/**
 * COPY FROM. The socket thread cuts the data into chunks of whole rows, workers parse a few of them at a time, and
 * their batches are written in order. No more is read from the client meanwhile, which bounds the memory.
 */
import { fromPortableError, SqlError } from '../../core/errors.ts';
import { gatherBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { ColumnDefinition, TableDefinition } from '../catalog/definitions.ts';
import type { Environment } from '../executor/environment.ts';
import { constant } from '../plan/build.ts';
import type { Expr } from '../plan/expr.ts';
import type { Client } from '../session/client.ts';
import { untilAborted } from '../session/interrupts.ts';
import { evaluateWaiting } from '../writes/batch-query.ts';
import { firstViolation } from '../writes/constraints.ts';
import type { WriteContext } from '../writes/context.ts';
import { rowsWhere, storedColumn } from '../writes/rows.ts';
import { insertChecked } from '../writes/table-writes.ts';
import { rowChunks } from './chunks.ts';
import { type CopyOptions, type CopyRequest, resolveOptions } from './options.ts';
import { locateRow, type ParsedChunk, parseChunk } from './parse-chunk.ts';
import type { Chunk } from './row-source.ts';

const CHUNK_BYTES = 256 * 1024;
/** With `forceWorkers`, so that tests meet many chunks. */
const TINY_CHUNK_BYTES = 16;
/** Less than this is parsed sooner than it could be sent to a worker. */
const WORKER_BYTES = 16 * 1024;

export interface CopyInRequest extends CopyRequest {
  readonly table: TableDefinition;
  readonly columns: readonly ColumnDefinition[];
  /** Reads the table's columns by their stored ids. */
  readonly where: Expr | null;
}

/** Returns the number of rows loaded. */
export async function copyIn(request: CopyInRequest, client: Client, context: WriteContext): Promise<number> {
  const options = resolveOptions(request, 'FROM');
  const data = client.copyIn({ binary: options.format === 'binary', columnCount: request.columns.length });
  let loaded = 0;
  let linesBefore = 0;
  const located = (error: Error, line: number, place: string) =>
    error instanceof SqlError
      ? error.with({ context: `COPY ${request.table.name}, line ${linesBefore + line}${place}` })
      : error;

  for await (const { chunk, parsed } of parseInOrder(data, request, options, context.environment)) {
    const { batch, kept } = await tableRows(parsed.batch, request, context.environment);
    const violation = firstViolation(request.table, batch, context);
    if (violation !== null) {
      const { line, place } = locateRow(chunk, kept?.[violation.row] ?? violation.row);
      throw located(violation.error, line, place);
    }
    if (parsed.failure !== null)
      throw located(fromPortableError(parsed.failure.error), parsed.line, parsed.failure.place);
    await insertChecked(request.table, batch, context);
    loaded += batch.length;
    linesBefore += parsed.line;
  }
  return loaded;
}

async function* parseInOrder(
  data: AsyncIterable<Uint8Array>,
  request: CopyInRequest,
  options: CopyOptions,
  { jobs, signal, settings, forceWorkers }: Environment,
): AsyncGenerator<{ chunk: Chunk; parsed: ParsedChunk }> {
  const chunks = rowChunks(data, options, forceWorkers ? TINY_CHUNK_BYTES : CHUNK_BYTES);
  const columns = request.columns.map(({ name, type }) => ({ name, type }));
  const running: { chunk: Chunk; result: Promise<ParsedChunk> }[] = [];
  let last: ParsedChunk | null = null;
  while (!last?.ended) {
    // The first chunk runs alone, since it settles the line ending for the rest.
    while (running.length < (last === null ? 1 : jobs.threads + 1)) {
      const { done, value: bytes } = await untilAborted(chunks.next(), signal);
      if (done) break;
      const chunk: Chunk = {
        bytes,
        isFirst: last === null,
        lineEnding: last?.lineEnding ?? null,
        columns,
        options,
        settings,
      };
      const result = jobs.run(
        parseChunk,
        chunk,
        forceWorkers || bytes.length > WORKER_BYTES ? 'worker' : 'here',
        signal,
      );
      // It is awaited in its turn, or never if an earlier chunk fails.
      result.catch(() => {});
      running.push({ chunk, result });
    }
    const next = running.shift();
    if (next === undefined) return;
    last = await next.result;
    yield { chunk: next.chunk, parsed: last };
  }
  // What follows the end marker is ignored, but the client must be heard out.
  while (!(await untilAborted(chunks.next(), signal)).done);
}

/** Fills in the columns that were not copied, and applies WHERE. `kept` has the rows of `copied` that passed it. */
async function tableRows(
  copied: Batch,
  { table, columns, where }: CopyInRequest,
  environment: Environment,
): Promise<{ batch: Batch; kept: Int32Array | null }> {
  const copiedIds = columns.map((column) => column.id);
  const omitted = table.columns.filter((column) => !copiedIds.includes(column.id));
  const defaults = omitted.map((column) => column.default?.expr ?? constant(null, column.type));
  const filled = await evaluateWaiting(defaults, [], { length: copied.length, vectors: [] }, environment);
  const vectors = table.columns.map(
    (column) => copied.vectors[copiedIds.indexOf(column.id)] ?? filled.vectors[omitted.indexOf(column)],
  );
  const batch = { length: copied.length, vectors };
  if (where === null) return { batch, kept: null };
  const kept = rowsWhere(where, table.columns.map(storedColumn), batch, environment);
  return { batch: gatherBatch(batch, kept), kept };
}
