import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import {
  fixedScale,
  isUntyped,
  mapParts,
  partsOf,
  type SqlType,
  sameType,
  TEXT,
  UNKNOWN,
} from '../../../core/types/sql-type.ts';
import { isPreferred, typeCategory, withoutModifiers } from '../../../core/types/type-info.ts';
import { isConstant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { nameOf, typeMismatch } from '../errors.ts';
import { coerce } from './coercion.ts';
import { coercesImplicitly, sameKind } from './kinds.ts';
import type { Operand } from './operand.ts';

/** The type that suits both the types so far and `next`. Null when they are of different categories. */
function widen(chosen: SqlType, next: SqlType): SqlType | null {
  if (chosen.kind === 'unknown') return next;
  if (next.kind === 'unknown' || sameKind(chosen, next)) return chosen;
  const container = commonContainer(chosen, next);
  if (container) return container;
  if (typeCategory(chosen) !== typeCategory(next)) return null;
  return !isPreferred(chosen) && coercesImplicitly(chosen, next) && !coercesImplicitly(next, chosen) ? next : chosen;
}

/** Arrays, maps and structs meet part by part, and the first names the fields. */
function commonContainer(chosen: SqlType, next: SqlType): SqlType | null {
  const [ours, theirs] = [partsOf(chosen), partsOf(next)];
  if (chosen.kind !== next.kind || chosen.kind === 'record' || ours.length !== theirs.length || ours.length === 0)
    return null;
  const parts = ours.map((part, at) =>
    isUntyped(part) ? theirs[at] : isUntyped(theirs[at]) ? part : widen(part, theirs[at]),
  );
  return parts.every((part) => part !== null) ? mapParts(chosen, (_, at) => parts[at]) : null;
}

/** A type to which all of `types` convert implicitly, if there is one. */
export function findCommonType(types: readonly SqlType[]): SqlType | null {
  const chosen = types.reduce<SqlType | null>((sofar, type) => sofar && widen(sofar, type), UNKNOWN);
  if (chosen === null || !types.every((type) => coercesImplicitly(type, chosen))) return null;
  return chosen.kind === 'unknown' ? TEXT : withoutModifiers(chosen);
}

/** Brings the alternatives of CASE, UNION and their like to one kind of type. Each keeps its own modifiers. */
export function unify(operands: readonly Operand[], construct: string): { type: SqlType; exprs: Expr[] } {
  let chosen: SqlType = UNKNOWN;
  for (const { expr, position } of operands) {
    const wider = widen(chosen, expr.type);
    if (!wider)
      throw typeMismatch(`${construct} types ${nameOf(chosen)} and ${nameOf(expr.type)} cannot be matched`, position);
    chosen = wider;
  }
  const target = chosen.kind === 'unknown' ? TEXT : chosen;
  const exprs = operands.map((operand) => {
    if (coercesImplicitly(operand.expr.type, target)) return coerce(operand, target);
    const message = `${construct} could not convert type ${nameOf(operand.expr.type)} to ${nameOf(target)}`;
    throw new SqlError(SqlState.CannotCoerce, message, { position: operand.position });
  });
  return { type: sharedType(exprs), exprs };
}

/** For expressions of one kind of type: that type, with the modifiers that hold for every value. */
export function sharedType(exprs: readonly Expr[]): SqlType {
  const first = exprs[0].type;
  if (exprs.every(({ type }) => sameType(type, first))) return first;
  const scales = new Set(exprs.filter((expr) => !isConstant(expr, null)).map(({ type }) => fixedScale(type)));
  const [scale] = scales;
  return scales.size === 1 && scale !== undefined ? { kind: 'numeric', scale } : withoutModifiers(first);
}
