import { INT2, INT4, INT8 } from '../../../core/types/sql-type.ts';
import { type Exact, toExact } from '../../../core/values.ts';
import type { Family } from '../declaration.ts';
import { strict } from '../define.ts';
import { INTEGERS } from './integers.ts';

type Bitwise = (a: Exact, b: Exact) => Exact;

function isInt32(integer: Exact): integer is number {
  return typeof integer === 'number' && (integer | 0) === integer;
}

export const bitAnd: Bitwise = (a, b) => (isInt32(a) && isInt32(b) ? a & b : toExact(BigInt(a) & BigInt(b)));
export const bitOr: Bitwise = (a, b) => (isInt32(a) && isInt32(b) ? a | b : toExact(BigInt(a) | BigInt(b)));
export const bitXor: Bitwise = (a, b) => (isInt32(a) && isInt32(b) ? a ^ b : toExact(BigInt(a) ^ BigInt(b)));

function onEachWidth(compute: Bitwise) {
  return INTEGERS.map(({ type }) => strict([type, type], type, compute));
}

function wrapToInt2(integer: number): number {
  return (integer << 16) >> 16;
}

export const bitOperators: Family = {
  title: 'Bits',
  functions: [
    { name: '&', summary: 'Bitwise AND.', examples: [{ sql: '12 & 10', result: '8' }], overloads: onEachWidth(bitAnd) },
    { name: '|', summary: 'Bitwise OR.', examples: [{ sql: '12 | 10', result: '14' }], overloads: onEachWidth(bitOr) },
    { name: '#', summary: 'Bitwise XOR.', examples: [{ sql: '12 # 10', result: '6' }], overloads: onEachWidth(bitXor) },
    {
      name: '~',
      summary: 'Bitwise NOT.',
      examples: [{ sql: '~ 5', result: '-6' }],
      overloads: INTEGERS.map(({ type }) => strict([type], type, (a) => bitXor(a, -1))),
    },
    {
      name: '<<',
      summary: 'Shifts left. Bits that leave the type are lost.',
      examples: [{ sql: '1 << 10', result: '1024' }],
      overloads: [
        strict([INT2, INT4], INT2, (a, count) => wrapToInt2(a << count)),
        strict([INT4, INT4], INT4, (a, count) => a << count),
        strict([INT8, INT4], INT8, (a, count) => toExact(BigInt.asIntN(64, BigInt(a) << BigInt(count & 63)))),
      ],
    },
    {
      name: '>>',
      summary: 'Shifts right, keeping the sign.',
      examples: [{ sql: '-16 >> 2', result: '-4' }],
      overloads: [
        ...[INT2, INT4].map((type) => strict([type, INT4], type, (a, count) => a >> count)),
        strict([INT8, INT4], INT8, (a, count) => toExact(BigInt(a) >> BigInt(count & 63))),
      ],
    },
  ],
};
