import type { Gathered } from '../runtime/collector.ts';
import { type Code, js } from './code.ts';
import type { Emitter } from './emitter.ts';
import { asScalar, type Operand, spanArgs } from './operand.ts';
import { StoredColumn } from './row.ts';

/** Adds a row to the collector. */
export function emitCollect(out: Emitter, outputs: readonly (StoredColumn | Operand)[]): (Gathered | null)[] {
  const slot = out.constant(js`${out.input('run', (frame) => frame.collector)}.length++`);
  const noted = new Set<number>();
  return outputs.map((output, index) => {
    if (!(output instanceof StoredColumn)) {
      emitAppend(
        out,
        out.input('run', (frame) => frame.collector.builder(index, output.type)),
        output,
      );
      return null;
    }
    const { index: source, position } = output.source;
    if (!noted.has(source))
      out.emit(js`${out.input('call', (frame) => frame.collector.positions(source))}[${slot}] = ${position};`);
    noted.add(source);
    return { source, field: output.field };
  });
}

function emitAppend(out: Emitter, builder: Code, operand: Operand): void {
  const append = appendCall(out, operand);
  if (operand.isNull !== null) out.emit(js`if (${operand.isNull}) ${builder}.appendNull(); else`);
  out.emit(js`${builder}.${append};`);
}

function appendCall(out: Emitter, operand: Operand): Code {
  if (operand.form === 'lanes') return js`appendLanes(${operand.data}, ${operand.rest})`;
  if (operand.form === 'span' && operand.type.kind !== 'numeric') return js`appendBytes(${spanArgs(operand)})`;
  const { form, value } = asScalar(out, operand);
  if (form === 'value') return js`append(${value})`;
  return form === 'number' ? js`appendNumber(${value})` : js`appendExact(${value})`;
}
