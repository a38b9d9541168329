/** Whole JSON documents, as the Lakehouse dialect keeps them: compact, with sorted keys and numbers as written. */
import { type JsonCursor, readJson, Unit } from '../../../../core/json/cursor.ts';
import { elementsOf, kindOf, membersOf } from '../../../../core/json/scan.ts';
import { isJsonNumber, type Json, quoteJson } from '../../../../core/json/tree.ts';
import { compare } from '../../../../core/numeric/decimal.ts';
import { INT8_MAX, INT8_MIN } from '../../../../core/types/scalars/integer.ts';
import { compareText } from '../../../../core/types/scalars/text.ts';
import type { Step } from './paths.ts';

/** NULL for text that is not JSON. Of members with one key, the last is kept. */
export function normalize(text: string): string | null {
  return readJson(text, normalValue) ?? null;
}

function normalValue(cursor: JsonCursor): string {
  const unit = cursor.peek();
  if (unit === Unit.OpenArray) {
    const elements: string[] = [];
    for (let more = cursor.enter(Unit.CloseArray); more; more = cursor.more(Unit.CloseArray)) {
      elements.push(normalValue(cursor));
    }
    return `[${commaSeparated(elements)}]`;
  }
  if (unit !== Unit.OpenObject) return cursor.value();
  const members = new Map<string, string>();
  for (let more = cursor.enter(Unit.CloseObject); more; more = cursor.more(Unit.CloseObject)) {
    cursor.skipKey();
    members.set(cursor.rawContent(), normalValue(cursor));
  }
  return objectText([...members].sort(([a], [b]) => compareText(a, b)));
}

function objectText(members: readonly (readonly [string, string])[]): string {
  return `{${commaSeparated(members.map(([key, value]) => `${quoteJson(key)}:${value}`))}}`;
}

/** Unlike `join`, it copies no text, which at every level of a deep document would add up. */
function commaSeparated(texts: readonly string[]): string {
  return texts.reduce((list, text) => (list === '' ? text : `${list},${text}`), '');
}

/** Whether a number is written with neither a fraction nor an exponent, and fits `bigint`. */
export function isJsonInteger(token: string): boolean {
  return /^-?\d{1,19}$/.test(token) && BigInt(token) >= INT8_MIN && BigInt(token) <= INT8_MAX;
}

export function contains(whole: Json, part: Json): boolean {
  if (Array.isArray(whole)) {
    return (Array.isArray(part) ? part : [part]).every((sought) => whole.some((element) => contains(element, sought)));
  }
  if (whole instanceof Map) {
    return (
      part instanceof Map &&
      [...part].every(([key, value]) => whole.has(key) && contains(whole.get(key) ?? null, value))
    );
  }
  return isJsonNumber(whole) && isJsonNumber(part) ? compare(whole, part) === 0 : whole === part;
}

/** `json` is compact, and `path` has no wildcard. */
export function without(json: string, [step, ...rest]: readonly Step[]): string {
  const kind = kindOf(json);
  const changed = (value: string) => (rest.length === 0 ? [] : [without(value, rest)]);
  if (kind === 'array' && typeof step === 'number') {
    return `[${elementsOf(json).flatMap((element, index) => (index === step ? changed(element) : [element]))}]`;
  }
  if (kind !== 'object' || typeof step !== 'string') return json;
  return objectText(
    membersOf(json).flatMap(([key, value]) =>
      (key === step ? changed(value) : [value]).map((it) => [key, it] as const),
    ),
  );
}
