import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { Value } from '../../core/values.ts';
import { rowsOf } from '../../core/vectors/read.ts';
import { pickFields, sliceBatch } from '../../core/vectors/reshape.ts';
import type { Batch } from '../../core/vectors/vector.ts';
import type { Catalog } from '../catalog/catalog.ts';
import { listingOfSource } from '../catalog/listings.ts';
import type { BatchStream, Environment } from '../executor/environment.ts';
import { execute } from '../executor/execute.ts';
import { requireSqlWrites } from '../ingestion/ingest-only.ts';
import { ColumnFactory, ONE_ROW, project } from '../plan/build.ts';
import type { Expr } from '../plan/expr.ts';
import type { Relation } from '../plan/plan.ts';
import { systemRows } from '../system/relations.ts';
import { RowChanged, type TableStatement } from '../tables/transaction.ts';
import type { WriteContext } from '../writes/context.ts';
import { modify } from '../writes/modify.ts';
import { ReferenceChanges } from '../writes/references/changes.ts';
import { enforceReferences, type FollowUp } from '../writes/references/enforce.ts';
import type { BoundQuery, PreparedQuery } from './prepared-query.ts';
import { KeptRows, type Rows } from './rows.ts';
import { StatementServices } from './services.ts';
import { FORCE_WORKERS, ISOLATION } from './settings/declarations.ts';
import type { StatementContext } from './statement-context.ts';

export interface ExecutionOptions {
  /** Sees all that is committed, whatever the isolation level. DDL must, when it checks or rewrites rows. */
  readonly latest?: boolean;
  /** The work cannot be done again, because it uses up its input. */
  readonly once?: boolean;
  readonly profile?: Environment['profile'];
}

/** One snapshot, and what plans need to run on it. Lock the tables first. */
export class Execution implements WriteContext {
  readonly catalog: Catalog;
  readonly tables: TableStatement;
  readonly environment: Environment;
  readonly references = new ReferenceChanges();

  constructor(context: StatementContext, { latest = false, profile = null }: ExecutionOptions = {}) {
    const { transaction, session } = context;
    if (!transaction.hasRead) {
      const level = session.settings.get(ISOLATION);
      transaction.beginReading(level === 'read uncommitted' ? 'read committed' : level);
    }
    this.catalog = context.catalog;
    this.tables = transaction.store.statement(context, latest ? 'latest' : undefined);
    this.environment = {
      parameters: context.parameters,
      settings: context.callSettings,
      signal: context.signal,
      jobs: session.engine.jobs,
      tables: this.tables,
      connection: new StatementServices(context),
      forceWorkers: session.settings.get(FORCE_WORKERS),
      profile,
      systemRelation(name, fields) {
        const listing = listingOfSource(name);
        return listing
          ? session.engine.list(context, listing).then((rows) => pickFields(rows, fields))
          : systemRows(name, context, fields);
      },
      modify: (node, columns, input) => modify(node, columns, input, this),
    };
  }

  run(relation: Relation): BatchStream {
    return execute(relation, this.environment);
  }
}

/** The rows of a plan that writes nothing. Its snapshot is taken now, and its work starts when they are first read. */
class StreamedRows implements Rows {
  readonly #execution: Execution;
  readonly #relation: Relation;
  #stream: BatchStream | null = null;

  constructor(execution: Execution, relation: Relation) {
    this.#execution = execution;
    this.#relation = relation;
  }

  async next(): Promise<Batch | null> {
    this.#stream ??= this.#execution.run(this.#relation);
    const step = await this.#stream.next();
    return step.done ? null : step.value;
  }

  async close(): Promise<void> {
    try {
      await this.#stream?.return?.();
    } finally {
      this.#execution.tables.close();
    }
  }
}

/**
 * Does the work of one statement on a snapshot. Under READ COMMITTED a write may meet a row that changed since then.
 * The statement is then undone and done again on a new snapshot. It keeps its locks, so every attempt gets further.
 */
export async function executing<T>(
  context: StatementContext,
  work: (execution: Execution) => Promise<T>,
  options?: ExecutionOptions,
): Promise<T> {
  for (;;) {
    const execution = new Execution(context, options);
    let outcome: T;
    try {
      outcome = await work(execution);
      await execution.tables.finish();
    } catch (error) {
      if (!(error instanceof RowChanged)) throw error;
      if (options?.once)
        throw new SqlError(SqlState.SerializationFailure, 'could not serialize access due to concurrent update');
      execution.tables.undo();
      options?.profile?.clear();
      context.signal.throwIfAborted();
      continue;
    } finally {
      execution.tables.close();
    }
    const { references } = execution;
    if (!references.isEmpty)
      await enforceReferences(references, context.transaction.deferredChecks, followUps(context));
    return outcome;
  }
}

/** Runs the statements by which foreign keys are enforced. */
export function followUps(context: StatementContext): FollowUp {
  return async ({ locks, latest }, work) => {
    for (const [table, mode] of locks) await context.lock(table, mode);
    await executing(context, ({ tables, environment, catalog }) => work({ tables, environment, catalog }), { latest });
  };
}

export async function countRows(batches: BatchStream): Promise<number> {
  let count = 0;
  for await (const batch of batches) count += batch.length;
  return count;
}

const WRITE_NAMES = { insert: 'INSERT', update: 'UPDATE', delete: 'DELETE', merge: 'MERGE', lock: 'SELECT FOR UPDATE' };

/** Locks what a query names, and plans it. */
export async function readyToRun(context: StatementContext, query: PreparedQuery): Promise<[BoundQuery, Relation]> {
  const bound = await query.lock(context);
  for (const { action, table } of bound.writes) {
    context.requireWritable(WRITE_NAMES[action.kind], table);
    if (action.kind !== 'lock') requireSqlWrites(table, `run ${WRITE_NAMES[action.kind]} on`);
  }
  for (const id of bound.locks.keys()) context.transaction.requireReadable(id);
  return [bound, query.plan(context, bound)];
}

/** A write runs to its end before any row is handed out, since it may have to run again. It also gives its count. */
export async function openQuery(
  context: StatementContext,
  query: PreparedQuery,
): Promise<{ rows?: Rows; count?: number }> {
  const [bound, relation] = await readyToRun(context, query);
  if (bound.writes.length === 0) return { rows: new StreamedRows(new Execution(context), relation) };
  if (bound.columns === null)
    return { count: await executing(context, (execution) => countRows(execution.run(relation))) };
  const rows = new KeptRows(context.session.engine.jobs.memory);
  try {
    await executing(context, async (execution) => {
      rows.close();
      for await (const batch of execution.run(relation)) rows.add(batch);
    });
    return { rows, count: rows.length };
  } catch (error) {
    rows.close();
    throw error;
  }
}

/** The values of expressions that read no column. They may call any function, even one that waits. */
export async function evaluate(context: StatementContext, exprs: readonly Expr[]): Promise<Value[]> {
  const factory = new ColumnFactory();
  const outputs = exprs.map((expr) => factory.bind('value', expr));
  const row = await firstRow(context, {
    plan: project(ONE_ROW, outputs),
    columns: outputs.map(({ column }) => column),
  });
  return row ?? [];
}

export function firstRow(
  context: StatementContext,
  relation: Relation,
  options?: ExecutionOptions,
): Promise<Value[] | null> {
  const types = relation.columns.map(({ type }) => type);
  const read = async (execution: Execution) => {
    for await (const batch of execution.run(relation))
      if (batch.length > 0) return rowsOf(sliceBatch(batch, 0, 1), types)[0];
    return null;
  };
  return executing(context, read, options);
}
