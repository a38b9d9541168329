const PAGE_IDS = 256;
/** A page keeps its number of entries after them. */
const COUNT = PAGE_IDS;

/** A bulk write shortens one page as it begins the next. */
let spare: Float64Array | null = null;

/**
 * Maps row ids to positive numbers, with 0 for none. Ids are handed out in order, so it keeps them in pages. Bulk
 * writes fill pages with values that count up or are all equal: such a page is just its first value, negated if equal.
 */
export class RowMap {
  readonly #pages = new Map<number, Float64Array | number>();

  get(id: number): number {
    const page = this.#pages.get(Math.floor(id / PAGE_IDS));
    if (page === undefined) return 0;
    return typeof page === 'number' ? valueAt(page, id % PAGE_IDS) : page[id % PAGE_IDS];
  }

  set(id: number, value: number): void {
    const number = Math.floor(id / PAGE_IDS);
    const slot = id % PAGE_IDS;
    const page = this.#writable(number);
    page[COUNT] += Math.sign(value) - Math.sign(page[slot]);
    page[slot] = value;
    if (page[COUNT] === 0) this.#pages.delete(number);
    else if (slot === PAGE_IDS - 1 && page[COUNT] === PAGE_IDS) this.#shorten(number, page);
  }

  /** Gives `count` ids from `id` the values from `value`. */
  setRun(id: number, count: number, value: number): void {
    for (let done = 0; done < count; ) {
      if ((id + done) % PAGE_IDS === 0 && count - done >= PAGE_IDS) {
        this.#pages.set((id + done) / PAGE_IDS, value + done);
        done += PAGE_IDS;
      } else {
        this.set(id + done, value + done);
        done++;
      }
    }
  }

  clear(): void {
    this.#pages.clear();
  }

  #shorten(number: number, page: Float64Array): void {
    const short = page[1] === page[0] ? -page[0] : page[0];
    for (let slot = 1; slot < PAGE_IDS; slot++) if (page[slot] !== valueAt(short, slot)) return;
    this.#pages.set(number, short);
    spare = page.fill(0);
  }

  #writable(number: number): Float64Array {
    const found = this.#pages.get(number);
    if (typeof found === 'object') return found;
    const page = spare ?? new Float64Array(PAGE_IDS + 1);
    spare = null;
    if (found !== undefined) {
      for (let slot = 0; slot < PAGE_IDS; slot++) page[slot] = valueAt(found, slot);
      page[COUNT] = PAGE_IDS;
    }
    this.#pages.set(number, page);
    return page;
  }
}

function valueAt(short: number, slot: number): number {
  return short < 0 ? -short : short + slot;
}
