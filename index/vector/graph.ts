/**
 * HNSW graphs, by USearch. It trusts its files and its arguments, and ends the process when they are wrong. So a file
 * is never changed once written, is opened only after `isIntact`, and nothing is ever removed from a graph.
 */
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { crc32 } from 'node:zlib';
import type * as USearch from 'usearch';
import { assert } from '../../core/errors.ts';
import { type GraphShape, type Space, spaceOf } from './space.ts';

/** A key is a row id, under the number of the round of building that added it. An updated row comes again. */
const ROUND_SHIFT = 16;
export const MOST_ROUNDS = 2 ** 15;

const ROWS_PER_THREAD = 128;
const CHECKED_BYTES = 1 << 20;

export interface Fingerprint {
  readonly bytes: number;
  readonly checksum: number;
}

/** Nearest first. */
export interface Hits {
  readonly rowIds: Float64Array;
  readonly rounds: Uint16Array;
  /** Comparable only with those of graphs of the same shape. */
  readonly distances: Float32Array;
}

function newIndex({ dimensions, metric, scalar }: Space, { neighbours, buildWidth }: GraphShape): USearch.Index {
  // Loaded on first use, since most threads never meet a graph.
  const { Index, MetricKind, ScalarKind }: typeof USearch = createRequire(import.meta.url)('usearch');
  return new Index({
    dimensions,
    metric: MetricKind[metric],
    quantization: ScalarKind[scalar],
    connectivity: neighbours,
    expansion_add: buildWidth,
    // A search is as wide as the number of hits that it asks for.
    expansion_search: 1,
    multi: false,
  });
}

export class GraphBuilder {
  readonly #space: Space;
  readonly #index: USearch.Index;
  readonly #round: number;
  readonly #threads: number;
  readonly #keys: Uint32Array;
  readonly #points: Float32Array;
  #waiting = 0;

  /** `base` is the file of a graph to extend. */
  constructor(shape: GraphShape, base: string | null, round: number, threads: number) {
    this.#space = spaceOf(shape);
    this.#index = newIndex(this.#space, shape);
    this.#round = round;
    this.#threads = threads;
    this.#keys = new Uint32Array(2 * ROWS_PER_THREAD * threads);
    this.#points = new Float32Array(this.#space.dimensions * ROWS_PER_THREAD * threads);
    if (base !== null) this.#index.load(base);
  }

  /** Returns whether it did the work of a batch. */
  add(rowId: number, vector: Float32Array): boolean {
    if (!this.#space.place(vector, this.#points, this.#waiting * this.#space.dimensions)) return false;
    this.#keys[2 * this.#waiting] = rowId;
    this.#keys[2 * this.#waiting + 1] = (this.#round << ROUND_SHIFT) | Math.floor(rowId / 2 ** 32);
    if (2 * ++this.#waiting < this.#keys.length) return false;
    this.#flush();
    return true;
  }

  /** Writes a new file durably, and returns the number of its points. */
  save(path: string): number {
    this.#flush();
    this.#index.save(path);
    const handle = fs.openSync(path, 'r+');
    try {
      fs.fsyncSync(handle);
    } finally {
      fs.closeSync(handle);
    }
    return Number(this.#index.size());
  }

  #flush(): void {
    if (this.#waiting === 0) return;
    const keys = new BigUint64Array(this.#keys.buffer, 0, this.#waiting);
    this.#index.add(keys, this.#points.subarray(0, this.#waiting * this.#space.dimensions), this.#threads);
    this.#waiting = 0;
  }
}

export class GraphReader {
  readonly #space: Space;
  readonly #index: USearch.Index;
  readonly #point: Float32Array;
  readonly #size: number;

  /** A mapped graph shares its pages with the other threads. A loaded one is never paged out. */
  constructor(shape: GraphShape, path: string, access: 'map' | 'load') {
    this.#space = spaceOf(shape);
    this.#index = newIndex(this.#space, shape);
    this.#point = new Float32Array(this.#space.dimensions);
    if (access === 'map') this.#index.view(path);
    else this.#index.load(path);
    this.#size = Number(this.#index.size());
  }

  /** `query` must have the graph's dimensions. */
  search(query: Float32Array, width: number): Hits {
    assert(Number.isInteger(width) && width > 0, 'a graph was searched with a width that is no count');
    const isPlaced = this.#size > 0 && this.#space.place(query, this.#point, 0);
    const { keys, distances } = isPlaced ? this.#index.search(this.#point, Math.min(width, this.#size), 1) : NO_MATCHES;
    const words = new Uint32Array(keys.buffer, keys.byteOffset, 2 * keys.length);
    const rowIds = new Float64Array(keys.length);
    const rounds = new Uint16Array(keys.length);
    for (let hit = 0; hit < keys.length; hit++) {
      rowIds[hit] = words[2 * hit] + (words[2 * hit + 1] % 2 ** ROUND_SHIFT) * 2 ** 32;
      rounds[hit] = words[2 * hit + 1] >>> ROUND_SHIFT;
    }
    return { rowIds, rounds, distances };
  }
}

const NO_MATCHES = { keys: new BigUint64Array(0), distances: new Float32Array(0) };

/** Reads the whole file, pausing between pieces. */
export function* fingerprintOf(path: string): Generator<undefined, Fingerprint> {
  const handle = fs.openSync(path, 'r');
  try {
    const piece = Buffer.allocUnsafe(CHECKED_BYTES);
    let bytes = 0;
    let checksum = 0;
    for (let read = fs.readSync(handle, piece); read > 0; read = fs.readSync(handle, piece)) {
      bytes += read;
      checksum = crc32(piece.subarray(0, read), checksum);
      yield;
    }
    return { bytes, checksum };
  } finally {
    fs.closeSync(handle);
  }
}

/** Changes when the file is written to, replaced or removed. */
export function stampOf(path: string): string {
  const status = fs.statSync(path, { throwIfNoEntry: false });
  return `${status?.size} ${status?.ino} ${status?.mtimeMs}`;
}

export function* isIntact(path: string, expected: Fingerprint): Generator<undefined, boolean> {
  if (!fs.existsSync(path)) return false;
  const { bytes, checksum } = yield* fingerprintOf(path);
  return bytes === expected.bytes && checksum === expected.checksum;
}
