/** Finds the parts of JSON text that is known to be valid, without building it. Each part keeps its own text. */
import { unquoteJson } from './parse.ts';

export type JsonKind = 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** Between tokens of valid JSON, all that is this low is white space. */
function skipSpace(text: string, start: number): number {
  let position = start;
  while (text.charCodeAt(position) <= 0x20) position++;
  return position;
}

export function kindOf(text: string): JsonKind {
  switch (text[skipSpace(text, 0)]) {
    case '{':
      return 'object';
    case '[':
      return 'array';
    case '"':
      return 'string';
    case 't':
    case 'f':
      return 'boolean';
    case 'n':
      return 'null';
    default:
      return 'number';
  }
}

function stringEnd(text: string, start: number): number {
  let position = start + 1;
  for (let unit = text.charCodeAt(position); unit !== QUOTE; unit = text.charCodeAt(position)) {
    position += unit === BACKSLASH ? 2 : 1;
  }
  return position + 1;
}

/** Where a value inside a container ends. */
function valueEnd(text: string, start: number): number {
  let depth = 0;
  for (let position = start; ; position++) {
    const unit = text.charCodeAt(position);
    if (unit === QUOTE) position = stringEnd(text, position) - 1;
    else if (unit === 0x5b || unit === 0x7b) depth++;
    else if (unit === 0x5d || unit === 0x7d ? depth-- === 0 : depth === 0 && (unit === 0x2c || unit <= 0x20))
      return position;
  }
}

/** Calls `read` at the start of each item of a container. It returns where the item ends. */
function eachItem(text: string, read: (start: number) => number): void {
  let position = skipSpace(text, skipSpace(text, 0) + 1);
  while (text[position] !== ']' && text[position] !== '}') {
    position = skipSpace(text, read(position));
    if (text[position] === ',') position = skipSpace(text, position + 1);
  }
}

export function elementsOf(array: string): string[] {
  const elements: string[] = [];
  eachItem(array, (start) => {
    const end = valueEnd(array, start);
    elements.push(array.slice(start, end));
    return end;
  });
  return elements;
}

/** In the order written, repeated keys included. */
export function membersOf(object: string): [key: string, value: string][] {
  const members: [string, string][] = [];
  eachItem(object, (keyStart) => {
    const keyEnd = stringEnd(object, keyStart);
    const start = skipSpace(object, skipSpace(object, keyEnd) + 1);
    const end = valueEnd(object, start);
    members.push([unquoteJson(object.slice(keyStart, keyEnd)), object.slice(start, end)]);
    return end;
  });
  return members;
}

/** What `->>` gives: a string without its quotes, NULL for null, and anything else as it is. */
export function asText(json: string): string | null {
  const kind = kindOf(json);
  if (kind === 'string') return unquoteJson(json.trim());
  return kind === 'null' ? null : json.trim();
}

/** Every bracket, comma, colon and scalar, in order. */
export function* tokensOf(json: string): Generator<string> {
  // The space ends a scalar that is the whole value.
  const text = `${json} `;
  for (let start = skipSpace(text, 0); start < text.length; ) {
    let end = start + 1;
    if (text[start] === '"') end = stringEnd(text, start);
    else if (!'{}[],:'.includes(text[start])) end = valueEnd(text, start);
    yield text.slice(start, end);
    start = skipSpace(text, end);
  }
}
