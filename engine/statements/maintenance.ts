import { notSupported } from '../../core/errors.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import { columnNamed } from '../catalog/lookup.ts';
import type * as Ast from '../parser/ast.ts';
import { BUILD_THREADS, SEGMENT_ROWS } from '../session/settings/declarations.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { expire } from './lifecycle.ts';
import { lockRelation, lockTable } from './locking.ts';
import { isOn, unknownOption } from './options.ts';

export async function optimizeTable(context: StatementContext, { table }: Ast.StatementOf<'optimize'>): Promise<void> {
  await merge(context, await lockTable(context, table, 'access share'));
}

/** These ask for more or less of the one thing that VACUUM does here. */
const VACUUM_OPTIONS = [
  'analyze',
  'full',
  'freeze',
  'disable_page_skipping',
  'index_cleanup',
  'process_toast',
  'truncate',
  'parallel',
];

/** Asks for the sweep of `data_lifecycle`, and no merge. */
const EXPIRE_ONLY = 'expire_only';

/** VACUUM expires data and merges. ANALYZE only checks its names, because every write keeps the statistics current. */
export async function vacuum(
  context: StatementContext,
  statement: Ast.StatementOf<'vacuum' | 'analyze'>,
): Promise<void> {
  const command = statement.kind.toUpperCase();
  for (const option of statement.options) {
    if (option.name === 'verbose' || option.name === 'skip_locked') {
      if (isOn(option)) throw notSupported(`${command} ${option.name.toUpperCase()}`);
    } else if (statement.kind === 'analyze' || ![...VACUUM_OPTIONS, EXPIRE_ONLY].includes(option.name)) {
      throw unknownOption(command, option);
    }
  }
  if (statement.kind === 'vacuum') context.requireNoBlock(command);
  const tables = statement.tables.length === 0 ? allTables(context) : [];
  for (const { name, columns } of statement.tables) {
    const found = await lockRelation(context, name, 'access share');
    if (found.kind === 'table') {
      for (const column of columns) columnNamed(found, column.name);
      tables.push(found);
    } else {
      context.warn(`skipping "${found.name}" --- cannot ${statement.kind} non-tables or special system tables`);
    }
  }
  if (statement.kind === 'analyze') return;
  for (const { id } of tables) await expire(context, id);
  if (statement.options.some((option) => option.name === EXPIRE_ONLY && isOn(option))) return;
  for (const table of tables) {
    await context.lock(table.id, 'access share');
    await merge(context, table);
  }
}

function allTables({ catalog: { version, viewpoint } }: StatementContext): TableDefinition[] {
  return version.all('table').filter((table) => version.databaseOf(table) === viewpoint.database);
}

/** Only committed rows are merged, so a table that this transaction made has none. */
export async function merge(
  { session: { engine, settings }, signal }: StatementContext,
  { id }: TableDefinition,
): Promise<void> {
  if (!engine.catalog.current.find(id)) return;
  signal.throwIfAborted();
  // A cancel ends the wait for an index that the background is building, and leaves the build to go on.
  const cancelled = new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
  await Promise.race([cancelled, engine.store.optimize(id, signal, settings.get(SEGMENT_ROWS) || undefined)]);
  await Promise.race([cancelled, engine.store.finishGraphs(id, settings.get(BUILD_THREADS))]);
}
