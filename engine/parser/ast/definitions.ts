import type { WrittenExpression } from './expressions.ts';
import type { Identifier, Located, Option, QualifiedName, TypeName } from './names.ts';
import type { Query } from './queries.ts';

export type Definition =
  | CreateTable
  | CreateTableLike
  | CreateTableAs
  | CreateIndex
  | CreateSearchIndex
  | CreateView
  | CreateSequence
  | CreateEnum
  | CreateSchema
  | CreateDatabase
  | CreateExtension
  | Drop
  | Comment;

export interface NewTable {
  readonly orReplace: boolean;
  readonly layout: TableLayout;
  readonly name: QualifiedName;
  readonly ifNotExists: boolean;
  readonly temporary: boolean;
  readonly unlogged: boolean;
  /** `USING PARQUET` */
  readonly parquet: boolean;
  readonly onCommit: 'preserve-rows' | 'delete-rows' | 'drop' | null;
  /** `WITH (fillfactor = 100)` */
  readonly storageParameters: readonly Option[];
  readonly properties: readonly Option[];
  readonly comment: string | null;
}

export interface TableLayout {
  readonly partitions: readonly PartitionElement[];
  readonly buckets: { readonly columns: readonly Identifier[]; readonly count: number | null } | null;
  readonly sort: readonly { readonly column: Identifier; readonly descending: boolean }[];
}

export interface PartitionElement {
  readonly column: Identifier;
  /** `PARTITIONED BY (day DATE)` declares the column too. */
  readonly declaration: ColumnDeclaration | null;
  readonly transform: PartitionTransform | null;
}

export type PartitionTransform =
  | { readonly kind: 'years' | 'months' | 'days' | 'hours' }
  | { readonly kind: 'bucket' | 'truncate'; readonly size: number };

export interface CreateTableLike extends NewTable {
  readonly kind: 'create-table-like';
  readonly source: QualifiedName;
  readonly includingProperties: boolean;
}

export interface CreateTable extends NewTable {
  readonly kind: 'create-table';
  readonly columns: readonly ColumnDeclaration[];
  /** Those written on a column are here too, in the order of the text. */
  readonly constraints: readonly Constraint[];
  readonly indexes: readonly SearchIndex[];
}

/** Also `SELECT ... INTO name`. */
export interface CreateTableAs extends NewTable {
  readonly kind: 'create-table-as';
  readonly columnNames: readonly Identifier[];
  readonly query: Query;
  readonly withData: boolean;
}

export interface ColumnDeclaration {
  readonly name: Identifier;
  readonly type: TypeName;
  readonly collation: QualifiedName | null;
  /** True for NOT NULL, false for NULL, and null when neither is written. */
  readonly notNull: boolean | null;
  readonly default: WrittenExpression | null;
  /** `GENERATED ALWAYS AS (...)` */
  readonly generated: WrittenExpression | null;
  readonly identity: Identity | null;
  /** Where the Lakehouse dialect's `IDENTITY` starts. */
  readonly countsFrom: bigint | null;
  /** The number in `FLOAT(p)` or `CHAR(n) BYTE`, which the type does not keep. */
  readonly size: number | null;
  readonly comment: string | null;
}

export interface Identity {
  readonly always: boolean;
  readonly options: SequenceOptions;
}

export type Constraint = Located & {
  readonly name: Identifier | null;
  readonly deferrable: boolean;
  readonly initiallyDeferred: boolean;
  readonly notValid: boolean;
} & ConstraintBody;

export type ConstraintBody =
  | {
      readonly kind: 'primary-key' | 'unique';
      readonly columns: readonly Identifier[];
      readonly include: readonly Identifier[];
      readonly nullsDistinct: boolean;
      readonly storageParameters: readonly Option[];
      /** ENABLE, VALIDATE and RELY, or their opposites. Only what was written is present. */
      readonly state: { readonly enabled?: boolean; readonly validated?: boolean; readonly relied?: boolean };
    }
  | { readonly kind: 'check'; readonly condition: WrittenExpression }
  | {
      readonly kind: 'foreign-key';
      readonly columns: readonly Identifier[];
      readonly table: QualifiedName;
      /** Empty for the primary key. */
      readonly referencedColumns: readonly Identifier[];
      readonly matchFull: boolean;
      readonly onDelete: ReferentialAction;
      readonly onUpdate: ReferentialAction;
    };

export type ReferentialAction = 'no-action' | 'restrict' | 'cascade' | 'set-null' | 'set-default';

export interface CreateIndex {
  readonly kind: 'create-index';
  readonly name: Identifier | null;
  readonly table: QualifiedName;
  readonly ifNotExists: boolean;
  readonly unique: boolean;
  readonly concurrently: boolean;
  /** `USING btree` */
  readonly method: Identifier | null;
  readonly elements: readonly IndexElement[];
  readonly include: readonly Identifier[];
  readonly nullsDistinct: boolean;
  readonly storageParameters: readonly Option[];
  readonly where: WrittenExpression | null;
}

/** A plain column is a `column` expression. */
export interface IndexElement extends WrittenExpression {
  readonly collation: QualifiedName | null;
  readonly operatorClass: QualifiedName | null;
  readonly descending: boolean;
  readonly nulls: 'first' | 'last' | null;
}

export interface SearchIndex {
  readonly name: Identifier;
  readonly method: 'vector' | 'inverted' | 'bloomfilter';
  readonly column: Identifier;
  readonly comment: string | null;
  readonly properties: readonly Option[];
}

export interface CreateSearchIndex {
  readonly kind: 'create-search-index';
  readonly table: QualifiedName;
  readonly ifNotExists: boolean;
  readonly index: SearchIndex;
}

/** A recursive view arrives as a view of a recursive query. */
export interface CreateView {
  readonly kind: 'create-view';
  readonly name: QualifiedName;
  readonly orReplace: boolean;
  readonly temporary: boolean;
  readonly columnNames: readonly Identifier[];
  readonly query: Query;
  /** The query as it was written. */
  readonly text: string;
}

/** Only what was written is present. `null` stands for NO MINVALUE, NO MAXVALUE, a bare RESTART and OWNED BY NONE. */
export interface SequenceOptions {
  readonly type?: TypeName;
  readonly increment?: bigint;
  readonly minimum?: bigint | null;
  readonly maximum?: bigint | null;
  readonly start?: bigint;
  readonly restart?: bigint | null;
  readonly cache?: bigint;
  readonly cycle?: boolean;
  readonly ownedBy?: { readonly table: QualifiedName; readonly column: Identifier } | null;
  /** `SEQUENCE NAME`, of an identity column. */
  readonly name?: QualifiedName;
}

export interface CreateSequence {
  readonly kind: 'create-sequence';
  readonly name: QualifiedName;
  readonly ifNotExists: boolean;
  readonly temporary: boolean;
  readonly options: SequenceOptions;
}

export interface CreateEnum {
  readonly kind: 'create-enum';
  readonly name: QualifiedName;
  readonly labels: readonly string[];
}

/** A role by its name, or null for CURRENT_USER and its synonyms. */
export interface RoleName extends Located {
  readonly name: string | null;
}

export interface CreateSchema {
  readonly kind: 'create-schema';
  /** Null when the schema is named after its owner. */
  readonly name: Identifier | null;
  readonly ifNotExists: boolean;
  readonly owner: RoleName | null;
  readonly comment: string | null;
}

export interface CreateDatabase {
  readonly kind: 'create-database';
  readonly name: Identifier;
  /** `CONNECTION LIMIT` is `connection_limit`. The value DEFAULT is null. */
  readonly options: readonly Option[];
}

export interface CreateExtension {
  readonly kind: 'create-extension';
  readonly name: Identifier;
  readonly ifNotExists: boolean;
  readonly schema: Identifier | null;
  readonly version: string | null;
}

export type ObjectType = 'table' | 'view' | 'index' | 'sequence' | 'type' | 'schema' | 'database' | 'extension';

export interface Drop {
  readonly kind: 'drop';
  readonly objectType: ObjectType;
  readonly names: readonly QualifiedName[];
  readonly ifExists: boolean;
  readonly cascade: boolean;
  /** Of an index. */
  readonly concurrently: boolean;
  /** Of a database. */
  readonly force: boolean;
}

export interface Comment {
  readonly kind: 'comment';
  readonly target:
    | { readonly kind: ObjectType; readonly name: QualifiedName }
    | { readonly kind: 'column' | 'constraint'; readonly table: QualifiedName; readonly name: Identifier };
  readonly text: string | null;
}
