import * as decimal from '../../../core/numeric/decimal.ts';
import { addExact, multiplyExact, negateExact, subtractExact } from '../../../core/numeric/exact.ts';
import { FLOAT4, FLOAT8, NUMERIC } from '../../../core/types/sql-type.ts';
import type { Exact } from '../../../core/values.ts';
import type { Family, ScalarOverload } from '../declaration.ts';
import { strict } from '../define.ts';
import { float4, float8 } from './floats.ts';
import { absolute, INTEGERS, quotient, remainder } from './integers.ts';
import { largestScale, scaledBy } from './result-types.ts';

type Inline = ScalarOverload['inline'];

/** An overload for each pair of widths, giving the wider. */
function onIntegers(inline: Inline, compute: (a: Exact, b: Exact) => Exact): ScalarOverload[] {
  return INTEGERS.flatMap((left) =>
    INTEGERS.map((right) => {
      const { type, check } = left.bits > right.bits ? left : right;
      return strict([left.type, right.type], type, (a, b) => check(compute(a, b)), { inline });
    }),
  );
}

function onFloats(inline: Inline, operation: keyof typeof float8): ScalarOverload[] {
  return [
    strict([FLOAT4, FLOAT4], FLOAT4, float4[operation], { inline }),
    strict([FLOAT4, FLOAT8], FLOAT8, float8[operation], { inline }),
    strict([FLOAT8, FLOAT4], FLOAT8, float8[operation], { inline }),
    strict([FLOAT8, FLOAT8], FLOAT8, float8[operation], { inline }),
  ];
}

const negations = [
  ...INTEGERS.map(({ type, check }) => strict([type], type, (a) => check(negateExact(a)), { inline: 'negate' })),
  ...[FLOAT4, FLOAT8].map((type) => strict([type], type, (a) => -a, { inline: 'negate' })),
  strict([NUMERIC], largestScale, decimal.negate, { inline: 'negate' }),
];

const identities = [
  ...[...INTEGERS.map(({ type }) => type), FLOAT4, FLOAT8].map((type) => strict([type], type, (a) => a)),
  strict([NUMERIC], largestScale, (a) => a),
];

export const arithmetic: Family = {
  title: 'Arithmetic',
  notes: 'A result that does not fit its type is error 22003, and dividing by zero is error 22012.',
  functions: [
    {
      name: '+',
      summary: 'Adds. Before a single number it changes nothing.',
      examples: [{ sql: '1.5 + 2.25', result: '3.75' }],
      overloads: [
        ...onIntegers('+', addExact),
        ...onFloats('+', 'add'),
        strict([NUMERIC, NUMERIC], largestScale, decimal.add, { inline: '+' }),
        ...identities,
      ],
    },
    {
      name: '-',
      summary: 'Subtracts, or negates a single number.',
      examples: [{ sql: '2 - 5', result: '-3' }],
      overloads: [
        ...onIntegers('-', subtractExact),
        ...onFloats('-', 'subtract'),
        strict([NUMERIC, NUMERIC], largestScale, decimal.subtract, { inline: '-' }),
        ...negations,
      ],
    },
    {
      name: '*',
      summary: 'Multiplies. The scales of numerics add up.',
      examples: [{ sql: '1.5 * 2.00', result: '3.000' }],
      overloads: [
        ...onIntegers('*', multiplyExact),
        ...onFloats('*', 'multiply'),
        strict(
          [NUMERIC, NUMERIC],
          scaledBy((a, b) => a + b),
          decimal.multiply,
          { inline: '*' },
        ),
      ],
    },
    {
      name: '/',
      summary: 'Divides. Integers round toward zero, and numerics keep at least 16 significant digits.',
      examples: [
        { sql: '7 / 2', result: '3' },
        { sql: '7.0 / 2', result: '3.5000000000000000' },
      ],
      overloads: [
        ...onIntegers('/', quotient),
        ...onFloats('/', 'divide'),
        strict([NUMERIC, NUMERIC], NUMERIC, decimal.divide),
      ],
    },
    {
      name: '%',
      aliases: ['mod'],
      summary: 'Gives the remainder, which has the sign of the dividend.',
      examples: [{ sql: '-7 % 3', result: '-1' }],
      overloads: [
        ...INTEGERS.map(({ type }) => strict([type, type], type, remainder, { inline: '%' })),
        strict([NUMERIC, NUMERIC], largestScale, decimal.modulo, { inline: '%' }),
      ],
    },
    {
      name: 'abs',
      aliases: ['@'],
      summary: 'Gives the absolute value.',
      examples: [{ sql: 'abs(-1.50)', result: '1.50' }],
      overloads: [
        ...INTEGERS.map(({ type, check }) => strict([type], type, (a) => check(absolute(a)))),
        ...[FLOAT4, FLOAT8].map((type) => strict([type], type, Math.abs)),
        strict([NUMERIC], largestScale, decimal.abs),
      ],
    },
  ],
};
