import type { Environment } from '../executor/environment.ts';
import { untilAborted } from '../session/interrupts.ts';
import { rowChunks } from './chunks.ts';
import type { CopyOptions } from './options.ts';
import { type ParsedChunk, parseChunk } from './parse-chunk.ts';
import type { Chunk } from './row-source.ts';

const CHUNK_BYTES = 512 * 1024;
/** With `forceWorkers`, so that tests meet many chunks. */
const TINY_CHUNK_BYTES = 16;
/** Less than this is parsed sooner than it could be sent to a worker. */
const WORKER_BYTES = 128 * 1024;
/** The one thread that writes the batches cannot keep up with more. */
const MAX_PARSERS = 8;

export type ParseEnvironment = Pick<Environment, 'jobs' | 'signal' | 'settings' | 'forceWorkers'>;

interface Parsing {
  readonly chunk: Chunk;
  readonly result: Promise<ParsedChunk>;
}

/** Parses a few chunks ahead of its reader. Each chunk and its batch are valid until the next is asked for. */
export async function* parseInOrder(
  data: AsyncIterable<Uint8Array>,
  columns: Chunk['columns'],
  options: CopyOptions,
  environment: ParseEnvironment,
): AsyncGenerator<{ chunk: Chunk; parsed: ParsedChunk }> {
  const { jobs, signal, settings, forceWorkers } = environment;
  const chunks = rowChunks(data, options, forceWorkers ? TINY_CHUNK_BYTES : CHUNK_BYTES);
  const running: Parsing[] = [];
  let last: ParsedChunk | null = null;
  try {
    while (!last?.ended) {
      // The first chunk runs alone, since it settles the line ending for the rest.
      while (running.length < (last === null ? 1 : Math.min(jobs.threads, MAX_PARSERS) + 1)) {
        const { done, value: bytes } = await untilAborted(chunks.next(), signal);
        if (done) break;
        const place = { isFirst: last === null, lineEnding: last?.lineEnding ?? null };
        running.push(startParsing({ bytes, ...place, columns, options, settings }, environment));
      }
      if (running.length === 0) return;
      const [{ chunk, result }] = running;
      last = await result;
      yield { chunk, parsed: last };
      running.shift();
      jobs.memory.releaseAll(chunk.memory);
    }
    // What follows the end marker is ignored, but the client must be heard out.
    while (!(await untilAborted(chunks.next(), signal)).done);
  } finally {
    await Promise.allSettled(running.map(({ result }) => result));
    for (const { chunk } of running) jobs.memory.releaseAll(chunk.memory);
  }
}

function startParsing(source: Omit<Chunk, 'memory'>, { jobs, signal, forceWorkers }: ParseEnvironment): Parsing {
  const memory = jobs.memory.newOwner();
  const bytes = jobs.memory.allocator(memory).uint8(source.bytes.length);
  bytes.set(source.bytes);
  const chunk = { ...source, bytes, memory };
  const result = jobs.run(parseChunk, chunk, forceWorkers || bytes.length > WORKER_BYTES ? 'worker' : 'here', signal);
  // A failure must not count as unhandled while it waits for its turn.
  result.catch(() => {});
  return { chunk, result };
}
