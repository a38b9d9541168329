import type { Definition, ObjectId } from '../catalog/definitions.ts';
import { CatalogId } from './built-in-ids.ts';
import { perCatalog } from './cache.ts';
import { constraintsIn, definitionsIn, indexesIn, numberOf } from './objects.ts';
import { procedures } from './procedures.ts';

/** How PostgreSQL points at anything: the catalog relation that lists it, its OID there, and a column's number or 0. */
export interface Place {
  readonly classId: ObjectId;
  readonly id: ObjectId;
  readonly column: number;
}

export interface Comment extends Place {
  readonly text: string;
}

export function place(classId: ObjectId, id: ObjectId, column = 0): Place {
  return { classId, id, column };
}

export const DEFINITION_CLASSES: Readonly<Record<Definition['kind'], ObjectId>> = {
  database: CatalogId.pg_database,
  schema: CatalogId.pg_namespace,
  table: CatalogId.pg_class,
  view: CatalogId.pg_class,
  sequence: CatalogId.pg_class,
  enum: CatalogId.pg_type,
  extension: CatalogId.pg_extension,
};

export const commentsIn = perCatalog((catalog) => {
  const comments: Comment[] = [];
  const add = (text: string | null | undefined, classId: ObjectId, id: ObjectId, column = 0) => {
    if (text) comments.push({ classId, id, column, text });
  };
  for (const definition of new Set([...catalog.version.all('database'), ...definitionsIn(catalog)])) {
    add(definition.comment, DEFINITION_CLASSES[definition.kind], definition.id);
    const columns = 'columns' in definition ? definition.columns : [];
    for (const column of columns) add(column.comment, CatalogId.pg_class, definition.id, numberOf(column));
  }
  for (const { id, comment, index } of indexesIn(catalog)) {
    add(comment, index.kind === 'key' && index.constraint ? CatalogId.pg_constraint : CatalogId.pg_class, id);
  }
  for (const { id, kind, definition } of constraintsIn(catalog)) {
    if (kind !== 'key') add(definition.comment, CatalogId.pg_constraint, id);
  }
  for (const { id, summary } of procedures().functions.values()) add(summary, CatalogId.pg_proc, id);
  return comments;
});

/** By `id column`. Two objects may have one OID if they are of different classes. */
export const commentsByObject = perCatalog((catalog) => {
  const byObject = new Map<string, Comment[]>();
  for (const comment of commentsIn(catalog)) {
    const key = `${comment.id} ${comment.column}`;
    byObject.set(key, [...(byObject.get(key) ?? []), comment]);
  }
  return byObject;
});
