import { countUpTo, withRoom } from './arrays.ts';

/** A commit's number or, among a transaction's private rows, a reading of its own clock. */
export type Version = number;

/** After every version there will ever be, but before the `Infinity` at which a live row is deleted. */
export const LATEST: Version = Number.MAX_SAFE_INTEGER;

export interface MarkList {
  readonly positions: Int32Array;
  readonly versions: Float64Array;
}

/** Which rows of a part were deleted and when, in that order: what any snapshot sees deleted is a prefix. */
export class Marks {
  length = 0;
  #positions = new Int32Array(0);
  #versions = new Float64Array(0);
  /** For each position, one more than the index of its mark. */
  #byPosition = new Uint16Array(0);

  add(position: number, version: Version): void {
    this.#positions = withRoom(this.#positions, this.length + 1);
    this.#versions = withRoom(this.#versions, this.length + 1);
    this.#byPosition = withRoom(this.#byPosition, position + 1);
    this.#positions[this.length] = position;
    this.#versions[this.length] = version;
    this.#byPosition[position] = ++this.length;
  }

  addAll({ positions, versions }: MarkList): void {
    for (let index = 0; index < positions.length; index++) this.add(positions[index], versions[index]);
  }

  /** `Infinity` for a row that has no mark. */
  versionOf(position: number): Version {
    const mark = position < this.#byPosition.length ? this.#byPosition[position] : 0;
    return mark === 0 ? Infinity : this.#versions[mark - 1];
  }

  countAt(version: Version): number {
    return countUpTo(this.#versions, this.length, version);
  }

  slice(start: number, end: number): MarkList {
    return { positions: this.#positions.subarray(start, end), versions: this.#versions.subarray(start, end) };
  }

  /** Removes the marks made after `version`, and returns their positions. */
  truncate(version: Version): Int32Array {
    const kept = this.countAt(version);
    const removed = this.#positions.slice(kept, this.length);
    for (const position of removed) this.#byPosition[position] = 0;
    // A morsel may still view the old array.
    if (removed.length > 0) this.#positions = this.#positions.slice(0, kept);
    this.length = kept;
    return removed;
  }
}
