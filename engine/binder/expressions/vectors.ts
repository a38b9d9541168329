import { arrayOf, FLOAT4, type SqlType, VECTOR } from '../../../core/types/sql-type.ts';
import { overloadName, overloadsNamed } from '../../functions/registry.ts';
import { METRIC_OF } from '../../functions/search/vectors.ts';
import type * as Ast from '../../parser/ast.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Scope } from '../scope.ts';
import { explicitCast } from '../typing/coercion.ts';
import type { Operand } from '../typing/operand.ts';
import { MAX_ARGUMENTS } from './resolve-call.ts';

/** An embedding has more elements than a call may have arguments, so they are read as an array. */
export function bindLongVector({ name, args, position }: Ast.FunctionCall, scope: Scope): Expr | null {
  if (name.name !== 'vector' || args.length <= MAX_ARGUMENTS) return null;
  return explicitCast(scope.bind({ kind: 'array', elements: args, position }), VECTOR, position);
}

/** A function of vectors alone also takes arrays of numbers, and one that wants an array first also takes a vector. */
export function withVectorsAndArrays(
  { name, position }: Ast.FunctionCall,
  operands: readonly Operand[],
): readonly Operand[] {
  const has = (kind: SqlType['kind']) => operands.some(({ expr }) => expr.type.kind === kind);
  if (!has('array') && !has('vector')) return operands;
  const converted = (from: SqlType['kind'], to: SqlType) =>
    operands.map((it) => (it.expr.type.kind === from ? { ...it, expr: explicitCast(it, to, position) } : it));
  const firsts = overloadsNamed(name.name).map(({ overload }) => overload.params[0]);
  if (firsts.length > 0 && firsts.every((param) => param === VECTOR)) return converted('array', VECTOR);
  const wantsArray = firsts.some((param) => param === 'anyarray' || param === 'anycompatiblearray');
  const takesVector = firsts.some(
    (param) => param === VECTOR || (typeof param === 'string' && TAKES_ANY.includes(param)),
  );
  return wantsArray && !takesVector && operands[0].expr.type.kind === 'vector'
    ? converted('vector', arrayOf(FLOAT4))
    : operands;
}

const TAKES_ANY = ['any', 'anyelement', 'anynonarray', 'anycompatible'];

export function isVectorDistance(expr: Expr): boolean {
  if (expr.kind !== 'call' || expr.args[0]?.type.kind !== 'vector') return false;
  const name = overloadName(expr.overload);
  return METRIC_OF.has(name) || ['dot_product', 'l1_distance', '<+>'].includes(name);
}
