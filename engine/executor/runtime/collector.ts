import type { SqlType } from '../../../core/types/sql-type.ts';
import { VectorBuilder } from '../../../core/vectors/builder.ts';
import { gather } from '../../../core/vectors/reshape.ts';
import type { Allocator, Batch } from '../../../core/vectors/vector.ts';

/** An output that the loop does not touch: it notes which rows of `source` passed, and they are gathered after it. */
export interface Gathered {
  readonly source: number;
  readonly field: number;
}

/** Receives the rows that come out of a loop. */
export class Collector {
  length = 0;
  #capacity = 0;
  readonly #positions: Int32Array[] = [];
  readonly #builders: VectorBuilder[] = [];

  /** The bytes of the computed values that are waiting. */
  get byteLength(): number {
    return this.#builders.reduce((total, builder) => total + builder.byteLength, 0);
  }

  /** The loop appends without checking, so this comes before each call. */
  reserve(rows: number): void {
    if (this.length + rows > this.#capacity) this.#capacity = Math.max(this.length + rows, this.#capacity * 2);
  }

  positions(source: number): Int32Array {
    const current = this.#positions[source];
    if (current !== undefined && current.length >= this.#capacity) return current;
    const grown = new Int32Array(this.#capacity);
    if (current !== undefined) grown.set(current);
    this.#positions[source] = grown;
    return grown;
  }

  builder(output: number, type: SqlType): VectorBuilder {
    this.#builders[output] ??= new VectorBuilder(type);
    return this.#builders[output];
  }

  /** The rows so far, in memory of their own. `outputs` has null for each that was computed. */
  take(outputs: readonly (Gathered | null)[], batchOf: (source: number) => Batch, allocator: Allocator): Batch {
    const { length } = this;
    const positions = this.#positions.map((all) => (length <= 16 ? all.slice(0, length) : all.subarray(0, length)));
    const vectors = outputs.map((output, index) =>
      output === null
        ? this.#builders[index].finish(allocator)
        : gather(batchOf(output.source).vectors[output.field], positions[output.source], allocator),
    );
    this.length = 0;
    return { length, vectors };
  }
}
