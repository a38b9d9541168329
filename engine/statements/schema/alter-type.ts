/**
 * Changes of a column's type. Stored values never change their form under one column id, so unless the old values fit the
 * new type as they are, a new column takes the old one's place in everything. If the type only widens, the new column
 * reads the old one's values. Otherwise they are converted at once.
 */

import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { castContext } from '../../../core/types/casts.ts';
import { evolveFunction } from '../../../core/types/nested/evolve.ts';
import { isNested, type SqlType, sameType } from '../../../core/types/sql-type.ts';
import { bindScalar } from '../../binder/bind.ts';
import { nameOf, typeMismatch } from '../../binder/errors.ts';
import type { ColumnDefault, ColumnDefinition, StoredExpr, TableDefinition } from '../../catalog/definitions.ts';
import { dependentsIn, partOf } from '../../catalog/dependencies.ts';
import type * as Ast from '../../parser/ast.ts';
import { syntaxError } from '../../parser/errors.ts';
import { cast } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { columnsIn } from '../../plan/walk-expr.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { checkIdentityType, columnType } from './columns.ts';
import { checkKeyColumns } from './create-index.ts';
import { describeAddress } from './describe-address.ts';
import { checkNoNulls, fillColumn, storedColumn } from './existing-rows.ts';
import { requireOutsideLayout } from './layout.ts';
import { followRetyping, isStale, renumberIndex } from './retyping.ts';
import { checkSearchIndex } from './search-indexes.ts';
import { isWidening, withFieldIds } from './widening.ts';

export async function changeType(
  context: StatementContext,
  table: TableDefinition,
  old: ColumnDefinition,
  change: Ast.ColumnChange & { readonly kind: 'type' },
): Promise<void> {
  const type = await columnType(context, old.name, change.type, change.collation);
  if (!change.using && isWidening(old.type, type))
    return evolveColumn(context, table, old, withFieldIds(old.type, type));
  const value = conversion(context, table, old, type, change.using);
  const now = {
    ...old,
    type,
    default: convertedDefault(old, type),
    generated: old.generated && converted(old, old.generated, type),
  };
  if (fitsAsItIs(old.type, type) && isSameValue(value, old)) return retype(context, table, old, now, null);
  if (old.generated && change.using) throw syntaxError('cannot specify USING when altering type of generated column');
  return retype(
    context,
    table,
    old,
    { ...now, ...newPlace(table, old), fill: undefined, formerly: undefined, backfilled: true },
    value,
  );
}

/** Gives a column a type in which its stored values can be read, and rewrites none of them. */
export function evolveColumn(
  context: StatementContext,
  table: TableDefinition,
  old: ColumnDefinition,
  type: SqlType,
): Promise<void> {
  if (isNested(type) && (old.default || old.generated) && !isWidening(old.type, type))
    throw usedBy('a default or a generation expression');
  const now = {
    ...old,
    type,
    default: convertedDefault(old, type),
    generated: old.generated && converted(old, old.generated, type),
  };
  if (fitsAsItIs(old.type, type)) return retype(context, table, old, now, null);
  const formerly = [{ id: old.id, type: old.type }, ...(old.formerly ?? [])];
  const fill = evolveFunction(old.type, type, context.callSettings)(old.fill ?? null);
  return retype(context, table, old, { ...now, ...newPlace(table, old), formerly, fill }, null);
}

function newPlace(table: TableDefinition, old: ColumnDefinition): Pick<ColumnDefinition, 'id' | 'number'> {
  return { id: table.lastColumnId + 1, number: old.number ?? old.id };
}

/** `value` is what to store in the rows that the table has, if anything. */
async function retype(
  context: StatementContext,
  table: TableDefinition,
  old: ColumnDefinition,
  now: ColumnDefinition,
  value: Expr | null,
): Promise<void> {
  if (old.identity || old.default?.counter?.kind === 'identity') checkIdentityType(now.type);
  requireNoViews(context, table, old);
  if (now.id !== old.id) {
    requireNoPendingChecks(context, table);
    requireOutsideLayout(table, old, 'alter the type of');
    const reader = table.columns.find(({ generated }) => generated && columnsIn(generated.expr).has(old.id));
    if (reader)
      throw usedBy('a generated column', `Column "${old.name}" is used by generated column "${reader.name}".`);
  }
  const retyping = { table: table.id, old, now };
  const stale = table.indexes.filter((index) => isStale(index, retyping));
  for (const index of stale) if (index.kind !== 'key') checkSearchIndex(index, now.type);
  if (stale.some((index) => index.kind === 'key' && index.columns.includes(old.id))) checkKeyColumns([now]);

  const indexes = table.indexes.filter((index) => !stale.includes(index));
  const rest = { ...table, indexes, lastColumnId: Math.max(table.lastColumnId, now.id) };
  if (value) await fillColumn(context, { ...rest, columns: [...table.columns, now] }, now, value);
  context.transaction.define({
    ...rest,
    columns: table.columns.map((column) => (column.id === old.id ? now : column)),
    indexes: indexes.map((index) => renumberIndex(index, retyping)),
  });
  if (value && now.notNull) await checkNoNulls(context, context.catalog.table(table.id), now);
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

function convertedDefault(column: ColumnDefinition, type: SqlType): ColumnDefault | null {
  return column.default && converted(column, column.default, type);
}

function converted<Stored extends StoredExpr>({ name }: ColumnDefinition, old: Stored, type: SqlType): Stored {
  const expr = assigned(old.expr.kind === 'cast' && !old.expr.explicit ? old.expr.input : old.expr, type);
  if (expr) return { ...old, expr };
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
