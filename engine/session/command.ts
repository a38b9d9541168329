import type { SqlType } from '../../core/types/sql-type.ts';
import type { ResultColumn } from './client.ts';
import type { PreparedQuery } from './prepared-query.ts';
import type { Rows } from './rows.ts';
import type { StatementContext } from './statement-context.ts';

/** A statement, ready to be run any number of times. */
export interface Command {
  /** The query that it is or holds, which decides the types of its parameters. */
  readonly query?: PreparedQuery;
  /** Whether it is that query and no more. */
  readonly isQuery?: boolean;
  /** Whether it reads or writes tables other than by its query. */
  readonly usesTables?: boolean;
  /** Whether it may run in a failed transaction. */
  readonly endsFailure?: boolean;
  /** Absent or null when it returns no rows. */
  describe?(context: StatementContext): readonly ResultColumn[] | null;
  run(context: StatementContext): Promise<Result> | Result;
}

export interface Result {
  readonly tag: string;
  /** The number of rows sent is to be added to the tag. */
  readonly counted?: boolean;
  readonly rows?: Rows;
}

export function resultColumn(name: string, type: SqlType): ResultColumn {
  return { name, type, tableId: 0, columnId: 0, binary: false };
}

export function tagOf({ tag, counted }: Result, rows: number): string {
  return counted ? `${tag} ${rows}` : tag;
}
