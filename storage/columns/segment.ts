import { ByteWriter } from '../../core/byte-writer.ts';
import type { Vector } from '../../core/vectors/vector.ts';
import type { BlobId } from '../environment.ts';
import type { RecordReader, RecordWriter } from '../record-codec.ts';
import { type ChunkPlace, type ChunkTree, encodeTree, leavesOf } from './chunk-group.ts';
import { compactForm } from './encode-chunk.ts';
import { type Bounds, type Summary, summarize } from './summary.ts';

type LeafSummary = Pick<Summary, 'nulls' | 'bounds'>;

export interface Chunk extends Summary, ChunkPlace {
  /** For a group, by `leafKey`. */
  readonly leaves: ReadonlyMap<string, LeafSummary>;
}

const NO_LEAVES: Chunk['leaves'] = new Map();

function leafMap(leaves: readonly [string, LeafSummary][]): Chunk['leaves'] {
  return leaves.length === 0 ? NO_LEAVES : new Map(leaves);
}

/** Where the columns of a segment lie in its blob, by column id. */
export interface SegmentLayout {
  readonly rows: number;
  readonly chunks: ReadonlyMap<number, Chunk>;
}

export interface Segment extends SegmentLayout {
  readonly blob: BlobId;
}

/** Encodes a segment a column at a time, so that its caller can pause in between. */
export class SegmentEncoder {
  readonly #out = new ByteWriter(1 << 16);
  readonly #chunks = new Map<number, Chunk>();

  /** `tree` is the same values taken apart, to be stored in place of `vector`. */
  add(column: number, vector: Vector, dictionaryAllowed: boolean, tree?: ChunkTree): void {
    const compact = tree ? vector : compactForm(vector, dictionaryAllowed);
    const offset = this.#out.length;
    encodeTree(tree ?? compact, this.#out);
    const leaves = (tree ? leavesOf(tree) : []).map(([key, leaf]): [string, LeafSummary] => {
      const { nulls, bounds } = summarize(leaf);
      return [key, { nulls, bounds }];
    });
    this.#chunks.set(column, {
      offset,
      length: this.#out.length - offset,
      ...summarize(compact),
      leaves: leafMap(leaves),
    });
  }

  finish(rows: number): { layout: SegmentLayout; content: Uint8Array } {
    return { layout: { rows, chunks: this.#chunks }, content: new Uint8Array(this.#out.view()) };
  }
}

export function writeSegment(segment: Segment, out: RecordWriter): void {
  out.count(segment.blob);
  out.count(segment.rows);
  out.list([...segment.chunks], ([column, chunk]) => {
    out.count(column);
    out.count(chunk.offset);
    out.count(chunk.length);
    out.count(chunk.nulls);
    writeBounds(chunk.bounds, out);
    out.bytes(chunk.sketch);
    out.list([...chunk.leaves], ([key, leaf]) => {
      out.binary(key);
      out.count(leaf.nulls);
      writeBounds(leaf.bounds, out);
    });
  });
}

export function readSegment(input: RecordReader): Segment {
  const blob = input.count();
  const rows = input.count();
  const chunks = input.list((): [number, Chunk] => [
    input.count(),
    {
      offset: input.count(),
      length: input.count(),
      nulls: input.count(),
      bounds: readBounds(input),
      sketch: input.bytes(),
      leaves: leafMap(input.list(() => [input.binary(), { nulls: input.count(), bounds: readBounds(input) }])),
    },
  ]);
  return { blob, rows, chunks: new Map(chunks) };
}

const BoundsKind = { None: 0, Numbers: 1, Strings: 2 } as const;

export function writeBounds(bounds: Bounds | null, out: RecordWriter): void {
  if (bounds === null) {
    out.count(BoundsKind.None);
    return;
  }
  out.count(typeof bounds.min === 'number' ? BoundsKind.Numbers : BoundsKind.Strings);
  for (const bound of [bounds.min, bounds.max]) {
    if (typeof bound === 'number') out.float(bound);
    else out.binary(bound);
  }
}

export function readBounds(input: RecordReader): Bounds | null {
  const kind = input.count();
  if (kind === BoundsKind.None) return null;
  return kind === BoundsKind.Numbers
    ? { min: input.float(), max: input.float() }
    : { min: input.binary(), max: input.binary() };
}
