import { sqrtAt } from '../../../core/numeric/transcendental.ts';
import { FLOAT4, FLOAT8, INT2, INT4, INT8, NUMERIC } from '../../../core/types/sql-type.ts';
import type { Decimal } from '../../../core/values.ts';
import type { Family, FunctionDeclaration } from '../declaration.ts';
import { aggregate } from '../define.ts';
import { ExactVariance, FloatMoments, type Moments } from './moments.ts';
import { Count } from './states.ts';

const SAMPLE = 1;
const POPULATION = 0;

function spread(lost: number, root: boolean) {
  const finishExact = (variance: Decimal) => (root ? sqrtAt(variance, variance.scale) : variance);
  const finishFloat = ({ n, xx }: Moments) => {
    if (n <= lost) return null;
    return root ? Math.sqrt(xx / (n - lost)) : xx / (n - lost);
  };
  return [
    ...[INT2, INT4, INT8, NUMERIC].map((type) =>
      aggregate([type], NUMERIC, () => () => new ExactVariance(lost, finishExact)),
    ),
    ...[FLOAT4, FLOAT8].map((type) => aggregate([type], FLOAT8, () => () => new FloatMoments(finishFloat))),
  ];
}

function ofValues(name: string, result: string) {
  return [{ sql: `${name}(x::float8) FROM unnest(ARRAY[1, 1, 1, 5]) x`, result }];
}

function ofPoints(name: string, result: string) {
  return [{ sql: `${name}(y, x) FROM (VALUES (3, 1), (7, 3)) t(y, x)`, result }];
}

function regression(
  name: string,
  what: string,
  result: string,
  finish: (moments: Moments) => number | null,
): FunctionDeclaration {
  return {
    name,
    summary: `Gives ${what}.`,
    examples: ofPoints(name, result),
    overloads: [aggregate([FLOAT8, FLOAT8], FLOAT8, () => () => new FloatMoments(finish))],
  };
}

export const statistics: Family = {
  title: 'Statistics',
  notes: 'The aggregates of two arguments take y first, and skip a row in which either is NULL.',
  functions: [
    {
      name: 'var_samp',
      aliases: ['variance'],
      summary: 'Gives the variance of a sample.',
      examples: ofValues('var_samp', '4'),
      overloads: spread(SAMPLE, false),
    },
    {
      name: 'var_pop',
      summary: 'Gives the variance of a population.',
      examples: ofValues('var_pop', '3'),
      overloads: spread(POPULATION, false),
    },
    {
      name: 'stddev_samp',
      aliases: ['stddev'],
      summary: 'Gives the standard deviation of a sample.',
      examples: ofValues('stddev_samp', '2'),
      overloads: spread(SAMPLE, true),
    },
    {
      name: 'stddev_pop',
      summary: 'Gives the standard deviation of a population.',
      examples: ofValues('stddev_pop', '1.7320508075688772'),
      overloads: spread(POPULATION, true),
    },
    regression('corr', 'the correlation coefficient', '1', ({ xx, yy, xy }) =>
      xx === 0 || yy === 0 ? null : xy / Math.sqrt(xx * yy),
    ),
    regression('covar_pop', 'the covariance of a population', '2', ({ n, xy }) => xy / n),
    regression('covar_samp', 'the covariance of a sample', '4', ({ n, xy }) => (n < 2 ? null : xy / (n - 1))),
    regression('regr_slope', 'the slope of the least-squares line', '2', ({ xx, xy }) => (xx === 0 ? null : xy / xx)),
    regression('regr_intercept', 'the y of the least-squares line where x is 0', '1', ({ n, sumX, sumY, xx, xy }) =>
      xx === 0 ? null : (sumY - (sumX * xy) / xx) / n,
    ),
    regression('regr_r2', 'the square of the correlation coefficient', '1', ({ xx, yy, xy }) => {
      if (xx === 0) return null;
      return yy === 0 ? 1 : (xy * xy) / (xx * yy);
    }),
    regression('regr_avgx', 'the mean of x', '2', ({ n, sumX }) => sumX / n),
    regression('regr_avgy', 'the mean of y', '5', ({ n, sumY }) => sumY / n),
    regression('regr_sxx', 'the sum of the squared deviations of x', '2', ({ xx }) => xx),
    regression('regr_syy', 'the sum of the squared deviations of y', '8', ({ yy }) => yy),
    regression('regr_sxy', 'the sum of the products of the deviations', '4', ({ xy }) => xy),
    {
      name: 'regr_count',
      summary: 'Counts the rows in which neither argument is NULL.',
      examples: ofPoints('regr_count', '2'),
      overloads: [aggregate([FLOAT8, FLOAT8], INT8, () => () => new Count())],
    },
  ],
};
