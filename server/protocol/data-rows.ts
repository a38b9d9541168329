import type { TextSettings } from '../../core/types/codec.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import { cellWriter } from '../../engine/session/cell-writer.ts';
import type { ResultColumn } from '../../engine/session/client.ts';
import type { Outbox } from './outbox.ts';

/** Returns a function that writes one row of `batch` as a DataRow, or nothing if it throws. */
export function dataRowWriter(
  out: Outbox,
  batch: Batch,
  columns: readonly ResultColumn[],
  settings: TextSettings,
): (row: number) => void {
  const cells = columns.map((column, index) => {
    const vector = batch.vectors[index];
    return { nulls: vector.nulls, write: cellWriter(out, vector, column, settings) };
  });
  return (row) => {
    const before = out.length;
    try {
      const start = out.begin('D');
      out.int16(cells.length);
      for (const { nulls, write } of cells) {
        out.reserve(4);
        const lengthAt = out.length;
        out.length += 4;
        const isNull = nulls !== null && nulls[row] === 1;
        if (!isNull) write(row);
        out.patchInt32(lengthAt, isNull ? -1 : out.length - lengthAt - 4);
      }
      out.end(start);
    } catch (error) {
      out.length = before;
      throw error;
    }
  };
}
