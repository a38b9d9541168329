/** Completes the values of `regclass` and its kin, which input and casts leave with only an OID or only a name. */
import { notSupported, SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { arrayOf, type ReferenceKind, type SqlType } from '../../core/types/sql-type.ts';
import { typeFromOid, typeName, typeOid } from '../../core/types/type-info.ts';
import type { ObjectReference } from '../../core/values.ts';
import { resolveType } from '../binder/resolve-type.ts';
import { quoteIdentifier } from '../parser/keywords.ts';
import { parseQualifiedName, parseTypeName } from '../parser/parse.ts';
import { type DatabaseCatalog, SYSTEM_SCHEMAS } from './database-catalog.ts';
import { enumType, isRelation, type ObjectId } from './definitions.ts';
import { missingSchema, requireRelation } from './lookup.ts';

interface Directory {
  /** Fails when there is no such object. */
  idOf(catalog: DatabaseCatalog, written: string): ObjectId;
  nameOf(catalog: DatabaseCatalog, id: ObjectId): string | undefined;
}

/** As in PostgreSQL. */
const SUPERUSER_ID = 10;

const relations: Directory = {
  idOf(catalog, written) {
    const found = requireRelation(catalog, parseQualifiedName(written));
    return found.kind === 'index' ? found.index.id : found.id;
  },
  nameOf(catalog, id) {
    const { version, viewpoint } = catalog;
    const found = version.find(id) ?? viewpoint.systemRelations.withId(id) ?? version.tableWithIndex(id);
    if (!found || !isRelation(found)) return undefined;
    const index = found.kind === 'table' ? found.indexes.find((candidate) => candidate.id === id) : undefined;
    return catalog.displayName('relation', found.schema, (index ?? found).name);
  },
};

const types: Directory = {
  idOf: (catalog, written) => typeOid(resolveType(parseTypeName(written), catalog)),
  nameOf: (catalog, id) => formatType(catalog, id, -1),
};

const schemas: Directory = {
  idOf(catalog, written) {
    const name = simpleName(written);
    const id = catalog.findSchema(name);
    if (id === undefined) throw missingSchema(name);
    return id;
  },
  nameOf(catalog, id) {
    const exists = [...SYSTEM_SCHEMAS.values()].includes(id) || catalog.version.find(id)?.kind === 'schema';
    return exists ? quoteIdentifier(catalog.schemaName(id)) : undefined;
  },
};

const roles: Directory = {
  idOf({ viewpoint }, written) {
    const name = simpleName(written);
    if (name !== viewpoint.user) throw new SqlError(SqlState.UndefinedObject, `role "${name}" does not exist`);
    return SUPERUSER_ID;
  },
  nameOf: ({ viewpoint }, id) => (id === SUPERUSER_ID ? viewpoint.user : undefined),
};

const DIRECTORIES: Partial<Record<ReferenceKind, Directory>> = {
  regclass: relations,
  regtype: types,
  regnamespace: schemas,
  regrole: roles,
};

export function lookUpReference(
  catalog: DatabaseCatalog,
  kind: ReferenceKind,
  [oid, name]: ObjectReference,
): ObjectReference {
  const directory = DIRECTORIES[kind];
  if (!directory) throw notSupported(`looking up a value of type ${kind}`);
  const id = oid ?? directory.idOf(catalog, name ?? '');
  return [id, directory.nameOf(catalog, id) ?? null];
}

/** A built-in type, or one that a user made. */
export function typeWithOid({ version }: DatabaseCatalog, oid: number, modifier = -1): SqlType | undefined {
  const [own, element] = [version.find(oid), version.find(oid - 1)];
  if (own?.kind === 'enum') return enumType(own);
  return element?.kind === 'enum' ? arrayOf(enumType(element)) : typeFromOid(oid, modifier);
}

export function formatType(catalog: DatabaseCatalog, oid: number, modifier: number): string | undefined {
  const type = typeWithOid(catalog, oid, modifier);
  const element = type?.kind === 'array' ? type.element : type;
  if (element?.kind !== 'enum') return type && typeName(type);
  const { schema, name } = catalog.version.get('enum', element.oid);
  return catalog.displayName('type', schema, name) + (element === type ? '' : '[]');
}

function simpleName(written: string): string {
  const { schema, name } = parseQualifiedName(written);
  if (schema !== null) throw new SqlError(SqlState.InvalidName, 'invalid name syntax');
  return name;
}
