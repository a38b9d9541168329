import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { bindScalar } from '../binder/bind.ts';
import { invalidReference } from '../binder/errors.ts';
import type { ColumnDefinition, TableDefinition } from '../catalog/definitions.ts';
import { columnNamed, requireDistinct, requireKind } from '../catalog/lookup.ts';
import { type CopyInRequest, copyIn } from '../copy/copy-in.ts';
import { copyOut } from '../copy/copy-out.ts';
import { resolveIngestion } from '../copy/options.ts';
import { ingest, skipData } from '../ingestion/ingest.ts';
import { requireSqlWrites } from '../ingestion/ingest-only.ts';
import { takeTurn } from '../ingestion/positions.ts';
import type * as Ast from '../parser/ast.ts';
import type { Expr } from '../plan/expr.ts';
import { columnsIn } from '../plan/walk-expr.ts';
import type { Command, Result } from '../session/command.ts';
import { executing, openQuery } from '../session/execution.ts';
import { type DeclaredTypes, PreparedQuery } from '../session/prepared-query.ts';
import { batchesOf } from '../session/rows.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { lockRelation } from './locking.ts';
import { columnReference, selectFrom } from './syntax.ts';

export function copyFrom({ table: name, columns: names, options, where }: Ast.StatementOf<'copy-from'>): Command {
  return {
    async run(context) {
      const table = await copiedTable(context, name, 'to');
      context.requireWritable('COPY FROM', table);
      const request = (): CopyInRequest => ({
        table,
        columns: copiedColumns(table, names),
        options,
        where: where && copyCondition(context, table, where),
      });
      const ingestion = resolveIngestion(options);
      if (ingestion === null) return { tag: `COPY ${await load(context, request())}` };
      // A repeat is known before its columns are looked at, which may have changed since it was written.
      if (await takeTurn(context, table, ingestion))
        return { tag: `COPY ${await ingest(context, request(), ingestion)}` };
      await skipData(context, options, names.length || table.columns.length, ingestion);
      return { tag: 'COPY 0' };
    },
  };
}

function load(context: StatementContext, request: CopyInRequest): Promise<number> {
  requireSqlWrites(request.table, 'copy to');
  return executing(context, (execution) => copyIn(request, context.session.client, execution), { once: true });
}

export function copyTo({ source, options }: Ast.StatementOf<'copy-to'>, declared: DeclaredTypes): Command {
  if (source.kind !== 'table') {
    const query = new PreparedQuery(source, declared);
    return { query, run: (context) => send(context, query, null, options) };
  }
  return {
    async run(context) {
      const table = await copiedTable(context, source.table, 'from');
      const columns = copiedColumns(table, source.columns).map(({ name }) => columnReference(name));
      return send(context, new PreparedQuery(selectFrom(source.table, columns), null), table, options);
    },
  };
}

async function send(
  context: StatementContext,
  query: PreparedQuery,
  table: TableDefinition | null,
  options: readonly Ast.CopyOption[],
): Promise<Result> {
  const { columns } = await query.lock(context);
  const { rows } = columns ? await openQuery(context, query) : {};
  if (!columns || !rows) throw new SqlError(SqlState.FeatureNotSupported, 'COPY query must have a RETURNING clause');
  try {
    const environment = { settings: context.callSettings, signal: context.signal };
    return {
      tag: `COPY ${await copyOut({ table, columns, options }, batchesOf(rows), context.session.client, environment)}`,
    };
  } finally {
    await rows.close();
  }
}

async function copiedTable(
  context: StatementContext,
  name: Ast.QualifiedName,
  direction: 'to' | 'from',
): Promise<TableDefinition> {
  const found = await lockRelation(context, name, direction === 'to' ? 'row exclusive' : 'access share');
  if (found.kind !== 'view' && found.kind !== 'sequence') return requireKind(found, 'table');
  throw new SqlError(SqlState.WrongObjectType, `cannot copy ${direction} ${found.kind} "${found.name}"`, {
    hint: direction === 'from' ? 'Try the COPY (SELECT ...) TO variant.' : undefined,
  });
}

function copyCondition({ catalog }: StatementContext, table: TableDefinition, where: Ast.Expression): Expr {
  const condition = bindScalar(where, { catalog, clause: 'COPY FROM WHERE conditions', table });
  if (!table.columns.some(({ id, generated }) => generated && columnsIn(condition).has(id))) return condition;
  throw invalidReference('generated columns are not supported in COPY FROM WHERE conditions');
}

function copiedColumns(table: TableDefinition, names: readonly Ast.Identifier[]): readonly ColumnDefinition[] {
  requireDistinct(names.map(({ name }) => name));
  if (names.length === 0) return table.columns.filter(({ generated }) => !generated);
  return names.map(({ name }) => {
    const column = columnNamed(table, name);
    if (!column.generated) return column;
    throw new SqlError(SqlState.InvalidColumnReference, `column "${name}" is a generated column`, {
      detail: 'Generated columns cannot be used in COPY.',
    });
  });
}
