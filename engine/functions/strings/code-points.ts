/** SQL counts code points, and JavaScript counts UTF-16 units. They differ only where there are surrogates. */

/** V8 answers this at once for a Latin-1 string, without reading it. */
const SURROGATE = /[\ud800-\udfff]/;

/** How many units the code point at `offset` takes. */
export function widthAt(text: string, offset: number): number {
  return (text.charCodeAt(offset) & 0xfc00) === 0xd800 ? 2 : 1;
}

export function widthBefore(text: string, offset: number): number {
  return (text.charCodeAt(offset - 1) & 0xfc00) === 0xdc00 ? 2 : 1;
}

export function lengthOf(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let offset = 0; offset < text.length; offset += widthAt(text, offset)) count++;
  return count;
}

/** The offset that lies `count` code points after `from`, or the end of the text. */
export function advance(text: string, from: number, count: number): number {
  if (!SURROGATE.test(text)) return Math.min(from + count, text.length);
  let offset = from;
  for (let left = count; left > 0 && offset < text.length; left--) offset += widthAt(text, offset);
  return offset;
}

/** Code points `start` up to but not including `end`, from 0. What lies outside the text is left out. */
export function sliceOf(text: string, start: number, end: number): string {
  const first = Math.max(start, 0);
  if (end <= first) return '';
  const from = advance(text, 0, first);
  return text.slice(from, advance(text, from, end - first));
}
