import { isReference } from '../../../core/types/sql-type.ts';
import { scalarsIn } from '../../../core/types/type-info.ts';
import { LOOK_UP_OBJECTS } from '../../functions/system/objects.ts';
import { call, isConstant } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import { remembered } from './remembered.ts';

const holdsReferences = remembered((type) => scalarsIn(type).some(isReference));

/** A `regclass` or its kin that comes from a literal, a parameter or a cast has a name or an OID, and needs both. */
export function lookedUp(expr: Expr): Expr {
  return holdsReferences(expr.type) && !isConstant(expr, null) ? call(LOOK_UP_OBJECTS, [expr], expr.type) : expr;
}
