import { castFunction } from '../../../core/types/casts.ts';
import { fixedScale, isInteger, type SqlType, sameType } from '../../../core/types/sql-type.ts';
import { js } from './code.ts';
import type { Emitter } from './emitter.ts';
import { asValue, fromValue, type Operand, rescaled, withoutPadding } from './operand.ts';

export function emitCast(out: Emitter, input: Operand, to: SqlType, explicit: boolean): Operand {
  const free = castInPlace(out, input, to);
  if (free !== null) return free;
  const convert = out.input('run', ({ context }) => castFunction(input.type, to, explicit, context.settings));
  const result = out.variable(js`null`);
  out.unless(input.isNull, () => out.emit(js`${result} = ${convert}(${asValue(out, input)});`));
  // An infinite timestamp has no time of day.
  return fromValue(out, result, to, input.isNull !== null || to.kind === 'time');
}

/** The casts that cannot fail and need no `Value`. */
function castInPlace(out: Emitter, input: Operand, to: SqlType): Operand | null {
  const from = input.type;
  if (sameType(from, to)) return input;
  if (isInteger(from) && (to.kind === 'int8' || (to.kind === 'int4' && from.kind === 'int2')))
    return { ...input, type: to };
  if (isInteger(from) && to.kind === 'float8' && input.form === 'number') return { ...input, type: to };

  const fromScale = isInteger(from) ? 0 : fixedScale(from);
  const toScale = to.kind === 'numeric' && to.precision === undefined ? fixedScale(to) : undefined;
  if (fromScale !== undefined && toScale !== undefined && fromScale <= toScale) return rescaled(out, input, toScale);

  if (to.kind !== 'text' && !(to.kind === 'varchar' && to.length === undefined)) return null;
  if (from.kind === 'text' || from.kind === 'varchar') return { ...input, type: to };
  if (from.kind === 'bpchar' && input.form === 'span') return { ...input, ...withoutPadding(out, input), type: to };
  return null;
}
