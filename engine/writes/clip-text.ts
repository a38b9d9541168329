/** `text` for an error's fields: cut at a character, with an ellipsis, if its UTF-8 is longer than `maxBytes`. */
export function clipText(text: string, maxBytes: number): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(maxBytes));
  return read < text.length ? `${text.slice(0, read)}...` : text;
}
