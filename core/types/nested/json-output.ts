/** SQL values as JSON text. Containers are the same for every purpose, and a style says how their leaves look. */

import { quoteJson } from '../../json/tree.ts';
import { checkTextLength } from '../../limits.ts';
import type { Present, SqlArray, SqlMap, Value } from '../../values.ts';
import type { TextSettings } from '../codec.ts';
import type { ArrayType, MapType, RecordType, SqlType, StructType } from '../sql-type.ts';

export type JsonWriter<V = Value> = (value: V, settings: TextSettings) => string;

/** Gives the writer for a type that is not a container. */
export type LeafStyle = (type: SqlType) => JsonWriter<Present>;

/** `separator` stands between the items of the outermost container. */
export function jsonValueWriter(type: SqlType, style: LeafStyle, separator = ','): JsonWriter {
  const write = presentWriter(type, style, separator);
  return (value, settings) => (value === null ? 'null' : write(value, settings));
}

function presentWriter(type: SqlType, style: LeafStyle, separator: string): JsonWriter<Present> {
  switch (type.kind) {
    case 'array':
      return arrayWriter(type, style, separator);
    case 'map':
      return mapWriter(type, style, separator);
    case 'record':
    case 'struct':
      return fieldsWriter(type, style, separator);
    default:
      return style(type);
  }
}

/** Refuses a result that is too long before making it. */
export function enclose(open: string, items: readonly string[], separator: string, close: string): string {
  checkTextLength(items.reduce((length, item) => length + item.length + separator.length, 0));
  return open + items.join(separator) + close;
}

/** Brackets the texts of an array's elements, once for each dimension. */
export function encloseArray({ dimensions }: SqlArray, texts: string[], separator: string, inner = separator): string {
  let items = texts;
  for (const { length } of dimensions.slice(1).reverse()) {
    const flat = items;
    items = Array.from({ length: flat.length / length }, (_, row) =>
      enclose('[', flat.slice(row * length, (row + 1) * length), inner, ']'),
    );
  }
  return enclose('[', items, separator, ']');
}

function arrayWriter({ element }: ArrayType, style: LeafStyle, separator: string): JsonWriter<Present> {
  const write = jsonValueWriter(element, style);
  return (value, settings) => {
    const array = value as SqlArray;
    const texts = array.elements.map((item) => write(item, settings));
    return encloseArray(array, texts, separator, ',');
  };
}

function mapWriter(type: MapType, style: LeafStyle, separator: string): JsonWriter<Present> {
  const [writeKey, writeValue] = [style(type.key), jsonValueWriter(type.value, style)];
  return (map, settings) => {
    const members = (map as SqlMap).map(([key, value]) => {
      const text = writeKey(key, settings);
      return `${text.startsWith('"') ? text : `"${text}"`}:${writeValue(value, settings)}`;
    });
    return enclose('{', members, separator, '}');
  };
}

function fieldsWriter({ fields }: RecordType | StructType, style: LeafStyle, separator: string): JsonWriter<Present> {
  const members = fields.map(({ name, type }) => ({ key: quoteJson(name), write: jsonValueWriter(type, style) }));
  return (value, settings) => {
    const values = value as readonly Value[];
    const texts = members.map(({ key, write }, index) => `${key}:${write(values[index], settings)}`);
    return enclose('{', texts, separator, '}');
  };
}
