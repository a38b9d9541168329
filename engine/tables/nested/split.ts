/**
 * Takes a column of containers apart, into a vector for each leaf. A struct's fields have a row for each of its rows,
 * NULL where it is. The elements of arrays, and the keys and values of maps, lie end to end beside their offsets.
 */
import { asBuffer } from '../../../core/byte-writer.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { partsOf, type SqlType } from '../../../core/types/sql-type.ts';
import { VectorBuilder } from '../../../core/vectors/builder.ts';
import { asBytes } from '../../../core/vectors/reshape.ts';
import { layoutOf, type Vector } from '../../../core/vectors/vector.ts';
import type { ChunkTree } from '../../../storage/columns/chunk-group.ts';
import { compactForm } from '../../../storage/columns/encode-chunk.ts';

/** The members of a container's group. Its parts have the tags of `partTags`, which are positive. */
export const Tag = { Nulls: -1, Offsets: -2 } as const;

export function partTags(type: SqlType): number[] {
  return type.kind === 'struct' ? type.fields.map(({ id }) => id) : partsOf(type).map((_, index) => index + 1);
}

export function isSplit({ kind }: SqlType): boolean {
  return kind === 'array' || kind === 'map' || kind === 'struct';
}

export function holdsBytes(type: SqlType): boolean {
  const layout = layoutOf(type);
  return layout === 'text' || layout === 'encoded';
}

/** Where each of some values lies in `bytes`. A NULL starts at -1. */
interface Spans {
  readonly bytes: Buffer;
  readonly starts: number[];
  readonly ends: number[];
}

export function splitColumn(vector: Vector, type: SqlType): ChunkTree {
  return split(spansOf(vector), type);
}

/** One field of a column of structs, by its index. */
export function fieldVector(vector: Vector, type: SqlType, index: number): Vector {
  return leafVector(itemsOf(spansOf(vector), type).parts[index], partsOf(type)[index]);
}

function spansOf(vector: Vector): Spans {
  const { length, nulls, offsets, bytes } = asBytes(vector);
  const starts = Array.from({ length }, (_, row) => (nulls?.[row] === 1 ? -1 : offsets[row]));
  return { bytes: asBuffer(bytes), starts, ends: Array.from(offsets.subarray(1, length + 1)) };
}

function split(spans: Spans, type: SqlType): ChunkTree {
  if (!isSplit(type) || (type.kind === 'array' && !spans.starts.every((start) => isList(spans.bytes, start)))) {
    return compactForm(leafVector(spans, type), holdsBytes(type));
  }
  const { length } = spans.starts;
  const nulls = Uint8Array.from(spans.starts, (start) => Number(start < 0));
  const members = new Map<number, ChunkTree>([
    [Tag.Nulls, { form: 'int32', length, nulls, data: new Int32Array(length) }],
  ]);
  const { offsets, parts } = itemsOf(spans, type);
  if (type.kind !== 'struct')
    members.set(Tag.Offsets, { form: 'int32', length: length + 1, nulls: null, data: offsets });
  const types = partsOf(type);
  for (const [index, tag] of partTags(type).entries()) members.set(tag, split(parts[index], types[index]));
  return { members };
}

/** Only arrays of one dimension that start at 1 are split. A segment that has any other keeps its arrays whole. */
function isList(bytes: Buffer, start: number): boolean {
  return start < 0 || bytes[start] === 0 || (bytes[start] === 1 && bytes.readInt32BE(start + 5) === 1);
}

/** Follows the stored forms of core/types/containers/. */
function itemsOf({ bytes, starts }: Spans, type: SqlType): { offsets: Int32Array; parts: Spans[] } {
  const parts = partsOf(type).map((): Spans => ({ bytes, starts: [], ends: [] }));
  const offsets = new Int32Array(starts.length + 1);
  for (let row = 0; row < starts.length; row++) {
    let at = starts[row];
    let count = type.kind === 'struct' ? 1 : 0;
    if (at >= 0 && type.kind === 'map') {
      count = bytes.readInt32BE(at);
      at += 4;
    } else if (at >= 0 && type.kind === 'array' && bytes[at] === 1) {
      count = bytes.readInt32BE(at + 1);
      at += 9;
    }
    offsets[row + 1] = offsets[row] + count;
    for (; count > 0; count--) {
      for (const part of parts) {
        const size = at < 0 ? -1 : bytes.readInt32BE(at);
        part.starts.push(size < 0 ? -1 : at + 4);
        if (at >= 0) at += 4 + Math.max(size, 0);
        part.ends.push(at);
      }
    }
  }
  return { offsets, parts };
}

function leafVector({ bytes, starts, ends }: Spans, type: SqlType): Vector {
  const builder = new VectorBuilder(type, starts.length);
  const codec = holdsBytes(type) ? null : codecOf(type);
  for (let row = 0; row < starts.length; row++) {
    if (starts[row] < 0) builder.appendNull();
    else if (codec === null) builder.appendBytes(bytes, starts[row], ends[row]);
    else builder.append(codec.decode(bytes, starts[row], ends[row]));
  }
  return builder.finish();
}
