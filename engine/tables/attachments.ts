import type { Batch } from '../../core/vectors/vector.ts';
import { buildRun } from '../../index/key/run.ts';
import type { Bounds } from '../../storage/columns/summary.ts';
import type { StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import { buildShare, partIndexesOf } from '../search/text/part-index.ts';
import { keyIndexesOf } from './keys/key-index.ts';
import { zoneMapRecipe } from './layout/zone-map.ts';

export interface AttachmentContent {
  /** Not empty. */
  readonly content: Uint8Array;
  readonly bounds: Bounds | null;
}

/** How to derive one attachment from a segment. */
export interface AttachmentRecipe {
  /** ASCII, and never used again for different content. */
  readonly name: string;
  readonly columns: readonly StoredColumnId[];
  /** `batch` has `columns` for every row of the segment, dead ones too. Runs in a job. */
  build(batch: Batch): AttachmentContent;
}

/**
 * What each segment of the table should have. New segments are born with these, and the background builds the missing
 * ones and drops the others. So a reader must cope with a segment that has none.
 */
export function attachmentsOf(table: TableDefinition): AttachmentRecipe[] {
  const runs: AttachmentRecipe[] = keyIndexesOf(table).map((index) => ({
    name: index.name,
    columns: index.columns,
    build: (batch) => buildRun(index.keysOf(batch)),
  }));
  const shares: AttachmentRecipe[] = partIndexesOf(table).map((index) => ({
    name: index.name,
    columns: [index.column],
    build: (batch) => ({ content: buildShare(index, batch), bounds: null }),
  }));
  return [...runs, ...shares, ...zoneMapRecipe(table)];
}
