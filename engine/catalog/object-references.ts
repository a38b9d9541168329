/** Completes the values of `regclass` and its kin, which input and casts leave with only an OID or only a name. */

import { SqlError } from '../../core/errors.ts';
import { SqlState } from '../../core/sql-state.ts';
import { arrayOf, type ReferenceKind, type SqlType } from '../../core/types/sql-type.ts';
import { typeFromOid, typeName, typeOid } from '../../core/types/type-info.ts';
import type { ObjectReference } from '../../core/values.ts';
import { resolveType } from '../binder/resolve-type.ts';
import { quoteIdentifier } from '../parser/keywords.ts';
import { parseQualifiedName, parseTypeName } from '../parser/parse.ts';
import { type Procedure, procedures, proceduresNamed } from '../system/procedures.ts';
import { ROLES, roleName } from '../system/roles.ts';
import { BUILT_IN_ENTRIES, PSEUDO_TYPES } from '../system/type-entries.ts';
import { type DatabaseCatalog, SYSTEM_SCHEMAS } from './database-catalog.ts';
import { enumType, isRelation, type ObjectId } from './definitions.ts';
import { missingSchema, requireRelation } from './lookup.ts';

interface Directory {
  /** Fails when there is no such object. */
  idOf(catalog: DatabaseCatalog, written: string): ObjectId;
  nameOf(catalog: DatabaseCatalog, id: ObjectId): string | undefined;
}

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
  idOf(catalog, written) {
    const name = parseTypeName(written);
    return PSEUDO_TYPES.get(name.name) ?? typeOid(resolveType(name, catalog));
  },
  nameOf: (catalog, id) => formatType(catalog, id, null),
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
  idOf(_, written) {
    const name = simpleName(written);
    const found = ROLES.find((role) => role.name === name);
    if (!found) throw new SqlError(SqlState.UndefinedObject, `role "${name}" does not exist`);
    return found.id;
  },
  nameOf: (_, id) => roleName(id),
};

const functions: Directory = {
  idOf(_, written) {
    const [found, other] = functionsNamed(written);
    if (other) throw new SqlError(SqlState.AmbiguousFunction, `more than one function named "${written}"`);
    if (!found) throw missingFunction(written);
    return found.id;
  },
  nameOf(_, id) {
    const name = procedures().functions.get(id)?.name;
    return name && (proceduresNamed(name).length > 1 ? 'pg_catalog.' : '') + quoteIdentifier(name);
  },
};

const signatures: Directory = {
  idOf(catalog, written) {
    const [, name, list] = /^([^(]*)\((.*)\)\s*$/s.exec(written) ?? [];
    if (list === undefined) {
      const missing = written.includes('(') ? 'right' : 'left';
      throw new SqlError(SqlState.InvalidTextRepresentation, `expected a ${missing} parenthesis`);
    }
    const params = list.trim() === '' ? [] : (list.match(/(?:[^,(]|\([^)]*\))+/g) ?? []);
    const wanted = params.map((param) => types.idOf(catalog, param)).join();
    const found = functionsNamed(name).find((candidate) => candidate.params.join() === wanted);
    if (!found) throw missingFunction(written);
    return found.id;
  },
  nameOf(catalog, id) {
    const found = procedures().functions.get(id);
    return found && `${quoteIdentifier(found.name)}(${found.params.map((type) => types.nameOf(catalog, type))})`;
  },
};

function functionsNamed(written: string): Procedure[] {
  const { schema, name } = parseQualifiedName(written);
  return schema === null || schema === 'pg_catalog' ? proceduresNamed(name) : [];
}

function missingFunction(written: string): SqlError {
  return new SqlError(SqlState.UndefinedFunction, `function "${written}" does not exist`);
}

const DIRECTORIES: Readonly<Record<ReferenceKind, Directory>> = {
  regclass: relations,
  regtype: types,
  regproc: functions,
  regprocedure: signatures,
  regnamespace: schemas,
  regrole: roles,
};

export function lookUpReference(
  catalog: DatabaseCatalog,
  kind: ReferenceKind,
  [oid, name]: ObjectReference,
): ObjectReference {
  const directory = DIRECTORIES[kind];
  const id = oid ?? directory.idOf(catalog, name ?? '');
  return [id, directory.nameOf(catalog, id) ?? null];
}

/** A built-in type, or one that a user made. */
export function typeWithOid({ version }: DatabaseCatalog, oid: number, modifier = -1): SqlType | undefined {
  const [own, element] = [version.find(oid), version.find(oid - 1)];
  if (own?.kind === 'enum') return enumType(own);
  return element?.kind === 'enum' ? arrayOf(enumType(element)) : typeFromOid(oid, modifier);
}

/** A modifier of -1 says that there is none, which `character` would not: that means a length of 1. */
export function formatType(catalog: DatabaseCatalog, oid: number, modifier: number | null): string | undefined {
  const type = typeWithOid(catalog, oid, modifier ?? -1);
  if (!type) return pseudoTypeName(oid);
  const element = type.kind === 'array' ? type.element : type;
  if (element.kind === 'bpchar' && modifier === -1) return element === type ? 'bpchar' : 'bpchar[]';
  if (element.kind !== 'enum') return typeName(type);
  const { schema, name } = catalog.version.get('enum', element.oid);
  return catalog.displayName('type', schema, name) + (element === type ? '' : '[]');
}

function pseudoTypeName(oid: number): string | undefined {
  const entry = BUILT_IN_ENTRIES.find(({ id }) => id === oid);
  return entry && (entry.type ? typeName(entry.type) : quoteIdentifier(entry.name));
}

function simpleName(written: string): string {
  const { schema, name } = parseQualifiedName(written);
  if (schema !== null) throw new SqlError(SqlState.InvalidName, 'invalid name syntax');
  return name;
}
