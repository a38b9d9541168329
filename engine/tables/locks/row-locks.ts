import { takeAfter } from '../rows/arrays.ts';
import { IdRuns } from '../rows/id-runs.ts';
import type { Version } from '../rows/marks.ts';
import { RowMap } from '../rows/row-map.ts';
import type { RowLockMode } from '../transaction.ts';

/** Each mode conflicts with all that the weaker ones do. Two conflict when their strengths add up to more than 4. */
const STRENGTHS: Record<RowLockMode, number> = { 'key share': 1, share: 2, 'no key update': 3, update: 4 };

/** One transaction's locks on the rows of one table. There is no shared table of them, so they all go at once. */
export class RowLocks {
  readonly #held = new RowMap();
  /** For each reading of the clock, the rows that it locked, listed by the strength that they had before. */
  readonly #steps: { readonly stamp: Version; readonly previous: IdRuns[] }[] = [];

  blocks(rowId: number, mode: RowLockMode): boolean {
    return this.#held.get(rowId) + STRENGTHS[mode] > 4;
  }

  take(rowId: number, mode: RowLockMode, stamp: Version): void {
    const held = this.#held.get(rowId);
    if (held >= STRENGTHS[mode]) return;
    if (this.#steps.at(-1)?.stamp !== stamp) this.#steps.push({ stamp, previous: [] });
    const { previous } = this.#steps[this.#steps.length - 1];
    previous[held] ??= new IdRuns();
    previous[held].add(rowId);
    this.#held.set(rowId, STRENGTHS[mode]);
  }

  rollbackTo(stamp: Version): void {
    for (const { previous } of takeAfter(this.#steps, stamp)) {
      for (let strength = previous.length - 1; strength >= 0; strength--) {
        for (const rowId of previous[strength] ?? []) this.#held.set(rowId, strength);
      }
    }
  }
}
