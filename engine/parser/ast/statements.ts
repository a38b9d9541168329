import type { LockMode } from '../../tables/transaction.ts';
import type { Alter } from './alter.ts';
import type { Definition } from './definitions.ts';
import type { Expression, WrittenExpression } from './expressions.ts';
import type { Identifier, Option, QualifiedName, TypeName } from './names.ts';
import type { Query } from './queries.ts';
import type { Write } from './writes.ts';

export type Statement =
  | Query
  | Write
  | Definition
  | Alter
  | TransactionStatement
  | SettingStatement
  | PreparedStatement
  | CursorStatement
  | NotificationStatement
  | MaintenanceStatement
  | ClusterStatement
  | IndexStatement
  | Copy
  | Explain;

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

/** Only what was written is present. */
export interface TransactionModes {
  readonly isolation?: 'read uncommitted' | 'read committed' | 'repeatable read' | 'serializable';
  readonly readOnly?: boolean;
  readonly deferrable?: boolean;
}

export type TransactionStatement =
  | { readonly kind: 'begin'; readonly tag: 'BEGIN' | 'START TRANSACTION'; readonly modes: TransactionModes }
  | { readonly kind: 'commit' | 'rollback'; readonly chain: boolean }
  | { readonly kind: 'savepoint' | 'release' | 'rollback-to'; readonly name: Identifier }
  /** `session` is for SET SESSION CHARACTERISTICS. */
  | { readonly kind: 'set-transaction'; readonly session: boolean; readonly modes: TransactionModes }
  /** No names stand for ALL. */
  | { readonly kind: 'set-constraints'; readonly names: readonly QualifiedName[]; readonly deferred: boolean }
  | {
      readonly kind: 'lock';
      readonly tables: readonly QualifiedName[];
      readonly mode: LockMode;
      readonly nowait: boolean;
    };

/**
 * Special spellings arrive under the setting's name: `timezone`, `search_path`, `client_encoding`, `role`,
 * `session_authorization`, `transaction_isolation`. A null name stands for ALL.
 */
export type SettingStatement =
  /** No values stand for DEFAULT. `SET TIME ZONE INTERVAL '+02:00'` gives the value `INTERVAL '+02:00'`. */
  | { readonly kind: 'set'; readonly name: string; readonly values: readonly string[]; readonly local: boolean }
  | { readonly kind: 'reset' | 'show'; readonly name: string | null }
  | { readonly kind: 'discard'; readonly target: 'all' | 'plans' | 'sequences' | 'temp' };

export type PreparedStatement =
  | {
      readonly kind: 'prepare';
      readonly name: Identifier;
      readonly parameterTypes: readonly TypeName[];
      readonly statement: Query | Write;
    }
  | { readonly kind: 'execute'; readonly name: Identifier; readonly args: readonly Expression[] }
  /** A null name stands for ALL. */
  | { readonly kind: 'deallocate'; readonly name: Identifier | null };

export type CursorStatement =
  | {
      readonly kind: 'declare';
      readonly name: Identifier;
      readonly binary: boolean;
      readonly scroll: boolean | null;
      readonly hold: boolean;
      readonly query: Query;
    }
  /** ALL is a count of Infinity. NEXT is forward 1, FIRST is absolute 1, and LAST is absolute -1. */
  | {
      readonly kind: 'fetch' | 'move';
      readonly name: Identifier;
      readonly direction: 'forward' | 'backward' | 'absolute' | 'relative';
      readonly count: number;
    }
  /** A null name stands for ALL. */
  | { readonly kind: 'close'; readonly name: Identifier | null };

export type NotificationStatement =
  | { readonly kind: 'listen'; readonly channel: Identifier }
  /** A null channel stands for `*`. */
  | { readonly kind: 'unlisten'; readonly channel: Identifier | null }
  | { readonly kind: 'notify'; readonly channel: Identifier; readonly payload: string };

export type MaintenanceStatement =
  | {
      readonly kind: 'truncate';
      /** For each PARTITION clause, the conditions that must all hold. None stand for the whole table. */
      readonly partitions: readonly (readonly Expression[])[];
      readonly tables: readonly QualifiedName[];
      readonly ifExists: boolean;
      readonly restartIdentity: boolean;
      readonly cascade: boolean;
    }
  /** No tables stand for all. `VACUUM FULL ANALYZE` has the options `full` and `analyze`. */
  | {
      readonly kind: 'vacuum' | 'analyze';
      readonly options: readonly Option[];
      readonly tables: readonly { readonly name: QualifiedName; readonly columns: readonly Identifier[] }[];
    }
  | { readonly kind: 'optimize'; readonly table: QualifiedName }
  | { readonly kind: 'checkpoint' };

export type ClusterStatement =
  | { readonly kind: 'use'; readonly target: 'schema' | 'vcluster'; readonly name: Identifier }
  | ({ readonly kind: 'create-vcluster'; readonly name: Identifier; readonly ifNotExists: boolean } & ClusterOptions)
  | {
      readonly kind: 'alter-vcluster';
      readonly name: Identifier;
      readonly ifExists: boolean;
      readonly action: ClusterOptions | 'resume' | 'suspend' | 'suspend force' | 'cancel all jobs';
    }
  | { readonly kind: 'drop-vcluster'; readonly name: Identifier; readonly ifExists: boolean; readonly force: boolean };

export interface ClusterOptions {
  readonly options: readonly Option[];
  readonly comment: string | null;
}

export type IndexStatement =
  | {
      readonly kind: 'build-index';
      readonly name: Identifier;
      readonly table: QualifiedName;
      readonly where: WrittenExpression | null;
    }
  | { readonly kind: 'show-index'; readonly table: QualifiedName; readonly limit: number | null }
  | { readonly kind: 'describe-index'; readonly name: QualifiedName; readonly extended: boolean };

/** Always from STDIN or to STDOUT. Options of the old syntax arrive as those of the new. */
export type Copy = { readonly options: readonly CopyOption[] } & (
  | (CopiedTable & { readonly kind: 'copy-from'; readonly where: Expression | null })
  | { readonly kind: 'copy-to'; readonly source: (CopiedTable & { readonly kind: 'table' }) | Query | Write }
);

interface CopiedTable {
  readonly table: QualifiedName;
  readonly columns: readonly Identifier[];
}

export interface CopyOption extends Identifier {
  /** A list names columns. */
  readonly value: string | readonly string[] | null;
}

export interface Explain {
  readonly kind: 'explain';
  /** `EXPLAIN ANALYZE VERBOSE` has the options `analyze` and `verbose`. */
  readonly options: readonly Option[];
  readonly statement: Statement;
}
