import { invalidReference } from '../../binder/errors.ts';
import type { ColumnDefinition, ForeignKeyDefinition, ObjectId, TableDefinition } from '../../catalog/definitions.ts';
import type * as Ast from '../../parser/ast.ts';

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

/** Puts `item`, which may be among `items` already, at its place. With none it goes last. */
export function placed<Item>(
  items: readonly Item[],
  item: Item,
  place: Ast.ColumnPlace | null,
  named: (name: string) => Item,
): Item[] {
  const others = items.filter((other) => other !== item);
  if (!place) return [...others, item];
  if (place.side === 'first') return [item, ...others];
  const at = others.indexOf(named(place.of.name));
  if (at < 0) throw invalidReference(`"${place.of.name}" cannot be placed ${place.side} itself`, place.of.position);
  return others.toSpliced(place.side === 'after' ? at + 1 : at, 0, item);
}
