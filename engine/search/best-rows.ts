import type { TableMorsel } from '../tables/morsel.ts';

export interface Best {
  /** For the index of each morsel that has any of the rows, their positions in ascending order. */
  readonly positions: ReadonlyMap<number, Int32Array>;
  readonly count: number;
  /** Every row that was left out costs more. */
  readonly worst: number;
}

interface Entry {
  readonly cost: number;
  readonly morsel: number;
  readonly position: number;
}

/** Keeps the rows of least cost. It keeps all that tie for the last place, since a later sort key may choose among them. */
export class BestRows {
  readonly #wanted: number;
  #entries: Entry[] = [];
  #limit = Infinity;
  #room: number;

  constructor(wanted: number) {
    this.#wanted = wanted;
    this.#room = 2 * wanted;
  }

  offer(cost: number, morsel: number, position: number): void {
    if (cost <= this.#limit && this.#entries.push({ cost, morsel, position }) > this.#room) this.#trim();
  }

  finish(): Best {
    this.#trim();
    const lists = new Map<number, number[]>();
    for (const { morsel, position } of this.#entries) {
      if (lists.get(morsel)?.push(position) === undefined) lists.set(morsel, [position]);
    }
    return {
      positions: new Map(Array.from(lists, ([morsel, list]) => [morsel, Int32Array.from(list).sort()])),
      count: this.#entries.length,
      worst: this.#entries.reduce((worst, { cost }) => Math.max(worst, cost), -Infinity),
    };
  }

  #trim(): void {
    if (this.#entries.length <= this.#wanted) return;
    this.#limit = Float64Array.from(this.#entries, ({ cost }) => cost).sort()[this.#wanted - 1];
    this.#entries = this.#entries.filter(({ cost }) => cost <= this.#limit);
    this.#room = 2 * this.#entries.length;
  }
}

/** The rows at these positions of the morsel's part, which must all be visible. */
export function rowsAt({ source }: TableMorsel, chosen: Int32Array): TableMorsel {
  return { rows: chosen.length, source, chosen, dead: null };
}

export function morselsOfBest(morsels: readonly TableMorsel[], { positions }: Best): TableMorsel[] {
  return morsels.flatMap((morsel, index) => {
    const chosen = positions.get(index);
    return chosen === undefined ? [] : rowsAt(morsel, chosen);
  });
}

export function liveRowsIn(morsels: readonly TableMorsel[]): number {
  return morsels.reduce((total, { rows, dead }) => total + Math.max(rows - (dead?.length ?? 0), 0), 0);
}
