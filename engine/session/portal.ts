import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { ObjectId } from '../catalog/definitions.ts';
import type { ResultColumn } from './client.ts';
import type { Result } from './command.ts';
import { untilAborted } from './interrupts.ts';
import type { PreparedStatement } from './prepared-statement.ts';
import { KeptRows, RowReader, type Rows } from './rows.ts';
import type { StatementContext } from './statement-context.ts';

export interface PortalTraits {
  /** It outlives the commit of its transaction. */
  readonly hold?: boolean;
  /** It keeps its rows, so as to move backward. */
  readonly scroll?: boolean;
}

/** One run of a prepared statement, whose rows may be read a few at a time. A cursor is a portal too. */
export class Portal {
  readonly statement: PreparedStatement;
  readonly context: StatementContext;
  readonly columns: readonly ResultColumn[] | null;
  readonly traits: PortalTraits;
  /** As a cursor counts: 0 is before the first row, and one more than the rows is after the last. */
  position = 0;
  #result: Result | null = null;
  #reader: RowReader | null = null;
  #kept: KeptRows | null = null;
  #failed = false;

  constructor(
    statement: PreparedStatement,
    context: StatementContext,
    columns: readonly ResultColumn[] | null,
    traits: PortalTraits = {},
  ) {
    this.statement = statement;
    this.context = context;
    this.columns = columns;
    this.traits = traits;
  }

  /** Whether it has yet to finish reading a relation. */
  reads(relation: ObjectId): boolean {
    return Boolean(!this.#kept && this.#reader?.isOpen && this.statement.command?.query?.reads(relation));
  }

  /** Runs the statement, or opens its query, unless that has been done. */
  async start(): Promise<Result> {
    const { context, statement } = this;
    context.session.interrupts.watch(context.controller);
    if (this.#failed || !statement.command || (this.#result && !this.#result.rows)) {
      throw new SqlError(SqlState.ObjectNotInPrerequisiteState, 'portal cannot be run');
    }
    if (this.#result) return this.#result;
    this.#failed = true;
    this.#result = await statement.command.run(context);
    if (this.#result.rows) {
      this.#reader = new RowReader(this.#result.rows);
      // Waiting for a lock may have let DDL change the columns.
      if (statement.command.query) statement.describe(context);
    }
    this.#failed = false;
    return this.#result;
  }

  /** Sends the client up to `most` rows, and returns how many. */
  async send(most: number): Promise<number> {
    const { columns, context } = this;
    let sent = 0;
    while (columns && sent < most) {
      const batch = await this.next(most - sent);
      if (!batch) break;
      sent += batch.length;
      const reading = context.session.client.rows(batch, columns, context.callSettings, context.signal);
      if (reading) await untilAborted(reading, context.signal);
    }
    return sent;
  }

  /** Moves forward over at most `most` rows. */
  async next(most: number): Promise<Batch | null> {
    this.context.signal.throwIfAborted();
    if (this.traits.scroll) {
      const kept = await this.allRows();
      const batch = this.position < kept.length ? kept.from(this.position, most) : null;
      this.position = batch ? this.position + batch.length : kept.length + 1;
      return batch;
    }
    const wasOpen = this.#reader?.isOpen;
    this.#failed = true;
    const batch = (await this.#reader?.next(most)) ?? null;
    this.#failed = false;
    if (wasOpen) this.position += batch?.length ?? 1;
    return batch;
  }

  /** Reads into memory the rows that are left, which for a scrolling cursor are all of them. */
  async allRows(): Promise<KeptRows> {
    if (this.#kept) return this.#kept;
    this.#kept = new KeptRows(this.context.session.engine.jobs.memory);
    this.#failed = true;
    if (this.#reader) await this.#kept.addAll(this.#reader);
    this.#failed = false;
    return this.#kept;
  }

  /** Lets go of its transaction. */
  async detach(): Promise<void> {
    if (!this.#reader?.isOpen || this.#failed) return this.#reader?.close();
    this.context.session.interrupts.watch(this.context.controller);
    const rest: Rows = await this.allRows();
    if (!this.traits.scroll) this.#reader = new RowReader(rest);
  }

  async close(): Promise<void> {
    await this.#reader?.close();
    this.#kept?.close();
  }
}
