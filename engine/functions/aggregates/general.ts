import { addIntervals, divideInterval } from '../../../core/datetime/interval.ts';
import * as decimal from '../../../core/numeric/decimal.ts';
import { addExact } from '../../../core/numeric/exact.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { checkInt8 } from '../../../core/types/scalars/integer.ts';
import * as types from '../../../core/types/sql-type.ts';
import type { Decimal, Exact, Present } from '../../../core/values.ts';
import type { CallSite, Family } from '../declaration.ts';
import { aggregate, internal, type Param } from '../define.ts';
import { bitAnd, bitOr, bitXor } from '../numbers/bits.ts';
import { float4, float8 } from '../numbers/floats.ts';
import { INTEGERS } from '../numbers/integers.ts';
import { largestScale } from '../numbers/result-types.ts';
import { Count, Fold, folding, totalling } from './states.ts';

const { BOOL, FLOAT4, FLOAT8, INT2, INT4, INT8, INTERVAL, NUMERIC } = types;

const SUM = { inline: 'sum' } as const;
const AVG = { inline: 'avg' } as const;

const ORDERED: readonly Exclude<Param, 'lambda' | 'predicate'>[] = [
  ...[INT2, INT4, INT8, types.OID, FLOAT4, FLOAT8, types.TEXT, types.BPCHAR],
  ...[types.DATE, types.TIME, types.TIMESTAMP, types.TIMESTAMPTZ, INTERVAL],
  'anyarray',
  'anyenum',
];

function extremes(inline: 'min' | 'max') {
  const direction = inline === 'max' ? 1 : -1;
  const prepare = <V extends Present>({ argTypes }: CallSite) => {
    const codec = codecOf(argTypes[0]);
    const better = (best: V, next: V) => (codec.compare(best, next) * direction > 0 ? best : next);
    return () => new Fold(better);
  };
  return [
    ...ORDERED.map((type) => aggregate([type], type, prepare<Present>, { inline })),
    aggregate([NUMERIC], largestScale, prepare<Decimal>, { inline }),
  ];
}

function mean(sum: Decimal, count: number): Decimal {
  return decimal.divide(sum, decimal.decimalOf(count));
}

const integerMean = totalling(addExact, (sum, count) => mean(decimal.decimalOf(sum), count));

function bitwise(name: string, operation: string, combine: (a: Exact, b: Exact) => Exact, result: string) {
  return {
    name,
    summary: `Combines integers by bitwise ${operation}.`,
    examples: [{ sql: `${name}(n) FROM (VALUES (12), (10)) t(n)`, result }],
    overloads: INTEGERS.map(({ type }) => aggregate([type], type, folding(combine))),
  };
}

export const generalAggregates: Family = {
  title: 'Aggregates',
  notes: 'Aggregates skip NULLs, and all but the counts are NULL when there are no rows.',
  functions: [
    {
      name: 'count',
      summary: 'Counts the values that are not NULL. `count(*)` counts rows.',
      examples: [{ sql: 'count(n) FROM (VALUES (1), (NULL)) t(n)', result: '1' }],
      overloads: [
        aggregate([], INT8, () => () => new Count(), { inline: 'count' }),
        aggregate(['any'], INT8, () => () => new Count(), { inline: 'count' }),
      ],
    },
    {
      name: 'sum',
      summary: 'Adds the values. Sums of integers and numerics are exact.',
      examples: [{ sql: 'sum(n) FROM generate_series(1, 4) n', result: '10' }],
      overloads: [
        ...[INT2, INT4].map((type) => aggregate([type], INT8, totalling(addExact, checkInt8), SUM)),
        aggregate([INT8], { kind: 'numeric', scale: 0 }, totalling(addExact, decimal.decimalOf), SUM),
        aggregate([FLOAT4], FLOAT4, folding(float4.add), SUM),
        aggregate([FLOAT8], FLOAT8, folding(float8.add), SUM),
        aggregate([NUMERIC], largestScale, folding(decimal.add), SUM),
        aggregate([INTERVAL], INTERVAL, folding(addIntervals)),
      ],
    },
    {
      name: 'avg',
      summary: 'Gives the mean.',
      examples: [{ sql: 'avg(n) FROM generate_series(1, 4) n', result: '2.5000000000000000' }],
      overloads: [
        ...INTEGERS.map(({ type }) => aggregate([type], NUMERIC, integerMean, AVG)),
        aggregate(
          [FLOAT8],
          FLOAT8,
          totalling(float8.add, (sum, count) => sum / count),
          AVG,
        ),
        aggregate([NUMERIC], NUMERIC, totalling(decimal.add, mean), AVG),
        aggregate([INTERVAL], INTERVAL, totalling(addIntervals, divideInterval)),
      ],
    },
    {
      name: 'min',
      summary: 'Gives the smallest value.',
      examples: [{ sql: "min(s) FROM (VALUES ('pike'), ('carp')) t(s)", result: 'carp' }],
      overloads: extremes('min'),
    },
    {
      name: 'max',
      summary: 'Gives the largest value.',
      examples: [{ sql: 'max(n) FROM generate_series(1, 4) n', result: '4' }],
      overloads: extremes('max'),
    },
    internal(
      'any_value',
      'Gives one of the values, for a column that is the same throughout its group.',
      aggregate(
        ['anyelement'],
        (argTypes) => argTypes[0],
        folding((first: Present) => first),
      ),
    ),
    {
      name: 'bool_and',
      aliases: ['every'],
      summary: 'Tells whether all the values are true.',
      examples: [{ sql: 'bool_and(n > 1) FROM generate_series(1, 4) n', result: 'f' }],
      overloads: [
        aggregate(
          [BOOL],
          BOOL,
          folding((a: boolean, b) => a && b),
        ),
      ],
    },
    {
      name: 'bool_or',
      summary: 'Tells whether any value is true.',
      examples: [{ sql: 'bool_or(n > 1) FROM generate_series(1, 4) n', result: 't' }],
      overloads: [
        aggregate(
          [BOOL],
          BOOL,
          folding((a: boolean, b) => a || b),
        ),
      ],
    },
    bitwise('bit_and', 'AND', bitAnd, '8'),
    bitwise('bit_or', 'OR', bitOr, '14'),
    bitwise('bit_xor', 'XOR', bitXor, '6'),
  ],
};
