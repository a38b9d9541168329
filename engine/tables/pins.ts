import type { BlobId } from '../../storage/environment.ts';
import type { Version } from './rows/marks.ts';

export type Release = () => void;

/** Numbers that are held in ascending order and let go in any, so that the first one left is the least. */
class Holds {
  readonly #held = new Set<{ readonly value: number }>();

  get least(): number {
    for (const { value } of this.#held) return value;
    return Infinity;
  }

  hold(value: number): Release {
    const hold = { value };
    this.#held.add(hold);
    return () => this.#held.delete(hold);
  }
}

/** Keeps what someone may still read: the history that snapshots need, and the blobs that morsels name. */
export class Pins {
  readonly #snapshots = new Holds();
  readonly #readers = new Holds();
  readonly #retired: { readonly epoch: number; readonly blobs: readonly BlobId[] }[] = [];
  readonly #free: (blobs: readonly BlobId[]) => void;
  #epoch = 0;

  constructor(free: (blobs: readonly BlobId[]) => void) {
    this.#free = free;
  }

  get oldestSnapshot(): Version {
    return this.#snapshots.least;
  }

  /** `version` must be the current one. */
  pinSnapshot(version: Version): Release {
    return this.#snapshots.hold(version);
  }

  /** Until the release, no blob that is in use now or later is freed. */
  pinBlobs(): Release {
    const release = this.#readers.hold(this.#epoch);
    return () => {
      release();
      this.#collect();
    };
  }

  /** For blobs that no new reader can come upon. */
  retire(blobs: readonly BlobId[]): void {
    if (blobs.length === 0) return;
    this.#retired.push({ epoch: this.#epoch++, blobs });
    this.#collect();
  }

  #collect(): void {
    let count = 0;
    while (count < this.#retired.length && this.#retired[count].epoch < this.#readers.least) count++;
    if (count > 0) this.#free(this.#retired.splice(0, count).flatMap(({ blobs }) => blobs));
  }
}
