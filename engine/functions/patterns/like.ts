import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { lengthOf, widthAt, widthBefore } from '../strings/code-points.ts';
import { mapCharacters } from '../strings/text-builder.ts';

/** What lies between two `%` signs: literal texts, none of them empty, and a null for each `_`. */
export type LikeSegment = readonly (string | null)[];

const NO_MATCH = -1;
const MAX_PATTERN_LENGTH = 2 ** 20;

/** A pattern with n `%` signs has n + 1 segments: `ab%c_%` is `[['ab'], ['c', null], []]`. */
export function parseLikePattern(pattern: string): LikeSegment[] {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw new SqlError(SqlState.ProgramLimitExceeded, `LIKE pattern is longer than ${MAX_PATTERN_LENGTH} characters`);
  }
  let segment: (string | null)[] = [];
  const segments = [segment];
  for (let offset = 0; offset < pattern.length; offset++) {
    if (pattern[offset] === '%') {
      segment = [];
      segments.push(segment);
    } else if (pattern[offset] === '_') {
      segment.push(null);
    } else {
      if (pattern[offset] === '\\' && ++offset === pattern.length) {
        throw new SqlError(SqlState.InvalidEscapeSequence, 'LIKE pattern must not end with escape character');
      }
      const literal = typeof segment.at(-1) === 'string' ? segment.pop() : '';
      segment.push(literal + pattern[offset]);
    }
  }
  return segments;
}

/** The leftmost place for each middle segment leaves the most room for the rest, so no choice is ever undone. */
export function compileLike(pattern: string): (text: string) => boolean {
  const [first, ...middle] = parseLikePattern(pattern);
  const lastReversed = middle.pop()?.toReversed();
  if (lastReversed === undefined) return (text) => matchForward(first, text, 0) === text.length;
  return (text) => {
    let offset = matchForward(first, text, 0);
    for (let index = 0; index < middle.length && offset !== NO_MATCH; index++) {
      offset = search(middle[index], text, offset);
    }
    return offset !== NO_MATCH && matchBackward(lastReversed, text) >= offset;
  };
}

/** Where the segment ends, if it matches at `start`. */
function matchForward(segment: LikeSegment, text: string, start: number): number {
  let offset = start;
  for (const piece of segment) {
    if (piece === null ? offset === text.length : !text.startsWith(piece, offset)) return NO_MATCH;
    offset += piece === null ? widthAt(text, offset) : piece.length;
  }
  return offset;
}

/** Where the segment starts, if it matches at the end of the text. */
function matchBackward(reversed: LikeSegment, text: string): number {
  let offset = text.length;
  for (const piece of reversed) {
    if (piece === null ? offset === 0 : !text.endsWith(piece, offset)) return NO_MATCH;
    offset -= piece === null ? widthBefore(text, offset) : piece.length;
  }
  return offset;
}

/** Where the segment's first occurrence from `from` ends. */
function search(segment: LikeSegment, text: string, from: number): number {
  const head = segment[0];
  for (let start = from; start <= text.length; start += widthAt(text, start)) {
    if (head) start = text.indexOf(head, start);
    if (start < 0) break;
    const end = matchForward(segment, text, start);
    if (end !== NO_MATCH) return end;
  }
  return NO_MATCH;
}

export function checkEscapeCharacter(escapeCharacter: string): void {
  if (lengthOf(escapeCharacter) <= 1) return;
  throw new SqlError(SqlState.InvalidEscapeSequence, 'invalid escape string', {
    hint: 'Escape string must be empty or one character.',
  });
}

/** Rewrites a pattern that has its own escape character, or none, into one that uses the backslash. */
export function withBackslashEscape(pattern: string, escapeCharacter: string): string {
  checkEscapeCharacter(escapeCharacter);
  let escaped = false;
  return mapCharacters(pattern, (character) => {
    const wasEscaped = escaped;
    escaped = !wasEscaped && character === escapeCharacter;
    if (escaped) return '\\';
    return character === '\\' && !wasEscaped ? '\\\\' : character;
  });
}
