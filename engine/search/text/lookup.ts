import type { Present, SqlArray, Value } from '../../../core/values.ts';
import { addGrams, mayContain } from '../../../index/bloom/bloom-filter.ts';
import { analyzerOf } from '../../../index/text/analyzer.ts';
import { type ByteSource, Postings } from '../../../index/text/postings.ts';
import { intersection, NO_ROWS, type RowSet, Union } from '../../../index/text/row-sets.ts';
import { compileLike, parseLikePattern } from '../../functions/patterns/like.ts';
import { wholeTokenPattern } from '../../functions/search/tokens.ts';
import { hashOfValue, type InvertedIndex, type PartIndex } from './part-index.ts';

/** What indexes are asked, to find the rows that may pass a filter. Plain data. */
export type Lookup = { readonly test: 'and' | 'or'; readonly terms: readonly Lookup[] } | IndexLookup;

export interface IndexLookup {
  readonly test: TokenTest | ValueTest;
  readonly index: PartIndex;
  /** Which of the access's arguments the column is matched or compared with. */
  readonly arg: number;
}

/** Of the query's tokens. In `allPrefix` the last is a prefix. */
export type TokenTest = 'any' | 'all' | 'allPrefix' | 'regexp';
/** `in` takes an array. */
export type ValueTest = '=' | '<>' | '<' | '<=' | '>' | '>=' | 'in' | 'like';

export function leavesOf(lookup: Lookup): IndexLookup[] {
  return 'terms' in lookup ? lookup.terms.flatMap(leavesOf) : [lookup];
}

/** One part's shares of the indexes, by their names. */
export interface IndexedPart {
  readonly rows: number;
  readonly shares: ReadonlyMap<string, ByteSource>;
}

/** Pauses now and then. */
export type Search<Subject> = (subject: Subject) => Generator<undefined, RowSet>;

export function compileLookup(lookup: Lookup, args: readonly Value[]): Search<IndexedPart> {
  if ('terms' in lookup) {
    const terms = lookup.terms.map((term) => compileLookup(term, args));
    return lookup.test === 'and' ? allOf(terms) : anyOf(terms);
  }
  const { test, index } = lookup;
  const value = args[lookup.arg];
  if (value === null) return anyOf([]);
  const inPostings = index.kind === 'inverted' ? postingsSearch(test, index, value) : null;
  const groups = index.kind === 'bloom' ? hashesFor(test, index, value) : [];
  return function* ({ shares }) {
    const share = shares.get(index.name);
    if (share === undefined) return null;
    if (inPostings) return yield* inPostings(new Postings(share));
    return groups.some((hashes) => hashes.every((hash) => mayContain(share, hash))) ? null : NO_ROWS;
  };
}

function allOf<Subject>(terms: readonly Search<Subject>[]): Search<Subject> {
  return function* (subject) {
    let found: RowSet = null;
    for (const term of terms) {
      found = intersection(found, yield* term(subject));
      if (found?.length === 0) break;
    }
    return found;
  };
}

function anyOf<Subject extends { readonly rows: number }>(terms: readonly Search<Subject>[]): Search<Subject> {
  return function* (subject) {
    const union = new Union(subject.rows);
    for (const term of terms) {
      const found = yield* term(subject);
      if (found === null) return null;
      union.add(found);
    }
    return union.finish();
  };
}

function valuesOf(test: IndexLookup['test'], value: Present): Present[] {
  return test === 'in' ? (value as SqlArray).elements.filter((element) => element !== null) : [value];
}

/** A part can have a match only if it has all the hashes of one of these groups. */
function hashesFor(test: IndexLookup['test'], index: PartIndex & { kind: 'bloom' }, value: Present): number[][] {
  const { gramSize, type } = index;
  if (gramSize === null) return valuesOf(test, value).map((one) => [hashOfValue(one, type)]);
  return valuesOf(test, value).map((one) => {
    const hashes = new Set<number>();
    const pieces = test === 'like' ? parseLikePattern(String(one)).flat() : [String(one)];
    for (const piece of pieces) addGrams(piece ?? '', gramSize, hashes);
    return [...hashes];
  });
}

function postingsSearch(test: IndexLookup['test'], index: InvertedIndex, value: Present): Search<Postings> {
  const text = String(value);
  switch (test) {
    case 'any':
      return anyOf([...new Set(analyzerOf(index.analysis)(text))].map(equalTo));
    case 'all':
    case 'allPrefix': {
      const tokens = analyzerOf(index.analysis)(text);
      if (tokens.length === 0) return anyOf([]);
      const prefixes = test === 'allPrefix' ? tokens.splice(-1) : [];
      const started = prefixes.map((prefix) => inRange((postings) => postings.startingWith(prefix)));
      return allOf([...[...new Set(tokens)].map(equalTo), ...started]);
    }
    case 'regexp':
      return inRange(({ size }) => [0, size], wholeTokenPattern(text));
    case 'like': {
      const prefix = parseLikePattern(text)[0][0] ?? '';
      return inRange((postings) => postings.startingWith(prefix), compileLike(text));
    }
    case '=':
    case 'in':
      return anyOf(valuesOf(test, value).map(String).map(equalTo));
    case '<':
    case '<=':
      return inRange((postings) => [0, postings.equalTo(text)[test === '<' ? 0 : 1]]);
    case '>':
    case '>=':
      return inRange((postings) => [postings.equalTo(text)[test === '>' ? 1 : 0], postings.size]);
    case '<>':
      return anyOf([postingsSearch('<', index, value), postingsSearch('>', index, value)]);
  }
}

function equalTo(token: string): Search<Postings> {
  return inRange((postings) => postings.equalTo(token));
}

/** Reading more lists than this takes longer than reading the part. */
const MOST_LISTS = 2048;
const TOKENS_PER_STEP = 256;

/** The rows that have a token in some range of the dictionary, which also passes `test`. */
function inRange(
  rangeIn: (postings: Postings) => [number, number],
  test?: (token: string) => boolean,
): Search<Postings> {
  return function* (postings) {
    const [start, end] = rangeIn(postings);
    if (test === undefined && end - start > MOST_LISTS) return null;
    const union = new Union(postings.rows);
    for (let place = start; place < end; place++) {
      if (test?.(postings.tokenAt(place)) ?? true) union.add(postings.listAt(place).positions);
      if ((place - start) % TOKENS_PER_STEP === 0) yield;
    }
    return union.finish();
  };
}
