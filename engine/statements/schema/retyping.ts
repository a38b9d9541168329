/** Brings along what names a column whose type has changed: indexes, checks, sequences and foreign keys. */

import type { StoredRow } from '../../binder/range.ts';
import type {
  CheckDefinition,
  ColumnDefinition,
  IndexDefinition,
  ObjectId,
  StoredExpr,
} from '../../catalog/definitions.ts';
import { expressionsOf } from '../../catalog/dependencies.ts';
import { columnById } from '../../catalog/lookup.ts';
import { isExpr, visitData } from '../../catalog/plain-data.ts';
import { POSTGRES } from '../../dialect.ts';
import type * as Ast from '../../parser/ast.ts';
import { parseExpression } from '../../parser/parse.ts';
import { columnsIn } from '../../plan/walk-expr.ts';
import type { StatementContext } from '../../session/statement-context.ts';
import { bindImmutable, rebuildIndex } from './create-index.ts';
import { checkCondition } from './existing-rows.ts';
import { checkForeignKey, checkKeyTypes } from './foreign-keys.ts';
import { alterSequence, canCount } from './sequences.ts';
import { bindStored } from './stored-expressions.ts';

/** A column before and after. Their ids differ if its values were converted. */
export interface Retyping {
  readonly table: ObjectId;
  readonly old: ColumnDefinition;
  readonly now: ColumnDefinition;
}

export function isStale(index: IndexDefinition, { old, now }: Retyping): boolean {
  if (index.kind !== 'key') return index.columns.includes(old.id);
  const computed = expressionsOf(index).some(({ expr }) => columnsIn(expr).has(old.id));
  return computed || (old.id !== now.id && index.columns.includes(old.id));
}

export function renumberIndex(index: IndexDefinition, retyping: Retyping): IndexDefinition {
  const columns = renumber(index.columns, retyping);
  return index.kind === 'key'
    ? { ...index, columns, included: renumber(index.included ?? [], retyping) }
    : { ...index, columns };
}

/** The table has the new column by now, and lacks the `stale` indexes. */
export async function followRetyping(
  context: StatementContext,
  retyping: Retyping,
  stale: readonly IndexDefinition[],
): Promise<void> {
  for (const index of stale) await rebuildIndex(context, retyping.table, await reboundIndex(context, index, retyping));
  await followChecks(context, retyping);
  await followSequences(context, retyping);
  if (retyping.old.id !== retyping.now.id) await followForeignKeys(context, retyping);
}

function renumber(ids: readonly number[], { old, now }: Retyping): number[] {
  return ids.map((id) => (id === old.id ? now.id : id));
}

/** The text knows the columns by the names that they had when it was written, which the bound form still has. */
function asWritten(
  context: StatementContext,
  { expr, text, dialect = POSTGRES }: StoredExpr,
  retyping: Retyping,
): [StoredRow, Ast.WrittenExpression & Pick<StoredExpr, 'dialect'>] {
  const table = context.catalog.table(retyping.table);
  const columns = new Map<string, ColumnDefinition>();
  visitData(expr, (part) => {
    if (isExpr(part, 'column'))
      columns.set(part.name, { ...columnById(table, renumber([part.id], retyping)[0]), name: part.name });
    return true;
  });
  return [
    { name: table.name, columns: [...columns.values()] },
    { expression: parseExpression(text, dialect), text, dialect },
  ];
}

async function reboundIndex(
  context: StatementContext,
  before: IndexDefinition,
  retyping: Retyping,
): Promise<IndexDefinition> {
  const index = renumberIndex(before, retyping);
  if (index.kind !== 'key') return index;
  const expressions: StoredExpr[] = [];
  for (const stored of index.expressions ?? []) {
    expressions.push(await bindImmutable(context, ...asWritten(context, stored, retyping), 'index expressions'));
  }
  const predicate =
    index.predicate &&
    (await bindImmutable(context, ...asWritten(context, index.predicate, retyping), 'index predicates'));
  return { ...index, expressions: index.expressions && expressions, predicate };
}

async function followChecks(context: StatementContext, retyping: Retyping): Promise<void> {
  const table = context.catalog.table(retyping.table);
  const checks: CheckDefinition[] = [...table.checks];
  for (const [index, check] of table.checks.entries()) {
    if (!columnsIn(check.condition.expr).has(retyping.old.id)) continue;
    const [row, written] = asWritten(context, check.condition, retyping);
    checks[index] = {
      ...check,
      condition: await bindStored(context, written, { clause: 'check constraints', table: row }),
    };
    if (!check.notValid) await checkCondition(context, table, checks[index]);
  }
  context.transaction.define({ ...table, checks });
}

async function followSequences(context: StatementContext, { table, old, now }: Retyping): Promise<void> {
  for (const { id, ownedBy } of context.catalog.version.sequencesOf(table)) {
    if (ownedBy?.column !== old.id) continue;
    await alterSequence(
      context,
      id,
      {},
      (now.identity || now.default?.counter) && canCount(now.type) ? now.type : undefined,
    );
    context.transaction.define({ ...context.catalog.version.get('sequence', id), ownedBy: { table, column: now.id } });
  }
}

async function followForeignKeys(context: StatementContext, retyping: Retyping): Promise<void> {
  const { table, old } = retyping;
  const own = context.catalog.table(table).foreignKeys.filter(({ columns }) => columns.includes(old.id));
  const referring = context.catalog.referencesTo(table).filter(({ key }) => key.parentColumns.includes(old.id));
  const childByKey = new Map(own.map(({ id }) => [id, table]));
  for (const { key, child } of referring) childByKey.set(key.id, child.id);
  for (const id of [...own.map(({ parent }) => parent), ...childByKey.values()])
    await context.lock(id, 'access exclusive');
  for (const [keyId, childId] of childByKey) await followForeignKey(context, retyping, childId, keyId);
}

async function followForeignKey(
  context: StatementContext,
  retyping: Retyping,
  childId: ObjectId,
  keyId: ObjectId,
): Promise<void> {
  const before = context.catalog.table(childId);
  const index = before.foreignKeys.findIndex(({ id }) => id === keyId);
  const was = before.foreignKeys[index];
  const key = {
    ...was,
    columns: childId === retyping.table ? renumber(was.columns, retyping) : was.columns,
    parentColumns: was.parent === retyping.table ? renumber(was.parentColumns, retyping) : was.parentColumns,
  };
  const child = { ...before, foreignKeys: before.foreignKeys.with(index, key) };
  checkKeyTypes(child, context.catalog.table(key.parent), key);
  context.transaction.define(child);
  if (!key.notValid) await checkForeignKey(context, child, key);
}
