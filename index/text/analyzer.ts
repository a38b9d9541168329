import { createRequire } from 'node:module';
import type * as Jieba from '@node-rs/jieba';
import type * as Snowball from 'snowball-stemmers';

/** How text becomes tokens: it is split, then stemmed, then cleared of stop words. Plain data. */
export interface Analysis {
  readonly splitter: 'keyword' | 'english' | 'unicode' | 'chinese' | 'chineseFine';
  /** A Snowball language. */
  readonly stemmer: string | null;
  /** Sorted, so that analyses that are alike look alike. */
  readonly stopWords: readonly string[];
}

export type Analyzer = (text: string) => string[];

export function plainAnalysis(splitter: Analysis['splitter']): Analysis {
  return { splitter, stemmer: null, stopWords: [] };
}

export function sameAnalysis(a: Analysis, b: Analysis): boolean {
  return JSON.stringify([a.splitter, a.stemmer, a.stopWords]) === JSON.stringify([b.splitter, b.stemmer, b.stopWords]);
}

/** Each value is its own only token, so the tokens can answer for the values. */
export function keepsValues(analysis: Analysis): boolean {
  return sameAnalysis(analysis, plainAnalysis('keyword'));
}

export const ENGLISH_STOP_WORDS = `a an and are as at be but by for if in into is it no not of on or such that the their
then there these they this to was will with`.split(/\s/);

/** The dictionaries are large, and are loaded by the threads that come to need them. */
const load = createRequire(import.meta.url);

export function stemmerLanguages(): string[] {
  const snowball: typeof Snowball = load('snowball-stemmers');
  return snowball.algorithms();
}

const ENGLISH_WORD = /[A-Za-z0-9]+/g;
const NOT_ASCII = /[^\0-\x7f]/;

/**
 * Unicode's word boundaries, for the scripts that have them. Intl.Segmenter would be ten times slower, and would change
 * the tokens of stored text with each release of Node. The bounds on repetition cut words that are no words.
 */
function wordPattern(letter: string, digit: string, alone: string, flags: string): RegExp {
  const run = `(?:${letter}|${digit}|_){1,255}`;
  const joint = `(?<=${letter})['’.·](?=${letter})|(?<=${digit})[.,'’](?=${digit})`;
  return new RegExp(`${alone}${run}(?:(?:${joint})${run}){0,32}`, flags);
}

const IDEOGRAPH = '[\\p{sc=Han}\\p{sc=Hiragana}]';
const KATAKANA = '[\\p{sc=Katakana}ーｰﾞﾟ]';
const ASCII_WORD = wordPattern('[a-z]', '\\d', '', 'g');
const UNICODE_WORD = wordPattern(
  `[[\\p{L}\\p{M}\\p{Nl}]--${IDEOGRAPH}--${KATAKANA}]`,
  '\\p{Nd}',
  `${IDEOGRAPH}|${KATAKANA}{1,255}|`,
  'gv',
);
const HAS_LETTER_OR_DIGIT = /[\p{L}\p{N}]/u;
const CHINESE_RUN = /(\p{sc=Han}{1,4096})/u;

function splitUnicode(text: string): string[] {
  const lower = text.toLowerCase();
  if (NOT_ASCII.test(text)) return lower.match(UNICODE_WORD)?.filter(isWord) ?? [];
  const words = lower.match(ASCII_WORD) ?? [];
  return text.includes('_') ? words.filter(isWord) : words;
}

function isWord(token: string): boolean {
  return HAS_LETTER_OR_DIGIT.test(token);
}

function splitEnglish(text: string): string[] {
  // Some letters beyond ASCII have a lower case within it.
  if (NOT_ASCII.test(text)) return text.match(ENGLISH_WORD)?.map((word) => word.toLowerCase()) ?? [];
  return text.toLowerCase().match(ENGLISH_WORD) ?? [];
}

let jieba: Jieba.Jieba | undefined;

function splitChinese(text: string, fine: boolean): string[] {
  return text.split(CHINESE_RUN).flatMap((piece, index) => {
    if (index % 2 === 0) return splitUnicode(piece);
    jieba ??= (load('@node-rs/jieba') as typeof Jieba).Jieba.withDict(load('@node-rs/jieba/dict').dict);
    return fine ? jieba.cutForSearch(piece, true) : jieba.cut(piece, true);
  });
}

const SPLITTERS: Readonly<Record<Analysis['splitter'], Analyzer>> = {
  keyword: (text) => [text],
  english: splitEnglish,
  unicode: splitUnicode,
  chinese: (text) => splitChinese(text, false),
  chineseFine: (text) => splitChinese(text, true),
};

const REMEMBERED_STEMS = 1 << 16;
const LONGEST_STEMMED = 255;
const stemmers = new Map<string, (word: string) => string>();

function stemmerOf(language: string): (word: string) => string {
  const known = stemmers.get(language);
  if (known) return known;
  const snowball = (load('snowball-stemmers') as typeof Snowball).newStemmer(language);
  const stems = new Map<string, string>();
  const stem = (word: string) => {
    if (word.length > LONGEST_STEMMED) return word;
    let found = stems.get(word);
    if (found !== undefined) return found;
    if (stems.size === REMEMBERED_STEMS) stems.clear();
    found = snowball.stem(word);
    stems.set(word, found);
    return found;
  };
  stemmers.set(language, stem);
  return stem;
}

export function analyzerOf({ splitter, stemmer, stopWords }: Analysis): Analyzer {
  const split = SPLITTERS[splitter];
  const stem = stemmer === null ? null : stemmerOf(stemmer);
  const stemmed: Analyzer = stem === null ? split : (text) => split(text).map(stem);
  if (stopWords.length === 0) return stemmed;
  const stopped = new Set(stopWords);
  return (text) => stemmed(text).filter((token) => !stopped.has(token));
}
