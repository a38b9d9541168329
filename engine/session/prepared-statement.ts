import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { type SqlType, sameType } from '../../core/types/sql-type.ts';
import type { ResultColumn } from './client.ts';
import type { Command } from './command.ts';
import type { StatementContext } from './statement-context.ts';

/** A command with its text, and the types of parameters and results that the client was promised. */
export class PreparedStatement {
  readonly sql: string;
  /** Null when the text held no statement. */
  readonly command: Command | null;
  /** It was made by PREPARE, and not by the protocol. */
  fromSql = false;
  readonly #declaredTypes: readonly SqlType[];
  /** Only a query has fixed columns. Those of a FETCH depend on the cursor of the moment. */
  readonly #promised: readonly ResultColumn[] | null;

  constructor(context: StatementContext, sql: string, command: Command | null, declared: readonly (SqlType | null)[]) {
    this.sql = sql;
    this.command = command;
    command?.query?.bind(context);
    this.#promised = (command?.query && command.describe?.(context)) ?? null;
    this.#declaredTypes = command?.query ? [] : declared.map(requireType);
  }

  get parameterTypes(): readonly SqlType[] {
    return this.command?.query?.parameterTypes ?? this.#declaredTypes;
  }

  /** Fails if DDL has changed the result since it was prepared. */
  describe(context: StatementContext): readonly ResultColumn[] | null {
    const columns = this.command?.describe?.(context) ?? null;
    if (this.#promised === null || columns === null || sameColumns(this.#promised, columns)) return columns;
    throw new SqlError(SqlState.FeatureNotSupported, 'cached plan must not change result type', {
      routine: 'RevalidateCachedQuery',
    });
  }
}

function requireType(type: SqlType | null, index: number): SqlType {
  if (type) return type;
  throw new SqlError(SqlState.IndeterminateDatatype, `could not determine data type of parameter $${index + 1}`);
}

function sameColumns(a: readonly ResultColumn[], b: readonly ResultColumn[]): boolean {
  if (a === b) return true;
  return (
    a.length === b.length && a.every(({ name, type }, index) => name === b[index].name && sameType(type, b[index].type))
  );
}

/** The named statements of a session, made by the protocol or by PREPARE. */
export class PreparedStatements {
  readonly byName = new Map<string, PreparedStatement>();

  named(name: string): PreparedStatement {
    const statement = this.byName.get(name);
    if (statement) return statement;
    const subject = name === '' ? 'unnamed prepared statement' : `prepared statement "${name}"`;
    throw new SqlError(SqlState.InvalidSqlStatementName, `${subject} does not exist`);
  }

  removeNamed(): void {
    for (const name of this.byName.keys()) if (name !== '') this.byName.delete(name);
  }

  add(name: string, statement: PreparedStatement): void {
    if (this.byName.has(name)) {
      throw new SqlError(SqlState.DuplicatePreparedStatement, `prepared statement "${name}" already exists`);
    }
    this.byName.set(name, statement);
  }
}
