/** A list of row ids, kept as runs, since a bulk write meets its rows mostly in order. */
export class IdRuns {
  length = 0;
  /** The first id of each run, then the one after its last. */
  readonly #edges: number[] = [];

  add(id: number): void {
    const last = this.#edges.length - 1;
    if (last > 0 && this.#edges[last] === id) this.#edges[last]++;
    else this.#edges.push(id, id + 1);
    this.length++;
  }

  *[Symbol.iterator](): Generator<number> {
    const edges = this.#edges;
    for (let at = 0; at < edges.length; at += 2) for (let id = edges[at]; id < edges[at + 1]; id++) yield id;
  }
}
