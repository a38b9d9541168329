import { decimalOf } from '../../../core/numeric/decimal.ts';
import * as exact from '../../../core/numeric/transcendental.ts';
import { FLOAT8, NUMERIC } from '../../../core/types/sql-type.ts';
import type { Family } from '../declaration.ts';
import { strict, VOLATILE } from '../define.ts';
import { checkOverflow, checkUnderflow, isInfinite } from './floats.ts';

const TEN = decimalOf(10);

function sqrt(x: number): number {
  exact.checkSquareRoot(x);
  return Math.sqrt(x);
}

function power(base: number, exponent: number): number {
  // JavaScript gives NaN for these, where C gives 1.
  if (base === 1 || (base === -1 && isInfinite(exponent))) return 1;
  exact.checkPower(base, exponent, Math.floor(exponent) < exponent);
  const result = checkOverflow(base ** exponent, base, exponent);
  return checkUnderflow(result, base === 0 || isInfinite(base) || isInfinite(exponent));
}

function logarithm(compute: (x: number) => number) {
  return strict([FLOAT8], FLOAT8, (x) => {
    exact.checkLogarithm(x);
    return compute(x);
  });
}

const commonLogarithms = [logarithm(Math.log10), strict([NUMERIC], NUMERIC, (x) => exact.log(TEN, x))];

export const powers: Family = {
  title: 'Powers, logarithms and chance',
  notes: 'On numerics these keep at least 16 significant digits, and no fewer decimal places than their arguments.',
  functions: [
    {
      name: 'power',
      aliases: ['pow', '^'],
      summary: 'Raises a number to a power.',
      examples: [{ sql: '2 ^ 10', result: '1024' }],
      overloads: [strict([FLOAT8, FLOAT8], FLOAT8, power), strict([NUMERIC, NUMERIC], NUMERIC, exact.power)],
    },
    {
      name: 'sqrt',
      summary: 'Gives the square root.',
      examples: [{ sql: 'sqrt(2.0)', result: '1.414213562373095' }],
      overloads: [strict([FLOAT8], FLOAT8, sqrt), strict([NUMERIC], NUMERIC, exact.sqrt)],
    },
    {
      name: '|/',
      summary: 'Gives the square root of a float.',
      examples: [{ sql: '|/ 49', result: '7' }],
      overloads: [strict([FLOAT8], FLOAT8, sqrt)],
    },
    {
      name: 'cbrt',
      aliases: ['||/'],
      summary: 'Gives the cube root.',
      examples: [{ sql: 'cbrt(-8)', result: '-2' }],
      overloads: [strict([FLOAT8], FLOAT8, Math.cbrt)],
    },
    {
      name: 'exp',
      summary: 'Raises e to a power.',
      examples: [{ sql: 'exp(1.0)', result: '2.7182818284590452' }],
      overloads: [
        strict([FLOAT8], FLOAT8, (x) => checkUnderflow(checkOverflow(Math.exp(x), x), isInfinite(x))),
        strict([NUMERIC], NUMERIC, exact.exp),
      ],
    },
    {
      name: 'ln',
      summary: 'Gives the natural logarithm.',
      examples: [{ sql: 'ln(10.0)', result: '2.3025850929940457' }],
      overloads: [logarithm(Math.log), strict([NUMERIC], NUMERIC, exact.ln)],
    },
    {
      name: 'log',
      summary: 'Gives the logarithm to base 10. With two arguments, the first is the base.',
      examples: [{ sql: 'log(2, 8)', result: '3.0000000000000000' }],
      overloads: [...commonLogarithms, strict([NUMERIC, NUMERIC], NUMERIC, exact.log)],
    },
    {
      name: 'log10',
      summary: 'Gives the logarithm to base 10.',
      examples: [{ sql: 'log10(1000)', result: '3' }],
      overloads: commonLogarithms,
    },
    {
      name: 'random',
      summary: 'Gives a number from 0 up to but not including 1. It is not fit for secrets.',
      examples: [{ sql: 'floor(random())', result: '0' }],
      overloads: [strict([], FLOAT8, Math.random, VOLATILE)],
    },
  ],
};
