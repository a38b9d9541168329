import { castContext } from '../../../core/types/casts.ts';
import { partsOf, type SqlType } from '../../../core/types/sql-type.ts';
import { typeCategory, withoutModifiers } from '../../../core/types/type-info.ts';
import { remembered } from './remembered.ts';

const contextOfCast = remembered((from) => remembered((to) => castContext(from, to)));

export const bare = remembered(withoutModifiers);

/** Equality, modifiers and field names aside. */
export function sameKind(a: SqlType, b: SqlType): boolean {
  if (a.kind === 'enum' && b.kind === 'enum') return a.oid === b.oid;
  if (a.kind !== b.kind) return false;
  const [ours, theirs] = [partsOf(a), partsOf(b)];
  return ours.length === theirs.length && ours.every((part, at) => sameKind(part, theirs[at]));
}

export function isString(type: SqlType): boolean {
  return typeCategory(type) === 'S';
}

export function coercesImplicitly(from: SqlType, to: SqlType): boolean {
  return from.kind === 'unknown' || sameKind(from, to) || contextOfCast(from)(to) === 'implicit';
}

export function isAssignable(from: SqlType, to: SqlType): boolean {
  return coercesImplicitly(from, to) || contextOfCast(from)(to) === 'assignment';
}
