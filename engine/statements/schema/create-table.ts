import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { sameType } from '../../../core/types/sql-type.ts';
import { typeMismatch } from '../../binder/errors.ts';
import type { ColumnDefinition, TableDefinition } from '../../catalog/definitions.ts';
import { requireDistinct, requireKind } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { lockObject } from '../locking.ts';
import { checkColumnCount, checkComment, columnType, declareColumn } from './columns.ts';
import { addConstraints } from './constraints.ts';
import { dropAll } from './drop-objects.ts';
import { bindGeneration } from './generated.ts';
import { declareLayout } from './layout.ts';
import { claimName, schemaFor } from './naming.ts';
import { withProperties, withStorageParameters } from './properties.ts';
import { addSearchIndex } from './search-indexes.ts';

export async function createTable(context: StatementContext, statement: Ast.CreateTable): Promise<void> {
  await dropReplaced(context, await findReplaced(context, statement));
  const started = await startTable(context, statement);
  if (!started) return;
  const table = await withColumns(context, started, await allColumns(context, statement));
  context.transaction.define({ ...table, layout: declareLayout(table, statement.layout) });
  await addConstraints(context, table.id, statement.constraints, 'new');
  for (const index of statement.indexes) await addSearchIndex(context, table.id, index);
}

/** `PARTITIONED BY (c type)` adds a last column, unless it repeats one. */
async function allColumns(
  context: StatementContext,
  { columns, layout }: Ast.CreateTable,
): Promise<Ast.ColumnDeclaration[]> {
  const all = [...columns];
  for (const { declaration } of layout.partitions) {
    if (!declaration) continue;
    const { name, position } = declaration.name;
    const earlier = columns.find((column) => column.name.name === name);
    if (!earlier) all.push(declaration);
    else if (
      !sameType(
        await columnType(context, name, earlier.type, null),
        await columnType(context, name, declaration.type, null),
      )
    ) {
      throw typeMismatch(`partition column "${name}" is declared with two different types`, position);
    }
  }
  return all;
}

async function withColumns(
  context: StatementContext,
  started: TableDefinition,
  declarations: readonly Ast.ColumnDeclaration[],
): Promise<TableDefinition> {
  checkColumnCount(declarations.length);
  requireDistinct(declarations.map(({ name }) => name.name));
  const columns: ColumnDefinition[] = [];
  const table = { ...started, columns, lastColumnId: declarations.length };
  for (const declaration of declarations)
    columns.push(await declareColumn(context, table, columns.length + 1, declaration));
  const isGenerated = ({ id }: ColumnDefinition) => declarations[id - 1].generated !== null;
  for (const [index, { generated }] of declarations.entries()) {
    if (!generated) continue;
    columns[index] = {
      ...columns[index],
      generated: await bindGeneration(context, table, columns[index], generated, isGenerated),
    };
  }
  return table;
}

/** The table that OR REPLACE is to drop, locked. */
export async function findReplaced(
  context: StatementContext,
  { orReplace, name, temporary }: Ast.NewTable,
): Promise<TableDefinition | null> {
  if (!orReplace) return null;
  const schema = context.catalog.schemaName(await schemaFor(context, name, temporary));
  const found = await lockObject(context, 'table', { ...name, schema }, 'access exclusive');
  return found ? requireKind(found, 'table') : null;
}

export async function dropReplaced(context: StatementContext, replaced: TableDefinition | null): Promise<void> {
  if (replaced) await dropAll(context, [{ object: replaced.id }], 'restrict');
}

/** Claims the name, and returns a table of no columns that is yet to be defined. Null if IF NOT EXISTS skips it. */
export async function startTable(context: StatementContext, statement: Ast.NewTable): Promise<TableDefinition | null> {
  const { name, temporary, onCommit, comment } = statement;
  checkComment(context, comment);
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
    unlogged: statement.unlogged,
    parquet: statement.parquet,
    lastColumnId: 0,
    createdAt: context.transaction.startTime,
    indexes: [],
    checks: [],
    foreignKeys: [],
    properties: withProperties([], honoured),
    storageParameters: withStorageParameters(undefined, statement.storageParameters),
  };
}
