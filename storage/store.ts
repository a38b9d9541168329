/**
 * The storage layer gives mechanisms and knows nothing of tables: small records, large immutable blobs with reference
 * counts, atomic durable batches of changes to both, and the encoding of columns. docs/storage.md has the format.
 */
import { applyChange, type Change, referenceCount } from './changes.ts';
import { claimDirectory, type DirectoryClaim, usingFiles } from './directory.ts';
import { BLOCK_BYTES, type BlobId, blobOfKey, type Environment, openEnvironment } from './environment.ts';
import { StoreReader } from './store-reader.ts';
import { Writer } from './writer.ts';

/** How much of a blob one transaction writes, and so the most that a commit waits behind. */
const STAGED_BLOCKS = 128;
const FREED_BLOBS = 16;

/** A data directory, opened for writing. It belongs to the socket thread. */
export class Store {
  readonly reader: StoreReader;
  readonly #claim: DirectoryClaim;
  readonly #writer: Writer;
  #lastBlob: BlobId;

  static async open(directory: string): Promise<Store> {
    const claim = await claimDirectory(directory);
    let environment: Environment | undefined;
    try {
      environment = usingFiles(directory, () => openEnvironment(claim.dataFile, 'write'));
      claim.sync();
      const lastBlob = sweep(environment);
      return new Store(
        claim,
        new StoreReader(claim.dataFile, environment),
        await Writer.start(claim.dataFile),
        lastBlob,
      );
    } catch (error) {
      await environment?.root.close();
      await claim.release();
      throw error;
    }
  }

  private constructor(claim: DirectoryClaim, reader: StoreReader, writer: Writer, lastBlob: BlobId) {
    this.#claim = claim;
    this.reader = reader;
    this.#writer = writer;
    this.#lastBlob = lastBlob;
  }

  /** Atomic and durable. Commits are applied, and settle, in the order of the calls. */
  commit(changes: readonly Change[]): Promise<void> {
    return this.#writer.write(changes, true);
  }

  /** Writes a blob that nothing refers to yet. Any thread can read it. The caller must `retain` or free it. */
  async stage(content: Uint8Array): Promise<BlobId> {
    const blob = ++this.#lastBlob;
    try {
      for (let firstBlock = 0; firstBlock * BLOCK_BYTES < content.length; firstBlock += STAGED_BLOCKS) {
        const start = firstBlock * BLOCK_BYTES;
        const bytes = new Uint8Array(content.subarray(start, start + STAGED_BLOCKS * BLOCK_BYTES));
        await this.#writer.write([{ kind: 'stage', blob, firstBlock, bytes }], false, [bytes.buffer]);
      }
    } catch (error) {
      await this.free([blob]);
      throw error;
    }
    return blob;
  }

  /** Frees those of `blobs` that have no references. Nobody may be reading them. */
  async free(blobs: readonly BlobId[]): Promise<void> {
    if (blobs.length > 0) this.reader.forget(blobs);
    for (let start = 0; start < blobs.length; start += FREED_BLOBS) {
      const changes = blobs.slice(start, start + FREED_BLOBS).map((blob): Change => ({ kind: 'free', blob }));
      await this.#writer.write(changes, false);
    }
  }

  async close(): Promise<void> {
    await this.#writer.close();
    await this.reader.close();
    await this.#claim.release();
  }
}

/** All of recovery: frees what no commit refers to. Returns the largest blob id that was in use. */
function sweep(environment: Environment): BlobId {
  const blobs = [...environment.references.getKeys()].map(blobOfKey);
  const unused = blobs.filter((blob) => referenceCount(environment, blob) === 0);
  if (unused.length > 0) {
    environment.root.transactionSync(() => {
      for (const blob of unused) applyChange(environment, { kind: 'free', blob });
    });
  }
  return blobs.at(-1) ?? 0;
}
