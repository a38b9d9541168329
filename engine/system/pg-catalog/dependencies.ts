/** `pg_depend`, by which pg_dump orders its output and ORMs find a column's sequence, and the comments on objects. */

import type { DatabaseCatalog } from '../../catalog/database-catalog.ts';
import type { Definition, ObjectId } from '../../catalog/definitions.ts';
import { type Address, type Dependency, dependenciesOf } from '../../catalog/dependencies.ts';
import { columnById } from '../../catalog/lookup.ts';
import { CatalogId } from '../built-in-ids.ts';
import { type Comment, commentsIn, DEFINITION_CLASSES, type Place, place } from '../comments.ts';
import { groupingKeysOf } from '../grouping-keys.ts';
import { constraintsById, constraintsIn, definitionsIn, numberOf, partOid } from '../objects.ts';
import { char, each, int4, oid, text } from '../system-relation.ts';
import { defaultsIn } from './attributes.ts';

/** Normal, automatic, or internal: the dependent is a part of the other. */
type Strength = 'n' | 'a' | 'i';

interface Link {
  readonly from: Place;
  readonly to: Place;
  readonly strength: Strength;
}

/** Nothing for what PostgreSQL leaves out: a built-in object, an index's expression, or the default behind an identity column. */
function placeOf({ object, part }: Address, catalog: DatabaseCatalog): Place | undefined {
  const owner = catalog.version.find(object);
  if (!owner || owner.kind === 'database') return undefined;
  if (!part) return place(DEFINITION_CLASSES[owner.kind], object);
  if (part.kind === 'index') return place(CatalogId.pg_class, part.id);
  if (part.kind === 'check' || part.kind === 'foreignKey') return place(CatalogId.pg_constraint, part.id);
  if (!('columns' in owner) || part.id === 0) return undefined;
  const column = columnById(owner, part.id);
  if (part.kind === 'column') return place(CatalogId.pg_class, object, numberOf(column));
  return column.identity ? undefined : place(CatalogId.pg_attrdef, partOid(object, numberOf(column)));
}

/** What a key or a view needs is needed by its constraint or its rule. */
function dependentOf(definition: Definition, { dependent, on }: Dependency, catalog: DatabaseCatalog) {
  const { part } = dependent;
  if (part?.kind === 'index' && constraintsById(catalog).has(part.id)) return place(CatalogId.pg_constraint, part.id);
  if (definition.kind === 'view' && on.object !== definition.schema) return place(CatalogId.pg_rewrite, definition.id);
  return placeOf(dependent, catalog);
}

function strengthOf(definition: Definition, { automatic }: Dependency, catalog: DatabaseCatalog): Strength {
  if (!automatic) return 'n';
  const owner = definition.kind === 'sequence' ? definition.ownedBy : null;
  return owner && columnById(catalog.table(owner.table), owner.column).identity ? 'i' : 'a';
}

function linksOf(definition: Definition, catalog: DatabaseCatalog): Link[] {
  const links = new Map<string, Link>();
  for (const dependency of dependenciesOf(definition)) {
    const [from, to] = [dependentOf(definition, dependency, catalog), placeOf(dependency.on, catalog)];
    if (!from || !to) continue;
    links.set(JSON.stringify([from, to]), { from, to, strength: strengthOf(definition, dependency, catalog) });
  }
  // To depend on a column is to depend on its table, which is then not listed apart.
  const pairOf = ({ from, to }: Link) => `${from.id} ${to.id}`;
  const onColumns = new Set([...links.values()].filter(({ to }) => to.column > 0).map(pairOf));
  return [...links.values()].filter((it) => it.to.column > 0 || !onColumns.has(pairOf(it)));
}

function link(fromClass: ObjectId, from: ObjectId, to: Place, strength: Strength = 'i'): Link {
  return { from: place(fromClass, from), to, strength };
}

function linksIn(catalog: DatabaseCatalog): Link[] {
  const { pg_attrdef, pg_class, pg_constraint, pg_rewrite, pg_type } = CatalogId;
  return [
    ...definitionsIn(catalog).flatMap((definition) => {
      const { kind, id } = definition;
      const links = linksOf(definition, catalog);
      if (kind === 'view') {
        const keys = groupingKeysOf(definition, catalog).map((key) => place(pg_constraint, key));
        links.push(link(pg_rewrite, id, place(pg_class, id)), ...keys.map((key) => link(pg_rewrite, id, key, 'n')));
      }
      if (kind === 'enum') links.push(link(pg_type, id + 1, place(pg_type, id)));
      return links;
    }),
    ...constraintsIn(catalog).flatMap(({ kind, id }) =>
      kind === 'key' ? link(pg_class, id, place(pg_constraint, id)) : [],
    ),
    ...defaultsIn(catalog).map(({ relation: { id }, column }) =>
      link(pg_attrdef, partOid(id, numberOf(column)), place(pg_class, id, numberOf(column)), 'a'),
    ),
  ];
}

const dependencies = each(linksIn).table(2608, 'pg_depend', {
  classid: oid((it) => it.from.classId),
  objid: oid((it) => it.from.id),
  objsubid: int4((it) => it.from.column),
  refclassid: oid((it) => it.to.classId),
  refobjid: oid((it) => it.to.id),
  refobjsubid: int4((it) => it.to.column),
  deptype: char((it) => it.strength),
});

function comments(shared: boolean): (catalog: DatabaseCatalog) => Comment[] {
  return (catalog) => commentsIn(catalog).filter(({ classId }) => shared === (classId === CatalogId.pg_database));
}

const descriptions = each(comments(false)).table(2609, 'pg_description', {
  objoid: oid((it) => it.id),
  classoid: oid((it) => it.classId),
  objsubid: int4((it) => it.column),
  description: text((it) => it.text),
});

const sharedDescriptions = each(comments(true)).table(2396, 'pg_shdescription', {
  objoid: oid((it) => it.id),
  classoid: oid((it) => it.classId),
  description: text((it) => it.text),
});

export const dependencyRelations = [dependencies, descriptions, sharedDescriptions];
