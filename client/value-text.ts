/** JavaScript values as the text that the server reads for each type. */
import { types } from 'node:util';
import { type Cell, entriesOf } from './cells.ts';

type Present = Exclude<Cell, null>;

/** A value that no text of its column's type can stand for. */
export class Misfit extends Error {}

/** `type` is a name that `format_type` gave. A string is always the server's own text for the value. */
export function textOf(cell: Present, type: string): string {
  if (typeof cell !== 'object') return Object.is(cell, -0) ? '-0' : String(cell);
  if (type === 'json' || type === 'jsonb') return jsonOf(cell);
  if (cell instanceof Date) return type.startsWith('time ') ? dateText(cell).replace(/^.*T|Z.*$/g, '') : dateText(cell);
  if (type === 'bytea' && cell instanceof Uint8Array) return `\\x${bytesOf(cell).toString('hex')}`;
  if (Array.isArray(cell) || types.isTypedArray(cell)) {
    if (type === 'vector') return `[${Array.from<Cell, string>(cell, (item) => vectorElement(item, cell))}]`;
    if (type.endsWith('[]')) return arrayText(cell, type.slice(0, -2));
  }
  throw new Misfit(`type ${type} cannot take a value of class ${cell.constructor.name}`);
}

function bytesOf(cell: Uint8Array): Buffer {
  return Buffer.from(cell.buffer, cell.byteOffset, cell.length);
}

function dateText(date: Date): string {
  if (Number.isNaN(date.getTime())) throw new Misfit('the Date is invalid');
  const year = date.getUTCFullYear();
  const text = date.toISOString();
  if (year >= 1 && year <= 9999) return text;
  const rest = text.slice(text.indexOf('-', 1));
  return year > 0 ? `${year}${rest}` : `${String(1 - year).padStart(4, '0')}${rest} BC`;
}

function vectorElement(item: Cell, vector: Present): string {
  if (typeof item !== 'number') throw new Misfit('a vector holds only numbers');
  // Nine digits tell any two floats apart, and printing one as a double takes seventeen.
  return vector instanceof Float32Array && !Number.isInteger(item) ? item.toPrecision(9) : String(item);
}

function arrayText(items: Iterable<Cell>, element: string): string {
  // In an array of documents or vectors, an inner list is an element. Elsewhere it is another dimension.
  const hasListElements = ['json', 'jsonb', 'vector'].includes(element);
  const itemText = (item: Cell) => {
    if (item === null) return 'NULL';
    if (Array.isArray(item) && !hasListElements) return arrayText(item, element);
    return `"${textOf(item, element).replace(/["\\]/g, '\\$&')}"`;
  };
  return `{${Array.from(items, itemText)}}`;
}

/** Unlike `JSON.stringify`, it keeps every digit of a bigint, and turns no number into null. */
function jsonOf(cell: Cell): string {
  if (typeof cell === 'string') return JSON.stringify(cell);
  if (typeof cell === 'number' && !Number.isFinite(cell)) return `"${cell}"`;
  if (cell === null || typeof cell !== 'object') return String(cell);
  if (cell instanceof Date) return `"${dateText(cell)}"`;
  if (cell instanceof Uint8Array) return `"${bytesOf(cell).toString('base64')}"`;
  if (Array.isArray(cell) || types.isTypedArray(cell)) return `[${Array.from<Cell, string>(cell, jsonOf)}]`;
  return `{${Array.from(entriesOf(cell), ([key, item]) => `${jsonKey(key)}:${jsonOf(item)}`)}}`;
}

function jsonKey(key: Cell): string {
  if (key === null) throw new Misfit('a key of a Map is null');
  const json = jsonOf(key);
  return json.startsWith('"') ? json : JSON.stringify(json);
}
