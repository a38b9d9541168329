import { assert } from '../../../core/errors.ts';
import { BOOL } from '../../../core/types/sql-type.ts';
import { overloadById } from '../../functions/registry.ts';
import type { Expr, ExprOf } from '../../plan/expr.ts';
import { BytePattern } from '../runtime/byte-pattern.ts';
import { callSite } from '../runtime/call-site.ts';
import { emitArithmetic, hasTemplate } from './arithmetic.ts';
import { anyOf, joined, js } from './code.ts';
import type { Emitter } from './emitter.ts';
import { asValue, fromValue, type Operand, spanArgs } from './operand.ts';

export function emitCall(out: Emitter, call: ExprOf<'call'>, args: readonly Operand[]): Operand {
  const overload = overloadById(call.overload);
  assert(overload.kind === 'scalar', `${call.overload} was called as a scalar function`);
  const { inline } = overload;
  const like = inline === 'like' ? emitByteLike(out, args[0], call.args[1]) : null;
  if (like !== null) return like;

  const kernel = out.input('run', ({ context }) => overload.prepare(callSite(call.args, call.type, context)));
  if (
    inline !== undefined &&
    inline !== 'like' &&
    hasTemplate(
      inline,
      call.args.map((arg) => arg.type),
      call.type,
    )
  ) {
    return emitArithmetic(out, inline, args, call.type, kernel, overload.tolerant === true);
  }
  const result = out.variable(js`null`);
  out.unless(overload.strict ? anyOf(args.map((arg) => arg.isNull)) : null, () => {
    out.emit(js`${result} = ${kernel}(${joined(args.map((arg) => asValue(out, arg)))});`);
    if (overload.connection !== 'waits') return;
    out.waits = true;
    out.emit(js`if (${result} instanceof Promise) ${result} = yield ${result};`);
  });
  return fromValue(out, result, call.type, true);
}

function emitByteLike(out: Emitter, text: Operand, pattern: Expr): Operand | null {
  if (text.form !== 'span' || pattern.kind !== 'constant' || typeof pattern.value !== 'string') return null;
  const matcher = BytePattern.of(pattern.value);
  if (matcher === null) return null;
  const value = out.variable(js`false`);
  out.unless(text.isNull, () => out.emit(js`${value} = ${out.pass(matcher)}.matches(${spanArgs(text)});`));
  return { form: 'value', type: BOOL, isNull: text.isNull, value };
}
