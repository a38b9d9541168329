/**
 * ALTER COLUMN ... TYPE. Stored values never change their form under one column id, so unless the old values fit the
 * new type as they are, they are converted into a new column, which then takes the old one's place in everything.
 */
import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { castContext } from '../../../core/types/casts.ts';
import { type SqlType, sameType } from '../../../core/types/sql-type.ts';
import { bindScalar } from '../../binder/bind.ts';
import { nameOf, typeMismatch } from '../../binder/errors.ts';
import type {
  CheckDefinition,
  ColumnDefinition,
  ObjectId,
  StoredExpr,
  TableDefinition,
} from '../../catalog/definitions.ts';
import { dependentsIn, partOf } from '../../catalog/dependencies.ts';
import { columnById } from '../../catalog/lookup.ts';
import { isExpr, visitData } from '../../catalog/plain-data.ts';
import type * as Ast from '../../parser/ast.ts';
import { parseExpression } from '../../parser/parse.ts';
import { cast } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { columnsIn } from '../../plan/walk-expr.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { checkIdentityType, columnType } from './columns.ts';
import { addIndex, checkKeyColumns } from './create-index.ts';
import { describeAddress } from './describe-address.ts';
import { checkCondition, checkNoNulls, fillColumn, storedColumn } from './existing-rows.ts';
import { checkForeignKey, checkKeyTypes } from './foreign-keys.ts';
import { alterSequence } from './sequences.ts';
import { bindStored } from './stored-expressions.ts';

/** A column before and after. */
interface Retyping {
  readonly table: ObjectId;
  readonly old: ColumnDefinition;
  readonly now: ColumnDefinition;
}

export async function changeType(
  context: StatementContext,
  table: TableDefinition,
  old: ColumnDefinition,
  change: Ast.ColumnChange & { readonly kind: 'type' },
): Promise<void> {
  const type = await columnType(context, old.name, change.type, change.collation);
  const value = conversion(context, table, old, type, change.using);
  if (old.identity) checkIdentityType(type);
  requireNoViews(context, table, old);
  const rewrites = !(fitsAsItIs(old.type, type) && isSameValue(value, old));
  const renumbered = rewrites ? { id: table.lastColumnId + 1, number: old.number ?? old.id, fill: undefined } : {};
  const now = { ...old, ...renumbered, type, default: convertedDefault(old, type) };
  const stale = rewrites ? table.indexes.filter((index) => index.columns.includes(old.id)) : [];
  if (stale.some((index) => index.kind !== 'key')) throw usedBy('a search index');
  if (stale.length > 0) checkKeyColumns([now]);

  const indexes = table.indexes.filter((index) => !stale.includes(index));
  const rest = { ...table, indexes, lastColumnId: Math.max(table.lastColumnId, now.id) };
  if (rewrites) await fillColumn(context, { ...rest, columns: [...table.columns, now] }, now, value);
  const retyping = { table: table.id, old, now };
  context.transaction.define({
    ...rest,
    columns: table.columns.map((column) => (column.id === old.id ? now : column)),
    indexes: indexes.map((index) => renumberIndex(index, retyping)),
  });
  if (rewrites && now.notNull) await checkNoNulls(context, context.catalog.table(table.id), now);

  const newIndexIds = new Map<ObjectId, ObjectId>();
  for (const index of stale) {
    const id = await context.newId();
    newIndexIds.set(index.id, id);
    await addIndex(context, table.id, { ...renumberIndex(index, retyping), id });
  }
  await followChecks(context, retyping);
  await followSequences(context, retyping);
  if (rewrites) await followForeignKeys(context, retyping, newIndexIds);
}

function conversion(
  context: StatementContext,
  table: TableDefinition,
  old: ColumnDefinition,
  type: SqlType,
  using: Ast.Expression | null,
): Expr {
  if (using)
    return bindScalar(using, {
      catalog: context.catalog,
      clause: 'transform expressions',
      table,
      target: { name: old.name, type },
    });
  const value = assigned(storedColumn(old), type);
  if (value) return value;
  throw typeMismatch(
    `column "${old.name}" cannot be cast automatically to type ${nameOf(type)}`,
    undefined,
    `You might need to specify "USING ${old.name}::${nameOf(type)}".`,
  );
}

function assigned(expr: Expr, type: SqlType): Expr | null {
  if (sameType(expr.type, type)) return expr;
  const context = castContext(expr.type, type);
  return context === 'implicit' || context === 'assignment' ? cast(expr, type) : null;
}

function convertedDefault({ name, default: old }: ColumnDefinition, type: SqlType): StoredExpr | null {
  if (!old) return null;
  const expr = assigned(old.expr.kind === 'cast' && !old.expr.explicit ? old.expr.input : old.expr, type);
  if (expr) return { expr, text: old.text };
  throw typeMismatch(`default for column "${name}" cannot be cast automatically to type ${nameOf(type)}`);
}

function fitsAsItIs(from: SqlType, to: SqlType): boolean {
  const room = (type: SqlType) =>
    type.kind === 'varchar' ? (type.length ?? Infinity) : type.kind === 'text' ? Infinity : Number.NaN;
  return sameType(from, to) || room(from) <= room(to);
}

function isSameValue(value: Expr, { id, type }: Pick<ColumnDefinition, 'id' | 'type'>): boolean {
  if (value.kind === 'cast') return fitsAsItIs(type, value.type) && isSameValue(value.input, { id, type });
  return value.kind === 'column' && value.id === id;
}

function usedBy(what: string, detail?: string): SqlError {
  return new SqlError(SqlState.FeatureNotSupported, `cannot alter type of a column used by ${what}`, { detail });
}

function requireNoViews({ catalog }: StatementContext, table: TableDefinition, column: ColumnDefinition): void {
  const dependents = dependentsIn(catalog.version)(partOf(table.id, 'column', column.id));
  const view = dependents.find(({ dependent }) => catalog.version.find(dependent.object)?.kind === 'view');
  if (view)
    throw usedBy('a view or rule', `${describeAddress(catalog, view.dependent)} depends on column "${column.name}"`);
}

function renumber(ids: readonly number[], { old, now }: Retyping): number[] {
  return ids.map((id) => (id === old.id ? now.id : id));
}

function renumberIndex(
  index: TableDefinition['indexes'][number],
  retyping: Retyping,
): TableDefinition['indexes'][number] {
  const columns = renumber(index.columns, retyping);
  return index.kind === 'key'
    ? { ...index, columns, included: renumber(index.included ?? [], retyping) }
    : { ...index, columns };
}

async function followChecks(context: StatementContext, retyping: Retyping): Promise<void> {
  const table = context.catalog.table(retyping.table);
  const checks: CheckDefinition[] = [];
  for (const check of table.checks) {
    const reads = columnsIn(check.condition.expr).has(retyping.old.id);
    const renewed = reads ? { ...check, condition: await rebind(context, table, check.condition, retyping) } : check;
    if (reads && !check.notValid) await checkCondition(context, table, renewed);
    checks.push(renewed);
  }
  context.transaction.define({ ...table, checks });
}

/** The text knows the columns by the names that they had when it was written, which the bound form still has. */
function rebind(
  context: StatementContext,
  table: TableDefinition,
  { expr, text }: StoredExpr,
  retyping: Retyping,
): Promise<StoredExpr> {
  const columns = new Map<string, ColumnDefinition>();
  visitData(expr, (part) => {
    if (isExpr(part, 'column'))
      columns.set(part.name, { ...columnById(table, renumber([part.id], retyping)[0]), name: part.name });
    return true;
  });
  const row = { name: table.name, columns: [...columns.values()] };
  return bindStored(context, { expression: parseExpression(text), text }, { clause: 'check constraints', table: row });
}

async function followSequences(context: StatementContext, { table, old, now }: Retyping): Promise<void> {
  for (const { id, ownedBy } of context.catalog.version.sequencesOf(table)) {
    if (ownedBy?.column !== old.id) continue;
    await alterSequence(context, id, {}, now.identity && now.type);
    context.transaction.define({ ...context.catalog.version.get('sequence', id), ownedBy: { table, column: now.id } });
  }
}

async function followForeignKeys(
  context: StatementContext,
  retyping: Retyping,
  newIndexIds: ReadonlyMap<ObjectId, ObjectId>,
): Promise<void> {
  const { table, old } = retyping;
  const own = context.catalog.table(table).foreignKeys.filter(({ columns }) => columns.includes(old.id));
  const referring = context.catalog.referencesTo(table).filter(({ key }) => key.parentColumns.includes(old.id));
  const childByKey = new Map([
    ...own.map(({ id }) => [id, table] as const),
    ...referring.map(({ key, child }) => [key.id, child.id] as const),
  ]);
  for (const id of [...own.map(({ parent }) => parent), ...childByKey.values()])
    await context.lock(id, 'access exclusive');
  for (const [keyId, childId] of childByKey) {
    const before = context.catalog.table(childId);
    for (const was of before.foreignKeys.filter(({ id }) => id === keyId)) {
      const key = {
        ...was,
        columns: childId === table ? renumber(was.columns, retyping) : was.columns,
        parentColumns: was.parent === table ? renumber(was.parentColumns, retyping) : was.parentColumns,
        parentIndex: newIndexIds.get(was.parentIndex) ?? was.parentIndex,
      };
      const child = { ...before, foreignKeys: before.foreignKeys.map((other) => (other === was ? key : other)) };
      checkKeyTypes(child, context.catalog.table(key.parent), key);
      context.transaction.define(child);
      if (!key.notValid) await checkForeignKey(context, child, key);
    }
  }
}
