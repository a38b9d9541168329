import { codecOf } from '../../../core/types/codecs.ts';
import { BOOL, fixedScale } from '../../../core/types/sql-type.ts';
import { layoutOf } from '../../../core/vectors/vector.ts';
import type { Comparison } from '../../plan/expr.ts';
import { compareSpans, spansEqual } from '../runtime/spans.ts';
import { comparesAsBytes } from '../runtime/value-keys.ts';
import { anyOf, type Code, js } from './code.ts';
import type { Emitter } from './emitter.ts';
import { asKeyBytes, asLanes, asScalar, asValue, type Operand, rescaled, spanArgs } from './operand.ts';

type Ordering = Exclude<Comparison, 'distinct' | 'notDistinct'>;

const OPERATORS: Record<Ordering, Code> = {
  '=': js`===`,
  '<>': js`!==`,
  '<': js`<`,
  '<=': js`<=`,
  '>': js`>`,
  '>=': js`>=`,
};

export function emitComparison(out: Emitter, operator: Comparison, left: Operand, right: Operand): Operand {
  const eitherNull = anyOf([left.isNull, right.isNull]);
  const nullsCompare = operator === 'distinct' || operator === 'notDistinct';
  const bothNull = left.isNull && right.isNull && js`${left.isNull} && ${right.isNull}`;
  const value = out.variable((nullsCompare && bothNull) || js`false`);
  out.unless(eitherNull, () => out.emit(js`${value} = ${test(out, nullsCompare ? '=' : operator, left, right)};`));
  return {
    form: 'value',
    type: BOOL,
    isNull: nullsCompare ? null : eitherNull,
    value: operator === 'distinct' ? js`(!${value})` : value,
  };
}

/** Neither side is NULL. */
function test(out: Emitter, operator: Ordering, left: Operand, right: Operand): Code {
  const layout = layoutOf(left.type);
  const sign = OPERATORS[operator];
  const isEquality = operator === '=' || operator === '<>';
  const scalar = (operand: Operand) => asScalar(out, operand).value;

  if (layout === 'float') return testFloats(operator, scalar(left), scalar(right));
  if (left.type.kind === 'numeric') {
    const [leftScale, rightScale] = [fixedScale(left.type), fixedScale(right.type)];
    if (leftScale !== undefined && rightScale !== undefined) {
      const scale = Math.max(leftScale, rightScale);
      return js`${scalar(rescaled(out, left, scale))} ${sign} ${scalar(rescaled(out, right, scale))}`;
    }
  } else if (left.form === 'lanes' || right.form === 'lanes') {
    const [a, b] = [asLanes(out, left), asLanes(out, right)];
    return js`(${a.data} === ${b.data} ? ${a.rest} ${sign} ${b.rest} : ${a.data} ${sign} ${b.data})`;
  } else if ((layout === 'int32' || layout === 'exact') && (isEquality || left.type.kind !== 'enum')) {
    return js`${scalar(left)} ${sign} ${scalar(right)}`;
  } else if (comparesAsBytes(left.type) && (left.form === 'span' || right.form === 'span')) {
    const spans = js`${spanArgs(asKeyBytes(out, left))}, ${spanArgs(asKeyBytes(out, right))}`;
    return isEquality
      ? js`${out.pass(spansEqual)}(${spans}) ${sign} true`
      : js`${out.pass(compareSpans)}(${spans}) ${sign} 0`;
  }
  return js`${out.pass(codecOf(left.type))}.compare(${asValue(out, left)}, ${asValue(out, right)}) ${sign} 0`;
}

/** NaN equals itself and is greater than every other float. */
function testFloats(operator: Ordering, a: Code, b: Code): Code {
  switch (operator) {
    case '=':
      return js`(${a} === ${b} || (${a} !== ${a} && ${b} !== ${b}))`;
    case '<>':
      return js`!${testFloats('=', a, b)}`;
    case '<=':
      return js`(${a} <= ${b} || ${b} !== ${b})`;
    case '>=':
      return testFloats('<=', b, a);
    case '<':
      return js`!${testFloats('<=', b, a)}`;
    case '>':
      return js`!${testFloats('<=', a, b)}`;
  }
}
