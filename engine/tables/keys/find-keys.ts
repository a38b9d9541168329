import { rowRange } from '../../../core/vectors/reshape.ts';
import { hashKey, type KeyRange } from '../../../index/key/keys.ts';
import { RecentKeys } from '../../../index/key/recent-keys.ts';
import { mayHold, mayOverlap, type RunBounds, RunCursor } from '../../../index/key/run.ts';
import { BlobView } from '../../../storage/blob-view.ts';
import type { StoreReader } from '../../../storage/store-reader.ts';
import { withColumns } from '../morsel-reader.ts';
import type { Attachment, Part } from '../rows/part.ts';
import type { KeyIndex } from './key-index.ts';

const NONE: readonly number[] = [];

export function runBounds({ bounds }: Attachment): RunBounds | null {
  return bounds as RunBounds | null;
}

/** The positions in `part` that have exactly this key and pass `wanted`. It may stop once it has `enough`. */
export function findKey(
  store: StoreReader,
  index: KeyIndex,
  part: Part,
  key: KeyRange,
  wanted: (position: number) => boolean,
  enough = Infinity,
): readonly number[] {
  const run = part.attachments.get(index.name);
  if (run === undefined) {
    const positions: number[] = [];
    recentKeysOf(store, index, part).find(key.low, key.hash ?? hashKey(key.low), wanted, enough, positions);
    return positions;
  }
  const found = searchRun(store, run, key, Infinity) ?? NONE;
  return found.length === 0 ? NONE : found.filter(wanted);
}

/** The positions of a range of keys, or null if there are more than `most`. */
export function searchRun(
  store: StoreReader,
  run: Attachment,
  range: KeyRange,
  most: number,
): readonly number[] | null {
  const bounds = runBounds(run);
  if (bounds === null || !mayOverlap(bounds, range)) return NONE;
  const bytes = new BlobView(store, run.blob);
  return range.hash === null || mayHold(bytes, range.hash) ? new RunCursor(bytes).find(range, most) : NONE;
}

/** Pages are indexed as they are asked. So is a segment, in the short time that it can be without a run. */
export function recentKeysOf(store: StoreReader, index: KeyIndex, part: Part): RecentKeys {
  let keys = part.recentKeys.get(index.name);
  if (keys === undefined) {
    keys = new RecentKeys();
    part.recentKeys.set(index.name, keys);
  }
  if (keys.length < part.rows) {
    const unseen = part.morselOf(rowRange(keys.length, part.rows));
    keys.append(withColumns(store, index.table, index.columns, unseen, (batch) => index.keysOf(batch)));
  }
  return keys;
}
