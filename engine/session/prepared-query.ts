import type { SqlType } from '../../core/types/sql-type.ts';
import { type ResultColumn as BoundColumn, type BoundStatement, bindStatement } from '../binder/bind.ts';
import { dialectFor } from '../binder/dialect/catalog-queries.ts';
import type { DatabaseCatalog } from '../catalog/database-catalog.ts';
import type { ObjectId, TableDefinition } from '../catalog/definitions.ts';
import { withCurrentEnums } from '../catalog/plain-data.ts';
import { type Lookup, RecordingCatalog } from '../catalog/view-catalog.ts';
import type { Dialect } from '../dialect.ts';
import { optimize } from '../optimizer/optimize.ts';
import type * as Ast from '../parser/ast.ts';
import type { Modify } from '../plan/modify.ts';
import type { Plan, Relation } from '../plan/plan.ts';
import { someExpr } from '../plan/walk-expr.ts';
import { childPlans, exprsOf } from '../plan/walk-plan.ts';
import type { LockMode } from '../tables/transaction.ts';
import type { ResultColumn } from './client.ts';
import { USE_OPTIMIZER } from './settings/declarations.ts';
import type { StatementContext } from './statement-context.ts';

/** The types that a client gave for parameters, with null for those to infer. Null when there may be no parameters. */
export type DeclaredTypes = readonly (SqlType | null)[] | null;

export interface BoundQuery {
  readonly catalog: DatabaseCatalog;
  /** The one that it was bound in, which for a query on the system catalog is not the session's. */
  readonly dialect: Dialect;
  readonly statement: BoundStatement;
  /** Null for a write with no RETURNING. */
  readonly columns: readonly ResultColumn[] | null;
  readonly lookups: readonly Lookup[];
  /** Those that only lock rows are among them. */
  readonly writes: readonly Modify[];
  readonly locks: ReadonlyMap<ObjectId, LockMode>;
}

interface CachedPlan {
  readonly bound: BoundQuery;
  readonly relation: Relation;
  readonly optimized: boolean;
  /** The sizes that the optimizer went by. */
  readonly rows: ReadonlyMap<TableDefinition, number>;
}

/** A query or a write. It is bound again after DDL, and planned again when a table has grown or shrunk a good deal. */
export class PreparedQuery {
  readonly syntax: Ast.Query | Ast.Write;
  /** The first binding fixes them. */
  parameterTypes: readonly SqlType[] = [];
  #declaredTypes: DeclaredTypes;
  #bound: BoundQuery | null = null;
  #plan: CachedPlan | null = null;

  constructor(syntax: Ast.Query | Ast.Write, declaredTypes: DeclaredTypes) {
    this.syntax = syntax;
    this.#declaredTypes = declaredTypes;
  }

  reads(relation: ObjectId): boolean {
    return this.#bound?.locks.has(relation) ?? false;
  }

  bind({ catalog }: StatementContext): BoundQuery {
    if (this.#bound?.catalog === catalog) return this.#bound;
    const dialect = dialectFor(this.syntax, catalog);
    const recorder = new RecordingCatalog(catalog.speaking(dialect));
    const parameterTypes = withCurrentEnums(this.#declaredTypes, catalog.version);
    const statement = bindStatement(this.syntax, { catalog: recorder, parameterTypes });
    this.parameterTypes = statement.parameterTypes;
    this.#declaredTypes &&= statement.parameterTypes;
    const writes = writesIn(statement.relation.plan);
    const columns =
      statement.columns?.map((column) =>
        describeColumn({ ...column, type: wireType(column.type, dialect) }, catalog),
      ) ?? null;
    const { lookups } = recorder;
    this.#bound = { catalog, dialect, statement, columns, lookups, writes, locks: locksFor(lookups, writes) };
    return this.#bound;
  }

  /** Binds it and locks what it names. After a wait the names may mean something else, so it starts over. */
  async lock(context: StatementContext): Promise<BoundQuery> {
    for (;;) {
      const bound = this.bind(context);
      for (const [id, mode] of bound.locks) {
        const wait = context.lock(id, mode);
        if (wait) await wait;
      }
      if (context.catalog === bound.catalog) return bound;
    }
  }

  plan(context: StatementContext, bound: BoundQuery): Relation {
    const { store } = context.transaction;
    const optimized = context.session.settings.get(USE_OPTIMIZER);
    if (this.#plan?.bound === bound && this.#plan.optimized === optimized && stillFits(this.#plan, context)) {
      return this.#plan.relation;
    }
    const rows = new Map<TableDefinition, number>();
    const relation = optimize(bound.statement.relation, {
      columns: bound.statement.columnFactory,
      settings: context.callSettings,
      useRules: optimized,
      useIndexes: optimized,
      statistics(table) {
        const statistics = store.statistics(table);
        rows.set(table, statistics.rows);
        return statistics;
      },
    });
    this.#plan = { bound, relation, optimized, rows };
    return relation;
  }
}

function stillFits(plan: CachedPlan, { transaction }: StatementContext): boolean {
  for (const [table, then] of plan.rows) {
    const now = transaction.store.statistics(table).rows;
    if (Math.max(then, now) > 2 * Math.min(then, now) + 16) return false;
  }
  return true;
}

function describeColumn({ name, type, origin }: BoundColumn, { version }: DatabaseCatalog): ResultColumn {
  const table = origin && version.find(origin.table);
  const number = table?.kind === 'table' ? table.columns.find(({ id }) => id === origin?.column)?.number : undefined;
  return { name, type, tableId: origin?.table ?? 0, columnId: number ?? origin?.column ?? 0, binary: false };
}

function writesIn(plan: Plan, found: Modify[] = []): Modify[] {
  if (plan.kind === 'modify') found.push(plan);
  for (const child of childPlans(plan)) writesIn(child, found);
  for (const expr of exprsOf(plan)) {
    someExpr(expr, (part) => {
      if (part.kind === 'subquery') writesIn(part.plan, found);
      return false;
    });
  }
  return found;
}

function locksFor(lookups: readonly Lookup[], writes: readonly Modify[]): Map<ObjectId, LockMode> {
  const locks = new Map<ObjectId, LockMode>();
  for (const { found } of lookups) locks.set(found.id, 'access share');
  for (const { table, action } of writes) {
    if (locks.get(table.id) === 'exclusive') continue;
    // Rows that others added meanwhile would outlive an overwrite.
    if (action.kind === 'insert' && action.overwrite) locks.set(table.id, 'exclusive');
    else if (action.kind !== 'lock') locks.set(table.id, 'row exclusive');
    else if (locks.get(table.id) !== 'row exclusive') locks.set(table.id, 'row share');
  }
  return locks;
}

/** The Lakehouse dialect shows every array as JSON. */
function wireType(type: SqlType, { name }: Dialect): SqlType {
  return name === 'lakehouse' && type.kind === 'array' ? { ...type, json: true } : type;
}
