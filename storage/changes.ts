import { BLOCK_BYTES, type BlobId, blobKey, blockKey, type Environment, withChecksum } from './environment.ts';

/** Bytes, one to a character, so that keys compare, concatenate and cross threads cheaply. */
export type RecordKey = string;

export type Change =
  | { readonly kind: 'put'; readonly key: RecordKey; readonly value: Uint8Array }
  | { readonly kind: 'remove'; readonly key: RecordKey }
  /** `end` is not included. */
  | { readonly kind: 'removeRange'; readonly start: RecordKey; readonly end: RecordKey }
  | { readonly kind: 'stage'; readonly blob: BlobId; readonly firstBlock: number; readonly bytes: Uint8Array }
  | { readonly kind: 'retain' | 'release'; readonly blob: BlobId }
  /** Removes the blocks, unless something still refers to the blob. */
  | { readonly kind: 'free'; readonly blob: BlobId };

export function recordKeyBytes(key: RecordKey): Buffer {
  return Buffer.from(key, 'latin1');
}

/** Must run inside a write transaction. */
export function applyChange(environment: Environment, change: Change): void {
  const { records, blocks, references } = environment;
  switch (change.kind) {
    case 'put': {
      const key = recordKeyBytes(change.key);
      records.putSync(key, withChecksum(key, change.value));
      break;
    }
    case 'remove':
      records.removeSync(recordKeyBytes(change.key));
      break;
    case 'removeRange':
      removeRange(records, recordKeyBytes(change.start), recordKeyBytes(change.end));
      break;
    case 'stage':
      addReferences(environment, change.blob, 0);
      for (let start = 0, block = change.firstBlock; start < change.bytes.length; start += BLOCK_BYTES, block++) {
        const key = blockKey(change.blob, block);
        blocks.putSync(key, withChecksum(key, change.bytes.subarray(start, start + BLOCK_BYTES)));
      }
      break;
    case 'retain':
      addReferences(environment, change.blob, 1);
      break;
    case 'release':
      addReferences(environment, change.blob, -1);
      break;
    case 'free':
      if (referenceCount(environment, change.blob) > 0) break;
      removeRange(blocks, blockKey(change.blob, 0), blockKey(change.blob + 1, 0));
      references.removeSync(blobKey(change.blob));
      break;
  }
}

export function referenceCount({ references }: Environment, blob: BlobId): number {
  return references.getBinary(blobKey(blob))?.readUInt32LE(0) ?? 0;
}

function addReferences(environment: Environment, blob: BlobId, added: number): void {
  const count = Buffer.allocUnsafe(4);
  count.writeUInt32LE(referenceCount(environment, blob) + added);
  environment.references.putSync(blobKey(blob), count);
}

function removeRange(database: Environment['records'], start: Buffer, end: Buffer): void {
  for (const key of [...database.getKeys({ start, end })]) database.removeSync(key);
}
