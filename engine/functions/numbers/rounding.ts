import { SqlError } from '../../../core/errors.ts';
import * as decimal from '../../../core/numeric/decimal.ts';
import { multiplyExact, type Rounding } from '../../../core/numeric/exact.ts';
import { roundHalfEven } from '../../../core/numeric/float-text.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { checkInt4 } from '../../../core/types/scalars/integer.ts';
import { FLOAT8, INT4, INT8, NUMERIC } from '../../../core/types/sql-type.ts';
import type { Decimal, Exact } from '../../../core/values.ts';
import type { Family } from '../declaration.ts';
import { strict } from '../define.ts';
import { gcd, INTEGERS, lcm } from './integers.ts';
import { scaledBy } from './result-types.ts';

const wholeNumber = scaledBy(() => 0);

/** The largest n whose factorial fits a numeric. */
const MAX_FACTORIAL = 32177;

function toWhole(rounding: Rounding, roundFloat: (x: number) => number) {
  return [strict([FLOAT8], FLOAT8, roundFloat), strict([NUMERIC], wholeNumber, (x) => decimal.rescale(x, 0, rounding))];
}

function toPlaces(rounding: Rounding) {
  return strict([NUMERIC, INT4], NUMERIC, (x, places) => decimal.rescale(x, places, rounding));
}

/** As C's `rint`, which keeps the sign of a zero. */
function roundFloat(x: number): number {
  return roundHalfEven(x) || x * 0;
}

function onDigits(compute: (a: Exact, b: Exact) => Exact) {
  const onNumerics = (a: Decimal, b: Decimal): Decimal => {
    if (!decimal.isFiniteDecimal(a) || !decimal.isFiniteDecimal(b)) return decimal.NAN;
    const scale = Math.max(a.scale, b.scale);
    return { digits: compute(decimal.rescale(a, scale).digits, decimal.rescale(b, scale).digits), scale };
  };
  return [
    ...INTEGERS.slice(1).map(({ type, check }) => strict([type, type], type, (a, b) => check(compute(a, b)))),
    strict([NUMERIC, NUMERIC], NUMERIC, onNumerics),
  ];
}

/** Halving the range keeps the factors of each multiplication about equally long. */
function productOf(first: number, last: number): Exact {
  if (first >= last) return first;
  const middle = (first + last) >>> 1;
  return multiplyExact(productOf(first, middle), productOf(middle + 1, last));
}

function factorial(n: Exact): Decimal {
  if (n < 0) throw new SqlError(SqlState.NumericValueOutOfRange, 'factorial of a negative number is undefined');
  if (n > MAX_FACTORIAL) throw decimal.numericOverflow();
  return decimal.decimalOf(productOf(1, Number(n)));
}

function checkBuckets(operand: number, low: number, high: number, count: number, boundsAreEqual: boolean): void {
  const fail = (message: string) => new SqlError(SqlState.InvalidArgumentForWidthBucketFunction, message);
  if (count <= 0) throw fail('count must be greater than zero');
  if ([operand, low, high].some(Number.isNaN)) throw fail('operand, lower bound, and upper bound cannot be NaN');
  if (!Number.isFinite(low) || !Number.isFinite(high)) throw fail('lower and upper bounds must be finite');
  if (boundsAreEqual) throw fail('lower bound cannot equal upper bound');
}

function floatBucket(operand: number, low: number, high: number, count: number): number {
  checkBuckets(operand, low, high, count, low === high);
  if (low > high) return floatBucket(-operand, -low, -high, count);
  if (operand < low) return 0;
  if (operand >= high) return checkInt4(count + 1);
  const scaled = (count * (operand - low)) / (high - low);
  const bucket = Number.isFinite(scaled) ? scaled : count * ((operand / 2 - low / 2) / (high / 2 - low / 2));
  return Math.min(Math.floor(bucket) + 1, count);
}

function numericBucket(operand: Decimal, low: Decimal, high: Decimal, count: number): number {
  const [a, b, c] = [operand, low, high].map((x) => (decimal.isFiniteDecimal(x) ? 0 : Number(x.digits)));
  const direction = decimal.compare(high, low);
  checkBuckets(a, b, c, count, direction === 0);
  if (decimal.compare(operand, low) * direction < 0) return 0;
  if (decimal.compare(operand, high) * direction >= 0) return checkInt4(count + 1);
  const scaled = decimal.multiply(decimal.subtract(operand, low), decimal.decimalOf(count));
  return Number(decimal.divide(scaled, decimal.subtract(high, low), 0, 'floor').digits) + 1;
}

export const roundingFunctions: Family = {
  title: 'Rounding and whole numbers',
  functions: [
    {
      name: 'round',
      summary:
        'Rounds to a whole number, or to some decimal places. A tie goes away from zero in a numeric, and to the even neighbour in a float.',
      examples: [
        { sql: 'round(2.675, 2)', result: '2.68' },
        { sql: 'round(2.5::float8)', result: '2' },
      ],
      overloads: [...toWhole('nearest', roundFloat), toPlaces('nearest')],
    },
    {
      name: 'trunc',
      summary: 'Rounds toward zero, to a whole number or to some decimal places.',
      examples: [{ sql: 'trunc(-2.79, 1)', result: '-2.7' }],
      overloads: [...toWhole('truncate', Math.trunc), toPlaces('truncate')],
    },
    {
      name: 'ceil',
      aliases: ['ceiling'],
      summary: 'Rounds up.',
      examples: [{ sql: 'ceil(-2.7)', result: '-2' }],
      overloads: toWhole('ceiling', Math.ceil),
    },
    {
      name: 'floor',
      summary: 'Rounds down.',
      examples: [{ sql: 'floor(-2.1)', result: '-3' }],
      overloads: toWhole('floor', Math.floor),
    },
    {
      name: 'sign',
      summary: 'Gives -1, 0 or 1.',
      examples: [{ sql: 'sign(-0.3)', result: '-1' }],
      overloads: [
        strict([FLOAT8], FLOAT8, (x) => Math.sign(x) || 0),
        strict([NUMERIC], wholeNumber, (x) => decimal.decimalOf(decimal.sign(x))),
      ],
    },
    {
      name: 'div',
      summary: 'Divides, rounding toward zero.',
      examples: [{ sql: 'div(7.5, 2)', result: '3' }],
      overloads: [strict([NUMERIC, NUMERIC], NUMERIC, (a, b) => decimal.divide(a, b, 0, 'truncate'))],
    },
    {
      name: 'scale',
      summary: 'Counts the digits after the decimal point.',
      examples: [{ sql: 'scale(1.500)', result: '3' }],
      overloads: [strict([NUMERIC], INT4, (x) => (decimal.isFiniteDecimal(x) ? x.scale : null))],
    },
    {
      name: 'min_scale',
      summary: 'Counts the digits after the decimal point, without final zeros.',
      examples: [{ sql: 'min_scale(1.500)', result: '1' }],
      overloads: [strict([NUMERIC], INT4, (x) => (decimal.isFiniteDecimal(x) ? decimal.trimScale(x).scale : null))],
    },
    {
      name: 'trim_scale',
      summary: 'Drops the final zeros of the fraction.',
      examples: [{ sql: 'trim_scale(1.500)', result: '1.5' }],
      overloads: [strict([NUMERIC], NUMERIC, decimal.trimScale)],
    },
    {
      name: 'gcd',
      summary: 'Gives the greatest common divisor.',
      examples: [{ sql: 'gcd(12, -18)', result: '6' }],
      overloads: onDigits(gcd),
    },
    {
      name: 'lcm',
      summary: 'Gives the least common multiple.',
      examples: [{ sql: 'lcm(12, 18)', result: '36' }],
      overloads: onDigits(lcm),
    },
    {
      name: 'factorial',
      summary: 'Multiplies the numbers from 1 to n.',
      examples: [{ sql: 'factorial(20)', result: '2432902008176640000' }],
      overloads: [strict([INT8], NUMERIC, factorial)],
    },
    {
      name: 'width_bucket',
      summary: 'Tells which of n equal buckets between two bounds a value falls in. Outside them it gives 0 or n + 1.',
      examples: [{ sql: 'width_bucket(42, 0, 100, 10)', result: '5' }],
      overloads: [
        strict([FLOAT8, FLOAT8, FLOAT8, INT4], INT4, floatBucket),
        strict([NUMERIC, NUMERIC, NUMERIC, INT4], INT4, numericBucket),
      ],
    },
  ],
};
