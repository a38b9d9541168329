export interface Bm25 {
  /** How far repeating a token raises the score. */
  readonly k1: number;
  /** How far a long text lowers it. */
  readonly b: number;
}

export const DEFAULT_BM25: Bm25 = { k1: 1.2, b: 0.75 };

/** Counts over the rows of a table, whose text is not NULL. */
export interface Corpus {
  readonly rows: number;
  readonly tokens: number;
  /** How many rows have each distinct token of the query. */
  readonly rowsWith: readonly number[];
}

/**
 * What one token of the query adds to a row's score. The index and `score()` both add these up in the order of the
 * query, so they agree to the last bit.
 */
export function tokenScorer(corpus: Corpus, token: number, { k1, b }: Bm25): (count: number, length: number) => number {
  const rowsWith = corpus.rowsWith[token];
  const rarity = Math.log(1 + (corpus.rows - rowsWith + 0.5) / (rowsWith + 0.5));
  const meanLength = corpus.tokens / corpus.rows;
  return (count, length) => (rarity * count) / (count + k1 * (1 - b + (b * length) / meanLength));
}
