import type { Vector } from '../../../core/vectors/vector.ts';
import { DISTANCES, type Metric } from '../../../index/vector/distances.ts';
import {
  type Fingerprint,
  fingerprintOf,
  GraphBuilder,
  GraphReader,
  type Hits,
  isIntact,
  stampOf,
} from '../../../index/vector/graph.ts';
import type { GraphShape } from '../../../index/vector/space.ts';
import { ROW_ID, type StoredColumnId, type TableDefinition } from '../../catalog/definitions.ts';
import type { TableMorsel } from '../../tables/morsel.ts';
import { MorselReader } from '../../tables/morsel-reader.ts';
import { doublesOf } from '../../tables/rows/part.ts';
import type { Job } from '../../workers/job.ts';
import { type Best, BestRows } from '../best-rows.ts';
import type { SearchSettings } from '../settings.ts';

export interface GraphFile {
  readonly path: string;
  /** As it was when the file was known to be intact. */
  readonly stamp: string | undefined;
}

interface VectorRows {
  readonly table: TableDefinition;
  readonly column: StoredColumnId;
  readonly morsels: readonly TableMorsel[];
}

/** Reads each row's vector into the same array. Null for a NULL. */
function vectorReader(column: Vector, dimensions: number): (row: number) => Float32Array | null {
  const vector = new Float32Array(dimensions);
  const target = new Uint8Array(vector.buffer);
  const values = column.form === 'dictionary' ? column.dictionary : column;
  return (row) => {
    if (values.form !== 'bytes' || column.nulls?.[row] === 1) return null;
    const start = values.offsets[column.form === 'dictionary' ? column.codes[row] : row];
    target.set(values.bytes.subarray(start, start + target.length));
    return vector;
  };
}

export const checkGraphJob: Job<Fingerprint & { readonly path: string }, boolean> = {
  name: 'check graph',
  *run(file) {
    yield yield* isIntact(file.path, file);
  },
};

interface BuildOrder extends VectorRows {
  readonly shape: GraphShape;
  /** The intact file of a graph to extend. */
  readonly base: string | null;
  readonly round: number;
  readonly path: string;
  readonly threads: number;
}

/** Counts the rows that it has read in `progress`. Its calls into USearch are long, so a large one needs a thread of its own. */
export const buildGraphJob: Job<BuildOrder & { progress: Int32Array }, Fingerprint & { points: number }> = {
  name: 'build graph',
  *run({ table, column, morsels, shape, base, round, path, threads, progress }, { store }) {
    const builder = new GraphBuilder(shape, base, round, threads);
    const reader = new MorselReader(store, table, [ROW_ID, column]);
    try {
      for (const morsel of morsels) {
        const { batch, dead } = reader.read(morsel);
        const rowIds = doublesOf(batch.vectors[0]);
        const vectorAt = vectorReader(batch.vectors[1], shape.dimensions);
        for (let row = 0; row < batch.length; row++) {
          if (dead?.[row] === 1) continue;
          Atomics.add(progress, 0, 1);
          const vector = vectorAt(row);
          if (vector !== null && builder.add(rowIds[row], vector)) yield;
        }
      }
    } finally {
      reader.close();
    }
    const points = builder.save(path);
    yield { ...(yield* fingerprintOf(path)), points };
  },
};

interface GraphSearch {
  readonly shape: GraphShape;
  readonly files: readonly GraphFile[];
  readonly access: SearchSettings['graphAccess'];
  readonly query: Float32Array;
  readonly width: number;
}

/** The thread's open graphs. USearch cannot close one, so an idle one is left to the collector. */
const openGraphs = new Map<string, { readonly reader: GraphReader; readonly expiry: NodeJS.Timeout }>();
const IDLE_MILLISECONDS = 60_000;

function openGraph({ shape, access }: GraphSearch, { path, stamp }: GraphFile): GraphReader | null {
  if (stampOf(path) !== stamp) return null;
  const key = `${access} ${path}`;
  const open = openGraphs.get(key) ?? {
    reader: new GraphReader(shape, path, access),
    expiry: setTimeout(() => openGraphs.delete(key), IDLE_MILLISECONDS).unref(),
  };
  openGraphs.set(key, open);
  open.expiry.refresh();
  return open.reader;
}

/** The hits of each graph, or null for one whose file has changed. */
export const searchGraphsJob: Job<GraphSearch, (Hits | null)[]> = {
  name: 'search graphs',
  *run(search) {
    yield search.files.map((file) => openGraph(search, file)?.search(search.query, search.width) ?? null);
  },
};

interface Comparison extends VectorRows {
  readonly metric: Metric;
  readonly query: Float32Array;
  readonly wanted: number;
}

const ELEMENTS_PER_STEP = 1 << 19;

/** The nearest of some rows, by their true distances. */
export const nearestRowsJob: Job<Comparison, Best> = {
  name: 'nearest rows',
  *run({ table, column, morsels, metric, query, wanted }, { store }) {
    const best = new BestRows(wanted);
    const distance = DISTANCES[metric];
    const rowsPerStep = Math.ceil(ELEMENTS_PER_STEP / query.length);
    const reader = new MorselReader(store, table, [column]);
    try {
      for (const [index, morsel] of morsels.entries()) {
        const { batch, dead } = reader.read(morsel);
        const vectorAt = vectorReader(batch.vectors[0], query.length);
        for (let row = 0; row < batch.length; row++) {
          const vector = dead?.[row] === 1 ? null : vectorAt(row);
          const cost = vector && distance(vector, query);
          if (cost !== null) best.offer(cost, index, morsel.chosen?.[row] ?? row);
          if (row % rowsPerStep === 0) yield;
        }
      }
    } finally {
      reader.close();
    }
    yield best.finish();
  },
};
