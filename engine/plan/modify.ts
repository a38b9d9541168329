import { unreachable } from '../../core/errors.ts';
import type { ObjectId, StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import type { Column, Expr } from './expr.ts';
import type { Plan } from './plan.ts';

/**
 * Writes the rows of `input` to a table, and emits the input's columns for each row that it wrote, which is what
 * RETURNING projects. `row` has a column for each of the table's, in order and of exactly its type, with defaults and
 * casts applied. The table's constraints are not in the plan: the writer enforces them.
 */
export interface Modify {
  readonly kind: 'modify';
  readonly table: TableDefinition;
  readonly input: Plan;
  readonly action: ModifyAction;
}

export type ModifyAction =
  | {
      readonly kind: 'insert';
      readonly row: readonly Column[];
      readonly onConflict?: OnConflict;
      readonly overwrite?: Overwrite;
    }
  /** A join may bring a row more than once. Updates and deletes take the first, and do not emit the others. */
  | (RowChange & { readonly kind: 'update' })
  | { readonly kind: 'delete'; readonly rowId: Column }
  /** `operation` holds a `MergeOperation`. A row that comes twice is an error. */
  | (RowChange & { readonly kind: 'merge'; readonly operation: Column })
  | RowLock;

interface RowChange {
  readonly rowId: Column;
  readonly row: readonly Column[];
  /** The columns that a SET list names. */
  readonly assigned: readonly StoredColumnId[];
}

export const MergeOperation = { Insert: 0, Update: 1, Delete: 2 } as const;

/** INSERT OVERWRITE. The values read no column. */
export interface Overwrite {
  readonly fixed: readonly { readonly stored: StoredColumnId; readonly value: Expr }[];
}

export interface OnConflict {
  /** The unique indexes whose conflicts are handled. */
  readonly arbiters: readonly ObjectId[];
  /** Null for DO NOTHING. */
  readonly update: ConflictUpdate | null;
  /** Columns of the input that `update` reads, besides the row. */
  readonly inputs?: readonly Column[];
  /** An integer column of the input, in which the insert emits 1 for an updated row and 0 for a new one. */
  readonly updated?: Column;
}

/**
 * The expressions hold no subquery, and read only `existing`, `inputs` and the insert's `row`. For an updated row, the
 * insert emits the new values in the columns of its `row`.
 */
export interface ConflictUpdate {
  /** The row that is in the way: a column for each of the table's. */
  readonly existing: readonly Column[];
  readonly where: Expr | null;
  readonly row: readonly Expr[];
  readonly assigned: readonly StoredColumnId[];
}

/** FOR UPDATE and its kin. Emits the rows that it locked, in order, each as often as it comes. */
export interface RowLock {
  readonly kind: 'lock';
  readonly rowId: Column;
  readonly strength: 'update' | 'no-key-update' | 'share' | 'key-share';
  readonly wait: 'wait' | 'nowait' | 'skip-locked';
  /** Stop after this many rows, so that a LIMIT locks no more than it returns. A bigint that reads no column. */
  readonly limit: Expr | null;
}

/** The columns of the input that the action needs. */
export function columnsReadBy(action: ModifyAction): readonly Column[] {
  switch (action.kind) {
    case 'insert': {
      const { updated, inputs = [] } = action.onConflict ?? {};
      return [...(updated ? [updated] : []), ...inputs, ...action.row];
    }
    case 'update':
      return [action.rowId, ...action.row];
    case 'merge':
      return [action.operation, action.rowId, ...action.row];
    case 'delete':
    case 'lock':
      return [action.rowId];
    default:
      return unreachable(action);
  }
}
