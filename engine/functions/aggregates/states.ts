/** Accumulators that several aggregates share. */

/** Combines the values two at a time. It is NULL for no rows. */
export class Fold<V> {
  readonly #combine: (earlier: V, later: V) => V;
  #value: V | null = null;

  constructor(combine: (earlier: V, later: V) => V) {
    this.#combine = combine;
  }

  add(value: V): void {
    this.#value = this.#value === null ? value : this.#combine(this.#value, value);
  }

  merge(later: this): void {
    if (later.#value !== null) this.add(later.#value);
  }

  result(): V | null {
    return this.#value;
  }
}

/** The `prepare` of an aggregate that is a fold. */
export function folding<V>(combine: (earlier: V, later: V) => V): () => () => Fold<V> {
  return () => () => new Fold(combine);
}

export class Count {
  #count = 0;

  add(): void {
    this.#count++;
  }

  merge(later: this): void {
    this.#count += later.#count;
  }

  result(): number {
    return this.#count;
  }
}

/** A sum, and the number of its terms, from which `finish` makes the result. */
export class Total<V, Result> {
  readonly #sum: Fold<V>;
  readonly #finish: (sum: V, count: number) => Result;
  #count = 0;

  constructor(add: (a: V, b: V) => V, finish: (sum: V, count: number) => Result) {
    this.#sum = new Fold(add);
    this.#finish = finish;
  }

  add(value: V): void {
    this.#sum.add(value);
    this.#count++;
  }

  merge(later: this): void {
    this.#sum.merge(later.#sum);
    this.#count += later.#count;
  }

  result(): Result | null {
    const sum = this.#sum.result();
    return sum === null ? null : this.#finish(sum, this.#count);
  }
}

export function totalling<V, Result>(add: (a: V, b: V) => V, finish: (sum: V, count: number) => Result) {
  return () => () => new Total(add, finish);
}
