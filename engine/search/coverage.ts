import type { IndexDefinition, TableDefinition } from '../catalog/definitions.ts';
import { keyIndexOf } from '../tables/keys/key-index.ts';
import { sumOf } from '../tables/rows/arrays.ts';
import type { Shared } from '../tables/shared.ts';
import { partIndexesOf } from './text/part-index.ts';

/** How far an index has come with the committed rows of its table. */
export interface Coverage {
  /** Rows that a search must read one by one, apart from those of the row store that it indexes as it goes. */
  readonly uncoveredRows: number;
  /** From 0 to 1, while a build is under way. */
  readonly progress: number | null;
  readonly attachmentBytes: number;
  readonly fileBytes: number;
}

export function coverageOf(shared: Shared, table: TableDefinition, index: IndexDefinition): Coverage {
  const stored = shared.tables.get(table.id);
  if (index.kind === 'vector') {
    const built = shared.vectorIndex(index.id);
    return {
      uncoveredRows: built?.uncoveredRows ?? stored?.liveRows ?? 0,
      progress: built?.progress ?? null,
      attachmentBytes: 0,
      fileBytes: sumOf(built?.graphs ?? [], (graph) => graph.bytes),
    };
  }
  const { name } = partIndexesOf(table).find(({ definition }) => definition === index) ?? keyIndexOf(table, index);
  const segments = stored?.parts.filter((part) => part.segment !== null) ?? [];
  const uncoveredRows = sumOf(segments, (part) => (part.attachments.has(name) ? 0 : part.liveRows));
  const blobs = segments.flatMap((part) => part.attachments.get(name)?.blob ?? []);
  return {
    uncoveredRows,
    progress: uncoveredRows === 0 ? null : 1 - uncoveredRows / sumOf(segments, (part) => part.liveRows),
    attachmentBytes: sumOf(blobs, (blob) => shared.store.reader.sizeOf(blob)),
    fileBytes: 0,
  };
}
