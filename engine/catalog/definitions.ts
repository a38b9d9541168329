import type { EnumType, SqlType } from '../../core/types/sql-type.ts';
import type { Value } from '../../core/values.ts';
import type { Dialect } from '../dialect.ts';
import type { Expr } from '../plan/expr.ts';

/** Identifies a catalog object for life, and is its OID. */
export type ObjectId = number;

/** Identifies a column within its table. Counts from 1, and is never reused. */
export type StoredColumnId = number;

/** Read like a bigint column. A row keeps its id for life. */
export const ROW_ID: StoredColumnId = 0;

/**
 * Bound when it was declared, so it keeps its meaning. Where it reads its table's row, the id of each `Column` is a
 * `StoredColumnId`. `text` is for display.
 */
export interface StoredExpr {
  readonly expr: Expr;
  readonly text: string;
  /** The dialect of `text`. Absent for text that the server wrote, which is PostgreSQL's. */
  readonly dialect?: Dialect;
}

export interface ColumnDefault extends StoredExpr {
  /** Set for `IDENTITY` and `DEFAULT SERIAL`, whose sequence moves on past a value that is given. */
  readonly counter?: { readonly kind: 'identity' | 'serial'; readonly sequence: ObjectId };
}

export interface Generation extends StoredExpr {
  /** The zone in which it was defined, and is always computed. */
  readonly timeZone: string;
}

export interface ColumnDefinition {
  readonly id: StoredColumnId;
  readonly name: string;
  readonly type: SqlType;
  readonly notNull: boolean;
  readonly default: ColumnDefault | null;
  /** Computed whenever its row is written. Rows stored before the column was added compute it as they are read. */
  readonly generated?: Generation;
  /** What it was before it was widened or its fields changed. Rows stored then are converted as they are read. */
  readonly formerly?: readonly { readonly id: StoredColumnId; readonly type: SqlType }[];
  readonly comment: string | null;
  /** Its default draws from the sequence that it owns. */
  readonly identity?: 'always' | 'byDefault';
  /** What rows stored before the column was added read as. NULL when absent. */
  readonly fill?: Value;
  /** Its place for clients (`attnum`), where that is not `id`: a change of type gives a column a new id. */
  readonly number?: number;
  /** It was given values by updating the rows that were there, which an older snapshot would not see. */
  readonly backfilled?: boolean;
  /** Left out of `*`. */
  readonly hidden?: boolean;
}

export type IndexDefinition = {
  readonly id: ObjectId;
  readonly name: string;
  readonly columns: readonly StoredColumnId[];
  readonly comment?: string;
} & (
  | {
      readonly kind: 'key';
      readonly unique: boolean;
      readonly primary: boolean;
      /** Declared as a PRIMARY KEY or UNIQUE constraint, which shares the index's name. */
      readonly constraint?: boolean;
      /** What was written after the key. One that is disabled is neither `unique` nor `primary`: it only finds rows. */
      readonly state?: KeyState;
      /** Present for a DEFERRABLE key, which its own transaction may see broken. */
      readonly deferral?: 'immediate' | 'deferred';
      /** One for each 0 in `columns`, in order. */
      readonly expressions?: readonly StoredExpr[];
      /** The index covers only the rows for which this is true. */
      readonly predicate?: StoredExpr;
      /** In a unique index, NULL equals NULL. */
      readonly nullsNotDistinct?: boolean;
      /** What was written after each column. No result depends on these or on `included`: they only read back. */
      readonly orders?: readonly KeyOrder[];
      readonly included?: readonly StoredColumnId[];
      readonly storageParameters?: Properties;
    }
  | { readonly kind: 'vector' | 'inverted' | 'bloom'; readonly properties: Properties; readonly createdAt: number }
);

export type KeyIndexDefinition = Extract<IndexDefinition, { readonly kind: 'key' }>;

export type SearchIndexDefinition = Exclude<IndexDefinition, KeyIndexDefinition>;
export interface KeyState {
  readonly declaredAs: 'primary-key' | 'unique';
  readonly enabled: boolean;
  readonly validated: boolean;
  /** A hint. No plan relies on a key that is not enforced. */
  readonly relied: boolean;
}

export interface KeyOrder {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
  readonly operatorClass: string | null;
}

export interface CheckDefinition {
  readonly id: ObjectId;
  readonly name: string;
  readonly condition: StoredExpr;
  /** Only rows written since it was added are known to pass. */
  readonly notValid?: boolean;
  readonly comment?: string;
}

export type ReferentialAction = 'noAction' | 'restrict' | 'cascade' | 'setNull' | 'setDefault';

export interface ForeignKeyDefinition {
  readonly id: ObjectId;
  readonly name: string;
  readonly columns: readonly StoredColumnId[];
  readonly parent: ObjectId;
  /** Pairs off with `columns`. They are the columns of the unique index `parentIndex`, perhaps in another order. */
  readonly parentColumns: readonly StoredColumnId[];
  readonly parentIndex: ObjectId;
  readonly match: 'simple' | 'full';
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
  readonly deferral: 'notDeferrable' | 'immediate' | 'deferred';
  readonly notValid?: boolean;
  readonly comment?: string;
}

/** Pairs and not an object, since users choose the keys. */
export type Properties = readonly (readonly [key: string, value: string])[];

/** Every definition is immutable: a change makes a new one. */
interface Named {
  readonly id: ObjectId;
  readonly name: string;
  readonly comment: string | null;
}

interface InSchema extends Named {
  readonly schema: ObjectId;
}

export interface DatabaseDefinition extends Named {
  readonly kind: 'database';
  /** `default` is among them only once it has been altered. */
  readonly clusters?: readonly ClusterDefinition[];
  /** What new connections start with, unless they ask for something else. */
  readonly settings?: readonly (readonly [name: string, value: string])[];
}

/** A virtual cluster: a named queue for statements. */
export interface ClusterDefinition extends Named {
  /** Those that were given, by their names in lower case. */
  readonly properties: Properties;
  readonly createdAt: number | null;
}

export interface SchemaDefinition extends Named {
  readonly kind: 'schema';
  readonly properties?: Properties;
  readonly database: ObjectId;
  /** Holds the temporary objects of one session, and ends with it. */
  readonly temporary: boolean;
}

export interface PartitionField {
  readonly column: StoredColumnId;
  readonly transform:
    | { readonly kind: 'years' | 'months' | 'days' | 'hours' }
    | { readonly kind: 'bucket' | 'truncate'; readonly size: number }
    | null;
}

/** Rows lie in the order of their partitions, then of their buckets, then of the sort columns. */
export interface TableLayout {
  readonly partitions: readonly PartitionField[];
  readonly buckets: { readonly columns: readonly StoredColumnId[]; readonly count: number } | null;
  readonly sort: readonly { readonly column: StoredColumnId; readonly descending: boolean }[];
}

export interface TableDefinition extends InSchema {
  readonly kind: 'table';
  /** UNLOGGED and USING PARQUET, which only read back. */
  readonly unlogged?: boolean;
  readonly parquet?: boolean;
  readonly layout?: TableLayout;
  /** In microseconds since 1970. */
  readonly createdAt?: number;
  /** When ALTER TABLE last changed it. */
  readonly alteredAt?: number;
  readonly columns: readonly ColumnDefinition[];
  /** The largest id that a column ever had. */
  readonly lastColumnId: StoredColumnId;
  readonly indexes: readonly IndexDefinition[];
  readonly checks: readonly CheckDefinition[];
  readonly foreignKeys: readonly ForeignKeyDefinition[];
  readonly properties: Properties;
  /** Hints such as `fillfactor`, which only read back. */
  readonly storageParameters?: Properties;
}

/** What a name in a view's text meant when the view was made. */
export interface ViewReference {
  readonly schema: string | null;
  readonly name: string;
  readonly target: ObjectId;
  /** The columns that a relation had then, under the names that they had. */
  readonly columns: readonly { readonly id: StoredColumnId; readonly name: string; readonly used: boolean }[];
}

export interface ViewDefinition extends InSchema {
  readonly kind: 'view';
  /** In the order of the query's outputs. */
  readonly columns: readonly ColumnDefinition[];
  readonly sql: string;
  readonly dialect: Dialect;
  readonly references: readonly ViewReference[];
}

export interface SequenceDefinition extends InSchema {
  readonly kind: 'sequence';
  readonly type: SqlType;
  readonly start: bigint;
  readonly increment: bigint;
  readonly min: bigint;
  readonly max: bigint;
  readonly cache: bigint;
  readonly cycle: boolean;
  /** Names the counter. A restart takes a new one, so that a rollback finds the old one as it was. */
  readonly counter: { readonly id: ObjectId; readonly first: bigint };
  readonly ownedBy: { readonly table: ObjectId; readonly column: StoredColumnId } | null;
}

/** The id after its own is that of its array type. */
export interface EnumDefinition extends InSchema {
  readonly kind: 'enum';
  readonly labels: EnumType['labels'];
}

export interface ExtensionDefinition extends InSchema {
  readonly kind: 'extension';
  readonly database: ObjectId;
  readonly version: string;
}

/** Computed by the connection, and read by a `SystemScan` whose `relation` is `source`. Never stored. */
export interface SystemRelationDefinition extends InSchema {
  readonly kind: 'system';
  readonly source: string;
  readonly columns: readonly ColumnDefinition[];
}

export type RelationDefinition = TableDefinition | ViewDefinition | SequenceDefinition | SystemRelationDefinition;

export type Definition =
  | DatabaseDefinition
  | SchemaDefinition
  | TableDefinition
  | ViewDefinition
  | SequenceDefinition
  | EnumDefinition
  | ExtensionDefinition;

export type DefinitionOf<Kind extends Definition['kind']> = Extract<Definition, { readonly kind: Kind }>;

export function isRelation(definition: Definition | SystemRelationDefinition): definition is RelationDefinition {
  return ['table', 'view', 'sequence', 'system'].includes(definition.kind);
}

export function enumType({ id, name, labels }: EnumDefinition): EnumType {
  return { kind: 'enum', oid: id, name, labels };
}

export function plainColumn(id: StoredColumnId, name: string, type: SqlType): ColumnDefinition {
  return { id, name, type, notNull: false, default: null, comment: null };
}

/** The columns that decide where a table's rows lie. */
export function layoutColumns({ layout }: TableDefinition): StoredColumnId[] {
  if (!layout) return [];
  const { partitions, buckets, sort } = layout;
  return [...new Set([...[...partitions, ...sort].map(({ column }) => column), ...(buckets?.columns ?? [])])];
}

/** Whether it is enforced or not. */
export function isPrimaryKey(index: IndexDefinition): boolean {
  return index.kind === 'key' && (index.primary || index.state?.declaredAs === 'primary-key');
}
