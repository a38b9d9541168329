import { createHash } from 'node:crypto';

/** The same seed gives the same sequence on every machine. */
export class Random {
  #state: number;

  constructor(seed: number | string) {
    this.#state = createHash('sha256').update(String(seed)).digest().readInt32BE() | 1;
  }

  /** From 0 up to, but not including, 1. A 32-bit xorshift, scrambled by a multiplication. */
  fraction(): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (Math.imul(this.#state, 0x9e3779b1) >>> 0) / 2 ** 32;
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  list<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }
}
