/** Definitions and plans are plain data, in which a type or an expression may lie at any depth. These find them all. */
import type { EnumType } from '../../core/types/sql-type.ts';
import type { Expr } from '../plan/expr.ts';
import type { CatalogVersion } from './catalog-version.ts';
import { enumType, type ObjectId } from './definitions.ts';

/** Calls `visit` for each object in `data`, and goes inside those for which it returns true. */
export function visitData(data: unknown, visit: (part: object) => boolean): void {
  if (!isContainer(data) || !(Array.isArray(data) || visit(data))) return;
  for (const part of Object.values(data)) visitData(part, visit);
}

/** Replaces each object for which `replace` gives one of the same shape. What does not change keeps its identity. */
export function mapData<Data>(data: Data, replace: (part: object) => object | undefined): Data {
  if (!isContainer(data)) return data;
  const replacement = Array.isArray(data) ? undefined : replace(data);
  if (replacement) return replacement as Data;
  const before = Object.entries(data);
  const after = before.map(([name, part]) => [name, mapData(part, replace)]);
  if (after.every(([, part], index) => Object.is(part, before[index][1]))) return data;
  return (Array.isArray(data) ? after.map(([, part]) => part) : Object.fromEntries(after)) as Data;
}

function isContainer(data: unknown): data is object {
  return typeof data === 'object' && data !== null && !ArrayBuffer.isView(data);
}

function isEnumType(part: object): part is EnumType {
  return 'kind' in part && part.kind === 'enum' && 'oid' in part;
}

export function isExpr<Kind extends Expr['kind']>(part: object, kind: Kind): part is Extract<Expr, { kind: Kind }> {
  return 'kind' in part && part.kind === kind && 'type' in part;
}

export function enumsIn(data: unknown): Set<ObjectId> {
  const found = new Set<ObjectId>();
  visitData(data, (part) => !(isEnumType(part) && found.add(part.oid)));
  return found;
}

/** An enum type carries its labels with it, so its copies must be renewed when they change. */
export function withCurrentEnums<Data>(data: Data, catalog: CatalogVersion): Data {
  return mapData(data, (part) => {
    const current = isEnumType(part) ? catalog.find(part.oid) : undefined;
    return current?.kind === 'enum' ? enumType(current) : undefined;
  });
}
