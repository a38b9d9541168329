type NumberArray = Uint8Array | Uint16Array | Int32Array | Float64Array;

/** `array` if it has room for `length` items, or else a larger copy. Views of the old one stay valid. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (array.length >= length) return array;
  const grown = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  grown.set(array);
  return grown;
}

/** How many of the first `length` items of an ascending array are at most `limit`. */
export function countUpTo(sorted: ArrayLike<number>, length: number, limit: number): number {
  if (length === 0 || sorted[length - 1] <= limit) return length;
  let low = 0;
  for (let high = length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function sumOf<T>(items: Iterable<T>, amount: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += amount(item);
  return total;
}

/** Removes from a log the steps that came after `stamp`, and returns them, the latest first. */
export function takeAfter<T extends { readonly stamp: number }>(log: T[], stamp: number): T[] {
  return log.splice(log.findLastIndex((step) => step.stamp <= stamp) + 1).reverse();
}
