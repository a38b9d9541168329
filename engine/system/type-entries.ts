/** Types as `pg_type` lists them. */
import type { TypeCategory } from '../../core/types/definition.ts';
import { arrayOf, type SqlType } from '../../core/types/sql-type.ts';
import {
  BUILT_IN_TYPES,
  catalogName,
  isPreferred,
  typeCategory,
  typeLength,
  typeOid,
} from '../../core/types/type-info.ts';
import { type DatabaseCatalog, PG_CATALOG } from '../catalog/database-catalog.ts';
import { enumType, type ObjectId } from '../catalog/definitions.ts';
import { CollationId } from './built-in-ids.ts';
import { perCatalog } from './cache.ts';
import { allOf } from './objects.ts';

export interface TypeEntry {
  readonly id: ObjectId;
  readonly schema: ObjectId;
  readonly name: string;
  readonly category: TypeCategory;
  readonly length: number;
  /** Absent for a type that only describes a parameter. */
  readonly type?: SqlType;
}

/** Types of parameters, which no value has. */
// biome-ignore format: a table
export const PSEUDO_TYPES: ReadonlyMap<string, ObjectId> = new Map(Object.entries({
  cstring: 2275, any: 2276, anyarray: 2277, trigger: 2279, internal: 2281, anyelement: 2283, anynonarray: 2776,
  anyenum: 3500, event_trigger: 3838, anycompatible: 5077, anycompatiblearray: 5078,
}));

const RECORD: SqlType = { kind: 'record', fields: [] };

export const BUILT_IN_ENTRIES: readonly TypeEntry[] = [
  ...[...BUILT_IN_TYPES, RECORD, arrayOf(RECORD)].map((type) => entryOf(type, PG_CATALOG)),
  ...[...PSEUDO_TYPES].map(([name, id]): TypeEntry => {
    return { id, schema: PG_CATALOG, name, category: 'P', length: name.endsWith('array') ? -1 : 4 };
  }),
].sort((a, b) => a.id - b.id);

export function typesIn(catalog: DatabaseCatalog): TypeEntry[] {
  const enums = allOf('enum')(catalog).flatMap((definition) =>
    [enumType(definition), arrayOf(enumType(definition))].map((type) => entryOf(type, definition.schema)),
  );
  return [...BUILT_IN_ENTRIES, ...enums];
}

function entryOf(type: SqlType, schema: ObjectId): TypeEntry {
  const category = type.kind === 'array' && type.element === RECORD ? 'P' : typeCategory(type);
  return { id: typeOid(type), schema, name: catalogName(type), category, length: typeLength(type), type };
}

export function isPreferredEntry({ type }: TypeEntry): boolean {
  return type !== undefined && isPreferred(type);
}

export function collationOf(type: SqlType): number {
  if (type.kind === 'array') return collationOf(type.element);
  if (type.kind === 'name') return CollationId.C;
  return typeCategory(type) === 'S' ? CollationId.default : 0;
}

/** How PostgreSQL would lay a value out. It says nothing of our storage, but clients compare it with the default. */
export function layoutOf(type: SqlType | undefined): { byValue: boolean; alignment: string; storage: string } {
  if (!type) return { byValue: true, alignment: 'i', storage: 'p' };
  const length = typeLength(type);
  const isPlain = length !== -1 || (type.kind === 'array' && type.spaced);
  return {
    byValue: length > 0 && length <= 8,
    alignment: alignmentOf(type),
    storage: isPlain ? 'p' : type.kind === 'numeric' ? 'm' : 'x',
  };
}

function alignmentOf(type: SqlType): string {
  if (type.kind === 'array') return alignmentOf(type.element) === 'd' ? 'd' : 'i';
  const length = typeLength(type);
  if (length === 8 || type.kind === 'interval' || type.kind === 'record') return 'd';
  if (length === 2) return 's';
  return length === 4 || length === -1 ? 'i' : 'c';
}

export const typesById = perCatalog((catalog) => new Map(typesIn(catalog).map((entry) => [entry.id, entry])));
