/** Finds what a statement names, or fails in PostgreSQL's words. */
import { assert, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { checkDatabase, writtenName } from '../binder/names.ts';
import type * as Ast from '../parser/ast.ts';
import { ROOT } from './catalog-version.ts';
import { type DatabaseCatalog, SYSTEM_SCHEMAS } from './database-catalog.ts';
import type {
  CheckDefinition,
  ColumnDefinition,
  Definition,
  ForeignKeyDefinition,
  IndexDefinition,
  KeyIndexDefinition,
  ObjectId,
  StoredColumnId,
  SystemRelationDefinition,
  TableDefinition,
} from './definitions.ts';

/** An index is a part of its table, and is locked by way of it. */
export interface NamedIndex {
  readonly kind: 'index';
  readonly name: string;
  readonly table: TableDefinition;
  readonly index: IndexDefinition;
}

export type NamedObject = Definition | SystemRelationDefinition | NamedIndex;
export type NamedOf<Kind extends NamedObject['kind']> = Extract<NamedObject, { readonly kind: Kind }>;

export function lockIdOf(found: NamedObject): ObjectId {
  return found.kind === 'index' ? found.table.id : found.id;
}

/** Looks among the objects that share their names with those of `type`, so it may find one of another type. */
export function findObject(
  catalog: DatabaseCatalog,
  type: Ast.ObjectType,
  name: Ast.QualifiedName,
): NamedObject | undefined {
  const { version, viewpoint } = catalog;
  switch (type) {
    case 'database':
      return version.named('database', ROOT, name.name);
    case 'extension':
      return version.named('extension', viewpoint.database, name.name);
    case 'schema': {
      if (SYSTEM_SCHEMAS.has(name.name)) throw systemObject('schema', name.name);
      const id = catalog.findSchema(name.name);
      return id === undefined ? undefined : version.find(id);
    }
    default: {
      checkDatabase(name, catalog);
      const found = catalog.lookUp(type === 'type' ? 'type' : 'relation', name.schema, name.name);
      if (found?.kind !== 'table') return found;
      const index = found.indexes.find((candidate) => candidate.name === name.name);
      return index ? { kind: 'index', name: index.name, table: found, index } : found;
    }
  }
}

export function requireRelation(catalog: DatabaseCatalog, name: Ast.QualifiedName): NamedObject {
  const found = findObject(catalog, 'table', name);
  if (!found) throw missing(catalog, 'relation', name);
  return found;
}

const MISSING_CODES = new Map<string, SqlState>([
  ['database', SqlState.InvalidCatalogName],
  ['schema', SqlState.InvalidSchemaName],
  ['index', SqlState.UndefinedObject],
  ['type', SqlState.UndefinedObject],
  ['extension', SqlState.UndefinedObject],
]);

export function missing(
  catalog: DatabaseCatalog,
  noun: Ast.ObjectType | 'relation',
  name: Ast.QualifiedName,
): SqlError {
  if (name.schema !== null && !catalog.hasSchema(name.schema)) return missingSchema(name.schema);
  const written = noun === 'relation' || noun === 'type' ? writtenName(name) : name.name;
  return new SqlError(MISSING_CODES.get(noun) ?? SqlState.UndefinedTable, `${noun} "${written}" does not exist`);
}

export function missingSchema(name: string): SqlError {
  return new SqlError(SqlState.InvalidSchemaName, `schema "${name}" does not exist`);
}

export function typeOf(found: NamedObject): Ast.ObjectType {
  if (found.kind === 'system') throw systemObject('catalog', found.name);
  return found.kind === 'enum' ? 'type' : found.kind;
}

export function withArticle(noun: string): string {
  return `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
}

export function wrongKind(found: NamedObject, wanted: string): SqlError {
  return new SqlError(SqlState.WrongObjectType, `"${found.name}" is not ${withArticle(wanted)}`);
}

export function requireKind<Kind extends NamedObject['kind']>(found: NamedObject, kind: Kind): NamedOf<Kind> {
  if (found.kind === kind) return found as NamedOf<Kind>;
  throw found.kind === 'system' ? systemObject('catalog', found.name) : wrongKind(found, kind);
}

function systemObject(noun: string, name: string): SqlError {
  return new SqlError(SqlState.InsufficientPrivilege, `permission denied: "${name}" is a system ${noun}`);
}

interface HasColumns {
  readonly name: string;
  readonly columns: readonly ColumnDefinition[];
}

export function findColumn(relation: HasColumns, name: string): ColumnDefinition | undefined {
  return relation.columns.find((column) => column.name === name);
}

export function columnNamed(relation: HasColumns, name: string): ColumnDefinition {
  const column = findColumn(relation, name);
  if (column) return column;
  throw new SqlError(SqlState.UndefinedColumn, `column "${name}" of relation "${relation.name}" does not exist`);
}

export function columnById(relation: HasColumns, id: StoredColumnId): ColumnDefinition {
  const column = relation.columns.find((candidate) => candidate.id === id);
  assert(column, `${relation.name} has no column ${id}`);
  return column;
}

export function requireDistinct(names: readonly string[]): void {
  const seen = new Set<string>();
  const twice = names.find((name) => seen.size === seen.add(name).size);
  if (twice !== undefined) throw new SqlError(SqlState.DuplicateColumn, `column "${twice}" specified more than once`);
}

export type Constraint = KeyIndexDefinition | CheckDefinition | ForeignKeyDefinition;

export function constraintsOf({ indexes, checks, foreignKeys }: TableDefinition): Constraint[] {
  const keys = indexes.filter((index) => index.kind === 'key').filter((index) => index.constraint);
  return [...keys, ...checks, ...foreignKeys];
}

export function findConstraint(table: TableDefinition, name: string): Constraint | undefined {
  return constraintsOf(table).find((constraint) => constraint.name === name);
}

export function constraintNamed(table: TableDefinition, name: string): Constraint {
  const constraint = findConstraint(table, name);
  if (constraint) return constraint;
  throw new SqlError(SqlState.UndefinedObject, `constraint "${name}" of relation "${table.name}" does not exist`);
}

/** What most statements call a missing object of a type. Only DROP is more exact. */
export function nounFor(type: Ast.ObjectType): Ast.ObjectType | 'relation' {
  return ['table', 'view', 'index', 'sequence'].includes(type) ? 'relation' : type;
}
