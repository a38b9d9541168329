import { MOST_PART_ROWS, type Part } from './part.ts';
import { RowMap } from './row-map.ts';

export interface Place<P extends Part = Part> {
  readonly part: P;
  readonly position: number;
}

/** Where the live version of each row lies. It is derived from the parts, and never stored. */
export class Locator<P extends Part> {
  readonly #places = new RowMap();
  readonly #parts = new Map<number, P>();

  has(rowId: number): boolean {
    return this.#places.get(rowId) !== 0;
  }

  find(rowId: number): Place<P> | null {
    const place = this.#places.get(rowId);
    const part = this.#parts.get(Math.floor(place / MOST_PART_ROWS));
    return part === undefined ? null : { part, position: place % MOST_PART_ROWS };
  }

  /** Points at the live rows of `part`, from position `start` on. */
  add(part: P, start = 0): void {
    if (part.liveRows === 0) return;
    this.#parts.set(part.number, part);
    const ids = part.rowIds();
    const { rows, marks } = part;
    const marked = marks.length > 0;
    for (let first = start, end = start; first < rows; first = end) {
      end = first + 1;
      if (!part.isLive(first)) continue;
      while (end < rows && ids[end] === ids[end - 1] + 1 && (!marked || part.isLive(end))) end++;
      this.#places.setRun(ids[first], end - first, part.number * MOST_PART_ROWS + first);
    }
  }

  set(rowId: number, { part, position }: Place<P>): void {
    this.#parts.set(part.number, part);
    this.#places.set(rowId, part.number * MOST_PART_ROWS + position);
  }

  remove(rowId: number): void {
    this.#places.set(rowId, 0);
  }

  /** For a part that no row id points into any longer. */
  forget(part: P): void {
    this.#parts.delete(part.number);
  }

  clear(): void {
    this.#places.clear();
    this.#parts.clear();
  }
}
