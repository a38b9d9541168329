/**
 * A chunk that is made of other chunks, each under a tag, so that one of them can be read without the rest.
 *
 *     form: u8 | 3 unused | members: i32 | for each, tag: i32, offset: i32, length: i32, 4 unused | their chunks
 *
 * An offset counts from the start of the group.
 */
import type { ByteWriter } from '../../core/byte-writer.ts';
import type { Vector } from '../../core/vectors/vector.ts';
import type { BlobView } from '../blob-view.ts';
import { CHUNK_HEADER_BYTES, Form } from './chunk-format.ts';
import { encodeChunk, zeroes } from './encode-chunk.ts';

export type ChunkTree = Vector | { readonly members: ReadonlyMap<number, ChunkTree> };

/** Where a chunk lies in its blob. */
export interface ChunkPlace {
  readonly offset: number;
  readonly length: number;
}

const ENTRY_BYTES = 16;

export function encodeTree(tree: ChunkTree, out: ByteWriter): void {
  if (!('members' in tree)) {
    encodeChunk(tree, out);
    return;
  }
  const start = zeroes(CHUNK_HEADER_BYTES + tree.members.size * ENTRY_BYTES, out);
  out.buffer[start] = Form.group;
  out.buffer.writeInt32LE(tree.members.size, start + 4);
  let entry = start + CHUNK_HEADER_BYTES;
  for (const [tag, member] of tree.members) {
    const offset = out.length;
    encodeTree(member, out);
    out.buffer.writeInt32LE(tag, entry);
    out.buffer.writeInt32LE(offset - start, entry + 4);
    out.buffer.writeInt32LE(out.length - offset, entry + 8);
    entry += ENTRY_BYTES;
  }
}

/** By tag. Null for a chunk that holds a vector. */
export function membersAt(view: BlobView, start: number): Map<number, ChunkPlace> | null {
  if (view.uint8(start) !== Form.group) return null;
  const members = new Map<number, ChunkPlace>();
  for (let left = view.int32(start + 4), entry = start + CHUNK_HEADER_BYTES; left > 0; left--, entry += ENTRY_BYTES) {
    members.set(view.int32(entry), { offset: start + view.int32(entry + 4), length: view.int32(entry + 8) });
  }
  return members;
}

/** Names a vector in a group by the tags that lead to it. */
export function leafKey(path: readonly number[]): string {
  return path.join('.');
}

/** The vectors of a group. A negative tag marks one that is the group's own bookkeeping, which is left out. */
export function leavesOf(tree: ChunkTree, path: readonly number[] = []): [key: string, vector: Vector][] {
  if (!('members' in tree)) return [[leafKey(path), tree]];
  return [...tree.members].flatMap(([tag, member]) => (tag < 0 ? [] : leavesOf(member, [...path, tag])));
}
