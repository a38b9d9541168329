import * as decimal from '../../core/numeric/decimal.ts';
import { addExact } from '../../core/numeric/exact.ts';
import { BOOL, INT4, INT8, NUMERIC, type RecordType, type SqlType } from '../../core/types/sql-type.ts';
import type { Decimal, Exact, SqlArray } from '../../core/values.ts';
import type { Family } from './declaration.ts';
import { setOf, withOptional } from './define.ts';
import { invalidParameter } from './errors.ts';

function* integerSeries(start: Exact, stop: Exact, step: Exact = 1): Generator<Exact> {
  if (step === 0) throw invalidParameter('step size cannot equal zero');
  for (let next = start; step > 0 ? next <= stop : next >= stop; next = addExact(next, step)) yield next;
}

function* numericSeries(start: Decimal, stop: Decimal, step = decimal.ONE): Generator<Decimal> {
  for (const [name, value] of Object.entries({ 'start value': start, 'stop value': stop, 'step size': step })) {
    if (decimal.isFiniteDecimal(value)) continue;
    throw invalidParameter(`${name} cannot be ${Number.isNaN(value.digits) ? 'NaN' : 'infinity'}`);
  }
  const direction = decimal.sign(step);
  if (direction === 0) throw invalidParameter('step size cannot equal zero');
  for (let next = start; decimal.compare(next, stop) * direction <= 0; next = decimal.add(next, step)) yield next;
}

function* subscripts(array: SqlArray, dimension: number, reversed = false): Generator<number> {
  const { lower = 0, length = 0 } = array.dimensions[dimension - 1] ?? {};
  for (let index = 0; index < length; index++) yield lower + (reversed ? length - 1 - index : index);
}

function expandedType([type]: readonly SqlType[]): RecordType {
  const element = type.kind === 'array' ? type.element : type;
  return {
    kind: 'record',
    fields: [
      { name: 'x', type: element },
      { name: 'n', type: INT4 },
    ],
  };
}

export const series: Family = {
  title: 'Series',
  functions: [
    {
      name: 'generate_series',
      summary: 'Gives a row for each number from the first to the second, by a step that is 1 unless given.',
      examples: [{ sql: 'generate_series(10, 1, -4)', result: '10\n6\n2' }],
      overloads: [
        ...[INT4, INT8].map((type) => setOf([type, type, type], type, () => integerSeries)),
        setOf([NUMERIC, NUMERIC, NUMERIC], NUMERIC, () => numericSeries),
      ].flatMap((overload) => withOptional(1, overload)),
    },
    {
      name: 'generate_subscripts',
      summary: 'Gives a row for each subscript of one dimension of an array, backward if the last argument is true.',
      examples: [{ sql: "generate_subscripts(ARRAY['a', 'b'], 1)", result: '1\n2' }],
      overloads: withOptional(
        1,
        setOf(['anyarray', INT4, BOOL], INT4, () => subscripts),
      ),
    },
    {
      name: 'unnest',
      summary: 'Gives a row for each element of an array.',
      examples: [{ sql: 'unnest(ARRAY[[1, 2], [3, 4]])', result: '1\n2\n3\n4' }],
      overloads: [setOf(['anyarray'], 'anyelement', () => (array) => array.elements)],
    },
    {
      name: '_pg_expandarray',
      summary: 'Gives each element as `x`, with its place from 1 as `n`. JDBC reads the columns of keys with it.',
      examples: [{ sql: "information_schema._pg_expandarray(ARRAY['a', 'b'])", result: '(a,1)\n(b,2)' }],
      overloads: [setOf(['anyarray'], expandedType, () => (array) => array.elements.map((x, index) => [x, index + 1]))],
    },
  ],
};
