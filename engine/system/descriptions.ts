import type { DatabaseCatalog } from '../catalog/database-catalog.ts';
import { partOf } from '../catalog/dependencies.ts';
import { formatType } from '../catalog/object-references.ts';
import { describeAddress } from '../statements/schema/describe-address.ts';
import { CatalogId } from './built-in-ids.ts';
import { DEFINITION_CLASSES, type Place } from './comments.ts';
import { columnsOf, constraintsById, findRelation, numberOf, partOid, relkindOf } from './objects.ts';
import { defaultsIn } from './pg-catalog/attributes.ts';

const NOUNS = { r: 'table', v: 'view', S: 'sequence', i: 'index' } as const;

/** Names what a row of `pg_depend` points at. */
export function describePlace({ classId, id, column }: Place, catalog: DatabaseCatalog): string | null {
  switch (classId) {
    case CatalogId.pg_class:
      return describeRelation(id, column, catalog);
    case CatalogId.pg_rewrite:
      return catalog.version.find(id)?.kind === 'view' ? `rule _RETURN on ${describeRelation(id, 0, catalog)}` : null;
    case CatalogId.pg_type: {
      const name = formatType(catalog, id, null);
      return name === undefined ? null : `type ${name}`;
    }
    case CatalogId.pg_constraint: {
      const found = constraintsById(catalog).get(id);
      return found ? `constraint ${found.name} on ${describeRelation(found.table.id, 0, catalog)}` : null;
    }
    case CatalogId.pg_attrdef: {
      const found = defaultsIn(catalog).find((it) => partOid(it.relation.id, numberOf(it.column)) === id);
      return found ? describeAddress(catalog, partOf(found.relation.id, 'default', found.column.id)) : null;
    }
    default: {
      const found = catalog.version.find(id);
      return found && DEFINITION_CLASSES[found.kind] === classId ? describeAddress(catalog, { object: id }) : null;
    }
  }
}

function describeRelation(id: number, number: number, catalog: DatabaseCatalog): string | null {
  const relation = findRelation(catalog, id);
  if (!relation) return null;
  const whole = `${NOUNS[relkindOf(relation)]} ${catalog.displayName('relation', relation.schema, relation.name)}`;
  if (number === 0) return whole;
  const column = columnsOf(relation).find((candidate) => numberOf(candidate) === number);
  return column ? `column ${column.name} of ${whole}` : null;
}
