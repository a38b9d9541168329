const PAGE_IDS = 256;
/** A page keeps its number of entries after them. */
const COUNT = PAGE_IDS;

const MOST_SCATTERED = 32_768;

/** A bulk write shortens one page as it begins the next. */
let spare: Float64Array | null = null;

/**
 * Maps row ids to positive numbers, with 0 for none. Ids are handed out in order, so it keeps them in pages. Bulk
 * writes fill pages with values that count up or are all equal: such a page is just its first value, negated if equal.
 * A small write's ids may lie far apart, and are then kept singly, since each would cost a page.
 */
export class RowMap {
  readonly #pages = new Map<number, Float64Array | number>();
  /** A value in a page overrides one here. */
  readonly #scattered = new Map<number, number>();
  #lastSet = -1;

  get(id: number): number {
    const page = this.#pages.get(Math.floor(id / PAGE_IDS)) ?? 0;
    const value = typeof page === 'object' ? page[id % PAGE_IDS] : page && valueAt(page, id % PAGE_IDS);
    return value !== 0 || this.#scattered.size === 0 ? value : (this.#scattered.get(id) ?? 0);
  }

  set(id: number, value: number): void {
    const number = Math.floor(id / PAGE_IDS);
    const isAlone = id !== this.#lastSet + 1 && !this.#pages.has(number);
    this.#lastSet = id;
    if (isAlone && value !== 0 && this.#scattered.size < MOST_SCATTERED) {
      this.#scattered.set(id, value);
      return;
    }
    if (this.#scattered.size > 0) this.#scattered.delete(id);
    if (value === 0 && !this.#pages.has(number)) return;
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
        this.#lastSet = id + done - 1;
      } else {
        this.set(id + done, value + done);
        done++;
      }
    }
  }

  clear(): void {
    this.#pages.clear();
    this.#scattered.clear();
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
