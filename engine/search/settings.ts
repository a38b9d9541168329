import { type Bm25, DEFAULT_BM25 } from '../../index/text/bm25.ts';

/** What a session has set for its searches. Plain data. */
export interface SearchSettings {
  /** How many candidates a graph search weighs, or 0 to go by the graph's size. */
  readonly width: number;
  /** Whether a filter's inverted index or Bloom filter is asked before the vector index. */
  readonly filterFirst: boolean;
  readonly graphAccess: 'map' | 'load';
  readonly bm25: Bm25;
}

export const DEFAULT_SEARCH: SearchSettings = { width: 0, filterFirst: true, graphAccess: 'map', bm25: DEFAULT_BM25 };
