/** Positions in a part, ascending and each once. Null stands for all of its rows. */
export type RowSet = Int32Array | null;

export const NO_ROWS = new Int32Array(0);

export function intersection(a: RowSet, b: RowSet): RowSet {
  if (a === null || b === null) return a ?? b;
  let next = 0;
  return a.filter((position) => {
    while (next < b.length && b[next] < position) next++;
    return b[next] === position;
  });
}

/** Gathers the rows that are in any of many lists. */
export class Union {
  readonly #rows: number;
  #first: Int32Array = NO_ROWS;
  #marks: Uint8Array | null = null;

  constructor(rows: number) {
    this.#rows = rows;
  }

  add(positions: Int32Array): void {
    if (positions.length === 0) return;
    if (this.#first.length === 0) {
      this.#first = positions;
      return;
    }
    this.#marks ??= new Uint8Array(this.#rows);
    for (const position of positions) this.#marks[position] = 1;
  }

  finish(): Int32Array {
    const marks = this.#marks;
    if (marks === null) return this.#first;
    for (const position of this.#first) marks[position] = 1;
    const positions: number[] = [];
    for (let at = marks.indexOf(1); at >= 0; at = marks.indexOf(1, at + 1)) positions.push(at);
    return Int32Array.from(positions);
  }
}
