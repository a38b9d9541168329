import { checkTextLength } from '../errors.ts';

const PIECES_PER_CHUNK = 4096;

/** Builds text within the size limit. Adding with `+=` would keep a 32-byte node alive for each piece. */
export class TextBuilder {
  #chunks = '';
  #pieces: string[] = [];
  #length = 0;

  add(piece: string): void {
    this.#length += piece.length;
    checkTextLength(this.#length);
    if (this.#pieces.push(piece) === PIECES_PER_CHUNK) this.text();
  }

  text(): string {
    this.#chunks += this.#pieces.join('');
    this.#pieces = [];
    return this.#chunks;
  }
}

export function joinTexts(texts: readonly string[], separator: string): string {
  checkTextLength(texts.reduce((length, text) => length + text.length + separator.length, -separator.length));
  return texts.join(separator);
}

export function mapCharacters(text: string, map: (character: string) => string): string {
  const out = new TextBuilder();
  for (const character of text) out.add(map(character));
  return out.text();
}

/** Replaces each occurrence of `from`, which is not empty. */
export function replaceText(text: string, from: string, to: string): string {
  let found = text.indexOf(from);
  if (found < 0) return text;
  const out = new TextBuilder();
  let done = 0;
  for (; found >= 0; found = text.indexOf(from, done)) {
    out.add(text.slice(done, found));
    out.add(to);
    done = found + from.length;
  }
  out.add(text.slice(done));
  return out.text();
}
