import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { TEXT, TIMESTAMPTZ } from '../../core/types/sql-type.ts';
import type { IndexDefinition, TableDefinition } from '../catalog/definitions.ts';
import { findObject, missing, requireKind } from '../catalog/lookup.ts';
import type * as Ast from '../parser/ast.ts';
import { type Command, resultColumn } from '../session/command.ts';
import { listedRows } from '../session/rows.ts';
import { SUPERUSER } from '../session/settings/declarations.ts';
import type { StatementContext } from '../session/statement-context.ts';
import { lockTable } from './locking.ts';
import { merge } from './maintenance.ts';
import { bindImmutable } from './schema/create-index.ts';

const TYPE_NAMES = { key: 'btree', vector: 'vector', inverted: 'inverted', bloom: 'bloom_filter' };
const PROGRESS_MILLISECONDS = 5000;

/** Waits for the work that the background does anyway. That covers every row, and so those that WHERE names. */
export async function buildIndex(context: StatementContext, statement: Ast.StatementOf<'build-index'>): Promise<void> {
  const table = await lockTable(context, statement.table, 'access share');
  const { name } = statement.name;
  const index = table.indexes.find((candidate) => candidate.name === name);
  if (!index) throw new SqlError(SqlState.UndefinedObject, `index "${name}" of table "${table.name}" does not exist`);
  if (statement.where) await bindImmutable(context, table, statement.where, 'index predicates');
  const reports = setInterval(() => {
    const { progress } = context.session.engine.store.coverage(table, index);
    if (progress !== null) context.notice(`index "${name}" is ${percent(progress)} built`);
  }, PROGRESS_MILLISECONDS);
  try {
    await merge(context, table);
  } finally {
    clearInterval(reports);
  }
}

function percent(share: number): string {
  return `${Math.floor(100 * share)}%`;
}

function listing(names: readonly string[], list: (context: StatementContext) => Promise<string[][]>): Command {
  const columns = names.map((name) => resultColumn(name, TEXT));
  return {
    describe: () => columns,
    run: async (context) => ({ tag: 'SELECT', counted: true, rows: listedRows(columns, await list(context)) }),
  };
}

export function showIndexes({ table, limit }: Ast.StatementOf<'show-index'>): Command {
  return listing(['index_name', 'index_type'], async (context) => {
    const { indexes } = await lockTable(context, table, 'access share');
    const listed = indexes.filter((index) => index.kind !== 'key' || !index.constraint);
    return listed.slice(0, limit ?? undefined).map(({ name, kind }) => [name, TYPE_NAMES[kind]]);
  });
}

export function describeIndex({ name, extended }: Ast.StatementOf<'describe-index'>): Command {
  return listing(['info_name', 'info_value'], async (context) => {
    const found = findObject(context.catalog, 'index', name);
    if (!found) throw missing(context.catalog, 'index', name);
    const { table, index } = requireKind(found, 'index');
    const created = index.kind === 'key' ? '' : codecOf(TIMESTAMPTZ).format(index.createdAt, context.callSettings);
    const columns = index.columns.map((id) => table.columns.find((column) => column.id === id)?.name ?? 'expression');
    return Object.entries({
      name: index.name,
      creator: SUPERUSER,
      created_time: created,
      last_modified_time: created,
      comment: index.comment ?? '',
      index_type: TYPE_NAMES[index.kind],
      table_name: table.name,
      table_column: columns.join(', '),
      ...(extended && details(context, table, index)),
    });
  });
}

function details(
  { session }: StatementContext,
  table: TableDefinition,
  index: IndexDefinition,
): Record<string, string> {
  const { attachmentBytes, fileBytes, uncoveredRows, progress } = session.engine.store.coverage(table, index);
  const properties = index.kind === 'key' ? [] : index.properties;
  return {
    properties: `(${properties.map((pair) => `(${pair.map((text) => JSON.stringify(text)).join()})`).join()})`,
    index_size_in_data_file: String(attachmentBytes),
    index_size_in_index_file: String(fileBytes),
    total_index_size: String(attachmentBytes + fileBytes),
    uncovered_rows: String(uncoveredRows),
    ...(progress !== null && { build_progress: percent(progress) }),
  };
}
