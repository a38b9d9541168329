import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import type { ObjectId, TableDefinition } from '../catalog/definitions.ts';
import { missing, requireKind } from '../catalog/lookup.ts';
import { requireSqlWrites } from '../ingestion/ingest-only.ts';
import type * as Ast from '../parser/ast.ts';
import { syntaxError } from '../parser/errors.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { lockObject, requireUnused } from './locking.ts';
import { deletePartitions } from './partitions.ts';
import { alterSequence } from './schema/sequences.ts';

export async function truncate(context: StatementContext, statement: Ast.StatementOf<'truncate'>): Promise<void> {
  if (
    statement.partitions.length > 0 &&
    (statement.tables.length > 1 || statement.restartIdentity || statement.cascade)
  ) {
    throw syntaxError('TRUNCATE ... PARTITION takes one table, and neither RESTART IDENTITY nor CASCADE');
  }
  const tables = new Map<ObjectId, TableDefinition>();
  for (const name of statement.tables) {
    const found = await lockObject(context, 'table', name, 'access exclusive');
    if (found) {
      const table = requireKind(found, 'table');
      tables.set(table.id, table);
    } else {
      const error = missing(context.catalog, 'relation', name);
      if (!statement.ifExists) throw error;
      context.notice(`${error.message}, skipping`);
    }
  }
  if (statement.partitions.length > 0) {
    for (const table of tables.values()) await deletePartitions(context, table, statement.partitions);
    return;
  }
  // The loop also meets the tables that it adds.
  for (const table of tables.values()) {
    for (const { child } of context.catalog.referencesTo(table.id)) {
      if (tables.has(child.id)) continue;
      if (!statement.cascade) throw stillReferenced(table, child);
      await context.lock(child.id, 'access exclusive');
      context.notice(`truncate cascades to table "${child.name}"`);
      tables.set(child.id, child);
    }
  }
  for (const table of tables.values()) {
    requireUnused(context, table, 'TRUNCATE');
    requireSqlWrites(table, 'truncate');
    context.transaction.store.truncate(table.id);
    if (statement.restartIdentity) await restartSequences(context, table);
  }
}

async function restartSequences(context: StatementContext, table: TableDefinition): Promise<void> {
  for (const { id } of context.catalog.version.sequencesOf(table.id))
    await alterSequence(context, id, { restart: null });
}

function stillReferenced(table: TableDefinition, child: TableDefinition): SqlError {
  return new SqlError(SqlState.FeatureNotSupported, 'cannot truncate a table referenced in a foreign key constraint', {
    detail: `Table "${child.name}" references "${table.name}".`,
    hint: `Truncate table "${child.name}" at the same time, or use TRUNCATE ... CASCADE.`,
  });
}
