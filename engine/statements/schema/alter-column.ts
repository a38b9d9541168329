import { SqlError, unreachable } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { syntaxError } from '../../binder/errors.ts';
import type { ColumnDefinition, ObjectId, TableDefinition, ViewDefinition } from '../../catalog/definitions.ts';
import { objectsIn } from '../../catalog/dependencies.ts';
import { findColumn } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import { volatilityOf } from '../../plan/walk-expr.ts';
import { evaluate } from '../../session/execution.ts';
import { ADD_COLUMN_BACKFILL } from '../../session/settings/declarations.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { changeType } from './alter-type.ts';
import { checkColumnCount, declareColumn, withIdentity } from './columns.ts';
import { addConstraints, forbidNulls } from './constraints.ts';
import { dropAll } from './drop-objects.ts';
import { checkNoNulls, fillColumn, hasRow } from './existing-rows.ts';
import { replaceColumn } from './parts.ts';
import { alterSequence } from './sequences.ts';
import { bindDefault } from './stored-expressions.ts';

export async function addColumn(
  context: StatementContext,
  table: TableDefinition,
  { column: declaration, constraints, ifNotExists }: Ast.AlterAction & { readonly kind: 'add-column' },
): Promise<void> {
  const { name } = declaration.name;
  if (findColumn(table, name)) {
    if (!ifNotExists) throw columnExists(table, name);
    return context.notice(`${columnExists(table, name).message}, skipping`, SqlState.DuplicateColumn);
  }
  checkColumnCount(table.columns.length + 1);
  const column = await declareColumn(context, table, table.lastColumnId + 1, declaration);
  const widened = { ...table, columns: [...table.columns, column], lastColumnId: column.id };
  context.transaction.define(widened);
  await fillOldRows(context, widened, column, column.notNull || constraints.some(({ kind }) => kind === 'primary-key'));
  if (column.notNull) await checkNoNulls(context, context.catalog.table(table.id), column);
  await addConstraints(context, table.id, constraints, 'existing');
}

/** Unlike PostgreSQL, the rows already there stay NULL unless they cannot, or the session asks otherwise. */
async function fillOldRows(
  context: StatementContext,
  table: TableDefinition,
  column: ColumnDefinition,
  required: boolean,
): Promise<void> {
  if (!column.default) return;
  const { expr } = column.default;
  if (!required && !context.session.settings.get(ADD_COLUMN_BACKFILL)) {
    if (!(await hasRow(context, table))) return;
    context.notice(`column "${column.name}" is NULL in the rows that "${table.name}" already has`, undefined, {
      hint: 'Use SET lakewire.add_column_backfill = on to give them the default, as PostgreSQL does.',
    });
  } else if (volatilityOf(expr) === 'volatile') {
    await fillColumn(context, table, column, expr);
    context.transaction.define(replaceColumn(table, { ...column, backfilled: true }));
  } else {
    const [fill] = await evaluate(context, [expr]);
    context.transaction.define(replaceColumn(table, { ...column, fill }));
  }
}

export function renameColumn(
  context: StatementContext,
  relation: TableDefinition | ViewDefinition,
  from: string,
  name: string,
): void {
  const column = findColumn(relation, from);
  if (!column) throw new SqlError(SqlState.UndefinedColumn, `column "${from}" does not exist`);
  if (findColumn(relation, name)) throw columnExists(relation, name);
  context.transaction.define(replaceColumn(relation, { ...column, name }));
}

export async function alterColumn(
  context: StatementContext,
  table: TableDefinition,
  column: ColumnDefinition,
  change: Ast.ColumnChange,
): Promise<void> {
  const define = (fields: Partial<ColumnDefinition>) =>
    context.transaction.define(replaceColumn(table, { ...column, ...fields }));
  switch (change.kind) {
    case 'type':
      return changeType(context, table, column, change);
    case 'comment':
      return define({ comment: change.text || null });
    case 'default':
      requireNoIdentity(table, column);
      return define({ default: change.default && (await bindDefault(context, change.default, column)) });
    case 'not-null':
      if (change.notNull) return forbidNulls(context, table, [column], 'existing');
      requireNullable(table, column);
      return define({ notNull: false });
    case 'add-identity':
      requireReadyForIdentity(table, column);
      return define(await withIdentity(context, table, column, change.identity));
    case 'set-identity':
      await alterSequence(context, identitySequence(table, column), change.options);
      return change.always === null ? undefined : define({ identity: change.always ? 'always' : 'byDefault' });
    case 'drop-identity': {
      if (change.ifExists && !column.identity)
        return context.notice(`${described(table, column)} is not an identity column, skipping`);
      const sequence = identitySequence(table, column);
      define({ identity: undefined, default: null });
      return dropAll(context, [{ object: sequence }], 'restrict');
    }
    default:
      return unreachable(change);
  }
}

function described(relation: { readonly name: string }, { name }: { readonly name: string }): string {
  return `column "${name}" of relation "${relation.name}"`;
}

function columnExists(relation: { readonly name: string }, name: string): SqlError {
  return new SqlError(SqlState.DuplicateColumn, `${described(relation, { name })} already exists`);
}

function unfit(table: TableDefinition, column: ColumnDefinition, fact: string): SqlError {
  return new SqlError(SqlState.ObjectNotInPrerequisiteState, `${described(table, column)} ${fact}`);
}

function identitySequence(table: TableDefinition, column: ColumnDefinition): ObjectId {
  if (!column.identity) throw unfit(table, column, 'is not an identity column');
  return objectsIn(column.default)[0].object;
}

function requireNoIdentity(table: TableDefinition, column: ColumnDefinition): void {
  if (column.identity) throw syntaxError(`${described(table, column)} is an identity column`);
}

function requireNullable(table: TableDefinition, column: ColumnDefinition): void {
  requireNoIdentity(table, column);
  if (!table.indexes.some((index) => index.kind === 'key' && index.primary && index.columns.includes(column.id)))
    return;
  throw new SqlError(SqlState.InvalidTableDefinition, `column "${column.name}" is in a primary key`);
}

function requireReadyForIdentity(table: TableDefinition, column: ColumnDefinition): void {
  if (!column.notNull) throw unfit(table, column, 'must be declared NOT NULL before identity can be added');
  if (column.identity) throw unfit(table, column, 'is already an identity column');
  if (column.default) throw unfit(table, column, 'already has a default value');
}
