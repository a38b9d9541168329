import type { KeyBatch } from '../../../index/key/key-batch.ts';
import { KeyRuler } from '../../../index/key/key-ruler.ts';
import { RunCursor } from '../../../index/key/run.ts';
import { BlobView } from '../../../storage/blob-view.ts';
import type { StoreReader } from '../../../storage/store-reader.ts';
import type { Owner } from '../locks/waits.ts';
import type { Part } from '../rows/part.ts';
import type { WriteSet } from '../write-set.ts';
import { recentKeysOf, runBounds } from './find-keys.ts';
import type { KeyIndex } from './key-index.ts';

/** Rows of one part, each with the index of its key in the batch. */
interface Matches {
  readonly keys: number[];
  readonly positions: number[];
}

export interface HoldingPart extends Matches {
  readonly part: Part;
  readonly rowIds: Float64Array;
}

const NO_KEYS = { start: 0, end: 0 };

/** Finds the rows that hold many keys of an index now, whatever the snapshot, and visits each part once. */
export class BatchLookup {
  readonly #store: StoreReader;
  readonly #writes: WriteSet;
  readonly #index: KeyIndex;
  readonly #batch: KeyBatch;

  constructor(store: StoreReader, writes: WriteSet, index: KeyIndex, batch: KeyBatch) {
    this.#store = store;
    this.#writes = writes;
    this.#index = index;
    this.#batch = batch;
  }

  /** The transaction's own rows, of which several may have one key. */
  own(): HoldingPart[] {
    return this.#holders(this.#writes.parts, false);
  }

  /** The committed rows, also those that an open transaction has removed. */
  committed(): HoldingPart[] {
    return this.#holders(this.#writes.committedParts, this.#index.definition.unique);
  }

  /** Those whose commit or rollback would change the answer. */
  undecided(committed: readonly HoldingPart[]): Owner[] {
    const others = [...this.#writes.table.writers].filter((other) => other.owner !== this.#writes.owner);
    const removes = ({ removedAt }: WriteSet) =>
      committed.some(({ rowIds }) => rowIds.some((rowId) => removedAt.get(rowId) !== 0));
    const claims = ({ parts }: WriteSet) =>
      parts.some((part) => {
        const isClaimed = (position: number) => position < part.claimed && !part.wasUndone(position);
        return part.claimed > 0 && this.#match(part, isClaimed, null).keys.length > 0;
      });
    return others.filter((other) => removes(other) || claims(other)).map((other) => other.owner);
  }

  #holders(parts: readonly Part[], areUnique: boolean): HoldingPart[] {
    const found = areUnique ? new Uint8Array(this.#batch.keys.length) : null;
    const holders: HoldingPart[] = [];
    // A key that is found among the few that a part can hold is spared the parts that could hold any.
    const candidates = parts.flatMap((part) => {
      const { start, end } = part.liveRows === 0 ? NO_KEYS : this.#stretchOf(part);
      return start < end ? { part, count: end - start } : [];
    });
    for (const { part } of candidates.sort((a, b) => a.count - b.count)) {
      const matches = this.#match(part, (position) => part.isLive(position), found);
      if (matches.keys.length === 0) continue;
      holders.push({ ...matches, part, rowIds: part.rowIdsAt(new Int32Array(matches.positions)) });
    }
    return holders;
  }

  /** The keys of the batch that lie within the bounds of a part. */
  #stretchOf(part: Part): { start: number; end: number } {
    const run = part.attachments.get(this.#index.name);
    if (run === undefined) return { start: 0, end: this.#batch.keys.length };
    const bounds = runBounds(run);
    return bounds === null ? NO_KEYS : this.#batch.within(bounds);
  }

  /** Passes over the keys that are marked in `found`, and marks those that it finds. */
  #match(part: Part, wanted: (position: number) => boolean, found: Uint8Array | null): Matches {
    const matches: Matches = { keys: [], positions: [] };
    const { keys } = this.#batch;
    const note = (key: number) => {
      while (matches.keys.length < matches.positions.length) {
        matches.keys.push(key);
        if (found !== null) found[key] = 1;
      }
    };
    const run = part.attachments.get(this.#index.name);
    if (run === undefined) {
      const recent = recentKeysOf(this.#store, this.#index, part);
      const { hashes } = this.#batch;
      for (let key = 0; key < keys.length; key++) {
        if (found?.[key] === 1) continue;
        recent.find(keys[key], hashes[key], wanted, found === null ? Infinity : 1, matches.positions);
        note(key);
      }
      return matches;
    }
    const bounds = runBounds(run);
    if (bounds === null) return matches;
    const { start, end } = this.#batch.within(bounds);
    const { hashes } = this.#batch;
    const cursor = new RunCursor(new BlobView(this.#store, run.blob));
    const ruler = new KeyRuler(bounds);
    for (let key = start; key < end; key++) {
      if (found?.[key] === 1 || !cursor.mayHold(hashes[key])) continue;
      cursor.findKey(keys[key], ruler, wanted, matches.positions);
      note(key);
    }
    return matches;
  }
}
