import { concatBatches } from '../../../core/vectors/reshape.ts';
import type { ColumnDefinition } from '../../catalog/definitions.ts';
import { requireSqlWrites } from '../../ingestion/ingest-only.ts';
import { cast, constant, passThrough, project } from '../../plan/build.ts';
import type { Column, Expr } from '../../plan/expr.ts';
import type { WriteContext } from '../context.ts';
import { withGenerated } from '../generated.ts';
import { rowIdsIn } from '../rows.ts';
import { deleteRows, updateRows } from '../table-writes.ts';
import { actionFor, type KeyChange } from './changes.ts';
import { type Link, queryOver } from './link.ts';
import { lookUp } from './point-lookup.ts';

/** CASCADE, SET NULL or SET DEFAULT, for all the rows of the child whose keys are gone from the parent. */
export async function applyAction(link: Link, change: KeyChange, context: WriteContext): Promise<void> {
  const { child, key } = link;
  const types = change.event === 'updated' ? [...change.types, ...change.types] : change.types;
  const keys = { types, batch: concatBatches(change.batches, types) };
  if ((await lookUp(child, key.columns, keys, context.environment))?.length === 0) return;
  const deletes = change.event === 'deleted' && actionFor(change) === 'cascade';
  const query = queryOver(link, context.environment);
  const rows = query.scan(child, key.columns, keys, deletes ? key.columns : child.columns.map((column) => column.id));
  const changed = query.input(keys);
  const replacements = changed.columns.slice(key.columns.length);
  const newRow = (deletes ? [] : child.columns).map((column, field) => {
    const part = key.columns.indexOf(column.id);
    return part < 0
      ? passThrough(rows.values[field])
      : query.factory.bind(column.name, newValue(change, column, replacements[part]));
  });
  const plan = project(query.join('inner', rows, changed), [passThrough(rows.rowId), ...newRow]);
  for await (const batch of query.run({ plan, columns: plan.outputs.map((output) => output.column) })) {
    const [ids, ...vectors] = batch.vectors;
    if (batch.length > 0 && child.id !== key.parent) requireSqlWrites(child, `apply foreign key "${key.name}" to`);
    if (deletes) await deleteRows(child, rowIdsIn(ids), context);
    else
      await updateRows(
        child,
        rowIdsIn(ids),
        withGenerated(child, { length: batch.length, vectors }),
        key.columns,
        context,
      );
  }
}

function newValue(change: KeyChange, column: ColumnDefinition, replacement: Column): Expr {
  const action = actionFor(change);
  if (action === 'cascade') return cast(replacement, column.type);
  return (action === 'setDefault' && column.default?.expr) || constant(null, column.type);
}
