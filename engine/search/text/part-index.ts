/** The indexes that each part has a share of: inverted indexes and Bloom filters. */
import { assert } from '../../../core/errors.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { isOrdered, typeName } from '../../../core/types/type-info.ts';
import type { Present, SqlArray } from '../../../core/values.ts';
import { readerOf } from '../../../core/vectors/read.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import { addGrams, buildBloomFilter } from '../../../index/bloom/bloom-filter.ts';
import { startingWith } from '../../../index/key/keys.ts';
import { type Analysis, analyzerOf } from '../../../index/text/analyzer.ts';
import { buildPostings } from '../../../index/text/postings.ts';
import { hashBytes } from '../../../storage/hash.ts';
import type {
  IndexDefinition,
  KeyIndexDefinition,
  Properties,
  SearchIndexDefinition,
  StoredColumnId,
  TableDefinition,
} from '../../catalog/definitions.ts';
import { invalidParameter } from '../../functions/errors.ts';
import { elementTokens } from '../../functions/search/tokens.ts';
import { columnOf } from '../../tables/morsel-reader.ts';
import { cannotIndex, PropertyReader } from '../properties.ts';
import { holdsText, indexAnalysisOf } from './analysis.ts';

/** Plain data. */
export type PartIndex = {
  /** Of its attachments. */
  readonly name: string;
  readonly definition: SearchIndexDefinition;
  readonly column: StoredColumnId;
  readonly type: SqlType;
} & (
  | { readonly kind: 'inverted'; readonly analysis: Analysis }
  /** With a `gramSize` it holds pieces of text, and otherwise whole values. */
  | { readonly kind: 'bloom'; readonly gramSize: number | null }
);

export type InvertedIndex = Extract<PartIndex, { readonly kind: 'inverted' }>;

const resolved = new WeakMap<TableDefinition, readonly PartIndex[]>();

export function partIndexesOf(table: TableDefinition): readonly PartIndex[] {
  const indexes = resolved.get(table) ?? table.indexes.flatMap((index) => resolve(table, index) ?? []);
  resolved.set(table, indexes);
  return indexes;
}

export function invertedIndexesOn(table: TableDefinition, column: StoredColumnId): InvertedIndex[] {
  return partIndexesOf(table).flatMap((index) => (index.kind === 'inverted' && index.column === column ? [index] : []));
}

export function invertedIndexOf(table: TableDefinition, { id, columns }: IndexDefinition): InvertedIndex {
  const index = invertedIndexesOn(table, columns[0]).find(({ definition }) => definition.id === id);
  assert(index !== undefined, 'tokens were asked of an index that has none');
  return index;
}

function resolve(table: TableDefinition, index: IndexDefinition): PartIndex | null {
  if (index.kind !== 'inverted' && index.kind !== 'bloom') return null;
  const { id: column, type } = columnOf(table, index.columns[0]);
  const common = { name: `${index.kind}/${index.id}`, definition: index, column, type };
  if (index.kind === 'bloom') return { ...common, kind: 'bloom', gramSize: gramSizeOf(index.properties, type) };
  const analysis = indexAnalysisOf(index.properties, type);
  return analysis && { ...common, kind: 'inverted', analysis };
}

/** The table's key indexes, and the inverted ones that are kept as such because their values have no words. */
export function keyDefinitionsOf(table: TableDefinition): KeyIndexDefinition[] {
  return table.indexes.flatMap((index): KeyIndexDefinition[] => {
    if (index.kind === 'key') return [index];
    if (index.kind !== 'inverted' || partIndexesOf(table).some(({ definition }) => definition === index)) return [];
    return [{ kind: 'key', id: index.id, name: index.name, columns: index.columns, unique: false, primary: false }];
  });
}

/** Throws if the properties of a Bloom filter make no sense on a column of `type`. */
export function gramSizeOf(properties: Properties, type: SqlType): number | null {
  if (!isOrdered(type) || !(holdsText(type) || HASHED_KINDS.test(type.kind))) {
    throw cannotIndex('a Bloom filter', typeName(type));
  }
  const reader = new PropertyReader(properties);
  const size = reader.choice('analyzer', ['ngram']) && (reader.integer('n', 1, 64) ?? 3);
  reader.finish();
  if (size && type.kind !== 'text' && type.kind !== 'varchar') {
    throw invalidParameter(`analyzer "ngram" does not apply to type ${typeName(type)}`);
  }
  return size ?? null;
}

const HASHED_KINDS = /^(int\d|float\d|numeric|bool|uuid|date|time|timestamp|timestamptz|enum|bytea)$/;

/** Equal values have the same key, however they were written. */
export function hashOfValue(value: Present, type: SqlType): number {
  const key = Buffer.from(startingWith([type], [value]).low, 'latin1');
  return hashBytes(key, 0, key.length);
}

/** One part's share. `batch` has the indexed column. */
export function buildShare(index: PartIndex, { length, vectors: [vector] }: Batch): Uint8Array {
  const read = readerOf(vector, index.type);
  if (index.kind === 'inverted') {
    const tokensOf = tokenizerOf(index);
    return buildPostings(length, (row) => {
      const value = read(row);
      return value === null ? null : tokensOf(value);
    });
  }
  const hashes = new Set<number>();
  for (let row = 0; row < length; row++) {
    const value = read(row);
    if (value === null) continue;
    if (index.gramSize === null) hashes.add(hashOfValue(value, index.type));
    else addGrams(String(value), index.gramSize, hashes);
  }
  return buildBloomFilter(hashes);
}

function tokenizerOf({ type, analysis }: InvertedIndex): (value: Present) => string[] {
  if (type.kind === 'array') return (value) => elementTokens(value as SqlArray, type.element);
  const analyze = analyzerOf(analysis);
  // A match sees a char(n) as text, which has no padding.
  return (value) => analyze(type.kind === 'bpchar' ? withoutPadding(String(value)) : String(value));
}

function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}
