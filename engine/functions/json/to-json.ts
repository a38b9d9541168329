/** SQL values as JSON text, as PostgreSQL writes them. */
import { formatTimestamp } from '../../../core/datetime/format.ts';
import { sessionZone } from '../../../core/datetime/zone.ts';
import { quoteJson } from '../../../core/json/tree.ts';
import type { TextSettings } from '../../../core/types/codec.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { jsonNumber } from '../../../core/types/nested/json-form.ts';
import { type JsonWriter, jsonValueWriter } from '../../../core/types/nested/json-output.ts';
import { isReference, type SqlType } from '../../../core/types/sql-type.ts';
import { typeCategory } from '../../../core/types/type-info.ts';
import type { Exact, Present, Value } from '../../../core/values.ts';

/** `separator` stands between the items of the outermost array or record. */
export function jsonWriter(type: SqlType, settings: TextSettings, separator = ','): (value: Value) => string {
  const write = jsonValueWriter(type, postgresStyle, separator);
  return (value) => write(value, settings);
}

function postgresStyle(type: SqlType): JsonWriter<Present> {
  switch (type.kind) {
    case 'bool':
    case 'json':
    case 'jsonb':
      return String;
    case 'timestamp':
      return (value) => quoteJson(formatTimestamp(value as Exact, null, 'json'));
    case 'timestamptz':
      return (value, settings) => quoteJson(formatTimestamp(value as Exact, sessionZone(settings), 'json'));
    default: {
      const codec = codecOf(type);
      const finish = typeCategory(type) === 'N' && type.kind !== 'oid' && !isReference(type) ? jsonNumber : quoteJson;
      return (value, settings) => finish(codec.format(value, settings));
    }
  }
}
