/** The expressions that a table keeps, as text. They are printed from their bound form, and so follow a RENAME. */
import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { ColumnDefinition, StoredExpr, TableDefinition } from '../../catalog/definitions.ts';
import { columnById } from '../../catalog/lookup.ts';
import { invalidParameter } from '../../functions/errors.ts';
import { quoteIdentifier } from '../../parser/keywords.ts';
import { constraintsById, findRelation, keyOf } from '../objects.ts';
import { printAssigned } from './expressions.ts';
import { Layout, orElse } from './layout.ts';
import { spellingsOf } from './spellings.ts';

type Row = Pick<TableDefinition, 'name' | 'columns'>;

export function storedText({ expr, text }: StoredExpr, row: Row, catalog: DatabaseCatalog, pretty: boolean): string {
  const layout = new Layout(pretty);
  const nameOf = ({ id }: { readonly id: number }) => quoteIdentifier(columnById(row, id).name);
  return orElse(
    () => printAssigned(expr, { catalog, layout, spellings: spellingsOf(text), nameOf }).text,
    () => layout.group(text),
  );
}

export function defaultText(column: ColumnDefinition, catalog: DatabaseCatalog, pretty: boolean): string | null {
  // A keyword default, such as STAMP, has no other spelling.
  if (column.default && !column.default.dialect && /^[A-Z]+$/.test(column.default.text)) return column.default.text;
  return column.default && storedText(column.default, { name: '', columns: [] }, catalog, pretty);
}

export function columnList(row: Row, ids: readonly number[]): string {
  return ids.map((id) => quoteIdentifier(columnById(row, id).name)).join(', ');
}

/**
 * What stands in a column such as `adbin`, where PostgreSQL keeps a tree that only `pg_get_expr` can read. It names the
 * expression, which is printed only if it is asked for.
 */
export function expressionHandle(kind: 'default' | 'check' | 'keys' | 'predicate', ...ids: number[]): string {
  return `{${[kind, ...ids].join(' ')}}`;
}

/** Null once its object is gone. */
export function handleText(handle: string, catalog: DatabaseCatalog, pretty: boolean): string | null {
  const [, kind, id, columnId] = /^\{(default|check|keys|predicate) (\d+)(?: (\d+))?\}$/.exec(handle) ?? [];
  if (kind === undefined) throw invalidParameter('pg_get_expr takes an expression from a system catalog');
  if (kind === 'check') {
    const check = constraintsById(catalog).get(Number(id));
    return check?.kind === 'check' ? storedText(check.definition.condition, check.table, catalog, pretty) : null;
  }
  const relation = findRelation(catalog, Number(id));
  if (relation?.kind === 'table') {
    const column = relation.columns.find((candidate) => candidate.id === Number(columnId));
    if (column?.generated) return storedText(column.generated, relation, catalog, pretty);
    return column ? defaultText(column, catalog, pretty) : null;
  }
  if (relation?.kind !== 'index') return null;
  const key = keyOf(relation);
  const parts = kind === 'keys' ? key?.expressions : key?.predicate && [key.predicate];
  return parts?.map((part) => storedText(part, relation.table, catalog, pretty)).join(', ') ?? null;
}
