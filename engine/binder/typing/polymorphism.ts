import { arrayOf, fixedScale, isUntyped, partsOf, type SqlType, UNKNOWN } from '../../../core/types/sql-type.ts';
import type { Polymorphic } from '../../functions/declaration.ts';
import type { Param } from '../../functions/define.ts';
import type { Expr } from '../../plan/expr.ts';
import { typeMismatch } from '../errors.ts';
import { findCommonType, sharedType } from './common-type.ts';
import { bare, sameKind } from './kinds.ts';

/** What the two families of pseudo-types stand for in one call. */
export interface TypeVariables {
  readonly element: SqlType;
  readonly compatible: SqlType;
}

function familyOf(param: Param): keyof TypeVariables | null {
  if (typeof param !== 'string' || param === 'any' || param === 'lambda' || param === 'predicate') return null;
  return param === 'anycompatible' || param === 'anycompatiblearray' || param === 'anymap' ? 'compatible' : 'element';
}

function isArrayParam(param: Param): boolean {
  return param === 'anyarray' || param === 'anycompatiblearray';
}

/** Null when the arguments do not agree. */
export function solveVariables(params: readonly Param[], args: readonly SqlType[]): TypeVariables | null {
  const seen: Record<keyof TypeVariables, SqlType[]> = { element: [], compatible: [] };
  let holdsArrays = false;
  for (const [index, param] of params.entries()) {
    const [family, arg] = [familyOf(param), args[index]];
    if (param === 'anymap' && arg.kind === 'unknown') return null;
    if (family === null || arg.kind === 'unknown') continue;
    if (isArrayParam(param) && arg.kind !== 'array') return null;
    if (param === 'anymap' && arg.kind !== 'map') return null;
    const member = isArrayParam(param) || param === 'anymap' ? partsOf(arg)[0] : arg;
    holdsArrays ||= member !== arg && member.kind === 'array';
    if (family === 'element' || member === arg || !isUntyped(member)) seen[family].push(member);
  }
  const element = seen.element[0] ?? UNKNOWN;
  const compatible = findCommonType(seen.compatible);
  if (compatible === null || !seen.element.every((type) => sameKind(type, element))) return null;
  if (params.includes('anyenum') && element.kind !== 'enum') return null;
  // No array of arrays is made unless an argument is one.
  if (holdsArrays) return { element, compatible };
  if (element.kind === 'array' && (params.includes('anynonarray') || params.includes('anyarray'))) return null;
  if (compatible.kind === 'array' && params.includes('anycompatiblearray')) return null;
  return { element, compatible };
}

export function instantiate(param: Exclude<Polymorphic, 'any'>, variables: TypeVariables, arg: SqlType): SqlType {
  const type = variables[familyOf(param) ?? 'element'];
  if (type.kind === 'unknown')
    throw typeMismatch('could not determine polymorphic type because input has type unknown');
  if (param === 'anymap' && arg.kind === 'map') return { ...arg, key: type };
  return isArrayParam(param) ? arrayOf(type) : type;
}

/** A polymorphic result is made of its arguments' values, so it keeps a scale that they share, but no other modifier. */
export function polymorphicResult(returns: Polymorphic, params: readonly Param[], args: readonly Expr[]): SqlType {
  const members = args.flatMap((arg, index) => {
    if (familyOf(params[index]) !== familyOf(returns)) return [];
    return isArrayParam(params[index]) && arg.type.kind === 'array' ? [{ ...arg, type: arg.type.element }] : [arg];
  });
  const type = withOnlyScale(sharedType(members));
  return isArrayParam(returns) ? arrayOf(type) : type;
}

/** The parts of a container keep theirs. */
function withOnlyScale(type: SqlType): SqlType {
  if (partsOf(type).length > 0) return type;
  const scale = fixedScale(type);
  return scale === undefined ? bare(type) : { kind: 'numeric', scale };
}
