import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import {
  FLOAT8,
  INT8,
  INTERVAL,
  NUMERIC,
  type SqlType,
  TIMESTAMP,
  type TypeKind,
} from '../../../core/types/sql-type.ts';
import { overloadId } from '../../functions/registry.ts';
import type * as Ast from '../../parser/ast.ts';
import { call } from '../../plan/build.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Frame, FrameBound, SortKey } from '../../plan/plan.ts';
import { exprKey } from '../../plan/walk-expr.ts';
import { freeColumnsOfExpr } from '../../plan/walk-plan.ts';
import { invalidReference, nameOf, refused } from '../errors.ts';
import type { Scope } from '../scope.ts';
import { coerce, toArgument } from '../typing/coercion.ts';
import { coercesImplicitly } from '../typing/kinds.ts';
import type { Operand } from '../typing/operand.ts';
import { applyOperator } from './operators.ts';

export const DEFAULT_FRAME: Frame = {
  unit: 'range',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'currentRow' },
  exclude: 'none',
};

const FIXED_BOUNDS = {
  'unbounded-preceding': 'unboundedPreceding',
  'current-row': 'currentRow',
  'unbounded-following': 'unboundedFollowing',
} as const;

/** For RANGE: the type of the offset, and a wider one for the key where moving it could overflow or wrap. */
const RANGE_TYPES: Partial<Record<TypeKind, { readonly offset: SqlType; readonly key?: SqlType }>> = {
  int2: { offset: INT8, key: INT8 },
  int4: { offset: INT8, key: INT8 },
  int8: { offset: INT8, key: NUMERIC },
  numeric: { offset: NUMERIC },
  float4: { offset: FLOAT8, key: FLOAT8 },
  float8: { offset: FLOAT8 },
  date: { offset: INTERVAL, key: TIMESTAMP },
  time: { offset: INTERVAL, key: INTERVAL },
  timestamp: { offset: INTERVAL },
  timestamptz: { offset: INTERVAL },
  interval: { offset: INTERVAL },
};

export function windowingError(message: string, position?: number): SqlError {
  return new SqlError(SqlState.WindowingError, message, { position });
}

export function frameKey({ unit, start, end, exclude }: Frame): string {
  const boundKey = (bound: FrameBound) => `${bound.kind} ${'offset' in bound ? exprKey(bound.offset) : ''}`;
  return [unit, boundKey(start), boundKey(end), exclude].join();
}

export function bindFrame(
  { frame, position }: Ast.WindowSpecification,
  keys: readonly SortKey[],
  outer: Scope,
): { orderBy: readonly SortKey[]; frame: Frame } {
  if (frame === null) return { orderBy: keys, frame: DEFAULT_FRAME };
  const { unit } = frame;
  const scope = outer.in('window frames');
  const byValue = unit === 'range' && ('offset' in frame.start || 'offset' in frame.end);
  if (unit === 'groups' && keys.length === 0) throw windowingError('GROUPS mode requires an ORDER BY clause', position);
  if (byValue && keys.length !== 1) {
    throw windowingError('RANGE with offset PRECEDING/FOLLOWING requires exactly one ORDER BY column', position);
  }
  const bindBound = (bound: Ast.FrameBound): FrameBound => {
    if (!('offset' in bound)) return { kind: FIXED_BOUNDS[bound.kind] };
    const construct = unit.toUpperCase();
    const offset = bindRowIndependent(bound.offset, construct, scope);
    return {
      kind: bound.kind,
      offset: byValue ? movedKey(keys[0], bound.kind, offset) : toArgument(offset, INT8, construct),
    };
  };
  const exclude = frame.exclude === 'current-row' ? 'currentRow' : (frame.exclude ?? 'none');
  return {
    orderBy: byValue ? [{ ...keys[0], expr: widened(keys[0].expr) }] : keys,
    frame: { unit, start: bindBound(frame.start), end: bindBound(frame.end), exclude },
  };
}

/** For a count or an offset, which is computed before any row of its query is read. */
export function bindRowIndependent(node: Ast.Expression, construct: string, scope: Scope): Operand {
  const { level } = scope;
  const operand = scope.bind(node);
  const column = freeColumnsOfExpr(operand.expr).find(({ id }) => level.owns(id));
  if (column) throw invalidReference(`argument of ${construct} must not contain variables`, level.mentions.get(column));
  return operand;
}

function widened(expr: Expr): Expr {
  return coerce({ expr, position: 0 }, RANGE_TYPES[expr.type.kind]?.key ?? expr.type);
}

function movedKey({ expr, descending }: SortKey, direction: 'preceding' | 'following', offset: Operand): Expr {
  const { position } = offset;
  const types = RANGE_TYPES[expr.type.kind];
  const refusal = `RANGE with offset PRECEDING/FOLLOWING is not supported for column type ${nameOf(expr.type)}`;
  if (!types) throw refused(refusal, position);
  if (!coercesImplicitly(offset.expr.type, types.offset)) {
    throw refused(
      `${refusal} and offset type ${nameOf(offset.expr.type)}`,
      position,
      'Cast the offset value to an appropriate type.',
    );
  }
  const distance = coerce(offset, types.offset);
  const checked = call(overloadId('frame_offset', 'anyelement'), [distance], distance.type);
  const operands = [widened(expr), checked].map((part) => ({ expr: part, position }));
  return applyOperator((direction === 'preceding') === descending ? '+' : '-', operands, position);
}
