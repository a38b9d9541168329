import { arrayOf, fixedScale, type SqlType, UNKNOWN } from '../../../core/types/sql-type.ts';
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
  if (typeof param !== 'string' || param === 'any') return null;
  return param === 'anycompatible' || param === 'anycompatiblearray' ? 'compatible' : 'element';
}

function isArrayParam(param: Param): boolean {
  return param === 'anyarray' || param === 'anycompatiblearray';
}

/** Null when the arguments do not agree. */
export function solveVariables(params: readonly Param[], args: readonly SqlType[]): TypeVariables | null {
  const seen: Record<keyof TypeVariables, SqlType[]> = { element: [], compatible: [] };
  for (const [index, param] of params.entries()) {
    const [family, arg] = [familyOf(param), args[index]];
    if (family === null || arg.kind === 'unknown') continue;
    if (isArrayParam(param) && arg.kind !== 'array') return null;
    seen[family].push(isArrayParam(param) && arg.kind === 'array' ? arg.element : arg);
  }
  const element = seen.element[0] ?? UNKNOWN;
  const compatible = findCommonType(seen.compatible);
  if (compatible === null || !seen.element.every((type) => sameKind(type, element))) return null;
  if (params.includes('anyenum') && element.kind !== 'enum') return null;
  if (element.kind === 'array' && (params.includes('anynonarray') || params.includes('anyarray'))) return null;
  if (compatible.kind === 'array' && params.includes('anycompatiblearray')) return null;
  return { element, compatible };
}

export function instantiate(param: Exclude<Polymorphic, 'any'>, variables: TypeVariables): SqlType {
  const type = variables[familyOf(param) ?? 'element'];
  if (type.kind === 'unknown')
    throw typeMismatch('could not determine polymorphic type because input has type unknown');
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

/** The fields of a record keep theirs. */
function withOnlyScale(type: SqlType): SqlType {
  if (type.kind === 'record') return type;
  const scale = fixedScale(type);
  return scale === undefined ? bare(type) : { kind: 'numeric', scale };
}
