import { assert } from '../../core/errors.ts';
import { vectorOf } from '../../core/vectors/builder.ts';
import { asBytes, gather, slice } from '../../core/vectors/reshape.ts';
import type { Batch, Vector } from '../../core/vectors/vector.ts';
import { BlobView } from '../../storage/blob-view.ts';
import { ChunkDecoder, pickRows } from '../../storage/columns/decode-chunk.ts';
import type { StoreReader } from '../../storage/store-reader.ts';
import type { ColumnDefinition, StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import type { TableMorsel } from './morsel.ts';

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
  readonly #columns: readonly StoredColumnId[];
  readonly #decoders = new Map<number, ChunkDecoder>();
  #dead: Uint8Array | null = null;

  constructor(store: StoreReader, table: TableDefinition, columns: readonly StoredColumnId[]) {
    this.#store = store;
    this.#table = table;
    this.#columns = columns;
  }

  /** `dead` has 1 for each row that the snapshot does not see. Both are valid until the next read, or `close`. */
  read(morsel: TableMorsel): { batch: Batch; dead: Uint8Array | null } {
    const vectors = this.#columns.map((id, field) => this.#stored(morsel, id, field) ?? this.#filled(id, morsel.rows));
    return { batch: { length: morsel.rows, vectors }, dead: this.#deadRows(morsel) };
  }

  close(): void {
    for (const decoder of this.#decoders.values()) {
      if (spareDecoders.length < MOST_SPARES && decoder.capacity <= LARGEST_SPARE_BYTES) spareDecoders.push(decoder);
    }
    this.#decoders.clear();
  }

  #stored(morsel: TableMorsel, id: StoredColumnId, field: number): Vector | null {
    const { source, chosen } = morsel;
    if (source.kind === 'page') {
      const at = source.columns.indexOf(id);
      return at < 0 ? null : narrow(source.vectors[at], morsel);
    }
    const { blob, directory } = source;
    for (let at = 0; at < directory.length; at += 3) {
      if (directory[at] !== id) continue;
      const offset = directory[at + 1];
      const length = directory[at + 2];
      if (chosen !== null && chosen.length <= Math.max(ALWAYS_PICKED_ROWS, length / BYTES_PER_PICK)) {
        return pickRows(new BlobView(this.#store, blob), offset, chosen);
      }
      return narrow(this.#decoder(field).read(this.#store, blob, offset, length), morsel);
    }
    return null;
  }

  #decoder(field: number): ChunkDecoder {
    const decoder = this.#decoders.get(field) ?? spareDecoders.pop() ?? new ChunkDecoder();
    this.#decoders.set(field, decoder);
    return decoder;
  }

  /** For rows that were stored before the column was added. */
  #filled(id: StoredColumnId, length: number): Vector {
    const column = columnOf(this.#table, id);
    const value = vectorOf(column.type, [column.fill ?? null]);
    return gather(value, new Int32Array(length));
  }

  #deadRows({ dead, rows }: TableMorsel): Uint8Array | null {
    if (dead === null) return null;
    if (this.#dead === null || this.#dead.length < rows) this.#dead = new Uint8Array(rows);
    return markRows(dead, this.#dead.fill(0));
  }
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
