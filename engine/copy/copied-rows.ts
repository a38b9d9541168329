import { fromPortableError, SqlError } from '../../core/errors.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { Client } from '../session/client.ts';
import { type CopyRequest, resolveOptions } from './options.ts';
import { locateRow } from './parse-chunk.ts';
import { type ParseEnvironment, parseInOrder } from './parse-in-order.ts';
import type { Chunk } from './row-source.ts';

export type CopySource = Pick<Client, 'copyIn'>;

export interface CopiedRows {
  /** Valid until the next are asked for. */
  readonly rows: Batch;
  /** Adds to an error the line of the row at fault. */
  locate(error: SqlError, row: number): SqlError;
}

/** Asks the client for its data, and parses it. The rows before a malformed one come first, so errors are in order. */
export async function* copiedRows(
  request: Pick<CopyRequest, 'options'> & { readonly table: TableDefinition; readonly columns: Chunk['columns'] },
  client: CopySource,
  environment: ParseEnvironment,
): AsyncGenerator<CopiedRows> {
  const options = resolveOptions(request, 'FROM');
  const columns = request.columns.map(({ name, type }) => ({ name, type }));
  const data = client.copyIn({ binary: options.format === 'binary', columnCount: columns.length });
  let linesBefore = 0;
  const at = (error: SqlError, { line, place }: { line: number; place: string }) =>
    error.with({ context: `COPY ${request.table.name}, line ${linesBefore + line}${place}` });

  for await (const { chunk, parsed } of parseInOrder(data, columns, options, environment)) {
    yield { rows: parsed.batch, locate: (error, row) => at(error, locateRow(chunk, row)) };
    if (parsed.failure !== null) {
      const error = fromPortableError(parsed.failure.error);
      throw error instanceof SqlError ? at(error, { line: parsed.line, place: parsed.failure.place }) : error;
    }
    linesBefore += parsed.line;
  }
}
