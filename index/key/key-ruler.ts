import type { Key } from './keys.ts';

/** As many as a double holds exactly. */
const MEASURED_BYTES = 6;

/** Gives the keys between two bounds places on a line, in their order, by the first bytes in which they can differ. */
export class KeyRuler {
  readonly first: number;
  readonly last: number;
  readonly #shared: number;

  constructor({ min, max }: { readonly min: Key; readonly max: Key }) {
    let shared = 0;
    while (shared < min.length && min[shared] === max[shared]) shared++;
    this.#shared = shared;
    this.first = this.placeOfKey(min);
    this.last = this.placeOfKey(max);
  }

  placeOfKey(key: Key): number {
    let place = 0;
    for (let at = this.#shared; at < this.#shared + MEASURED_BYTES; at++) {
      place = place * 256 + (at < key.length ? key.charCodeAt(at) : 0);
    }
    return place;
  }

  placeOfBytes(key: Uint8Array, length: number): number {
    let place = 0;
    for (let at = this.#shared; at < this.#shared + MEASURED_BYTES; at++)
      place = place * 256 + (at < length ? key[at] : 0);
    return place;
  }
}
