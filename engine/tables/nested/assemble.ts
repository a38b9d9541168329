/** Reads what split.ts stored: a whole column of containers, or one field of a struct without the others. */
import { ByteWriter } from '../../../core/byte-writer.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { partsOf, type SqlType } from '../../../core/types/sql-type.ts';
import type { Present } from '../../../core/values.ts';
import { readerOf } from '../../../core/vectors/read.ts';
import type { Vector } from '../../../core/vectors/vector.ts';
import type { BlobView } from '../../../storage/blob-view.ts';
import { type ChunkPlace, membersAt } from '../../../storage/columns/chunk-group.ts';
import { pickRows } from '../../../storage/columns/decode-chunk.ts';
import { corrupted } from '../../../storage/environment.ts';
import { holdsBytes, partTags, Tag } from './split.ts';

/** The chunks of one segment. */
interface ChunkSource {
  readonly view: BlobView;
  /** All the rows of a chunk that holds a vector. */
  decode(place: ChunkPlace): Vector;
}

/** Values that can be written in their stored form. */
interface Stream {
  readonly length: number;
  readonly nulls: Uint8Array | null;
  write(row: number, out: ByteWriter): void;
}

/** The place of a field, from that of its column. `path` has the ids of fields, outermost first. */
export function placeOfField(view: BlobView, column: ChunkPlace, path: readonly number[]): ChunkPlace {
  return path.reduce((place, id) => member(membersAt(view, place.offset), id), column);
}

function member(members: ReadonlyMap<number, ChunkPlace> | null, tag: number): ChunkPlace {
  const place = members?.get(tag);
  if (place === undefined) throw corrupted(`a chunk of a nested column lacks its member ${tag}`);
  return place;
}

/** Some rows of a chunk of any type, or all of them. */
export function readChunk(source: ChunkSource, place: ChunkPlace, type: SqlType, rows: Int32Array | null): Vector {
  if (membersAt(source.view, place.offset) === null) return plainChunk(source, place, rows);
  const { length, nulls, write } = streamOf(source, place, type, rows);
  const out = new ByteWriter(rows === null ? place.length * 2 : 256);
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    if (nulls === null || nulls[row] === 0) write(row, out);
    offsets[row + 1] = out.length;
  }
  return { form: 'bytes', length, nulls, offsets, bytes: out.view() };
}

function plainChunk(source: ChunkSource, place: ChunkPlace, rows: Int32Array | null): Vector {
  return rows === null ? source.decode(place) : pickRows(source.view, place.offset, rows);
}

function streamOf(source: ChunkSource, place: ChunkPlace, type: SqlType, rows: Int32Array | null): Stream {
  const members = membersAt(source.view, place.offset);
  if (members === null) return leafStream(plainChunk(source, place, rows), type);
  const { length, nulls } = plainChunk(source, member(members, Tag.Nulls), rows);
  const types = partsOf(type);
  const partsAt = (items: Int32Array | null) =>
    partTags(type).map((tag, index) => streamOf(source, member(members, tag), types[index], items));
  if (type.kind === 'struct') {
    const fields = partsAt(rows);
    return { length, nulls, write: (row, out) => writeItems(fields, row, out) };
  }
  const { offsets, items } = itemRows(source, member(members, Tag.Offsets), rows);
  const parts = partsAt(items);
  const writeHead = type.kind === 'map' ? writeMapHead : writeArrayHead;
  return {
    length,
    nulls,
    write(row, out) {
      writeHead(offsets[row + 1] - offsets[row], out);
      for (let item = offsets[row]; item < offsets[row + 1]; item++) writeItems(parts, item, out);
    },
  };
}

/** The rows of the parts that `rows` are made of, and where each one's items start among those. */
function itemRows(source: ChunkSource, place: ChunkPlace, rows: Int32Array | null) {
  const numbers = (at: Int32Array | null) => {
    const vector = plainChunk(source, place, at);
    if (vector.form === 'int32') return vector.data;
    throw corrupted('the offsets of a nested column are not integers');
  };
  if (rows === null) return { offsets: numbers(null), items: null };
  const [starts, ends] = [numbers(rows), numbers(rows.map((row) => row + 1))];
  const offsets = new Int32Array(rows.length + 1);
  for (let row = 0; row < rows.length; row++) offsets[row + 1] = offsets[row] + ends[row] - starts[row];
  const items = new Int32Array(offsets[rows.length]);
  for (let row = 0; row < rows.length; row++) {
    for (let item = offsets[row]; item < offsets[row + 1]; item++) items[item] = starts[row] + item - offsets[row];
  }
  return { offsets, items };
}

function writeMapHead(count: number, out: ByteWriter): void {
  out.int32(count);
}

/** The number of dimensions, and for the only one its length and lower bound. */
function writeArrayHead(count: number, out: ByteWriter): void {
  out.byte(count === 0 ? 0 : 1);
  if (count === 0) return;
  out.int32(count);
  out.int32(1);
}

function writeItems(parts: readonly Stream[], row: number, out: ByteWriter): void {
  for (const { nulls, write } of parts) {
    out.int32(-1);
    if (nulls !== null && nulls[row] === 1) continue;
    const start = out.length;
    write(row, out);
    out.buffer.writeInt32BE(out.length - start, start - 4);
  }
}

function leafStream(vector: Vector, type: SqlType): Stream {
  const { length, nulls } = vector;
  if (holdsBytes(type) && (vector.form === 'bytes' || vector.form === 'dictionary')) {
    const { bytes, offsets } = vector.form === 'bytes' ? vector : vector.dictionary;
    const codes = vector.form === 'bytes' ? null : vector.codes;
    const write = (row: number, out: ByteWriter) => {
      const entry = codes === null ? row : codes[row];
      out.bytes(bytes, offsets[entry], offsets[entry + 1]);
    };
    return { length, nulls, write };
  }
  const [read, codec] = [readerOf(vector, type), codecOf(type)];
  return { length, nulls, write: (row, out) => codec.encode(read(row) as Present, out) };
}
