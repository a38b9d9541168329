import { ByteWriter } from '../../../core/byte-writer.ts';
import { assert } from '../../../core/errors.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { fixedScale, type SqlType } from '../../../core/types/sql-type.ts';
import type { Decimal, Exact, Value } from '../../../core/values.ts';
import { fromScaled, joinLanes, restLane, scaleUp, toScaled } from '../../../core/vectors/lanes.ts';
import { layoutOf } from '../../../core/vectors/vector.ts';
import type { Frame } from '../runtime/frame.ts';
import { endWithoutPadding } from '../runtime/spans.ts';
import { comparesAsBytes } from '../runtime/value-keys.ts';
import { type Code, isSafe, js } from './code.ts';
import type { Emitter } from './emitter.ts';

export interface Lanes {
  readonly data: Code;
  readonly rest: Code;
}

export interface Span {
  readonly bytes: Code;
  readonly start: Code;
  readonly end: Code;
}

/** A value in the loop's variables, in the cheapest form that holds it. Under a NULL, numbers are harmless to use. */
export type Operand = {
  readonly type: SqlType;
  /** Null when the value cannot be NULL in this variant of the loop. */
  readonly isNull: Code | null;
  /** For a value that is the same in every row, so that its other forms are made once. */
  readonly invariant?: (frame: Frame) => Value;
} & (
  | /** What the layouts of numbers hold, known to need no bigint. */
  { readonly form: 'number'; readonly value: Code }
  /** A number or a bigint, scaled if the type is a numeric. */
  | { readonly form: 'exact'; readonly value: Code }
  /** A `Value`. Booleans are always in this form, and the other layouts of numbers never. */
  | { readonly form: 'value'; readonly value: Code }
  | ({ readonly form: 'lanes' } & Lanes)
  | ({ readonly form: 'span' } & Span)
);

export type Scalar = Extract<Operand, { value: Code }>;

/** The form that holds every value of the type in one variable. */
export function scalarForm(type: SqlType): Scalar['form'] {
  const layout = layoutOf(type);
  if (layout === 'exact') return 'exact';
  return layout === 'float' || (layout === 'int32' && type.kind !== 'bool') ? 'number' : 'value';
}

/** What a variable of the scalar form holds while it has no value. */
export function placeholder(type: SqlType): Code {
  if (type.kind === 'bool') return js`false`;
  return scalarForm(type) === 'value' ? js`null` : js`0`;
}

function orWhenNull(operand: Pick<Operand, 'isNull'>, fallback: Code, value: Code): Code {
  return operand.isNull === null ? value : js`(${operand.isNull} ? ${fallback} : ${value})`;
}

export function isTrue(operand: Operand): Code {
  assert(operand.form === 'value', 'a condition is not a boolean');
  return orWhenNull(operand, js`false`, operand.value);
}

/** Unpacks a variable that holds a `Value`. */
export function fromValue(out: Emitter, value: Code, type: SqlType, nullable: boolean): Scalar {
  const isNull = nullable ? out.constant(js`${value} === null`) : null;
  const form = scalarForm(type);
  const scale = fixedScale(type);
  const unpacked = scale === undefined ? value : js`${out.pass(toScaled)}(${value}, ${scale})`;
  return { form, type, isNull, value: out.constant(orWhenNull({ isNull }, placeholder(type), unpacked)) };
}

/** An expression for the operand as a `Value`, NULL included. */
export function asValue(out: Emitter, operand: Operand): Code {
  if (operand.invariant !== undefined) return out.input('run', operand.invariant);
  const scale = fixedScale(operand.type);
  const { value } = asScalar(out, operand);
  return orWhenNull(operand, js`null`, scale === undefined ? value : js`${out.pass(fromScaled)}(${value}, ${scale})`);
}

export function asScalar(out: Emitter, operand: Operand): Scalar {
  const { type, isNull } = operand;
  if (operand.form === 'lanes') {
    return {
      form: 'exact',
      type,
      isNull,
      value: out.constant(js`${out.pass(joinLanes)}(${operand.data}, ${operand.rest})`),
    };
  }
  if (operand.form !== 'span') return operand;
  const decoded = js`${out.pass(codecOf(type))}.decode(${operand.bytes}, ${operand.start}, ${operand.end})`;
  return fromValue(out, out.constant(orWhenNull(operand, js`null`, decoded)), type, isNull !== null);
}

/** For types whose every value fits two lanes. */
export function asLanes(out: Emitter, operand: Operand): Lanes {
  if (operand.form === 'lanes') return operand;
  const { form, value, invariant } = asScalar(out, operand);
  if (form === 'number') return { data: value, rest: js`0` };
  if (invariant === undefined) {
    return { data: out.constant(js`Number(${value})`), rest: out.constant(js`${out.pass(restLane)}(${value})`) };
  }
  const exactOf = (frame: Frame) => (invariant(frame) ?? 0) as Exact;
  return {
    data: out.input('run', (frame) => Number(exactOf(frame))),
    rest: out.input('run', (frame) => restLane(exactOf(frame))),
  };
}

/** The same numeric or integer with `scale` decimal places, which is no fewer than it has. */
export function rescaled(out: Emitter, operand: Operand, scale: number): Operand {
  const type = { kind: 'numeric', scale } as const;
  const places = scale - (fixedScale(operand.type) ?? 0);
  if (places === 0)
    return { ...operand, type, invariant: operand.type.kind === 'numeric' ? operand.invariant : undefined };
  const { value, isNull, invariant } = asScalar(out, operand);
  if (invariant !== undefined) {
    const scaledOf = (frame: Frame) => {
      const given = (invariant(frame) ?? 0) as Decimal | Exact;
      return toScaled(typeof given === 'object' ? given : { digits: given, scale: 0 }, scale);
    };
    return { form: 'exact', type, isNull, value: out.input('run', scaledOf) };
  }
  const result = out.variable(js`typeof ${value} === 'number' ? ${value} * ${10 ** Math.min(places, 20)} : NaN`);
  out.emit(js`if (!(${isSafe(result)})) ${result} = ${out.pass(scaleUp)}(${value}, ${places});`);
  return { form: 'exact', type, isNull, value: result };
}

/** The UTF-8 of a value of the text layout, which is not NULL. */
export function asText(out: Emitter, operand: Operand): Span {
  if (operand.form === 'span') return operand;
  const { invariant } = operand;
  if (invariant === undefined) return written(out, (writer) => js`${writer}.text(${asScalar(out, operand).value})`);
  const bytes = out.input('run', (frame) => Buffer.from((invariant(frame) ?? '') as string));
  return { bytes, start: js`0`, end: js`${bytes}.length` };
}

/** Bytes that compare as the value does. It is of a layout of bytes, and is not NULL. */
export function asKeyBytes(out: Emitter, operand: Operand): Span {
  if (!comparesAsBytes(operand.type)) {
    const codec = out.pass(codecOf(operand.type));
    return written(out, (writer) => js`${codec}.writeKey(${asValue(out, operand)}, ${writer})`);
  }
  const span = asText(out, operand);
  return operand.type.kind === 'bpchar' ? withoutPadding(out, span) : span;
}

export function withoutPadding(out: Emitter, span: Span): Span {
  return {
    bytes: span.bytes,
    start: span.start,
    end: out.constant(js`${out.pass(endWithoutPadding)}(${spanArgs(span)})`),
  };
}

export function spanArgs({ bytes, start, end }: Span): Code {
  return js`${bytes}, ${start}, ${end}`;
}

function written(out: Emitter, write: (writer: Code) => Code): Span {
  const writer = out.input('run', () => new ByteWriter(64));
  out.emit(js`${writer}.length = 0; ${write(writer)};`);
  return { bytes: js`${writer}.buffer`, start: js`0`, end: js`${writer}.length` };
}
