/** The objects of a database, listed as PostgreSQL divides them: an index is a relation, and a key a constraint. */
import type { SqlType } from '../../core/types/sql-type.ts';
import { isKind } from '../catalog/catalog-version.ts';
import { type DatabaseCatalog, SYSTEM_SCHEMAS } from '../catalog/database-catalog.ts';
import {
  type CheckDefinition,
  type ColumnDefinition,
  type Definition,
  type DefinitionOf,
  type ForeignKeyDefinition,
  type IndexDefinition,
  type KeyIndexDefinition,
  type ObjectId,
  plainColumn,
  type RelationDefinition,
  type StoredColumnId,
  type TableDefinition,
} from '../catalog/definitions.ts';
import { columnById } from '../catalog/lookup.ts';
import { readable } from '../catalog/sequence-row.ts';
import { overloadName } from '../functions/registry.ts';
import type { Expr } from '../plan/expr.ts';
import { columnsIn } from '../plan/walk-expr.ts';
import { perCatalog } from './cache.ts';

export interface IndexEntry {
  readonly kind: 'index';
  readonly id: ObjectId;
  readonly schema: ObjectId;
  readonly name: string;
  readonly comment: string | null;
  readonly table: TableDefinition;
  readonly index: IndexDefinition;
}

export type RelationEntry = RelationDefinition | IndexEntry;

export type ConstraintEntry = {
  readonly id: ObjectId;
  readonly name: string;
  readonly table: TableDefinition;
} & (
  | { readonly kind: 'key'; readonly definition: KeyIndexDefinition }
  | { readonly kind: 'check'; readonly definition: CheckDefinition }
  | { readonly kind: 'foreignKey'; readonly definition: ForeignKeyDefinition }
);

export interface ColumnEntry<Relation = RelationEntry> {
  readonly relation: Relation;
  readonly column: ColumnDefinition;
}

/** Those of this database. */
export const definitionsIn = perCatalog(({ version, viewpoint }) =>
  [...version.objects()].filter((definition) => version.databaseOf(definition) === viewpoint.database),
);

export function allOf<Kind extends Definition['kind']>(kind: Kind): (catalog: DatabaseCatalog) => DefinitionOf<Kind>[] {
  return (catalog) => definitionsIn(catalog).filter((definition) => isKind(definition, kind));
}

export function schemasIn(catalog: DatabaseCatalog): { readonly id: ObjectId; readonly name: string }[] {
  return [...[...SYSTEM_SCHEMAS].map(([name, id]) => ({ id, name })), ...allOf('schema')(catalog)];
}

export const indexesIn = perCatalog((catalog) =>
  allOf('table')(catalog).flatMap((table) => table.indexes.map((index) => indexEntry(table, index))),
);

function indexEntry(table: TableDefinition, index: IndexDefinition): IndexEntry {
  const { id, name, comment = null } = index;
  return { kind: 'index', id, schema: table.schema, name, comment, table, index };
}

export const relationsIn = perCatalog((catalog): RelationEntry[] => [
  ...catalog.viewpoint.systemRelations.all,
  ...definitionsIn(catalog).filter((it) => it.kind === 'table' || it.kind === 'view' || it.kind === 'sequence'),
  ...indexesIn(catalog),
]);

export function findRelation(catalog: DatabaseCatalog, id: ObjectId): RelationEntry | undefined {
  return relationsById(catalog).get(id);
}

const relationsById = perCatalog((catalog) => new Map(relationsIn(catalog).map((entry) => [entry.id, entry])));

export const constraintsIn = perCatalog((catalog) =>
  allOf('table')(catalog).flatMap((table): ConstraintEntry[] => {
    const entry = <Part extends { id: ObjectId; name: string }>(definition: Part) => {
      return { id: definition.id, name: definition.name, table, definition };
    };
    const keys = table.indexes.filter((index) => index.kind === 'key').filter((index) => index.constraint);
    return [
      ...keys.map((key) => ({ kind: 'key' as const, ...entry(key) })),
      ...table.checks.map((check) => ({ kind: 'check' as const, ...entry(check) })),
      ...table.foreignKeys.map((key) => ({ kind: 'foreignKey' as const, ...entry(key) })),
    ];
  }),
);

export const constraintsById = perCatalog((catalog) => new Map(constraintsIn(catalog).map((it) => [it.id, it])));

export function keyOf({ index }: IndexEntry): KeyIndexDefinition | undefined {
  return index.kind === 'key' ? index : undefined;
}

export function foreignKeyOf(constraint: ConstraintEntry): ForeignKeyDefinition | undefined {
  return constraint.kind === 'foreignKey' ? constraint.definition : undefined;
}

/** Its `attnum`. */
export function numberOf(column: ColumnDefinition): number {
  return column.number ?? column.id;
}

/** An index's expression has the id 0, and keeps it. */
export function numbersOf(relation: Parameters<typeof columnById>[0], ids: readonly StoredColumnId[]): number[] {
  return ids.map((id) => id && numberOf(columnById(relation, id)));
}

/** Without the hidden ones. */
export function columnsOf(relation: RelationEntry): readonly ColumnDefinition[] {
  if (relation.kind === 'index') return indexColumns(relation);
  const source = readable(relation);
  return 'columns' in source ? source.columns.filter(({ hidden }) => !hidden) : [];
}

/** The keys, and then the included columns. */
export function indexedIds(entry: IndexEntry): StoredColumnId[] {
  return [...entry.index.columns, ...(keyOf(entry)?.included ?? [])];
}

function indexColumns(entry: IndexEntry): ColumnDefinition[] {
  const expressions = keyOf(entry)?.expressions ?? [];
  const taken = new Set<string>();
  let next = 0;
  return indexedIds(entry).map((id, place) => {
    const { name, type } = id === 0 ? expressionColumn(expressions[next++].expr) : columnById(entry.table, id);
    let free = name;
    for (let suffix = 1; taken.has(free); suffix++) free = name + suffix;
    taken.add(free);
    return plainColumn(place + 1, free, type);
  });
}

function expressionColumn(expr: Expr): { name: string; type: SqlType } {
  const name = expr.kind === 'call' ? overloadName(expr.overload) : '';
  return { name: /^\w/.test(name) ? name : 'expr', type: expr.type };
}

export function withColumns<Relation extends RelationEntry>(relations: readonly Relation[]): ColumnEntry<Relation>[] {
  return relations.flatMap((relation) => columnsOf(relation).map((column) => ({ relation, column })));
}

/** An identity column draws from its sequence by a default too, but not one that clients are shown. */
export function hasDefault(column: ColumnDefinition): boolean {
  return column.generated !== undefined || (column.default !== null && column.identity === undefined);
}

/** An OID for a default or an enum label, which have no ids. An OID need only be unique within its own relation. */
export function partOid(owner: ObjectId, part: number): number {
  return (owner * 2048 + part) % 2 ** 32;
}

export function isTemporarySchema({ version }: DatabaseCatalog, schema: ObjectId): boolean {
  const found = version.find(schema);
  return found?.kind === 'schema' && found.temporary;
}

export function isOthersSchema(catalog: DatabaseCatalog, schema: ObjectId): boolean {
  return isTemporarySchema(catalog, schema) && catalog.findSchema('pg_temp') !== schema;
}

export function schemaOf({ schema }: { readonly schema: ObjectId }, catalog: DatabaseCatalog): string {
  return catalog.schemaName(schema);
}

const RELKINDS = { table: 'r', view: 'v', sequence: 'S', index: 'i' } as const;

export function relkindOf(relation: RelationEntry): 'r' | 'v' | 'S' | 'i' {
  if (relation.kind !== 'system') return RELKINDS[relation.kind];
  return relation.columns.some(({ name }) => name === 'tableoid') ? 'r' : 'v';
}

/** PostgreSQL enforces foreign keys by triggers, and psql looks for them only on a table that has some. */
export function hasTriggers(relation: RelationEntry, catalog: DatabaseCatalog): boolean {
  return relation.kind === 'table' && relation.foreignKeys.length + catalog.referencesTo(relation.id).length > 0;
}

export function constrainedIds({ kind, definition }: ConstraintEntry): readonly StoredColumnId[] {
  return kind === 'check' ? [...columnsIn(definition.condition.expr)] : definition.columns;
}
