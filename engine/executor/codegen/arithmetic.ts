// A template computes the common case on plain numbers, and leaves the rest to the operator's kernel, which widens to
// a bigint or raises the error. Until that branch is taken the JIT leaves it out, so exactness costs one comparison.
import { fixedScale, isInteger, type SqlType } from '../../../core/types/sql-type.ts';
import { layoutOf } from '../../../core/vectors/vector.ts';
import type { ScalarOverload } from '../../functions/declaration.ts';
import { anyOf, type Code, isSafe, joined, js } from './code.ts';
import type { Emitter } from './emitter.ts';
import { asScalar, asValue, fromValue, type Operand, rescaled, scalarForm } from './operand.ts';

export type ArithmeticOperator = Exclude<NonNullable<ScalarOverload['inline']>, 'like'>;

export function hasTemplate(operator: ArithmeticOperator, argTypes: readonly SqlType[], result: SqlType): boolean {
  const types = [...argTypes, result];
  if (types.every(isInteger)) return true;
  if (types.every((type) => layoutOf(type) === 'float')) return operator !== '%';
  return operator !== '/' && types.every((type) => fixedScale(type) !== undefined);
}

export function emitArithmetic(
  out: Emitter,
  operator: ArithmeticOperator,
  args: readonly Operand[],
  type: SqlType,
  kernel: Code,
  tolerant: boolean,
): Operand {
  const isNull = anyOf(args.map((arg) => arg.isNull));
  const scale = fixedScale(type);
  const aligned = scale === undefined || operator === '*' ? args : args.map((arg) => rescaled(out, arg, scale));
  const scalars = aligned.map((arg) => asScalar(out, arg));
  const isBigint = anyOf(
    scalars.map(({ form, value }) => (form === 'exact' ? js`typeof ${value} !== 'number'` : null)),
  );
  const [a, b] = scalars.map(({ value }) => value);
  const fast = layoutOf(type) === 'float' ? floatTemplate(operator, a, b, type) : integerTemplate(operator, a, b);

  const value = out.variable(isBigint === null ? fast : js`${isBigint} ? NaN : ${fast}`);
  const failed = tolerant ? out.variable(js`false`) : null;
  out.block(js`if (!(${isInRange(operator, value, type)}))`, () => {
    out.emit(js`${value} = 0;`);
    out.unless(isNull, () => {
      const result = out.constant(js`${kernel}(${joined(args.map((arg) => asValue(out, arg)))})`);
      out.emit(js`${value} = ${fromValue(out, result, type, tolerant).value};`);
      if (failed) out.emit(js`${failed} = ${result} === null;`);
    });
  });
  return { form: scalarForm(type), type, isNull: anyOf([isNull, failed]), value };
}

/** Adding 0 turns -0 into 0. A division by zero gives no finite number, and so goes to the kernel. */
function integerTemplate(operator: ArithmeticOperator, a: Code, b: Code): Code {
  switch (operator) {
    case '+':
      return js`${a} + ${b}`;
    case '-':
      return js`${a} - ${b}`;
    case '*':
      return js`${a} * ${b} + 0`;
    case '/':
      return js`Math.trunc(${a} / ${b}) + 0`;
    case '%':
      // A numeric NaN is held as Infinity, which as a divisor would give back the dividend.
      return js`(${b} === Infinity ? NaN : ${a} % ${b} + 0)`;
    case 'negate':
      return js`0 - ${a}`;
  }
}

function floatTemplate(operator: ArithmeticOperator, a: Code, b: Code, type: SqlType): Code {
  if (operator === 'negate') return js`-${a}`;
  const sign = { '+': js`+`, '-': js`-`, '*': js`*`, '/': js`/`, '%': js`%` }[operator];
  return type.kind === 'float4' ? js`Math.fround(${a} ${sign} ${b})` : js`${a} ${sign} ${b}`;
}

function isInRange(operator: ArithmeticOperator, value: Code, type: SqlType): Code {
  if (type.kind === 'int2') return js`${value} >= -32768 && ${value} <= 32767`;
  if (type.kind === 'int4') return js`(${value} | 0) === ${value}`;
  if (layoutOf(type) === 'exact') return isSafe(value);
  const finite = js`Math.abs(${value}) < Infinity`;
  // A product or a quotient of 0 may be an underflow.
  return operator === '*' || operator === '/' ? js`${finite} && ${value} !== 0` : finite;
}
