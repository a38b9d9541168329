import type { Batch } from '../../../core/vectors/vector.ts';
import type { StoreReader } from '../../../storage/store-reader.ts';
import type { StoredColumnId, TableDefinition } from '../../catalog/definitions.ts';
import type { StoredField, TableMorsel } from '../../tables/morsel.ts';
import { MorselReader } from '../../tables/morsel-reader.ts';

export interface Rows {
  readonly batch: Batch;
  readonly dead: Uint8Array | null;
}

/** A piece of a pipeline's input, small enough to share out. */
export type Morsel = Rows | { readonly stored: TableMorsel };

export function rowsIn(morsel: Morsel): number {
  return 'stored' in morsel ? morsel.stored.rows : morsel.batch.length;
}

export function totalRows(morsels: readonly Morsel[]): number {
  return morsels.reduce((total, morsel) => total + rowsIn(morsel), 0);
}

/** The input of one task. */
export interface MorselShare {
  readonly table: {
    readonly definition: TableDefinition;
    readonly stored: readonly (StoredColumnId | StoredField)[];
  } | null;
  readonly morsels: readonly Morsel[];
  /** When tasks share the morsels, the next one that nobody has taken. */
  readonly cursor: Int32Array | null;
}

export class MorselSource {
  /** The index of the morsel that was read last. */
  current = -1;
  readonly #share: MorselShare;
  readonly #reader: MorselReader | null;

  constructor(share: MorselShare, store: StoreReader) {
    this.#share = share;
    this.#reader = share.table && new MorselReader(store, share.table.definition, share.table.stored);
  }

  /** Valid until the next call. */
  next(): Rows | null {
    const { morsels, cursor } = this.#share;
    this.current = cursor === null ? this.current + 1 : Atomics.add(cursor, 0, 1);
    const morsel = morsels.at(this.current);
    if (morsel === undefined) return null;
    return 'stored' in morsel ? (this.#reader as MorselReader).read(morsel.stored) : morsel;
  }

  close(): void {
    this.#reader?.close();
  }
}
