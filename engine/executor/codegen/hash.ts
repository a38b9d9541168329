import { layoutOf } from '../../../core/vectors/vector.ts';
import { combineHash, hashExact, hashFloat, hashLanes, hashSpan, NULL_HASH } from '../runtime/hashing.ts';
import { type Code, js } from './code.ts';
import type { Emitter } from './emitter.ts';
import { asKeyBytes, asScalar, type Operand, type Span, spanArgs } from './operand.ts';

/** A key of a join or a grouping. One of a layout of bytes comes with the bytes that it is compared by. */
export interface Key {
  readonly operand: Operand;
  readonly span: Span | null;
}

export function emitKey(out: Emitter, operand: Operand): Key {
  const layout = layoutOf(operand.type);
  if (layout !== 'text' && layout !== 'encoded') return { operand, span: null };
  if (operand.isNull === null) return { operand, span: asKeyBytes(out, operand) };
  const span = { bytes: out.variable(out.pass(NO_BYTES)), start: out.variable(js`0`), end: out.variable(js`0`) };
  out.unless(operand.isNull, () => {
    const { bytes, start, end } = asKeyBytes(out, operand);
    out.emit(js`${span.bytes} = ${bytes}; ${span.start} = ${start}; ${span.end} = ${end};`);
  });
  return { operand, span };
}

const NO_BYTES = Buffer.alloc(0);

export function emitHash(out: Emitter, keys: readonly Key[]): Code {
  let hash = js`0`;
  for (const key of keys) {
    const { isNull } = key.operand;
    const part = isNull === null ? hashOf(out, key) : js`${isNull} ? ${NULL_HASH} : ${hashOf(out, key)}`;
    hash = out.constant(js`${out.pass(combineHash)}(${hash}, ${part})`);
  }
  return hash;
}

function hashOf(out: Emitter, { operand, span }: Key): Code {
  if (span !== null) return js`${out.pass(hashSpan)}(${spanArgs(span)})`;
  if (operand.form === 'lanes') return js`${out.pass(hashLanes)}(${operand.data}, ${operand.rest})`;
  const { form, value } = asScalar(out, operand);
  const layout = layoutOf(operand.type);
  if (layout === 'int32') return js`(${value} | 0)`;
  if (layout === 'float') return js`${out.pass(hashFloat)}(${value})`;
  return form === 'number' ? js`${out.pass(hashLanes)}(${value}, 0)` : js`${out.pass(hashExact)}(${value})`;
}
