import type { SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import { batchOf } from '../../core/vectors/builder.ts';
import { copyBatch, sliceBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { MemoryOwner, MemoryPool } from '../workers/memory-pool.ts';

/** The rows of a result, read once. A batch is valid until the next is asked for. It must be closed. */
export interface Rows {
  /** Null at the end. */
  next(): Promise<Batch | null> | Batch | null;
  close(): Promise<void> | void;
}

export function listedRows(columns: readonly { readonly type: SqlType }[], rows: readonly (readonly Value[])[]): Rows {
  const batches = [
    batchOf(
      columns.map(({ type }) => type),
      rows,
    ),
  ];
  return { next: () => batches.pop() ?? null, close() {} };
}

export async function* batchesOf(rows: Rows): AsyncIterableIterator<Batch> {
  for (let batch = await rows.next(); batch; batch = await rows.next()) yield batch;
}

/** Rows that outlive their statement, in memory that counts against the limit. They can be read in any order. */
export class KeptRows implements Rows {
  length = 0;
  readonly #memory: MemoryPool;
  readonly #owner: MemoryOwner;
  readonly #batches: Batch[] = [];
  readonly #starts: number[] = [];
  #read = 0;

  constructor(memory: MemoryPool) {
    this.#memory = memory;
    this.#owner = memory.newOwner();
  }

  add(batch: Batch): void {
    if (batch.length === 0) return;
    this.#batches.push(copyBatch(batch, this.#memory.allocator(this.#owner)));
    this.#starts.push(this.length);
    this.length += batch.length;
  }

  async addAll(rows: Rows): Promise<void> {
    for await (const batch of batchesOf(rows)) this.add(batch);
  }

  /** At least one and at most `count` rows, from row `start` on. */
  from(start: number, count: number): Batch {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#starts[middle] <= start) low = middle;
      else high = middle - 1;
    }
    const [batch, offset] = [this.#batches[low], start - this.#starts[low]];
    return sliceBatch(batch, offset, Math.min(batch.length, offset + count));
  }

  next(): Batch | null {
    return this.#batches[this.#read++] ?? null;
  }

  /** It may be filled again afterwards. */
  close(): void {
    this.length = 0;
    this.#batches.length = 0;
    this.#starts.length = 0;
    this.#memory.releaseAll(this.#owner);
  }
}

/** Hands rows out in the amounts that are asked for, and lets go of their source as soon as it ends. */
export class RowReader implements Rows {
  #source: Rows | null;
  #rest: Batch | null = null;

  constructor(source: Rows) {
    this.#source = source;
  }

  get isOpen(): boolean {
    return this.#source !== null;
  }

  async next(most = Infinity): Promise<Batch | null> {
    let batch = this.#rest;
    while (!batch?.length) {
      batch = this.#source && (await this.#source.next());
      if (batch) continue;
      await this.close();
      return null;
    }
    this.#rest = batch.length > most ? sliceBatch(batch, most, batch.length) : null;
    return this.#rest ? sliceBatch(batch, 0, most) : batch;
  }

  close(): Promise<void> | void {
    const source = this.#source;
    this.#source = null;
    this.#rest = null;
    return source?.close();
  }
}
