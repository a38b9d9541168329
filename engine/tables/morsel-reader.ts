import { assert } from '../../core/errors.ts';
import { partsOf, type SqlType } from '../../core/types/sql-type.ts';
import { vectorOf } from '../../core/vectors/builder.ts';
import { asBytes, copyBatch, gather, slice } from '../../core/vectors/reshape.ts';
import type { Batch, Vector } from '../../core/vectors/vector.ts';
import { BlobView } from '../../storage/blob-view.ts';
import type { ChunkPlace } from '../../storage/columns/chunk-group.ts';
import { ChunkDecoder, pickRows } from '../../storage/columns/decode-chunk.ts';
import type { BlobId } from '../../storage/environment.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import type { ColumnDefinition, StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import { evolved, generatorOf } from './generation.ts';
import type { StoredField, TableMorsel } from './morsel.ts';
import { placeOfField, readChunk } from './nested/assemble.ts';
import { fieldVector, isSplit, partTags } from './nested/split.ts';

/** Picking one value costs about as much as decoding this many stored bytes. */
const BYTES_PER_PICK = 256;
const ALWAYS_PICKED_ROWS = 16;

/** The thread's idle decoders. Fresh memory would cost a short query more than its decoding. */
const spareDecoders: ChunkDecoder[] = [];
const MOST_SPARES = 48;
const LARGEST_SPARE_BYTES = 2 << 20;

/** Reads the same columns from one morsel after another. */
export class MorselReader {
  readonly #store: StoreReader;
  readonly #table: TableDefinition;
  readonly #columns: readonly (StoredColumnId | StoredField)[];
  readonly #decoders: ChunkDecoder[] = [];
  /** How many of them hold a vector of the current morsel. */
  #decodersInUse = 0;
  #dead: Uint8Array | null = null;

  constructor(store: StoreReader, table: TableDefinition, columns: readonly (StoredColumnId | StoredField)[]) {
    this.#store = store;
    this.#table = table;
    this.#columns = columns;
  }

  /** `dead` has 1 for each row that the snapshot does not see. Both are valid until the next read, or `close`. */
  read(morsel: TableMorsel): { batch: Batch; dead: Uint8Array | null } {
    this.#decodersInUse = 0;
    const vectors = this.#columns.map((it) =>
      typeof it === 'number' ? this.#column(morsel, it) : this.#field(morsel, it),
    );
    return { batch: { length: morsel.rows, vectors }, dead: this.#deadRows(morsel) };
  }

  close(): void {
    for (const decoder of this.#decoders.splice(0)) {
      if (spareDecoders.length < MOST_SPARES && decoder.capacity <= LARGEST_SPARE_BYTES) spareDecoders.push(decoder);
    }
  }

  #column(morsel: TableMorsel, id: StoredColumnId): Vector {
    return this.#stored(morsel, id) ?? this.#derived(morsel, id);
  }

  #stored(morsel: TableMorsel, id: StoredColumnId, formerType?: SqlType): Vector | null {
    const { source } = morsel;
    if (source.kind === 'page') {
      const at = source.columns.indexOf(id);
      return at < 0 ? null : narrow(source.vectors[at], morsel);
    }
    const place = placeIn(source.directory, id);
    return (
      place &&
      this.#chunk(morsel, source.blob, place, formerType ?? this.#table.columns.find((it) => it.id === id)?.type)
    );
  }

  /** A segment has a chunk for the field. Elsewhere it is taken from the whole column. */
  #field(morsel: TableMorsel, { column, path }: StoredField): Vector {
    const { source } = morsel;
    const types = [columnOf(this.#table, column).type];
    const indexes = path.map((id, depth) => {
      const index = partTags(types[depth]).indexOf(id);
      types.push(partsOf(types[depth])[index]);
      return index;
    });
    const place = source.kind === 'segment' && placeIn(source.directory, column);
    if (place) {
      const fieldPlace = placeOfField(new BlobView(this.#store, source.blob), place, path);
      return this.#chunk(morsel, source.blob, fieldPlace, types[path.length]);
    }
    const whole = this.#column(morsel, column);
    return indexes.reduce((vector, index, depth) => fieldVector(vector, types[depth], index), whole);
  }

  /** The columns that every table has come with no `type`. */
  #chunk(morsel: TableMorsel, blob: BlobId, place: ChunkPlace, type: SqlType | undefined): Vector {
    const { chosen } = morsel;
    const picks = chosen !== null && chosen.length <= Math.max(ALWAYS_PICKED_ROWS, place.length / BYTES_PER_PICK);
    const decode = ({ offset, length }: ChunkPlace) => this.#decoder().read(this.#store, blob, offset, length);
    if (type === undefined || !isSplit(type)) {
      return picks ? pickRows(new BlobView(this.#store, blob), place.offset, chosen) : narrow(decode(place), morsel);
    }
    const vector = readChunk({ view: new BlobView(this.#store, blob), decode }, place, type, picks ? chosen : null);
    return picks ? vector : narrow(vector, morsel);
  }

  #decoder(): ChunkDecoder {
    if (this.#decodersInUse === this.#decoders.length) this.#decoders.push(spareDecoders.pop() ?? new ChunkDecoder());
    return this.#decoders[this.#decodersInUse++];
  }

  /** For rows that were stored before the column was added, or before it had its type. */
  #derived(morsel: TableMorsel, id: StoredColumnId): Vector {
    const column = columnOf(this.#table, id);
    for (const former of column.formerly ?? []) {
      const stored = this.#stored(morsel, former.id, former.type);
      if (stored !== null) return evolved(stored, former.type, column.type);
    }
    if (!column.generated) return gather(vectorOf(column.type, [column.fill ?? null]), new Int32Array(morsel.rows));
    const generator = generatorOf(column.generated);
    return withColumns(this.#store, this.#table, generator.columns, morsel, (inputs) => {
      const vectors = [generator.computeOrNull(inputs)];
      return copyBatch({ length: morsel.rows, vectors }).vectors[0];
    });
  }

  #deadRows({ dead, rows }: TableMorsel): Uint8Array | null {
    if (dead === null) return null;
    if (this.#dead === null || this.#dead.length < rows) this.#dead = new Uint8Array(rows);
    return markRows(dead, this.#dead.fill(0));
  }
}

function placeIn(directory: Int32Array, id: StoredColumnId): ChunkPlace | null {
  for (let at = 0; at < directory.length; at += 3) {
    if (directory[at] === id) return { offset: directory[at + 1], length: directory[at + 2] };
  }
  return null;
}

export function columnOf(table: TableDefinition, id: StoredColumnId): ColumnDefinition {
  const column = table.columns.find((candidate) => candidate.id === id);
  assert(column !== undefined, 'a column was asked of a table that does not have it');
  return column;
}

/** A stored dictionary may be far larger than the rows that were read of it. */
export function withoutDictionaries({ length, vectors }: Batch): Batch {
  return { length, vectors: vectors.map((vector) => (vector.form === 'dictionary' ? asBytes(vector) : vector)) };
}

export function markRows(rows: Int32Array, mask: Uint8Array): Uint8Array {
  for (let index = 0; index < rows.length; index++) mask[rows[index]] = 1;
  return mask;
}

function narrow(vector: Vector, { chosen, rows }: TableMorsel): Vector {
  if (chosen !== null) return gather(vector, chosen);
  return vector.length === rows ? vector : slice(vector, 0, rows);
}

/** Hands the columns of one morsel to `use`, which must not keep them. */
export function withColumns<T>(
  store: StoreReader,
  table: TableDefinition,
  columns: readonly StoredColumnId[],
  morsel: TableMorsel,
  use: (batch: Batch) => T,
): T {
  const reader = new MorselReader(store, table, columns);
  try {
    return use(reader.read(morsel).batch);
  } finally {
    reader.close();
  }
}
