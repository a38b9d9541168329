import { fixedScale, type SqlType } from '../../../core/types/sql-type.ts';
import type { Decimal, Value } from '../../../core/values.ts';
import { toScaled } from '../../../core/vectors/lanes.ts';
import type { EvaluationContext, Frame } from '../runtime/frame.ts';
import { js } from './code.ts';
import type { Emitter } from './emitter.ts';
import { type Operand, scalarForm } from './operand.ts';

/** A value as its scalar form holds it. */
function unpacked(value: Value, type: SqlType): Value {
  if (value === null) return type.kind === 'bool' ? false : scalarForm(type) === 'value' ? null : 0;
  const scale = fixedScale(type);
  return scale === undefined ? value : toScaled(value as Decimal, scale);
}

/** Even a constant is passed in, so that statements that differ only in their constants share a function. */
export function emitConstant(out: Emitter, constant: Value, type: SqlType): Operand {
  const held = unpacked(constant, type);
  const form = typeof held === 'number' ? 'number' : scalarForm(type);
  return { form, type, isNull: constant === null ? js`true` : null, value: out.pass(held), invariant: () => constant };
}

/** A value that is known once the run starts. */
export function emitInvariant(out: Emitter, invariant: (frame: Frame) => Value, type: SqlType): Operand {
  const isNull = out.input('run', (frame) => invariant(frame) === null);
  return {
    form: scalarForm(type),
    type,
    isNull,
    value: out.input('run', (frame) => unpacked(invariant(frame), type)),
    invariant,
  };
}

type Outcome = { readonly value: Value; readonly error: unknown };

/** Computes a value once for each run, before the loop. If that fails, the error waits for a row that needs it. */
export function emitHoisted(out: Emitter, compute: (context: EvaluationContext) => Value, type: SqlType): Operand {
  const outcomes = new WeakMap<Frame, Outcome>();
  const outcomeOf = (frame: Frame): Outcome => {
    const outcome = outcomes.get(frame) ?? attempt(() => compute(frame.context));
    outcomes.set(frame, outcome);
    return outcome;
  };
  const error = out.input('run', (frame) => outcomeOf(frame).error);
  out.emit(js`if (${error} !== null) throw ${error};`);
  return emitInvariant(out, (frame) => outcomeOf(frame).value, type);
}

function attempt(compute: () => Value): Outcome {
  try {
    return { value: compute(), error: null };
  } catch (error) {
    return { value: null, error };
  }
}
