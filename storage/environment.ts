import { crc32 } from 'node:zlib';
import { type Database, open, type RootDatabase } from 'lmdb';
import { SqlError } from '../core/errors.ts';
import { SqlState } from '../core/sql-state.ts';

/** An immutable byte string, stored as blocks. Its id is not used again while the process lives. */
export type BlobId = number;

/** With its checksum and LMDB's page header, a block fills four pages. A multiple of 8, so no number spans two. */
export const BLOCK_BYTES = 16_320;
export const CHECKSUM_BYTES = 4;

type Bytes = Database<Uint8Array, Buffer>;

export interface Environment {
  readonly root: RootDatabase;
  /** Small values under the engine's keys. */
  readonly records: Bytes;
  /** By blob id and block number. */
  readonly blocks: Bytes;
  /** A count for every blob. One with none is staged or awaits freeing, and does not survive a restart. */
  readonly references: Bytes;
}

/** Each thread opens the environment for itself. */
export function openEnvironment(path: string, access: 'read' | 'write'): Environment {
  const binary = { keyEncoding: 'binary', encoding: 'binary' } as const;
  const root = open({
    path,
    noSubdir: true,
    readOnly: access === 'read',
    // With overlapping, a commit would return before it is on disk.
    overlappingSync: false,
    maxReaders: 1024,
    ...binary,
  });
  const named = (name: string): Bytes => root.openDB({ name, ...binary });
  return { root, records: named('records'), blocks: named('blocks'), references: named('references') };
}

const BLOB_ID_BYTES = 6;

export function blobKey(blob: BlobId): Buffer {
  const key = Buffer.allocUnsafe(BLOB_ID_BYTES);
  key.writeUIntBE(blob, 0, BLOB_ID_BYTES);
  return key;
}

export function blobOfKey(key: Buffer): BlobId {
  return key.readUIntBE(0, BLOB_ID_BYTES);
}

export function blockKey(blob: BlobId, block: number): Buffer {
  const key = Buffer.allocUnsafe(BLOB_ID_BYTES + 4);
  key.writeUIntBE(blob, 0, BLOB_ID_BYTES);
  key.writeUInt32BE(block, BLOB_ID_BYTES);
  return key;
}

/** The checksum covers the key too, so that a value found in the wrong place fails it. */
function checksum(key: Uint8Array, content: Uint8Array): number {
  return crc32(content, crc32(key));
}

export function withChecksum(key: Uint8Array, content: Uint8Array): Buffer {
  const stored = Buffer.allocUnsafe(content.length + CHECKSUM_BYTES);
  stored.set(content);
  stored.writeUInt32LE(checksum(key, content), content.length);
  return stored;
}

/** The content of a stored value, in the same memory. */
export function verified(key: Buffer, stored: Uint8Array): Uint8Array {
  const length = stored.length - CHECKSUM_BYTES;
  if (length >= 0) {
    const content = new Uint8Array(stored.buffer, stored.byteOffset, length);
    const expected =
      stored[length] | (stored[length + 1] << 8) | (stored[length + 2] << 16) | (stored[length + 3] << 24);
    if (checksum(key, content) === expected >>> 0) return content;
  }
  throw corrupted(`the value under key ${key.toString('hex')} fails its checksum`);
}

export function corrupted(fact: string): SqlError {
  return new SqlError(SqlState.DataCorrupted, `stored data is damaged: ${fact}`, {
    hint: 'Restore the data directory from a backup.',
  });
}
