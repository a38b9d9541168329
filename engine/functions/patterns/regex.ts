import { RE2JS, RE2JSException } from 're2js';
import { notSupported } from '../../../core/errors.ts';
import { widthAt } from '../strings/code-points.ts';
import { mapCharacters } from '../strings/text-builder.ts';
import { invalidRegex } from './regex-atoms.ts';
import { translateRegex } from './regex-syntax.ts';

/** Offsets in UTF-16 units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Match extends Span {
  /** Null for a group that took no part. */
  readonly groups: readonly (Span | null)[];
}

const LETTER_BEYOND_ASCII = /(?!\w)[\p{L}\p{Nd}\p{Nl}]/u;
const ASCII_WORD_CHARACTERS = [...'_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'];

/** A PostgreSQL regular expression. Finding a match takes time linear in the text. */
export class Regex {
  readonly #program: RE2JS;
  readonly #shortest: RE2JS | null;
  readonly #atoms: readonly RE2JS[] | null;
  readonly #standIns = new Map<string, string>();

  constructor(pattern: string, flags = '') {
    const { source, shortestSource, caseless, atomsBesideBoundaries } = translateRegex(pattern, flags);
    const common = RE2JS.LOOKBEHINDS | (caseless ? RE2JS.CASE_INSENSITIVE : 0);
    this.#program = compile(source, common | RE2JS.LONGEST_MATCH);
    this.#shortest = shortestSource === null ? null : compile(shortestSource, common);
    this.#atoms = atomsBesideBoundaries?.map((atom) => compile(atom, common)) ?? null;
  }

  test(text: string): boolean {
    return this.#program.test(this.#subject(text));
  }

  matchesWhole(text: string): boolean {
    return this.#program.matches(this.#subject(text));
  }

  /** The matches that do not overlap, from an offset on. */
  *matches(text: string, from = 0): Generator<Match, undefined> {
    const subject = this.#subject(text);
    const matcher = (this.#shortest ?? this.#program).matcher(subject);
    for (let found = from <= text.length && matcher.find(from); found; found = matcher.find()) {
      const [start, end] = [matcher.start(), matcher.end()];
      if (start > 0 && widthAt(text, start - 1) === 2) continue;
      // The lazy form only tells where the shortest match ends. The pattern as written divides it among the groups.
      const within = this.#shortest && this.#program.matcher(subject.slice(start, end));
      yield { start, end, groups: within?.matches() ? groupsOf(within, start) : groupsOf(matcher, 0) };
    }
  }

  /** RE2 knows only ASCII word boundaries, so other letters give way to ones that the pattern cannot tell from them. */
  #subject(text: string): string {
    const atoms = this.#atoms;
    if (atoms === null || !LETTER_BEYOND_ASCII.test(text)) return text;
    return mapCharacters(text, (character) => {
      const standIn = this.#standIns.get(character) ?? standInFor(character, atoms);
      this.#standIns.set(character, standIn);
      return standIn;
    });
  }
}

function standInFor(character: string, atoms: readonly RE2JS[]): string {
  if (!LETTER_BEYOND_ASCII.test(character)) return character;
  const standIn = ASCII_WORD_CHARACTERS.find((other) =>
    atoms.every((atom) => atom.test(other) === atom.test(character)),
  );
  if (standIn?.length === character.length) return standIn;
  throw notSupported(`a word boundary in a regular expression that singles out "${character}"`);
}

function groupsOf(matcher: ReturnType<RE2JS['matcher']>, offset: number): (Span | null)[] {
  const groups: (Span | null)[] = [];
  for (let group = 1; group <= matcher.groupCount(); group++) {
    const start = matcher.start(group);
    groups.push(start < 0 ? null : { start: offset + start, end: offset + matcher.end(group) });
  }
  return groups;
}

function compile(source: string, flags: number): RE2JS {
  try {
    return RE2JS.compile(source, flags);
  } catch (error) {
    // The translation has checked the syntax, so what is left is RE2's limits.
    if (!(error instanceof RE2JSException)) throw error;
    throw invalidRegex('regular expression is too complex');
  }
}
