import { SqlError, unreachable } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { sameType } from '../../../core/types/sql-type.ts';
import type { ColumnDefinition, ObjectId, TableDefinition, ViewDefinition } from '../../catalog/definitions.ts';
import { isPrimaryKey } from '../../catalog/definitions.ts';
import { objectsIn } from '../../catalog/dependencies.ts';
import { columnNamed, findColumn } from '../../catalog/lookup.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { volatilityOf } from '../../plan/walk-expr.ts';
import { evaluate } from '../../session/execution.ts';
import { ADD_COLUMN_BACKFILL } from '../../session/settings/declarations.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { changeType, evolveColumn } from './alter-type.ts';
import { checkColumnCount, checkComment, columnType, declareColumn, declareDefault, withIdentity } from './columns.ts';
import { addConstraints, forbidNulls } from './constraints.ts';
import { dropAll } from './drop-objects.ts';
import { checkNoNulls, fillColumn, hasRow } from './existing-rows.ts';
import { bindGeneration, checkGeneration } from './generated.ts';
import { placed, replaceColumn } from './parts.ts';
import { alterSequence } from './sequences.ts';
import { widenedType } from './widening.ts';

export async function addColumn(
  context: StatementContext,
  table: TableDefinition,
  { column: declaration, constraints, ifNotExists, place }: Ast.AlterAction & { readonly kind: 'add-column' },
): Promise<void> {
  const { name } = declaration.name;
  if (findColumn(table, name)) {
    if (!ifNotExists) throw columnExists(table, name);
    return context.notice(`${columnExists(table, name).message}, skipping`, SqlState.DuplicateColumn);
  }
  checkColumnCount(table.columns.length + 1);
  const column = await newColumn(context, table, declaration);
  const widened = { ...table, columns: placedColumns(table, column, place), lastColumnId: column.id };
  context.transaction.define(widened);
  if (column.generated) await checkGeneration(context, widened, column.generated);
  const isKey = constraints.some(({ kind }) => kind === 'primary-key');
  await fillOldRows(context, widened, column, column.notNull || isKey || column.default?.counter !== undefined);
  if (column.notNull) await checkNoNulls(context, context.catalog.table(table.id), column);
  await addConstraints(context, table.id, constraints, 'existing');
}

async function newColumn(
  context: StatementContext,
  table: TableDefinition,
  declaration: Ast.ColumnDeclaration,
): Promise<ColumnDefinition> {
  const declared = await declareColumn(context, table, table.lastColumnId + 1, declaration);
  // A change of type uses up an id, and no number.
  const isRenumbered = table.columns.some(({ number }) => number !== undefined);
  const numbers = table.columns.map(({ id, number = id }) => number);
  const column = isRenumbered ? { ...declared, number: Math.max(...numbers) + 1 } : declared;
  if (!declaration.generated) return column;
  const isGenerated = (other: ColumnDefinition) => other === column || other.generated !== undefined;
  const row = { ...table, columns: [...table.columns, column] };
  return { ...column, generated: await bindGeneration(context, row, column, declaration.generated, isGenerated) };
}

/** Clients order columns by their numbers, so those are dealt out again in the new order. */
function placedColumns(
  table: TableDefinition,
  column: ColumnDefinition,
  place: Ast.ColumnPlace | null,
): ColumnDefinition[] {
  const columns = placed(table.columns, column, place, (name) => columnNamed(table, name));
  const numbers = columns.map(({ id, number = id }) => number).sort((a, b) => a - b);
  return place ? columns.map((each, index) => ({ ...each, number: numbers[index] })) : columns;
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
    case 'widen':
      return widenColumn(context, table, column, change.type);
    case 'move':
      return context.transaction.define({ ...table, columns: placedColumns(table, column, change.place) });
    case 'comment':
      checkComment(context, change.text);
      return define({ comment: change.text || null });
    case 'default':
      requireNoIdentity(table, column);
      if (column.generated) throw syntaxError(`${described(table, column)} is a generated column`);
      return define({ default: change.default && (await declareDefault(context, table, column, change.default)) });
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

/** CHANGE COLUMN ... TYPE, which also takes away NOT NULL where nothing else needs it. */
async function widenColumn(
  context: StatementContext,
  table: TableDefinition,
  column: ColumnDefinition,
  typeName: Ast.TypeName,
): Promise<void> {
  const type = widenedType(column.name, column.type, await columnType(context, column.name, typeName, null));
  const isKey = table.indexes.some((index) => isPrimaryKey(index) && index.columns.includes(column.id));
  const loosened = { ...column, notNull: isKey || column.identity !== undefined };
  context.transaction.define(replaceColumn(table, loosened));
  if (!sameType(type, column.type)) await evolveColumn(context, context.catalog.table(table.id), loosened, type);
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
  if (!table.indexes.some((index) => isPrimaryKey(index) && index.columns.includes(column.id))) return;
  throw new SqlError(SqlState.InvalidTableDefinition, `column "${column.name}" is in a primary key`);
}

function requireReadyForIdentity(table: TableDefinition, column: ColumnDefinition): void {
  if (!column.notNull) throw unfit(table, column, 'must be declared NOT NULL before identity can be added');
  if (column.identity) throw unfit(table, column, 'is already an identity column');
  if (column.default || column.generated) throw unfit(table, column, 'already has a default value');
}
