/**
 * A check asks only about the present state: is one of these keys in the child and not in the parent? So it may run
 * late, twice, or for keys whose writes were rolled back.
 */
import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { concatBatches } from '../../../core/vectors/reshape.ts';
import type { Batch } from '../../../core/vectors/vector.ts';
import type { ForeignKeyDefinition, TableDefinition } from '../../catalog/definitions.ts';
import { collect } from '../batch-query.ts';
import { showRow } from '../constraints.ts';
import type { StatementScope } from '../context.ts';
import { columnsOf, pick, rowIdsIn, rowsSatisfying, selected } from '../rows.ts';
import { actionFor, type KeyChange } from './changes.ts';
import type { Keys } from './key-query.ts';
import { type Link, queryOver } from './link.ts';
import { lookUp } from './point-lookup.ts';

/** For a foreign key that is being added: checks the rows that `child` has. */
export async function validateForeignKey(
  child: TableDefinition,
  key: ForeignKeyDefinition,
  scope: StatementScope,
): Promise<void> {
  const link = { key, child, parent: scope.catalog.table(key.parent) };
  const query = queryOver(link, scope.environment);
  const rows = query.scan(child, key.columns, null);
  const batches = await collect(query.run(rows));
  const types = rows.columns.map((column) => column.type);
  await checkKeys(link, { child: child.id, key, event: 'referenced', types, batches }, scope);
}

export async function checkKeys(link: Link, change: KeyChange, scope: StatementScope): Promise<void> {
  const { types, event } = change;
  const batch = concatBatches(change.batches, types);
  const nullsIn = (row: number) => batch.vectors.reduce((count, { nulls }) => count + (nulls?.[row] ?? 0), 0);
  const hasNulls = batch.vectors.some((vector) => vector.nulls !== null);
  const keys = {
    types,
    batch: hasNulls
      ? selected(
          batch,
          rowsSatisfying(batch.length, (row) => nullsIn(row) === 0),
        )
      : batch,
  };
  if (hasNulls && event === 'referenced' && link.key.match === 'full') {
    const mixed = rowsSatisfying(batch.length, (row) => nullsIn(row) % types.length !== 0);
    if (mixed.length > 0)
      throw violation(link, event, 'MATCH FULL does not allow mixing of null and nonnull key values.', scope);
  }
  if (keys.batch.length === 0 || (await holdsAtOnce(link, event, keys, scope))) return;
  // RESTRICT does not accept another row of the parent in place of the one that is gone.
  const missing = actionFor(change) === 'restrict' ? keys : await missingFromParent(link, keys, scope);
  const orphan = missing.batch.length === 0 ? null : await firstInChild(link, keys, missing, scope);
  if (orphan !== null) throw violation(link, event, describeOrphan(link, event, orphan, scope), scope);
}

/** Whether a few lookups show that all is well. */
async function holdsAtOnce(
  link: Link,
  event: KeyChange['event'],
  keys: Keys,
  { tables, environment }: StatementScope,
): Promise<boolean> {
  if (event !== 'referenced') return (await lookUp(link.child, link.key.columns, keys, environment))?.length === 0;
  const parents = await lookUp(link.parent, link.key.parentColumns, keys, environment);
  if (parents?.length !== keys.batch.length) return false;
  await tables.lockRows(link.parent, parents, 'key share', 'wait');
  return true;
}

/** Locks the keys that the parent does have, so that they stay until the transaction ends. */
async function missingFromParent(link: Link, keys: Keys, { tables, environment }: StatementScope): Promise<Keys> {
  const query = queryOver(link, environment);
  const parent = query.scan(link.parent, link.key.parentColumns, keys);
  const wanted = query.distinctInput(keys);
  const missing: Batch[] = [];
  const fields = keys.types.map((_, field) => field);
  for await (const batch of query.run({
    plan: query.join('right', parent, wanted),
    columns: [...wanted.columns, parent.rowId],
  })) {
    const ids = batch.vectors[fields.length];
    const { nulls } = ids;
    const found = nulls === null ? rowIdsIn(ids) : rowIdsIn(ids).filter((_, row) => nulls[row] === 0);
    await tables.lockRows(link.parent, found, 'key share', 'wait');
    if (nulls !== null)
      missing.push(
        selected(
          pick(batch, fields),
          rowsSatisfying(batch.length, (row) => nulls[row] === 1),
        ),
      );
  }
  return { types: keys.types, batch: concatBatches(missing, keys.types) };
}

/** The first of `keys` that is among `missing` and in the child. */
async function firstInChild(
  link: Link,
  keys: Keys,
  missing: Keys,
  { environment }: StatementScope,
): Promise<Keys | null> {
  const query = queryOver(link, environment);
  const sought = query.distinctInput(missing);
  const inChild = {
    ...sought,
    plan: query.join('rightSemi', query.scan(link.child, link.key.columns, missing), sought),
  };
  const inOrder = query.input(keys);
  for await (const batch of query.run({ ...inOrder, plan: query.join('semi', inOrder, inChild) })) {
    return { types: keys.types, batch };
  }
  return null;
}

function describeOrphan(
  { key, child, parent }: Link,
  event: KeyChange['event'],
  orphan: Keys,
  scope: StatementScope,
): string {
  const columns = event === 'referenced' ? columnsOf(child, key.columns) : columnsOf(parent, key.parentColumns);
  const values = showRow(orphan.batch, 0, orphan.types, scope.environment.settings);
  const fact =
    event === 'referenced'
      ? `is not present in table "${parent.name}"`
      : `is still referenced from table "${child.name}"`;
  return `Key (${columns.map((column) => column.name).join(', ')})=(${values.join(', ')}) ${fact}.`;
}

function violation(
  { key, child, parent }: Link,
  event: KeyChange['event'],
  detail: string,
  { catalog }: StatementScope,
): SqlError {
  const message =
    event === 'referenced'
      ? `insert or update on table "${child.name}" violates foreign key constraint "${key.name}"`
      : `update or delete on table "${parent.name}" violates foreign key constraint "${key.name}" on table "${child.name}"`;
  return new SqlError(SqlState.ForeignKeyViolation, message, {
    detail,
    schema: catalog.schemaName(child.schema),
    table: child.name,
    constraint: key.name,
  });
}
