import { INT8, type SqlType } from '../../core/types/sql-type.ts';
import { concat, gather, rowRange } from '../../core/vectors/reshape.ts';
import type { Vector } from '../../core/vectors/vector.ts';
import { findDuplicates } from '../../index/key/duplicates.ts';
import type { Key } from '../../index/key/keys.ts';
import { buildRun, inMemory, RunCursor } from '../../index/key/run.ts';
import { BlobView } from '../../storage/blob-view.ts';
import { SegmentEncoder, type SegmentLayout } from '../../storage/columns/segment.ts';
import type { BlobId } from '../../storage/environment.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import { type IndexDefinition, ROW_ID, type StoredColumnId, type TableDefinition } from '../catalog/definitions.ts';
import type { Job } from '../workers/job.ts';
import { type AttachmentContent, attachmentsOf } from './attachments.ts';
import { keyIndexOf } from './keys/key-index.ts';
import type { TableMorsel } from './morsel.ts';
import { MorselReader, markRows, withColumns, withoutDictionaries } from './morsel-reader.ts';
import { holdsBytes, isSplit, splitColumn } from './nested/split.ts';
import { sumOf } from './rows/arrays.ts';
import { doublesVector, ROW_VERSION } from './rows/part.ts';

export interface SegmentOrder {
  readonly table: TableDefinition;
  /** The rows of the new segment, in order. */
  readonly morsels: readonly TableMorsel[];
  /** Where it is not that order: for each row of the segment, its index among those of the morsels. */
  readonly order?: Int32Array;
  /** Of each row, for a merge. */
  readonly versions: Float64Array | null;
}

interface EncodedSegment {
  readonly layout: SegmentLayout;
  readonly content: Uint8Array;
  readonly attachments: Map<string, AttachmentContent>;
}

export const encodeSegmentJob: Job<SegmentOrder, EncodedSegment> = {
  name: 'encode segment',
  *run({ table, morsels, order, versions }, { store }) {
    const recipes = attachmentsOf(table);
    const indexed = new Map<StoredColumnId, Vector>();
    const encoder = new SegmentEncoder();
    for (const { id, type } of [{ id: ROW_ID, type: INT8 }, ...table.columns]) {
      const column = readColumn(store, table, id, type, morsels);
      const vector = order ? gather(column, order) : column;
      encoder.add(id, vector, holdsBytes(type), isSplit(type) ? splitColumn(vector, type) : undefined);
      if (recipes.some((recipe) => recipe.columns.includes(id))) indexed.set(id, vector);
      yield;
    }
    if (versions !== null) encoder.add(ROW_VERSION, doublesVector(versions), false);
    const length = sumOf(morsels, (morsel) => morsel.rows);
    const attachments = new Map<string, AttachmentContent>();
    for (const { name, columns, build } of recipes) {
      attachments.set(name, build({ length, vectors: columns.flatMap((id) => indexed.get(id) ?? []) }));
      yield;
    }
    yield { ...encoder.finish(length), attachments };
  },
};

export function readColumn(
  store: StoreReader,
  table: TableDefinition,
  id: StoredColumnId,
  type: SqlType,
  morsels: readonly TableMorsel[],
): Vector {
  const readers = morsels.map(() => new MorselReader(store, table, [id]));
  try {
    const pieces = readers.map((reader, index) => withoutDictionaries(reader.read(morsels[index]).batch).vectors[0]);
    return morsels.length === 1 && morsels[0].source.kind === 'page' ? pieces[0] : concat(pieces, type);
  } finally {
    for (const reader of readers) reader.close();
  }
}

interface AttachmentOrder {
  readonly table: TableDefinition;
  readonly segment: TableMorsel;
  readonly names: readonly string[];
}

export const buildAttachmentsJob: Job<AttachmentOrder, Map<string, AttachmentContent>> = {
  name: 'build attachments',
  *run({ table, segment, names }, { store }) {
    const built = new Map<string, AttachmentContent>();
    for (const { name, columns, build } of attachmentsOf(table)) {
      if (names.includes(name)) built.set(name, withColumns(store, table, columns, segment, build));
      yield;
    }
    yield built;
  },
};

export interface KeySource {
  /** A stored run, or the rows to make one of. */
  readonly keys: BlobId | TableMorsel;
  readonly rows: number;
  readonly dead: Int32Array;
  readonly isNew: boolean;
}

interface DuplicatesOrder {
  readonly table: TableDefinition;
  readonly index: IndexDefinition;
  readonly sources: readonly KeySource[];
}

export const findDuplicatesJob: Job<DuplicatesOrder, Key> = {
  name: 'find duplicate keys',
  *run({ table, index: definition, sources }, { store }) {
    const index = keyIndexOf(table, definition);
    const runs = [];
    for (const { keys, rows, dead, isNew } of sources) {
      const bytes =
        typeof keys === 'number'
          ? new BlobView(store, keys)
          : inMemory(withColumns(store, table, index.columns, keys, (batch) => buildRun(index.keysOf(batch))).content);
      const mask = dead.length === 0 ? null : markRows(dead, new Uint8Array(rows));
      runs.push({ cursor: new RunCursor(bytes), dead: mask, isNew });
      yield;
    }
    yield* findDuplicates(runs);
  },
};

interface ValidationOrder {
  readonly table: TableDefinition;
  readonly index: IndexDefinition;
  readonly morsels: readonly TableMorsel[];
}

/** Fails if a new index's expressions do, for any live row. */
export const validateRowsJob: Job<ValidationOrder, null> = {
  name: 'validate indexed rows',
  *run({ table, index: definition, morsels }, { store }) {
    const index = keyIndexOf(table, definition);
    for (const morsel of morsels) {
      const dead = markRows(morsel.dead ?? new Int32Array(0), new Uint8Array(morsel.rows));
      const chosen = rowRange(0, morsel.rows).filter((row) => dead[row] === 0);
      const live = { ...morsel, rows: chosen.length, chosen, dead: null };
      withColumns(store, table, index.columns, live, (batch) => index.validate(batch));
      yield;
    }
    yield null;
  },
};
