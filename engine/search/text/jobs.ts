import type { Value } from '../../../core/values.ts';
import { type Bm25, type Corpus, tokenScorer } from '../../../index/text/bm25.ts';
import { type ByteSource, bytesInMemory, Postings } from '../../../index/text/postings.ts';
import { BlobView } from '../../../storage/blob-view.ts';
import { BLOCK_BYTES, type BlobId } from '../../../storage/environment.ts';
import type { StoreReader } from '../../../storage/store-reader.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import type { TableMorsel } from '../../tables/morsel.ts';
import { markRows, withColumns } from '../../tables/morsel-reader.ts';
import type { Job } from '../../workers/job.ts';
import { type Best, BestRows } from '../best-rows.ts';
import { compileLookup, type Lookup } from './lookup.ts';
import { buildShare, type PartIndex } from './part-index.ts';

/** A part's share of an index: an attachment, or the same bytes in memory. */
export type Share = BlobId | Uint8Array;

/** Which rows of a part a snapshot sees, and the part's shares by name. A share may have later rows too. */
export interface VisiblePart extends Pick<TableMorsel, 'rows' | 'dead'> {
  readonly shares: ReadonlyMap<string, Share>;
}

function sourceOf(store: StoreReader, share: Share): ByteSource {
  if (typeof share !== 'number') return bytesInMemory(share);
  const view = new BlobView(store, share);
  return {
    int32: (offset) => view.int32(offset),
    bytes(offset, length) {
      const start = offset % BLOCK_BYTES;
      if (length > 0 && start + length <= BLOCK_BYTES) {
        const block = store.cachedBlock(share, (offset - start) / BLOCK_BYTES);
        return new Uint8Array(block.buffer, block.byteOffset + start, length);
      }
      const bytes = new Uint8Array(length);
      store.read(share, offset, bytes);
      return bytes;
    },
  };
}

function visibility({ rows, dead }: VisiblePart): (position: number) => boolean {
  let marks: Uint8Array | undefined;
  return (position) => {
    if (dead === null || position >= rows) return position < rows;
    marks ??= markRows(dead, new Uint8Array(rows));
    return marks[position] === 0;
  };
}

/** The share is in shared memory, since it will go to many jobs. */
export const buildShareJob: Job<{ table: TableDefinition; index: PartIndex; morsel: TableMorsel }, Uint8Array> = {
  name: 'build index share',
  *run({ table, index, morsel }, { store }) {
    const built = withColumns(store, table, [index.column], morsel, (batch) => buildShare(index, batch));
    const shared = new Uint8Array(new SharedArrayBuffer(built.length));
    shared.set(built);
    yield shared;
  },
};

interface LookupOrder {
  readonly lookup: Lookup;
  readonly args: readonly Value[];
  readonly parts: readonly VisiblePart[];
}

/** The visible rows of each part that may pass, or null for all. */
export const lookUpJob: Job<LookupOrder, (Int32Array | null)[]> = {
  name: 'look up',
  *run({ lookup, args, parts }, { store }) {
    const search = compileLookup(lookup, args);
    const found: (Int32Array | null)[] = [];
    for (const part of parts) {
      const shares = new Map(Array.from(part.shares, ([name, share]) => [name, sourceOf(store, share)]));
      const positions = yield* search({ rows: part.rows, shares });
      found.push(positions?.filter(visibility(part)) ?? null);
      yield;
    }
    yield found;
  },
};

export interface TokenOrder {
  /** The distinct tokens of the query. */
  readonly tokens: readonly string[];
  /** Each has its share of one inverted index. */
  readonly parts: readonly VisiblePart[];
}

function postingsOf(store: StoreReader, { shares }: VisiblePart): Postings {
  const [share] = shares.values();
  return new Postings(sourceOf(store, share));
}

function* corpusOf({ tokens, parts }: TokenOrder, store: StoreReader): Generator<undefined, Corpus> {
  const corpus = { rows: 0, tokens: 0, rowsWith: tokens.map(() => 0) };
  for (const part of parts) {
    const postings = postingsOf(store, part);
    const isVisible = visibility(part);
    corpus.rows += postings.presentRows;
    corpus.tokens += postings.totalLength;
    const isWhole = part.dead === null && part.rows === postings.rows;
    for (let position = 0; !isWhole && position < postings.rows; position++) {
      const length = isVisible(position) ? -1 : postings.lengthOf(position);
      if (length < 0) continue;
      corpus.rows--;
      corpus.tokens -= length;
    }
    for (const [at, token] of tokens.entries()) {
      const { positions } = postings.listOf(token);
      corpus.rowsWith[at] += (isWhole ? positions : positions.filter(isVisible)).length;
      yield;
    }
  }
  return corpus;
}

/** Counts only the visible rows, so that neither a deleted row nor a merge changes a score. */
export const countTokensJob: Job<TokenOrder, Corpus> = {
  name: 'count tokens',
  *run(order, { store }) {
    yield yield* corpusOf(order, store);
  },
};

/** The rows with the highest scores, found without reading their text. */
export const topScoresJob: Job<TokenOrder & { readonly bm25: Bm25; readonly wanted: number }, Best> = {
  name: 'top scores',
  *run(order, { store }) {
    const corpus = yield* corpusOf(order, store);
    const scorers = order.tokens.map((_, at) => tokenScorer(corpus, at, order.bm25));
    const best = new BestRows(order.wanted);
    const scores = new Float64Array(order.parts.reduce((most, { rows }) => Math.max(most, rows), 0));
    for (const [index, part] of order.parts.entries()) {
      const postings = postingsOf(store, part);
      const isVisible = visibility(part);
      const scored: number[] = [];
      for (const [at, token] of order.tokens.entries()) {
        const { positions, counts } = postings.listOf(token);
        for (let hit = 0; hit < positions.length; hit++) {
          const position = positions[hit];
          if (!isVisible(position)) continue;
          if (scores[position] === 0) scored.push(position);
          scores[position] += scorers[at](counts[hit], postings.lengthOf(position));
        }
        yield;
      }
      for (const position of scored) {
        best.offer(-scores[position], index, position);
        scores[position] = 0;
      }
    }
    yield best.finish();
  },
};
