import type { ErrorFields } from '../../core/errors.ts';
import type { SqlState } from '../../core/sql-state.ts';
import type { TextSettings } from '../../core/types/codec.ts';
import type { SqlType } from '../../core/types/sql-type.ts';
import type { Batch } from '../../core/vectors/vector.ts';

export interface ResultColumn {
  readonly name: string;
  readonly type: SqlType;
  /** The table column that it comes straight from, or 0 for both. */
  readonly tableId: number;
  readonly columnId: number;
  /** Whether the client asked for its binary form. */
  readonly binary: boolean;
}

export interface Notice {
  readonly severity: 'WARNING' | 'NOTICE' | 'INFO';
  readonly code: SqlState;
  readonly message: string;
  readonly fields: ErrorFields;
}

export interface CopyFormat {
  readonly binary: boolean;
  readonly columnCount: number;
}

/**
 * The other end of a session, which is told everything in the order that the protocol wants. A method that returns a
 * promise holds the statement up until the reader has caught up.
 */
export interface Client {
  /** Comes before the rows of each statement of a simple query. Portals are described on request instead. */
  describeRows(columns: readonly ResultColumn[]): void;
  /** The batch is valid until the call settles. A cancel does not wait for that, so stop reading it on `signal`. */
  rows(
    batch: Batch,
    columns: readonly ResultColumn[],
    settings: TextSettings,
    signal: AbortSignal,
  ): Promise<void> | void;
  complete(tag: string): void;
  /** Takes the place of `complete` when the text held no statement. */
  emptyQuery(): void;
  /** Asks for the data of a COPY, cut anywhere. It throws if the client gives up, and may be left unfinished. */
  copyIn(format: CopyFormat): AsyncIterable<Uint8Array>;
  beginCopyOut(format: CopyFormat): void;
  /** Whole rows: row `i` ends at `rowEnds[i]`. */
  copyOut(bytes: Uint8Array, rowEnds: ArrayLike<number>): Promise<void> | void;
  endCopyOut(): void;
  notice(notice: Notice): void;
  /** Called for every reported setting on connecting, and later for those that change. */
  settingChanged(name: string, value: string): void;
  notification(processId: number, channel: string, payload: string): void;
  /** The engine is ending the session: report the error as FATAL, and hang up. */
  terminate(error: Error): void;
}

export interface ConnectOptions {
  readonly user: string;
  readonly database: string;
  /** The other startup parameters, with those inside `options` already split out. */
  readonly settings: Iterable<readonly [name: string, value: string]>;
  readonly client: Client;
}

export interface BindRequest {
  readonly portal: string;
  readonly statement: string;
  readonly parameters: readonly (Buffer | null)[];
  /** For both lists: none means all text, one applies to all, and otherwise there is one for each. */
  readonly binaryParameters: readonly boolean[];
  readonly binaryResults: readonly boolean[];
}

export interface StatementDescription {
  readonly parameterOids: readonly number[];
  /** Null when it returns no rows. */
  readonly columns: readonly ResultColumn[] | null;
}

export type TransactionStatus = 'idle' | 'open' | 'failed';

export interface Logger {
  info(message: string): void;
  error(message: string, cause?: unknown): void;
}
