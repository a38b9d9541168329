import type { ColumnDefinition, ForeignKeyDefinition, ObjectId, TableDefinition } from '../../catalog/definitions.ts';

export function replaceColumn<Relation extends { readonly columns: readonly ColumnDefinition[] }>(
  relation: Relation,
  column: ColumnDefinition,
): Relation {
  return { ...relation, columns: relation.columns.map((other) => (other.id === column.id ? column : other)) };
}

type PartFields = Partial<Pick<ForeignKeyDefinition, 'name' | 'comment' | 'notValid' | 'deferral' | 'parentIndex'>>;

/** Changes an index, a check or a foreign key. */
export function changePart(table: TableDefinition, id: ObjectId, fields: PartFields): TableDefinition {
  const change = <Part extends { readonly id: ObjectId }>(part: Part) =>
    part.id === id ? { ...part, ...fields } : part;
  return {
    ...table,
    indexes: table.indexes.map(change),
    checks: table.checks.map(change),
    foreignKeys: table.foreignKeys.map(change),
  };
}
