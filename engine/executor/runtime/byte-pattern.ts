import { parseLikePattern } from '../../functions/patterns/like.ts';
import { spansEqual } from './spans.ts';

/** A search may compare this many bytes at each position, so longer pieces go to the general matcher. */
const LONGEST_PIECE = 64;

/** A piece of a pattern, with Horspool's table of how far each byte lets a search jump. */
class Piece {
  readonly bytes: Buffer;
  readonly #jumps: Uint8Array;

  constructor(text: string) {
    this.bytes = Buffer.from(text);
    const length = this.bytes.length;
    this.#jumps = new Uint8Array(256).fill(length);
    for (let index = 0; index < length - 1; index++) this.#jumps[this.bytes[index]] = length - 1 - index;
  }

  isAt(text: Uint8Array, start: number): boolean {
    return spansEqual(text, start, start + this.bytes.length, this.bytes, 0, this.bytes.length);
  }

  /** Where its first occurrence ends, or -1. */
  endOfFirst(text: Uint8Array, start: number, end: number): number {
    const jumps = this.#jumps;
    const lastIndex = this.bytes.length - 1;
    const lastByte = this.bytes[lastIndex];
    for (let at = start + lastIndex; at < end; at += jumps[text[at]]) {
      if (text[at] === lastByte && this.isAt(text, at - lastIndex)) return at + 1;
    }
    return -1;
  }
}

/** A LIKE pattern of literals and `%`, matched on UTF-8 without decoding it. */
export class BytePattern {
  readonly #first: Piece;
  readonly #middle: readonly Piece[];
  readonly #last: Piece;

  private constructor(pieces: readonly string[]) {
    this.#first = new Piece(pieces[0]);
    this.#middle = pieces
      .slice(1, -1)
      .filter((piece) => piece !== '')
      .map((piece) => new Piece(piece));
    this.#last = new Piece(pieces[pieces.length - 1]);
  }

  /** Null for a pattern that needs the general matcher. */
  static of(pattern: string): BytePattern | null {
    if (pattern.endsWith('\\') || pattern.length > 4 * LONGEST_PIECE) return null;
    const segments = parseLikePattern(pattern);
    if (segments.length < 2 || segments.some((segment) => segment.includes(null))) return null;
    const pieces = segments.map((segment) => segment.join(''));
    return pieces.every((piece) => Buffer.byteLength(piece) <= LONGEST_PIECE) ? new BytePattern(pieces) : null;
  }

  matches(text: Uint8Array, start: number, end: number): boolean {
    let from = start + this.#first.bytes.length;
    const to = end - this.#last.bytes.length;
    if (from > to || !this.#first.isAt(text, start) || !this.#last.isAt(text, to)) return false;
    const middle = this.#middle;
    for (let index = 0; index < middle.length && from >= 0; index++) from = middle[index].endOfFirst(text, from, to);
    return from >= 0;
  }
}
