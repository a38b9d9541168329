import { BOOL, FLOAT4, FLOAT8, JSON_TYPE, TIMESTAMPTZ } from '../../core/types/sql-type.ts';
import { typeOid } from '../../core/types/type-info.ts';

/** Inside a container, Spark quotes only strings. `schema` is Spark's type for the whole result. */
function withoutJsonQuotes(json: string, schema: string): string {
  const keys = /map<(?:int|decimal)/.test(schema) ? json.replace(/"(-?[\d.]+)":/g, '$1:') : json;
  const times = /:(?:date|timestamp)[,>]/.test(schema) ? keys.replace(/"(\d{4}-[\d: -]+)(?:\+00)?"/g, '$1') : keys;
  return schema.includes('<double>') ? times.replaceAll('"NaN"', 'NaN') : times;
}

/** A value from the wire, as Spark prints it. */
export function sparkText(value: string | null, oid: number, schema: string): string {
  if (value === null) return 'NULL';
  if (oid === typeOid(BOOL)) return String(value === 't');
  if (oid === typeOid(TIMESTAMPTZ)) return value.replace(/\+00$/, '');
  if (oid === typeOid(FLOAT4) || oid === typeOid(FLOAT8)) return /^-?\d+$/.test(value) ? `${value}.0` : value;
  return oid === typeOid(JSON_TYPE) ? withoutJsonQuotes(value, schema) : value;
}

/** The order of a map's entries means nothing. Only maps of integers come out in another order. */
export function withMapsSorted(line: string): string {
  return line.replace(/\{([-\d:,]+)\}/g, (_, entries: string) => `{${entries.split(',').sort()}}`);
}
