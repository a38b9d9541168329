import { types } from 'node:util';

/** A value that has been copied out of the application's reach. */
export type Cell = null | string | number | bigint | boolean | Date | NodeJS.TypedArray | Cell[] | CellMap | CellObject;

export type CellMap = Map<Cell, Cell>;

export interface CellObject {
  readonly [field: string]: Cell;
}

/** Deep enough for any document, and it ends a cycle. */
const MOST_DEPTH = 500;

export function toCell(value: unknown, column: string, depth = 0): Cell {
  switch (typeof value) {
    case 'string':
    case 'number':
    case 'bigint':
    case 'boolean':
      return value;
    case 'undefined':
      return null;
    case 'object':
      if (depth === MOST_DEPTH)
        throw new TypeError(`the value of column "${column}" is circular, or nested too deeply`);
      return value && copyObject(value, column, depth + 1);
    default:
      throw new TypeError(`column "${column}" cannot take a ${typeof value}`);
  }
}

function copyObject(value: object, column: string, depth: number): Cell {
  if (value instanceof Date) return new Date(value.getTime());
  const copy = (item: unknown) => toCell(item, column, depth);
  if (Array.isArray(value)) return Array.from(value, copy);
  // The `slice` of a Buffer shares its memory.
  if (types.isTypedArray(value)) return Buffer.isBuffer(value) ? Buffer.from(value) : value.slice();
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [copy(key), copy(item)]));
  if ('toJSON' in value && typeof value.toJSON === 'function') return copy(value.toJSON());
  if (Object.prototype.toString.call(value) !== '[object Object]') {
    throw new TypeError(`column "${column}" cannot take a ${value.constructor.name}`);
  }
  const fields = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(fields.map(([name, item]) => [name, copy(item)]));
}

export function sizeOf(cell: Cell): number {
  if (typeof cell === 'string') return Buffer.byteLength(cell);
  if (cell === null || typeof cell !== 'object' || cell instanceof Date) return 8;
  if (types.isTypedArray(cell)) return cell.byteLength;
  const items: Cell[] = Array.isArray(cell) ? cell : [...entriesOf(cell)];
  return items.reduce<number>((size, item) => size + sizeOf(item), 0);
}

export function entriesOf(cell: CellMap | CellObject): Iterable<[Cell, Cell]> {
  return cell instanceof Map ? cell : Object.entries(cell);
}
