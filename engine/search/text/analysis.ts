import type { SqlType } from '../../../core/types/sql-type.ts';
import { isOrdered, typeName } from '../../../core/types/type-info.ts';
import { type Analysis, ENGLISH_STOP_WORDS, plainAnalysis, stemmerLanguages } from '../../../index/text/analyzer.ts';
import type { Properties } from '../../catalog/definitions.ts';
import { invalidParameter } from '../../functions/errors.ts';
import { cannotIndex, invalidProperty, PropertyReader } from '../properties.ts';

const SPLITTERS = ['keyword', 'english', 'unicode', 'chinese'] as const;

export function holdsText({ kind }: SqlType): boolean {
  return kind === 'text' || kind === 'varchar' || kind === 'bpchar' || kind === 'name';
}

/** The settings that are given, over those of `inherited` unless an analyzer is named. */
export function readAnalysis(reader: PropertyReader, inherited: Analysis): Analysis {
  const named = reader.choice('analyzer', [...SPLITTERS, 'auto']) ?? 'auto';
  const base = named === 'auto' ? inherited : plainAnalysis(named);
  const mode = reader.choice('mode', ['smart', 'max_word']);
  if (mode !== undefined && !base.splitter.startsWith('chinese')) {
    throw invalidParameter('property "mode" needs the analyzer "chinese"');
  }
  const standard = reader.choice('stopwords', ['english']) && ENGLISH_STOP_WORDS;
  const custom = reader.text('custom_stopwords')?.split(',');
  const fold = (word: string) => (base.splitter === 'keyword' ? word : word.toLowerCase());
  const stopWords = custom?.map((word) => fold(word.trim())).filter(Boolean) ?? standard ?? base.stopWords;
  // Every inverted index can score.
  reader.flag('support_score');
  return {
    splitter: mode === undefined ? base.splitter : mode === 'smart' ? 'chinese' : 'chineseFine',
    stemmer: readStemmer(reader) ?? base.stemmer,
    stopWords: [...new Set(stopWords)].sort(),
  };
}

function readStemmer(reader: PropertyReader): string | undefined {
  const value = reader.text('stemmer');
  if (value === undefined) return undefined;
  const languages = stemmerLanguages();
  const language = languages.find((name) => `snowball_${name}` === value.toLowerCase());
  if (language !== undefined) return language;
  throw invalidProperty('stemmer', value, `Write snowball_ and then one of: ${languages.join(', ')}.`);
}

/**
 * How an inverted index on a column of `type` makes its tokens. Those of an array are its elements. Null for numbers,
 * dates and the like, which are indexed as keys. Throws if the properties make no sense.
 */
export function indexAnalysisOf(properties: Properties, type: SqlType): Analysis | null {
  const reader = new PropertyReader(properties);
  if (holdsText(type)) {
    if (reader.choice('analyzer', SPLITTERS) === undefined) {
      throw invalidParameter(
        'an inverted index on text needs an analyzer',
        `Add PROPERTIES ('analyzer' = ...) with one of: ${SPLITTERS.join(', ')}.`,
      );
    }
    const analysis = readAnalysis(reader, plainAnalysis('keyword'));
    reader.finish();
    return analysis;
  }
  const scalar = type.kind === 'array' ? type.element : type;
  if (!isOrdered(scalar) || !(type.kind === 'array' ? TOKEN_KINDS : KEY_KINDS).test(scalar.kind)) {
    throw cannotIndex('an inverted index', typeName(type));
  }
  if (reader.text('analyzer') !== undefined) {
    throw invalidParameter(`an inverted index on type ${typeName(type)} takes no analyzer`);
  }
  reader.flag('support_score');
  reader.finish();
  return type.kind === 'array' ? plainAnalysis('keyword') : null;
}

/** Equal values of these print alike, whatever the settings. */
const TOKEN_KINDS = /^(text|varchar|int\d|bool|uuid|date)$/;
const KEY_KINDS = /^(int\d|float\d|numeric|bool|uuid|date|time|timestamp|timestamptz|enum|bytea)$/;
