import { SqlError } from '../../core/errors.ts';
import { DatabaseCatalog } from '../catalog/database-catalog.ts';
import type { ObjectId, TableDefinition, ViewDefinition } from '../catalog/definitions.ts';
import { BoundView } from './definitions/bound-view.ts';

/**
 * The primary keys that let a view select columns by which it does not group. pg_dump must restore such a key before
 * the view. They are found by binding the view as if each were not there.
 */
export function groupingKeysOf(view: ViewDefinition, catalog: DatabaseCatalog): ObjectId[] {
  if (!/\bgroup\b/i.test(view.sql)) return [];
  return [...new Set(view.references.map(({ target }) => catalog.version.find(target)))].flatMap((table) => {
    if (table?.kind !== 'table') return [];
    const key = table.indexes.find((index) => index.kind === 'key' && index.primary);
    return key && !bindsWith({ ...table, indexes: [] }, view, catalog) ? key.id : [];
  });
}

function bindsWith(table: TableDefinition, view: ViewDefinition, { version, viewpoint }: DatabaseCatalog): boolean {
  try {
    new BoundView(view, new DatabaseCatalog(version.with(new Map([[table.id, table]])), viewpoint));
    return true;
  } catch (error) {
    if (error instanceof SqlError) return false;
    throw error;
  }
}
