/** SQL values as JSON text. */
import { formatTimestamp } from '../../../core/datetime/format.ts';
import { sessionZone } from '../../../core/datetime/zone.ts';
import { quoteJson } from '../../../core/json/tree.ts';
import type { TextSettings } from '../../../core/types/codec.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { type ArrayType, isReference, type RecordType, type SqlType } from '../../../core/types/sql-type.ts';
import { typeCategory } from '../../../core/types/type-info.ts';
import type { Exact, Present, SqlArray, Value } from '../../../core/values.ts';
import { checkTextLength } from '../errors.ts';

type Writer = (value: Value) => string;

/** `separator` stands between the items of the outermost array or record. */
export function jsonWriter(type: SqlType, settings: TextSettings, separator = ','): Writer {
  const write = presentWriter(type, settings, separator);
  return (value) => (value === null ? 'null' : write(value));
}

function presentWriter(type: SqlType, settings: TextSettings, separator: string): (value: Present) => string {
  const codec = codecOf(type);
  switch (type.kind) {
    case 'bool':
    case 'json':
    case 'jsonb':
      return String;
    case 'timestamp':
    case 'timestamptz': {
      const zone = type.kind === 'timestamp' ? null : sessionZone(settings);
      return (value) => quoteJson(formatTimestamp(value as Exact, zone, 'json'));
    }
    case 'array':
      return arrayWriter(type, settings, separator);
    case 'record':
      return recordWriter(type, settings, separator);
    default: {
      const isNumber = typeCategory(type) === 'N' && type.kind !== 'oid' && !isReference(type);
      return (value) => {
        const text = codec.format(value, settings);
        // JSON has no numbers for NaN and the infinities.
        return isNumber && /\d$/.test(text) ? text : quoteJson(text);
      };
    }
  }
}

/** Refuses a result that is too long before making it. */
export function enclose(open: string, items: readonly string[], separator: string, close: string): string {
  checkTextLength(items.reduce((length, item) => length + item.length + separator.length, 0));
  return open + items.join(separator) + close;
}

function arrayWriter({ element }: ArrayType, settings: TextSettings, separator: string): (value: Present) => string {
  const write = jsonWriter(element, settings);
  return (value) => {
    const { dimensions, elements } = value as SqlArray;
    let items = elements.map(write);
    for (const { length } of dimensions.slice(1).reverse()) {
      const inner = items;
      items = Array.from({ length: inner.length / length }, (_, row) =>
        enclose('[', inner.slice(row * length, (row + 1) * length), ',', ']'),
      );
    }
    return enclose('[', items, separator, ']');
  };
}

function recordWriter({ fields }: RecordType, settings: TextSettings, separator: string): (value: Present) => string {
  const members = fields.map(({ name, type }) => ({ key: quoteJson(name), write: jsonWriter(type, settings) }));
  return (value) => {
    const record = value as readonly Value[];
    return enclose(
      '{',
      members.map(({ key, write }, index) => `${key}:${write(record[index])}`),
      separator,
      '}',
    );
  };
}
