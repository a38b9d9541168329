/** A `jsonb` value taken apart. Values travel as text, and become trees only to be searched or changed. */
import { SqlError } from '../errors.ts';
import { formatDecimal } from '../numeric/decimal-text.ts';
import { SqlState } from '../sql-state.ts';
import { compareText } from '../types/scalars/text.ts';
import type { Decimal } from '../values.ts';

export type Json = null | boolean | string | Decimal | Json[] | JsonObject;
export type JsonObject = Map<string, Json>;

const MAX_DEPTH = 1000;

/** For a container that is inside `depth` others. */
export function checkDepth(depth: number): void {
  if (depth < MAX_DEPTH) return;
  throw new SqlError(SqlState.StatementTooComplex, `JSON is nested more than ${MAX_DEPTH} levels deep`);
}

export function isJsonNumber(json: Json): json is Decimal {
  return typeof json === 'object' && json !== null && 'digits' in json;
}

export function isContainer(json: Json): json is Json[] | JsonObject {
  return Array.isArray(json) || json instanceof Map;
}

/** In the order of `jsonb`: shorter keys first, and then by their bytes. */
export function sortedMembers<V>(object: ReadonlyMap<string, V>): [string, V][] {
  return [...object].sort(([a], [b]) => Buffer.byteLength(a) - Buffer.byteLength(b) || compareText(a, b));
}

export function quoteJson(text: string): string {
  return JSON.stringify(text);
}

/** The one text of a `jsonb` value. The text of each part of it is that part's own. */
export function printJsonb(json: Json, depth = 0): string {
  if (isContainer(json)) checkDepth(depth);
  if (Array.isArray(json)) return `[${json.map((element) => printJsonb(element, depth + 1)).join(', ')}]`;
  if (json instanceof Map) {
    return `{${sortedMembers(json)
      .map(([key, value]) => `${quoteJson(key)}: ${printJsonb(value, depth + 1)}`)
      .join(', ')}}`;
  }
  if (isJsonNumber(json)) return formatDecimal(json);
  return typeof json === 'string' ? quoteJson(json) : String(json);
}
