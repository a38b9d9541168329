import { type PortableError, SqlError, toPortableError } from '../../core/errors.ts';
import { slice } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { Job } from '../workers/job.ts';
import { BinaryRows } from './binary-rows.ts';
import type { Chunk, Progress, RowSource } from './row-source.ts';
import { TextRows } from './text-rows.ts';

const ROWS_PER_STEP = 256;

export interface ParsedChunk extends Progress {
  /** The rows before any failure. */
  readonly batch: Batch;
  /** Not thrown, since only the reader of all the chunks knows the number of its line. */
  readonly failure: { readonly error: PortableError; readonly place: string } | null;
}

export const parseChunk: Job<Chunk, ParsedChunk> = {
  name: 'parseCopyChunk',
  *run(chunk, { memory }) {
    const source = rowSource(chunk);
    let length = 0;
    let failure: ParsedChunk['failure'] = null;
    try {
      while (source.readRow()) if (++length % ROWS_PER_STEP === 0) yield;
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      failure = { error: toPortableError(error), place: source.describePlace() };
    }
    const allocator = memory.allocator(chunk.memory);
    const vectors = source.builders.map((builder) => slice(builder.finish(allocator), 0, length));
    yield { ...source.progress, batch: { length, vectors }, failure };
  },
};

/** Where a row lies. Rows that were read without error keep no record of that, so this reads them again. */
export function locateRow(chunk: Chunk, row: number): { line: number; place: string } {
  const source = rowSource(chunk);
  for (let read = 0; read <= row; read++) source.readRow();
  return { line: source.progress.line, place: source.describePlace() };
}

function rowSource(chunk: Chunk): RowSource {
  return chunk.options.format === 'binary' ? new BinaryRows(chunk) : new TextRows(chunk);
}
