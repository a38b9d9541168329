import { assert } from '../../../core/errors.ts';
import { gather } from '../../../core/vectors/reshape.ts';
import type { Vector } from '../../../core/vectors/vector.ts';
import type { RecentKeys } from '../../../index/key/recent-keys.ts';
import { BlobView } from '../../../storage/blob-view.ts';
import { ChunkDecoder, pickRows } from '../../../storage/columns/decode-chunk.ts';
import type { Chunk, Segment } from '../../../storage/columns/segment.ts';
import type { Bounds } from '../../../storage/columns/summary.ts';
import type { BlobId } from '../../../storage/environment.ts';
import type { StoreReader } from '../../../storage/store-reader.ts';
import { ROW_ID, type StoredColumnId } from '../../catalog/definitions.ts';
import type { MorselSource, TableMorsel } from '../morsel.ts';
import { countUpTo, sumOf } from './arrays.ts';
import { Marks, type Version } from './marks.ts';
import { Page } from './page.ts';

/** Positions fit 15 bits in marks, key runs and the locator. */
export const MOST_PART_ROWS = 32_768;

/** In a merged segment, the column that says which commit wrote each row. */
export const ROW_VERSION: StoredColumnId = 0x7fff_ffff;

/** Data derived from one segment, such as its share of an index. It can always be built again. */
export interface Attachment {
  readonly blob: BlobId;
  /** Whatever helps its reader to pass over the segment. */
  readonly bounds: Bounds | null;
}

const decoder = new ChunkDecoder();
let lastPartNumber = 0;

/**
 * Rows that lie together, as a page in memory or a stored segment, with the versions that wrote and deleted each.
 * A row is visible at `v` if it was written no later than `v`, and deleted later or never.
 */
export class Part {
  /** Names the part in the locator. It is not stored. */
  readonly number = ++lastPartNumber;
  readonly marks = new Marks();
  readonly attachments = new Map<string, Attachment>();
  /** Stands in for each key run that the part lacks, by the run's name. */
  readonly recentKeys = new Map<string, RecentKeys>();
  /** When a truncation deleted all of the rows. */
  endedAt: Version = Infinity;
  #content: Page | Segment;
  #segmentSource: MorselSource | null = null;
  readonly #store: StoreReader;
  /** `#versions[i]` wrote the rows before `#ends[i]`. Both are empty for a merged segment, which has a column. */
  readonly #versions: Version[] = [];
  readonly #ends: number[] = [];

  constructor(store: StoreReader, content: Page | Segment) {
    this.#store = store;
    this.#content = content;
  }

  get content(): Page | Segment {
    return this.#content;
  }

  get page(): Page | null {
    return this.#content instanceof Page ? this.#content : null;
  }

  get segment(): Segment | null {
    return this.#content instanceof Page ? null : this.#content;
  }

  get rows(): number {
    return this.#content.rows;
  }

  get liveRows(): number {
    return this.endedAt === Infinity ? this.rows - this.marks.length : 0;
  }

  get bytes(): number {
    const content = this.#content;
    return content instanceof Page ? content.bytes : sumOf(content.chunks.values(), (chunk) => chunk.length);
  }

  get blobs(): BlobId[] {
    const attached = [...this.attachments.values()].map((attachment) => attachment.blob);
    return this.segment === null ? attached : [this.segment.blob, ...attached];
  }

  get firstVersion(): Version {
    return this.#versions[0] ?? this.#range(ROW_VERSION).min;
  }

  get lastVersion(): Version {
    return this.#versions.at(-1) ?? this.#range(ROW_VERSION).max;
  }

  /** The least and greatest row ids of a segment. */
  get idRange(): { readonly min: number; readonly max: number } {
    return this.#range(ROW_ID);
  }

  /** Records that `version` wrote the rows that were added since the last call. */
  stamp(version: Version): this {
    if (this.#versions.at(-1) !== version) this.#versions.push(version);
    this.#ends[this.#versions.length - 1] = this.rows;
    return this;
  }

  /** Swaps a page for the segment that was made of it. No row moves. */
  storeAs(segment: Segment, attachments: ReadonlyMap<string, Attachment>): void {
    this.#content = segment;
    for (const [name, attachment] of attachments) this.attach(name, attachment);
  }

  attach(name: string, attachment: Attachment): void {
    this.attachments.set(name, attachment);
    this.recentKeys.delete(name);
  }

  writtenAt(position: number): Version {
    if (this.#versions.length === 0) return this.#pick(ROW_VERSION, Int32Array.of(position))[0];
    return this.#versions[countUpTo(this.#ends, this.#ends.length, position)];
  }

  deletedAt(position: number): Version {
    return Math.min(this.marks.versionOf(position), this.endedAt);
  }

  isLive(position: number): boolean {
    return this.deletedAt(position) === Infinity;
  }

  isNewerThan(version: Version, position: number): boolean {
    return this.lastVersion > version && this.writtenAt(position) > version;
  }

  isVisible(position: number, version: Version): boolean {
    return this.deletedAt(position) > version && !this.isNewerThan(version, position);
  }

  /** How many of the rows are deleted at `version`. */
  deadRowsAt(version: Version): number {
    return this.endedAt <= version ? this.rows : this.marks.countAt(version);
  }

  /** The rows past this many were all written after `version`. */
  rowsUpTo(version: Version): number {
    if (this.#versions.length === 0) return this.firstVersion <= version ? this.rows : 0;
    return this.#ends[countUpTo(this.#versions, this.#versions.length, version) - 1] ?? 0;
  }

  rowIdAt(position: number): number {
    return this.page?.rowIds[position] ?? this.#pick(ROW_ID, Int32Array.of(position))[0];
  }

  rowIdsAt(positions: Int32Array): Float64Array {
    const { page } = this;
    return page === null ? this.#pick(ROW_ID, positions) : doublesOf(gather(page.vectors[0], positions));
  }

  /** Valid until the next call of this or `versions`, on any part. */
  rowIds(): Float64Array {
    return this.page?.rowIds ?? this.#decode(ROW_ID);
  }

  /** The version that wrote each row. Valid as `rowIds` is. */
  versions(): Float64Array {
    if (this.#versions.length === 0) return this.#decode(ROW_VERSION);
    const versions = new Float64Array(this.rows);
    for (const [run, version] of this.#versions.entries()) versions.fill(version, this.#ends[run - 1], this.#ends[run]);
    return versions;
  }

  /** The rows that are visible at `version`, less `alsoDead`. Null if there are none. */
  morselAt(version: Version, alsoDead: readonly number[] = []): TableMorsel | null {
    const rows = this.rowsUpTo(version);
    if (rows === 0 || this.deadRowsAt(version) === this.rows) return null;
    const isMixed = this.#versions.length === 0 && this.lastVersion > version;
    const dead = this.deadPositions(version, isMixed ? this.#newerRows(version).concat(alsoDead) : alsoDead);
    return { rows, source: this.#source(), chosen: null, dead: dead.length === 0 ? null : dead };
  }

  /** The rows that are marked at `version`, and `others`. */
  deadPositions(version: Version, others: readonly number[] = []): Int32Array {
    const marked = this.marks.slice(0, this.marks.countAt(version)).positions;
    if (others.length === 0) return marked;
    const dead = new Int32Array(marked.length + others.length);
    dead.set(marked);
    dead.set(others, marked.length);
    return dead;
  }

  /** These rows, or all of them, whether they are visible or not. */
  morselOf(chosen: Int32Array | null): TableMorsel {
    return { rows: chosen?.length ?? this.rows, source: this.#source(), chosen, dead: null };
  }

  #newerRows(version: Version): number[] {
    const versions = this.versions();
    const newer: number[] = [];
    for (let position = 0; position < this.rows; position++) if (versions[position] > version) newer.push(position);
    return newer;
  }

  #source(): MorselSource {
    const content = this.#content;
    if (content instanceof Page) return { kind: 'page', columns: content.columns, vectors: content.vectors };
    this.#segmentSource ??= {
      kind: 'segment',
      blob: content.blob,
      directory: Int32Array.from([...content.chunks].flatMap(([id, { offset, length }]) => [id, offset, length])),
    };
    return this.#segmentSource;
  }

  #chunk(column: StoredColumnId): { blob: BlobId; chunk: Chunk } {
    const { segment } = this;
    const chunk = segment?.chunks.get(column);
    assert(segment !== null && chunk !== undefined, 'a part lacks its row ids or versions');
    return { blob: segment.blob, chunk };
  }

  #range(column: StoredColumnId): { readonly min: number; readonly max: number } {
    const { bounds } = this.#chunk(column).chunk;
    return { min: Number(bounds?.min), max: Number(bounds?.max) };
  }

  #pick(column: StoredColumnId, positions: Int32Array): Float64Array {
    const { blob, chunk } = this.#chunk(column);
    return doublesOf(pickRows(new BlobView(this.#store, blob), chunk.offset, positions));
  }

  #decode(column: StoredColumnId): Float64Array {
    const { blob, chunk } = this.#chunk(column);
    return doublesOf(decoder.read(this.#store, blob, chunk.offset, chunk.length));
  }
}

export function doublesOf(vector: Vector): Float64Array {
  assert(vector.form === 'float64', 'row ids or versions are not held as doubles');
  return vector.data;
}

export function doublesVector(data: Float64Array): Vector {
  return { form: 'float64', length: data.length, nulls: null, data };
}
