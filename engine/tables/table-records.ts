/**
 * How tables lie in the store's records. A table is a checkpoint, which each merge moves forward, and a log of the
 * commits since. The log is the durable form of the row store, so a commit writes one record for each table.
 */
import type { Vector } from '../../core/vectors/vector.ts';
import type { RecordKey } from '../../storage/changes.ts';
import { ChunkDecoder } from '../../storage/columns/decode-chunk.ts';
import { encodeChunk } from '../../storage/columns/encode-chunk.ts';
import { readBounds, readSegment, type Segment, writeBounds, writeSegment } from '../../storage/columns/segment.ts';
import type { BlobId } from '../../storage/environment.ts';
import { RecordReader, RecordWriter } from '../../storage/record-codec.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import type { MarkList, Version } from './rows/marks.ts';
import type { Rows } from './rows/page.ts';
import { type Attachment, doublesOf, doublesVector } from './rows/part.ts';
import type { Steps } from './steps.ts';

export const CLOCK_KEY = 'v';
export const ENTRY_PREFIX = 'c';
/** The list of tables, each with the first row id that it has not used. */
export const TABLE_PREFIX = 'h';

const NUMBER_BYTES = 6;

/** Sorts as the numbers do. */
function numberKey(value: number): RecordKey {
  const bytes = Buffer.allocUnsafe(NUMBER_BYTES);
  bytes.writeUIntBE(value, 0, NUMBER_BYTES);
  return bytes.toString('latin1');
}

export function numberAt(key: RecordKey, offset: number): number {
  return Buffer.from(key, 'latin1').readUIntBE(offset, NUMBER_BYTES);
}

/** The keys that begin with `prefix`. No key goes on with the byte 255. */
export function under(prefix: RecordKey): { start: RecordKey; end: RecordKey } {
  return { start: prefix, end: `${prefix}\xff` };
}

export class TableKeys {
  readonly header: RecordKey;
  readonly all: RecordKey;
  readonly segments: RecordKey;
  readonly marks: RecordKey;
  readonly attachments: RecordKey;
  readonly log: RecordKey;
  readonly times: RecordKey;

  constructor(table: ObjectId) {
    this.header = TABLE_PREFIX + numberKey(table);
    this.all = `t${numberKey(table)}`;
    this.segments = `${this.all}s`;
    this.marks = `${this.all}m`;
    this.attachments = `${this.all}a`;
    this.log = `${this.all}l`;
    this.times = `${this.all}w`;
  }

  segment(blob: BlobId): RecordKey {
    return this.segments + numberKey(blob);
  }

  /** Each checkpoint adds a record of the marks from index `first` on. */
  marksOf(blob: BlobId, first?: number): RecordKey {
    return this.marks + numberKey(blob) + (first === undefined ? '' : numberKey(first));
  }

  /** Names are ASCII, and of our own making. */
  attachment(blob: BlobId, name: string): RecordKey {
    return this.attachments + numberKey(blob) + name;
  }

  logEntry(version: Version): RecordKey {
    return this.log + numberKey(version);
  }

  /** The blob or version that a key names, and what follows it. */
  parse(key: RecordKey): { number: number; rest: string } {
    return { number: numberAt(key, this.log.length), rest: key.slice(this.log.length + NUMBER_BYTES) };
  }
}

/** What one commit did to one table, in the order in which it is applied. */
export interface TableChange {
  readonly nextRowId: number;
  readonly truncated: boolean;
  /** Short lists of row ids. An update deletes the row and adds it again. */
  readonly deleted: readonly Float64Array[];
  readonly added: readonly (Rows | AddedSegment)[];
}

export interface AddedSegment {
  readonly segment: Segment;
  /** The positions of rows that did not outlive their transaction. */
  readonly dead: Float64Array;
}

export interface SegmentRecord {
  readonly segment: Segment;
  /** The commit that wrote all the rows, or 0 when the segment has a column of versions. */
  readonly version: Version;
  readonly endedAt: Version;
}

function record(write: (out: RecordWriter) => void): Uint8Array {
  const out = new RecordWriter();
  write(out);
  return out.finish();
}

function writeVector(vector: Vector, out: RecordWriter): void {
  out.alignedBytes((bytes) => encodeChunk(vector, bytes));
}

function readVector(input: RecordReader): Vector {
  return new ChunkDecoder().decode(input.alignedBytes());
}

function readDoubles(input: RecordReader): Float64Array {
  return doublesOf(readVector(input));
}

export function encodeCounts(...counts: number[]): Uint8Array {
  return record((out) => out.list(counts, (count) => out.count(count)));
}

export function decodeCounts(bytes: Uint8Array): number[] {
  const input = new RecordReader(bytes);
  return input.list(() => input.count());
}

const Added = { Rows: 0, Segment: 1 } as const;

export function* encodeChange(change: TableChange): Steps<Uint8Array> {
  const out = new RecordWriter();
  out.count(change.nextRowId);
  out.count(Number(change.truncated));
  out.count(change.deleted.length);
  for (const rowIds of change.deleted) {
    writeVector(doublesVector(rowIds), out);
    yield;
  }
  out.count(change.added.length);
  for (const added of change.added) {
    out.count('segment' in added ? Added.Segment : Added.Rows);
    if ('segment' in added) {
      writeSegment(added.segment, out);
      writeVector(doublesVector(added.dead), out);
    } else {
      out.list(added.columns, (id) => out.count(id));
      for (const vector of added.vectors) writeVector(vector, out);
    }
    yield;
  }
  return out.finish();
}

export function decodeChange(bytes: Uint8Array): TableChange {
  const input = new RecordReader(bytes);
  return {
    nextRowId: input.count(),
    truncated: input.count() === 1,
    deleted: input.list(() => readDoubles(input)),
    added: input.list(() => {
      if (input.count() === Added.Segment) return { segment: readSegment(input), dead: readDoubles(input) };
      const columns = input.list(() => input.count());
      const vectors = columns.map(() => readVector(input));
      return { length: vectors[0].length, vectors, columns };
    }),
  };
}

export function encodeSegment({ segment, version, endedAt }: SegmentRecord): Uint8Array {
  return record((out) => {
    writeSegment(segment, out);
    out.count(version);
    out.float(endedAt);
  });
}

export function decodeSegment(bytes: Uint8Array): SegmentRecord {
  const input = new RecordReader(bytes);
  return { segment: readSegment(input), version: input.count(), endedAt: input.float() };
}

export function encodeMarks({ positions, versions }: MarkList): Uint8Array {
  return record((out) => {
    writeVector(doublesVector(Float64Array.from(positions)), out);
    writeVector(doublesVector(versions), out);
  });
}

export function decodeMarks(bytes: Uint8Array): MarkList {
  const input = new RecordReader(bytes);
  return { positions: Int32Array.from(readDoubles(input)), versions: readDoubles(input) };
}

export function encodeAttachment({ blob, bounds }: Attachment): Uint8Array {
  return record((out) => {
    out.count(blob);
    writeBounds(bounds, out);
  });
}

export function decodeAttachment(bytes: Uint8Array): Attachment {
  const input = new RecordReader(bytes);
  return { blob: input.count(), bounds: readBounds(input) };
}
