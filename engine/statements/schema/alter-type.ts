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
import type { ColumnDefinition, StoredExpr, TableDefinition } from '../../catalog/definitions.ts';
import { dependentsIn, partOf } from '../../catalog/dependencies.ts';
import type * as Ast from '../../parser/ast.ts';
import { cast } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { checkIdentityType, columnType } from './columns.ts';
import { checkKeyColumns } from './create-index.ts';
import { describeAddress } from './describe-address.ts';
import { checkNoNulls, fillColumn, storedColumn } from './existing-rows.ts';
import { followRetyping, isStale, renumberIndex } from './retyping.ts';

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
  if (rewrites) requireNoPendingChecks(context, table);
  const moved = { id: table.lastColumnId + 1, number: old.number ?? old.id, fill: undefined, backfilled: true };
  const now = { ...old, ...(rewrites ? moved : {}), type, default: convertedDefault(old, type) };
  const retyping = { table: table.id, old, now };
  const stale = table.indexes.filter((index) => isStale(index, retyping));
  if (stale.some((index) => index.kind !== 'key')) throw usedBy('a search index');
  if (stale.some((index) => index.columns.includes(old.id))) checkKeyColumns([now]);

  const indexes = table.indexes.filter((index) => !stale.includes(index));
  const rest = { ...table, indexes, lastColumnId: Math.max(table.lastColumnId, now.id) };
  if (rewrites) await fillColumn(context, { ...rest, columns: [...table.columns, now] }, now, value);
  context.transaction.define({
    ...rest,
    columns: table.columns.map((column) => (column.id === old.id ? now : column)),
    indexes: indexes.map((index) => renumberIndex(index, retyping)),
  });
  if (rewrites && now.notNull) await checkNoNulls(context, context.catalog.table(table.id), now);
  await followRetyping(context, retyping, stale);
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

/** They hold keys of the old type. */
function requireNoPendingChecks({ transaction: { deferredChecks } }: StatementContext, table: TableDefinition): void {
  const waiting = deferredChecks.pending.all.filter((change) => deferredChecks.defers(change));
  if (!waiting.some(({ child, key }) => child === table.id || key.parent === table.id)) return;
  throw new SqlError(SqlState.ObjectInUse, `cannot ALTER TABLE "${table.name}" because it has pending trigger events`);
}

function requireNoViews({ catalog }: StatementContext, table: TableDefinition, column: ColumnDefinition): void {
  const dependents = dependentsIn(catalog.version)(partOf(table.id, 'column', column.id));
  const view = dependents.find(({ dependent }) => catalog.version.find(dependent.object)?.kind === 'view');
  if (view)
    throw usedBy('a view or rule', `${describeAddress(catalog, view.dependent)} depends on column "${column.name}"`);
}
