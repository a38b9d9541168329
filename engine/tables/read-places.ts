import { concatBatches, copyBatch, gatherBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import type { StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import { columnOf, withColumns, withoutDictionaries } from './morsel-reader.ts';
import type { Place } from './rows/locator.ts';
import type { Part } from './rows/part.ts';

/** The rows at `places`, in that order and in memory of their own. Each part is read once. */
export function readPlaces(
  store: StoreReader,
  table: TableDefinition,
  columns: readonly StoredColumnId[],
  places: readonly Place[],
): Batch {
  const rowsByPart = new Map<Part, number[]>();
  places.forEach(({ part }, row) => {
    if (rowsByPart.get(part)?.push(row) === undefined) rowsByPart.set(part, [row]);
  });
  const order = new Int32Array(places.length);
  let next = 0;
  const batches = Array.from(rowsByPart, ([part, rows]) => {
    for (const row of rows) order[row] = next++;
    const morsel = part.morselOf(Int32Array.from(rows, (row) => places[row].position));
    return withColumns(store, table, columns, morsel, (batch) => copyBatch(withoutDictionaries(batch)));
  });
  if (batches.length === 1) return batches[0];
  const types = columns.map((id) => columnOf(table, id).type);
  return gatherBatch(concatBatches(batches, types), order);
}
