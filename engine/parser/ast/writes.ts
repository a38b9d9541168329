import type { IndexElement } from './definitions.ts';
import type { Expression, Subscript } from './expressions.ts';
import type { Identifier, Located } from './names.ts';
import type { FromItem, Query, SelectItem, TableReference, With } from './queries.ts';

export type Write = Insert | Update | Delete | Merge;

interface WriteBase extends Located {
  readonly with: With | null;
  readonly table: TableReference;
}

export interface Insert extends WriteBase {
  readonly kind: 'insert';
  readonly overwrite: boolean;
  /** `PARTITION (a = 1, b)`. Each row gives the columns that have no value here. */
  readonly partition: readonly { readonly column: Identifier; readonly value: Expression | null }[];
  readonly columns: readonly TargetColumn[];
  readonly overriding: 'system' | 'user' | null;
  /** Null for DEFAULT VALUES. */
  readonly source: Query | null;
  readonly onConflict: OnConflict | null;
  readonly returning: readonly SelectItem[];
}

/** A column that is written, or a part of one: `SET tags[2] = ...`. */
export interface TargetColumn extends Identifier {
  readonly subscripts: readonly Subscript[];
}

export interface OnConflict extends Located {
  readonly target:
    | { readonly kind: 'index'; readonly elements: readonly IndexElement[]; readonly where: Expression | null }
    | { readonly kind: 'constraint'; readonly name: Identifier }
    | null;
  /** Null for DO NOTHING. */
  readonly update: { readonly assignments: readonly Assignment[]; readonly where: Expression | null } | null;
}

/** `(a, b) = (1, 2)` arrives as two single assignments. */
export type Assignment =
  | { readonly kind: 'single'; readonly column: TargetColumn; readonly value: Expression }
  | { readonly kind: 'subquery'; readonly columns: readonly TargetColumn[]; readonly query: Query };

export interface Update extends WriteBase {
  readonly kind: 'update';
  readonly assignments: readonly Assignment[];
  readonly from: readonly FromItem[];
  readonly orderBy: Query['orderBy'];
  readonly limit: Expression | null;
  readonly where: Expression | null;
  readonly returning: readonly SelectItem[];
}

export interface Delete extends WriteBase {
  readonly kind: 'delete';
  readonly using: readonly FromItem[];
  readonly where: Expression | null;
  readonly returning: readonly SelectItem[];
}

export interface Merge extends WriteBase {
  readonly kind: 'merge';
  readonly source: FromItem;
  readonly on: Expression;
  readonly clauses: readonly MergeClause[];
}

export interface MergeClause extends Located {
  readonly matched: boolean;
  readonly condition: Expression | null;
  readonly action:
    | { readonly kind: 'update'; readonly assignments: readonly Assignment[] }
    | { readonly kind: 'delete' | 'nothing' }
    | {
        readonly kind: 'insert';
        readonly columns: readonly TargetColumn[];
        readonly overriding: 'system' | 'user' | null;
        /** Null for DEFAULT VALUES. */
        readonly values: readonly Expression[] | null;
      };
}
