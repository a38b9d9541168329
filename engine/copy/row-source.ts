import type { TextSettings } from '../../core/types/codec.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { VectorBuilder } from '../../core/vectors/builder.ts';
import type { MemoryOwner } from '../workers/memory-pool.ts';
import type { LineEnding } from './line-scanner.ts';
import type { CopyOptions } from './options.ts';

/** Whole rows of a COPY, and all that it takes to read them. Plain data. */
export interface Chunk {
  readonly bytes: Uint8Array;
  /** Holds the bytes and the vectors made from them, so that neither is copied between threads. */
  readonly memory: MemoryOwner;
  /** The first has the header, and does not know the line ending yet. */
  readonly isFirst: boolean;
  readonly lineEnding: LineEnding | null;
  readonly columns: readonly { readonly name: string; readonly type: SqlType }[];
  readonly options: CopyOptions;
  readonly settings: TextSettings;
}

/** How far the reading of a chunk has come. */
export interface Progress {
  /** Counts from the start of the chunk. */
  readonly line: number;
  readonly lineEnding: LineEnding | null;
  /** Whether the data has marked its own end. */
  readonly ended: boolean;
}

/** Reads the rows of a chunk in one format. */
export interface RowSource {
  readonly builders: readonly VectorBuilder[];
  readonly progress: Progress;
  /** Appends the next row to the builders, if there is one. */
  readRow(): boolean;
  /** What follows the line number in the context of an error about the row or the field that was read last. */
  describePlace(): string;
}

const TYPICAL_FIELD_BYTES = 6;

export function expectedRows({ bytes, columns }: Chunk): number {
  return Math.ceil(bytes.length / (columns.length * TYPICAL_FIELD_BYTES + 1));
}
