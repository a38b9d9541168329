import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { ColumnDefinition, TableDefinition } from '../../catalog/definitions.ts';
import { requireDistinct } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { checkColumnCount, declareColumn } from './columns.ts';
import { addConstraints } from './constraints.ts';
import { claimName, schemaFor } from './naming.ts';
import { withProperties, withStorageParameters } from './properties.ts';
import { addSearchIndex } from './search-indexes.ts';

export async function createTable(context: StatementContext, statement: Ast.CreateTable): Promise<void> {
  const table = await startTable(context, statement);
  if (!table) return;
  checkColumnCount(statement.columns.length);
  requireDistinct(statement.columns.map(({ name }) => name.name));
  const columns: ColumnDefinition[] = [];
  for (const declaration of statement.columns)
    columns.push(await declareColumn(context, table, columns.length + 1, declaration));
  context.transaction.define({ ...table, columns, lastColumnId: columns.length });
  await addConstraints(context, table.id, statement.constraints, 'new');
  for (const index of statement.indexes) await addSearchIndex(context, table.id, index);
}

/** Claims the name, and returns a table of no columns that is yet to be defined. Null if IF NOT EXISTS skips it. */
export async function startTable(
  context: StatementContext,
  statement: Ast.CreateTable | Ast.CreateTableAs,
): Promise<TableDefinition | null> {
  const { name, temporary, onCommit, comment } = statement;
  const schema = await schemaFor(context, name, temporary);
  if (onCommit && !context.catalog.version.get('schema', schema).temporary) {
    throw new SqlError(SqlState.InvalidTableDefinition, 'ON COMMIT can only be used on temporary tables');
  }
  if (!(await claimName(context, 'relation', schema, name.name, statement.ifNotExists))) return null;
  const id = await context.newId();
  if (onCommit && onCommit !== 'preserve-rows') context.session.onCommit.set(id, onCommit);
  const honoured = statement.properties.filter((property) => property.name !== 'change_tracking');
  if (honoured.length < statement.properties.length) context.notice('change_tracking has no effect in CREATE TABLE');
  return {
    kind: 'table',
    id,
    schema,
    name: name.name,
    comment,
    columns: [],
    lastColumnId: 0,
    indexes: [],
    checks: [],
    foreignKeys: [],
    properties: withProperties([], honoured),
    storageParameters: withStorageParameters(undefined, statement.storageParameters),
  };
}
