import { ByteWriter } from '../../core/byte-writer.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { Environment } from '../executor/environment.ts';
import { cellWriter } from '../session/cell-writer.ts';
import type { Client } from '../session/client.ts';
import { untilAborted } from '../session/interrupts.ts';
import { BINARY_NONE, BINARY_SIGNATURE } from './format.ts';
import { type CopyRequest, resolveOptions } from './options.ts';
import { rowWriter } from './row-writers.ts';

const SEND_BYTES = 32 * 1024;

export interface CopyOutRequest extends CopyRequest {
  readonly columns: readonly { readonly name: string; readonly type: SqlType }[];
}

/** COPY TO. Returns the number of rows sent. */
export async function copyOut(
  request: CopyOutRequest,
  batches: AsyncIterable<Batch>,
  client: Client,
  { settings, signal }: Pick<Environment, 'settings' | 'signal'>,
): Promise<number> {
  const { columns } = request;
  const options = resolveOptions(request, 'TO');
  const binary = options.format === 'binary';
  const out = new ByteWriter();
  const writeRow = rowWriter(out, options);
  const rowEnds: number[] = [];
  const send = async () => {
    await untilAborted(Promise.resolve(client.copyOut(out.view(), rowEnds)), signal);
    out.length = rowEnds.length = 0;
  };

  client.beginCopyOut({ binary, columnCount: columns.length });
  if (binary) {
    out.bytes(BINARY_SIGNATURE);
    // No flags and no extension.
    out.int64(0);
  } else if (options.header) {
    const names = columns.map(({ name }) => ({ nulls: null, write: () => out.text(name) }));
    rowWriter(out, { ...options, forceQuote: [] })(names, 0);
    rowEnds.push(out.length);
  }
  let sent = 0;
  for await (const { length, vectors } of batches) {
    const cells = vectors.map((vector, field) => ({
      nulls: vector.nulls,
      write: cellWriter(out, vector, { type: columns[field].type, binary }, settings),
    }));
    for (let row = 0; row < length; row++) {
      writeRow(cells, row);
      rowEnds.push(out.length);
      if (out.length >= SEND_BYTES) await send();
    }
    sent += length;
  }
  if (binary) {
    out.int16(BINARY_NONE);
    rowEnds.push(out.length);
  }
  await send();
  client.endCopyOut();
  return sent;
}
