/** Lakehouse paths, such as `$.lines[*]['sku']`. They are followed in one pass, which also checks the text. */
import { compactJson, type JsonCursor, readJson, Unit } from '../../../../core/json/cursor.ts';
import { asText } from '../../../../core/json/scan.ts';
import { invalidParameter } from '../../errors.ts';

/** A key, an index from 0, or a wildcard. */
export type Step = string | number | { readonly every: 'member' | 'element' };

const STEP = /\.\*|\[\*\]|\[(\d+)\]|\['([^']*)'\]|\["([^"]*)"\]|\.([^.[]+)/y;

export function parsePath(path: string): Step[] {
  const steps: Step[] = [];
  const invalid = () =>
    invalidParameter(`invalid JSON path "${path}"`, "A path is $ and then any of .key, ['key'], [0], .* and [*].");
  if (!path.startsWith('$')) throw invalid();
  for (STEP.lastIndex = 1; STEP.lastIndex < path.length; ) {
    const match = STEP.exec(path);
    if (match === null) throw invalid();
    const [text, index, ...keys] = match;
    if (index !== undefined) steps.push(Number(index));
    else steps.push(keys.find((key) => key !== undefined) ?? { every: text === '.*' ? 'member' : 'element' });
  }
  return steps;
}

export function isWildcard(step: Step): step is Exclude<Step, string | number> {
  return typeof step === 'object';
}

/** The match, or an array of the matches for a path with a wildcard. NULL for none, and for text that is not JSON. */
export function extract(text: string, path: readonly Step[]): string | null {
  const matches: string[] = [];
  const read = (cursor: JsonCursor) => {
    follow(cursor, path, 0, matches);
    return matches.length > 0;
  };
  if (!readJson(text, read)) return null;
  return path.some(isWildcard) ? `[${matches.join()}]` : matches[0];
}

function follow(cursor: JsonCursor, path: readonly Step[], depth: number, matches: string[]): void {
  if (depth === path.length) {
    matches.push(compactJson(cursor.value()));
    return;
  }
  const step = path[depth];
  const wantsObject = isWildcard(step) ? step.every === 'member' : typeof step === 'string';
  if (cursor.peek() !== (wantsObject ? Unit.OpenObject : Unit.OpenArray)) {
    cursor.skipValue();
    return;
  }
  const closer = wantsObject ? Unit.CloseObject : Unit.CloseArray;
  const earlier = matches.length;
  for (let more = cursor.enter(closer), index = 0; more; more = cursor.more(closer), index++) {
    if (wantsObject) cursor.skipKey();
    if (isWildcard(step)) follow(cursor, path, depth + 1, matches);
    else if (typeof step === 'number' ? step !== index : !cursor.passed(step)) cursor.skipValue();
    else {
      // Of members with one key, the last counts.
      if (matches.length > earlier) matches.length = earlier;
      follow(cursor, path, depth + 1, matches);
    }
  }
}

/** The JSON of several members of an object. */
export function memberTexts(cursor: JsonCursor, keys: readonly (string | null)[]): (string | null)[] {
  const found = keys.map((): string | null => null);
  if (cursor.peek() !== Unit.OpenObject) {
    cursor.skipValue();
    return found;
  }
  for (let more = cursor.enter(Unit.CloseObject); more; more = cursor.more(Unit.CloseObject)) {
    cursor.skipKey();
    const key = cursor.content();
    const value = cursor.value();
    for (let index = 0; index < keys.length; index++) if (key !== null && keys[index] === key) found[index] = value;
  }
  return found;
}

/** A string without its quotes, NULL for null, and compact JSON for anything else. */
export function jsonAsString(json: string | null): string | null {
  return json === null ? null : asText(compactJson(json));
}
