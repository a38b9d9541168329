import { isDeepStrictEqual } from 'node:util';
import pg from 'pg';
import type { Batch, ColumnTypes, Run } from './batch.ts';
import { Connection, type Copy, type CopyOutcome, isRefusal } from './connection.ts';
import { type Failure, failureOf } from './errors.ts';

export type Mode = 'append_only' | 'cdc';

/** The number of a batch, by which the server writes it only once. */
export interface Ticket {
  readonly writer: string;
  readonly sequence: number;
}

/** Unique and foreign keys are checked for many rows together, so the server's error gives no line. */
const KEY_VIOLATIONS = ['23503', '23505'];

/** The table of a stream, and the requests that are made about it. It connects again whenever it has to. */
export class Target {
  types: ColumnTypes = new Map();
  readonly mode: Mode;
  readonly #address: string;
  readonly #table: string;
  readonly #name: string;
  #connection: Connection | null = null;

  constructor(address: string, schema: string | undefined, table: string, mode: Mode) {
    this.#address = address;
    this.#table = table;
    this.#name = (schema === undefined ? [table] : [schema, table]).map(pg.escapeIdentifier).join('.');
    this.mode = mode;
  }

  async connection(): Promise<Connection> {
    if (this.#connection?.isLost) await this.disconnect();
    this.#connection ??= await Connection.open(this.#address);
    return this.#connection;
  }

  async disconnect(): Promise<void> {
    const connection = this.#connection;
    this.#connection = null;
    await connection?.close();
  }

  /** Reads the table's columns, and says whether they have changed. */
  async describe(): Promise<boolean> {
    const connection = await this.connection();
    const { fields } = await connection.query(`SELECT * FROM ${this.#name} LIMIT 0`);
    const { rows } = await connection.query(
      'SELECT format_type(id, NULL) FROM unnest($1::oid[]) WITH ORDINALITY AS types (id, place) ORDER BY place',
      [fields.map((field) => field.dataTypeID)],
    );
    const types = new Map(fields.map(({ name }, field) => [name, String(rows[field][0])]));
    if (isDeepStrictEqual(types, this.types)) return false;
    this.types = types;
    return true;
  }

  copies(runs: readonly Run[], ticket: Ticket | null): Copy[] {
    return runs.map(({ columns, data }) => ({
      sql: this.#sql(` (${columns.map(pg.escapeIdentifier)})`, ticket),
      data,
    }));
  }

  /** Sends a batch of no rows, which checks that the table takes the stream's mode, and uses up the ticket. */
  async sendNothing(ticket: Ticket | null): Promise<CopyOutcome> {
    const outcome = await (await this.connection()).copy([{ sql: this.#sql('', ticket), data: [] }]);
    if (outcome.error !== null) throw outcome.error;
    return outcome;
  }

  async removeWriter(writer: string): Promise<void> {
    await (await this.connection()).query('SELECT lakewire_remove_writer($1, $2)', [this.#name, writer]);
  }

  /** Reads the row and the column out of the error that ended `run`. */
  locate(error: Error, run: Run | undefined): Failure {
    const failure = failureOf(error);
    if (!isRefusal(error)) return failure;
    const names = [...this.types.keys()];
    const keyColumn = names.find((name) =>
      [name, pg.escapeIdentifier(name)].some((shown) => error.detail?.startsWith(`Key (${shown})=`)),
    );
    const start = `COPY ${this.#table}, line `;
    const place = error.where?.startsWith(start) ? error.where.slice(start.length) : null;
    const line = place === null ? null : Number.parseInt(place, 10);
    const column = failure.column ?? names.find((name) => place?.startsWith(`${line}, column ${name}: `)) ?? keyColumn;
    // With a column and no line, the fault is in the list of columns, which all the rows of the run share.
    const offset = line === null ? (failure.column === undefined ? null : 0) : line - 1;
    return { ...failure, column, row: run === undefined || offset === null ? undefined : run.start + offset };
  }

  /** Finds the row that breaks a key, as the end of the shortest part of the batch that fails in the same way. */
  async findRow(batch: Batch, { code }: Failure): Promise<number | undefined> {
    if (!KEY_VIOLATIONS.includes(code)) return undefined;
    let low = 0;
    for (let high = batch.rows.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      const found = await this.#rehearse(batch.prefix(middle + 1));
      if (found === null) low = middle + 1;
      else if (found.code === code) high = middle;
      else return undefined;
    }
    return low;
  }

  async #rehearse(batch: Batch): Promise<Failure | null> {
    const runs = batch.encode(this.types);
    if (!Array.isArray(runs)) return runs;
    const connection = await this.connection();
    try {
      await connection.query('BEGIN; SET CONSTRAINTS ALL IMMEDIATE');
      const { error } = await connection.copy(this.copies(runs, null));
      await connection.query('ROLLBACK');
      return error && failureOf(error);
    } catch (error) {
      // A later batch must not land in this transaction.
      await this.disconnect();
      throw error;
    }
  }

  #sql(columnList: string, ticket: Ticket | null): string {
    const numbered = ticket === null ? '' : `, WRITER '${ticket.writer}', SEQUENCE ${ticket.sequence}`;
    return `COPY ${this.#name}${columnList} FROM STDIN (MODE ${this.mode}${numbered})`;
  }
}
