import type { Vector } from '../../core/vectors/vector.ts';
import type { BlobId } from '../../storage/environment.ts';
import type { StoredColumnId } from '../catalog/definitions.ts';

/** A piece of a table as one snapshot sees it: plain data, which any thread can read with a `MorselReader`. */
export interface TableMorsel {
  /** How many rows reading it gives, dead ones included. */
  readonly rows: number;
  readonly source: MorselSource;
  /** The positions to read, or null for the first `rows`. */
  readonly chosen: Int32Array | null;
  /** Which of the rows read are dead, in no order. */
  readonly dead: Int32Array | null;
}

export type MorselSource =
  /** `directory` has a column id, an offset and a length for each chunk. */
  | { readonly kind: 'segment'; readonly blob: BlobId; readonly directory: Int32Array }
  | { readonly kind: 'page'; readonly columns: readonly StoredColumnId[]; readonly vectors: readonly Vector[] };

/** A field of a column of structs. `path` has the ids of fields, outermost first. */
export interface StoredField {
  readonly column: StoredColumnId;
  readonly path: readonly number[];
}
