/** The `regexp_` functions. Each is made for one call site, and keeps the pattern it compiled last. */

import { listOf } from '../../../core/types/containers/array.ts';
import type { SqlArray } from '../../../core/values.ts';
import { invalidParameter } from '../errors.ts';
import { rememberLast } from '../remember-last.ts';
import { advance, lengthOf } from '../strings/code-points.ts';
import { TextBuilder } from '../strings/text-builder.ts';
import { type Match, Regex, type Span } from './regex.ts';

/** `singleUse` names a function that refuses the flag `g`. */
function searcher(singleUse?: string) {
  const regexFor = rememberLast((pattern, flags) => {
    if (singleUse && flags.includes('g')) throw invalidParameter(`${singleUse}() does not support the "global" option`);
    return new Regex(pattern, flags);
  });
  return (text: string, pattern: string, flags = '', start = 1): Iterable<Match> => {
    checkAtLeast(1, 'start', start);
    const regex = regexFor(pattern, flags);
    return start > 1 && start > lengthOf(text) + 1 ? [] : regex.matches(text, advance(text, 0, start - 1));
  };
}

function checkAtLeast(least: number, name: string, value: number): void {
  if (value < least) throw invalidParameter(`invalid value for parameter "${name}": ${value}`);
}

function nth(matches: Iterable<Match>, n: number): Match | undefined {
  checkAtLeast(1, 'n', n);
  let left = n;
  for (const match of matches) if (--left === 0) return match;
}

function textOf(text: string, span: Span | null | undefined): string | null {
  return span ? text.slice(span.start, span.end) : null;
}

/** The groups, or the whole match if the pattern has none. */
function partsOf(match: Match): readonly (Span | null)[] {
  return match.groups.length > 0 ? match.groups : [match];
}

function partOf(match: Match | undefined, part: number): Span | null | undefined {
  checkAtLeast(0, 'subexpr', part);
  return match && part > 0 ? partsOf(match)[part - 1] : match;
}

function captures(text: string, match: Match): SqlArray<string> {
  return listOf(partsOf(match).map((span) => textOf(text, span)));
}

export function like() {
  const regexFor = rememberLast((pattern, flags) => new Regex(pattern, flags));
  return (text: string, pattern: string, flags = '') => {
    if (flags.includes('g')) throw invalidParameter('regexp_like() does not support the "global" option');
    return regexFor(pattern, flags).test(text);
  };
}

export function firstPart() {
  const search = searcher();
  return (text: string, pattern: string) => textOf(text, partOf(nth(search(text, pattern), 1), 1));
}

export function firstMatch() {
  const search = searcher('regexp_match');
  return (text: string, pattern: string, flags = '') => {
    const match = nth(search(text, pattern, flags), 1);
    return match ? captures(text, match) : null;
  };
}

export function allMatches() {
  const search = searcher();
  return function* (text: string, pattern: string, flags = '') {
    for (const match of search(text, pattern, flags)) {
      yield captures(text, match);
      if (!flags.includes('g')) return;
    }
  };
}

export function count() {
  const search = searcher('regexp_count');
  return (text: string, pattern: string, start = 1, flags = '') => {
    let total = 0;
    for (const _ of search(text, pattern, flags, start)) total++;
    return total;
  };
}

export function position() {
  const search = searcher('regexp_instr');
  return (text: string, pattern: string, start = 1, n = 1, wantsEnd = 0, flags = '', part = 0) => {
    if (wantsEnd !== 0 && wantsEnd !== 1)
      throw invalidParameter(`invalid value for parameter "endoption": ${wantsEnd}`);
    const span = partOf(nth(search(text, pattern, flags, start), n), part);
    return span ? lengthOf(text.slice(0, wantsEnd ? span.end : span.start)) + 1 : 0;
  };
}

export function substring() {
  const search = searcher('regexp_substr');
  return (text: string, pattern: string, start = 1, n = 1, flags = '', part = 0) =>
    textOf(text, partOf(nth(search(text, pattern, flags, start), n), part));
}

/** Replaces the nth match, or every match when n is 0. */
export function replace() {
  const search = searcher();
  const templateFor = rememberLast((replacement) => replacement.split(/\\([1-9&\\])/));
  return (text: string, pattern: string, replacement: string, start = 1, n = 1, flags = '') => {
    checkAtLeast(0, 'n', n);
    const out = new TextBuilder();
    let [done, seen] = [0, 0];
    for (const match of search(text, pattern, flags, start)) {
      if (++seen < n) continue;
      out.add(text.slice(done, match.start));
      templateFor(replacement).forEach((piece, index) => {
        const isLiteral = index % 2 === 0 || piece === '\\';
        out.add(isLiteral ? piece : (textOf(text, piece === '&' ? match : match.groups[Number(piece) - 1]) ?? ''));
      });
      done = match.end;
      if (n > 0) break;
    }
    out.add(text.slice(done));
    return out.text();
  };
}

export function replaceByFlags() {
  const replaceNth = replace();
  return (text: string, pattern: string, replacement: string, flags: string) =>
    replaceNth(text, pattern, replacement, 1, flags.includes('g') ? 0 : 1, flags);
}

/** An empty match does not split at the start, at the end, or right after another match. */
export function split(name: string) {
  const search = searcher(name);
  return function* (text: string, pattern: string, flags = '') {
    let done = 0;
    for (const { start, end } of search(text, pattern, flags)) {
      if (start === text.length || end <= done) continue;
      yield text.slice(done, start);
      done = end;
    }
    yield text.slice(done);
  };
}
