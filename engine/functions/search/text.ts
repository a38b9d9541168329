/** The binder gives each of these its options as a last argument, in which it has settled the analyzer. */
import { arrayOf, BOOL, FLOAT8, TEXT } from '../../../core/types/sql-type.ts';
import type { Present, SqlArray } from '../../../core/values.ts';
import { type Analysis, analyzerOf } from '../../../index/text/analyzer.ts';
import { type Corpus, DEFAULT_BM25, tokenScorer } from '../../../index/text/bm25.ts';
import type { CallSite, Family, FunctionDeclaration } from '../declaration.ts';
import { aggregate, internal, nullableAt, STABLE, strictAt, variadic } from '../define.ts';
import { rememberLast } from '../remember-last.ts';
import { elementTokens, wholeTokenPattern } from './tokens.ts';

export interface MatchOptions extends Analysis {
  /** For `multi_match`: how many of the query's tokens must occur, as a count or in percent. */
  readonly least?: { readonly amount: number; readonly percent: boolean };
}

export function optionsOf(argument: string): MatchOptions {
  return JSON.parse(argument);
}

export const COUNTS = arrayOf(FLOAT8);

function listOf<Element>(elements: readonly Element[]): SqlArray<Element> {
  return { dimensions: elements.length === 0 ? [] : [{ lower: 1, length: elements.length }], elements };
}

/** As `token_counts` gives it. */
export function countsOf({ rows, tokens, rowsWith }: Corpus): SqlArray<number> {
  return listOf([rows, tokens, ...rowsWith]);
}

/** Makes the tokens of a call's first argument, and those of its query. */
function tokenizers({ argTypes: [type] }: CallSite, options: string) {
  const analyze = analyzerOf(optionsOf(options));
  const tokensOf = (value: Present) =>
    type.kind === 'array' ? elementTokens(value as SqlArray, type.element) : analyze(String(value));
  return { analyze, tokensOf };
}

type Matcher = (tokens: readonly string[]) => boolean;

function match(
  name: string,
  summary: string,
  example: string,
  compile: (query: string, analyze: (text: string) => string[]) => Matcher,
): FunctionDeclaration {
  const prepare = (site: CallSite) => {
    const matcherFor = rememberLast((query, options) => {
      const { analyze, tokensOf } = tokenizers(site, options);
      const matcher = compile(query, analyze);
      return (value: Present) => matcher(tokensOf(value));
    });
    return (value: Present, query: string, options: string) => matcherFor(query, options)(value);
  };
  return {
    name,
    summary,
    examples: [{ sql: `${name}('Red tin lid', '${example}')`, result: 't' }],
    overloads: [strictAt([TEXT, TEXT, TEXT], BOOL, prepare), strictAt(['anyarray', TEXT, TEXT], BOOL, prepare)],
  };
}

function countAmong(wanted: ReadonlySet<string>, tokens: readonly string[]): number {
  return new Set(tokens.filter((token) => wanted.has(token))).size;
}

/** No token holds a NUL, so a phrase is a substring of the tokens joined by one. */
function phrase(query: readonly string[], ending: string): Matcher {
  const wanted = `\0${query.join('\0')}${ending}`;
  return (tokens) => query.length > 0 && tokens.length > 0 && `\0${tokens.join('\0')}\0`.includes(wanted);
}

function multiMatch() {
  const matcherFor = rememberLast((query, given) => {
    const options = optionsOf(given);
    const analyze = analyzerOf(options);
    const wanted = new Set(analyze(query));
    const { amount, percent } = options.least ?? { amount: 1, percent: false };
    const least = Math.max(1, percent ? Math.floor((wanted.size * amount) / 100) : amount);
    return (texts: readonly string[]) => countAmong(wanted, texts.flatMap(analyze)) >= least;
  });
  return (...args: (string | null)[]) => {
    const [query, options] = args.splice(-2);
    const texts = args.filter((text) => text !== null);
    return query === null || options === null || texts.length === 0 ? null : matcherFor(query, options)(texts);
  };
}

/** Counts how often some tokens have each distinct token of the query. */
function counterFor(site: CallSite) {
  return rememberLast((query, options) => {
    const { analyze, tokensOf } = tokenizers(site, options);
    const places = new Map([...new Set(analyze(query))].map((token, place) => [token, place]));
    return (value: Present) => {
      const tokens = tokensOf(value);
      const counts = new Array<number>(places.size).fill(0);
      for (const token of tokens) {
        const place = places.get(token);
        if (place !== undefined) counts[place]++;
      }
      return { length: tokens.length, counts };
    };
  });
}

const tokenCounts = aggregate(['any', TEXT, TEXT], COUNTS, (site) => {
  const counter = counterFor(site);
  return () => {
    const corpus = { rows: 0, tokens: 0, rowsWith: [] as number[] };
    return {
      add(value, query, options) {
        const { length, counts } = counter(query, options)(value);
        corpus.rows++;
        corpus.tokens += length;
        corpus.rowsWith = counts.map((count, place) => (corpus.rowsWith[place] ?? 0) + Math.sign(count));
      },
      result: () => countsOf(corpus),
    };
  };
});

const bm25 = nullableAt(
  ['any', TEXT, TEXT, COUNTS],
  FLOAT8,
  (site) => {
    const counter = counterFor(site);
    const tuning = site.settings.search?.bm25 ?? DEFAULT_BM25;
    return (value, query, options, totals) => {
      if (value === null || query === null || options === null || totals === null) return 0;
      const [rows, tokens, ...rowsWith] = totals.elements.map(Number);
      const { length, counts } = counter(query, options)(value);
      const scoreOf = (count: number, place: number) =>
        tokenScorer({ rows, tokens, rowsWith }, place, tuning)(count, length);
      return counts.reduce((score, count, place) => (count === 0 ? score : score + scoreOf(count, place)), 0);
    };
  },
  STABLE,
);

export const textSearch: Family = {
  title: 'Text search',
  notes:
    "The last argument is optional, and is written `map('analyzer', 'english', ...)`. " +
    '[search.md](search.md) describes the options, the indexes and `score()`.',
  functions: [
    {
      name: 'tokenize',
      summary: 'The tokens of a text.',
      examples: [{ sql: "tokenize('Blue-Box 2的盖', map('analyzer', 'english'))", result: '{blue,box,2}' }],
      overloads: [
        strictAt([TEXT, TEXT], arrayOf(TEXT), () => {
          const analyzer = rememberLast((options) => analyzerOf(optionsOf(options)));
          return (text, options) => listOf(analyzer(options)(text));
        }),
      ],
    },
    match('match_any', 'Whether the text has any token of the query.', 'oak lid', (query, analyze) => {
      const wanted = new Set(analyze(query));
      return (tokens) => tokens.some((token) => wanted.has(token));
    }),
    match('match_all', 'Whether the text has every token of the query.', 'lid red', (query, analyze) => {
      const wanted = new Set(analyze(query));
      return (tokens) => wanted.size > 0 && countAmong(wanted, tokens) === wanted.size;
    }),
    match(
      'match_phrase',
      "Whether the text has the query's tokens side by side, in order.",
      'tin lid',
      (query, analyze) => phrase(analyze(query), '\0'),
    ),
    match('match_phrase_prefix', 'As `match_phrase`, with the last token as a prefix.', 'red ti', (query, analyze) =>
      phrase(analyze(query), ''),
    ),
    match('match_regexp', 'Whether the regular expression matches the whole of some token.', 't.n', (pattern) => {
      const matches = wholeTokenPattern(pattern);
      return (tokens) => tokens.some(matches);
    }),
    {
      name: 'multi_match',
      summary:
        "Whether several texts together have `minimum_should_match` of the query's tokens. The query comes last.",
      examples: [{ sql: "multi_match('red', 'tin lid', 'red lid', map('minimum_should_match', '2'))", result: 't' }],
      overloads: [nullableAt([variadic(TEXT)], BOOL, multiMatch)],
    },
    internal('token_counts', 'What BM25 needs to know of a column, for one query.', tokenCounts),
    internal('bm25', 'The relevance of a text to a query, given the `token_counts` of its column.', bm25),
  ],
};
